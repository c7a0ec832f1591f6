"""`bar-between-walls` against a finite-element program. The bars are read from the figures that students get."""

from grader.solving import solve
from tests.support.catalogue import drawn
from tests.validation.random_bars import model_drawn, require_agreement


def test_the_key_agrees_with_finite_elements():
    for variant in drawn("bar-between-walls")[:60]:
        require_agreement(solve(variant).values, model_drawn(variant))


def test_most_gaps_close_and_some_stay_open():
    is_open = [
        not solve(each).values["R_right"] for each in drawn("bar-between-walls") if "delta" in each.values
    ]
    assert 0.1 < sum(is_open) / len(is_open) < 0.4
