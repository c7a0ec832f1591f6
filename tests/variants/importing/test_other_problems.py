"""Givens that differ only by case, that only some schemes use, or that are lists or percentages."""

import pytest

from grader.messages import Refusal
from grader.topics import TopicSettings
from variants.importing.variant_table import read_variant_table
from variants.problem_files.loading import load_problem

TUBE = load_problem(
    """
    format = 1
    id = "tube"
    title = "A solid or hollow shaft"
    statement = "Find the wall thickness."

    [givens]
    D = { unit = "mm", above = 0 }
    d = { unit = "mm", above = 0, schemes = [2] }
    margin = { unit = "%", default = 5 }
    sizes = { unit = "mm", default = [30, 40] }

    [schemes]
    1.let = { bore = "0 * D" }
    2.let = { bore = "d" }

    [steps.t]
    label = "Wall thickness"
    unit = "mm"
    formula = "(D - bore) / 2"
    """,
    "tube.toml",
)


def givens(content):
    content = content.encode() if isinstance(content, str) else content
    return [
        variant.givens for variant in read_variant_table(content, "table", TUBE, TopicSettings()).variants
    ]


def test_case_tells_givens_apart_and_an_unused_cell_is_ignored():
    table = "VARIANT;SCHEME;d, cm;D, mm\n1;1;—;50\n2;2;4;60\n3;1;;70\n"
    assert givens(table) == [{"scheme": 1, "D": 50}, {"scheme": 2, "D": 60, "d": 40}, {"scheme": 1, "D": 70}]


def test_a_column_is_needed_only_if_a_rows_scheme_uses_it():
    assert givens("variant,scheme,D\n1,1,50\n") == [{"scheme": 1, "D": 50}]
    with pytest.raises(Refusal, match="row 3: This row's scheme needs d"):
        givens("variant,scheme,D\n1,1,50\n2,2,60\n")


def test_titles_that_lost_their_case_get_a_question():
    with pytest.raises(Refusal, match="Two columns may hold D"):
        givens("variant,scheme,D,D\n1,2,40,60\n")


def test_percentages_and_lists(files):
    rows = [["variant", "scheme", "D", "margin, %", "sizes, cm"], [1, 1, 50, (0.075, "0.0%"), "3; 3,5; 4"]]
    assert givens(files.xlsx(rows)) == [{"scheme": 1, "D": 50, "margin": 7.5, "sizes": (30, 35, 40)}]
