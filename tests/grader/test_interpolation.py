"""Reading a table between its rows."""

import numpy as np
import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.maths.linear import on_one_line
from sheets.maths.notation import row
from sheets.maths.steps import step_equation
from sheets.statement import statement_of
from sheets.text import as_plain
from variants.problem_files.loading import load_problem

FILE = """
format = 1
id = "size-factor"
title = "A size factor"
statement = "Read the factor for {d}."
tables.sizes = { columns = { D = "mm", K = "" }, rows = [["10", 10, 1], ["20", 20, 0.9], ["50", 50, 0.75]] }
givens.d = { unit = "mm" }
steps.K_d = { label = "Factor", formula = "interpolate(d, sizes.D, sizes.K)" }
"""


def variant(d, text=FILE):
    return Variant(load_problem(text, "file"), "1", {"d": d})


@pytest.mark.parametrize("d", [10, 13, 20, 41, 50])
def test_it_is_a_straight_line_between_rows(d):
    assert solve(variant(d)).answers["K_d"] == pytest.approx(np.interp(d, [10, 20, 50], [1, 0.9, 0.75]))


@pytest.mark.parametrize("d", [9.9, 51])
def test_nothing_is_read_outside_the_table(d):
    with pytest.raises(Refusal, match=r"K_d.*outside the table"):
        solve(variant(d))


def test_rows_out_of_order_are_refused():
    with pytest.raises(Refusal, match="ascending order"):
        solve(variant(15, FILE.replace('"50", 50', '"5", 5')))


def test_the_statement_heads_the_rows_with_their_argument_and_the_solution_shows_two_of_them():
    (table,) = statement_of(variant(41)).tables
    assert (table.corner, table.rows) == ("D, mm", [["10", "1"], ["20", "0.9"], ["50", "0.75"]])
    key = solve(variant(41))
    line = as_plain(on_one_line(row(*step_equation(key.variant.layout.steps["K_d"], key))))
    assert all(each in line for each in ("0.9", "0.75", "20", "50", "0.795"))
    assert "interpolate" not in line
