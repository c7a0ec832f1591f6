"""A line that rises h in l, and its normal. With h = 3 and l = 4 they are at 36.87° and 126.87°."""

import pytest

from grader.marking import Verdict
from grader.messages import Refusal
from grader.rules import Rules
from grader.solving import Variant
from variants.problem_files.loading import load_problem
from variants.vetting.self_test import marked

SOURCE = """
format = 1
id = "line"
title = "A line"
statement = "A line rises {h} in {l}."
[givens]
h = { unit = "m", range = { from = 1, to = 9, step = 0.1 } }
l = { unit = "m", range = { from = 1, to = 9, step = 0.1 } }
[steps]
k = { label = "Slope", formula = "h / l" }
beta = { label = "Normal", kind = "direction", unit = "deg", formula = "alpha + '90 deg'" }
s = { label = "Length", unit = "m", formula = "l / cos(alpha)" }
[steps.alpha]
label = "Line"
kind = "direction"
unit = "deg"
formula = "atan(k)"
mistakes.other-principal-axis = "alpha + '90 deg'"
"""
LINE = load_problem(SOURCE, "line.toml")


def marks(h=3, tolerance=0.01, **answers):
    variant = Variant(LINE, "1", {"h": h, "l": 4}, rules=Rules(tolerance))
    return marked(variant, {id: str(each) for id, each in answers.items()}).steps


@pytest.mark.parametrize("turns", [-2, -1, 0, 1, 2])
@pytest.mark.parametrize(("h", "key"), [(3, 36.87), (0, 0), (0.01, 0.143), (-4000, -89.943)])
def test_the_band_is_the_same_around_every_equivalent_of_any_key(h, key, turns):
    for error, verdict in ((0.55, Verdict.CORRECT), (0.6, Verdict.WRONG)):
        for sign in (1, -1):
            assert marks(h, alpha=key + 180 * turns + sign * error)["alpha"].verdict is verdict


def test_the_band_follows_the_tolerance():
    assert marks(tolerance=0.02, alpha=38)["alpha"].verdict is Verdict.CORRECT
    assert marks(tolerance=0.005, alpha=37.2)["alpha"].verdict is Verdict.WRONG


@pytest.mark.parametrize(("alpha", "beta"), [(45, 135), (225, 135), (-135, -45)])
def test_any_equivalent_follows_from_a_slip(alpha, beta):
    steps = marks(k=1, alpha=alpha, beta=beta, s=5.657)
    assert [each.points for each in steps.values()] == [0, 1, 1, 1]
    assert marks(k=1, alpha=alpha + 0.8)["alpha"].verdict is Verdict.WRONG


@pytest.mark.parametrize(
    ("alpha", "mistake"),
    [
        (-36.9, "sign"),
        (143.1, "sign"),
        (126.9, "other-principal-axis"),
        (-53.1, "other-principal-axis"),
        (0.6435, "degrees-for-radians"),
    ],
)
def test_a_mistake_is_named_in_any_equivalent(alpha, mistake):
    assert marks(k=0.75, alpha=alpha)["alpha"].mistakes == (mistake,)


def test_a_direction_must_be_an_angle():
    with pytest.raises(Refusal, match="unit of an angle"):
        load_problem(SOURCE.replace('"Slope",', '"Slope", kind = "direction",'), "line.toml")
