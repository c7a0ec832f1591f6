"""A step's `scale` gives a value near zero a band that goes by the size of the problem."""

import pytest

from grader.messages import Refusal
from grader.rules import Rules
from grader.solving import Variant
from tests.support.structures import marks_for
from variants.problem_files.loading import load_problem

FILE = """
format = 1
id = "gap"
title = "A gap"
statement = "Find the gap."
givens = { a = { unit = "m" }, b = { unit = "m" } }
steps.gap = { label = "Gap", unit = "m", formula = "a - b", scale = "a" }
"""


@pytest.mark.parametrize(
    ("a", "tolerance", "error", "score"),
    [(1, 0.01, 0.0049, 1), (1, 0.01, 0.0051, 0), (10, 0.01, 0.049, 1), (1, 0.002, 0.0011, 0)],
)
def test_the_band_is_a_share_of_the_scale(a, tolerance, error, score):
    variant = Variant(load_problem(FILE, "gap.toml"), "1", {"a": a, "b": a}, rules=Rules(tolerance))
    assert marks_for(variant, {"gap": error}).score == score


def test_the_scale_has_the_steps_dimension():
    with pytest.raises(Refusal, match="scale"):
        load_problem(FILE.replace('scale = "a"', 'scale = "a * b"'), "gap.toml")
