"""The keys of the concept questions on buckling, against closed forms."""

from math import pi, sqrt

import pytest

from tests.validation.columns import (
    FLAGPOLE,
    TWO_FIXED,
    TWO_PINS,
    circle,
    critical_stress,
    length_factor,
    rectangle,
)
from tests.validation.test_concept_banks import FACTORS, bank, close, key

ROUND = circle(1)


def force(section=ROUND, length=1, supports=TWO_PINS, modulus=1):
    return pi**2 * modulus * min(section[1:]) / (length_factor(supports) * length) ** 2


SLENDER = force(length=30, modulus=200e9)  # λ = 120
RATIOS = {
    "longer_column": force(length=2) / force(),
    "thicker_column": force(circle(2)) / force(),
    "flagpole": force(supports=FLAGPOLE) / force(),
    "stronger_steel": min(SLENDER, 480e6 * ROUND[0]) / min(SLENDER, 240e6 * ROUND[0]),
    "plank": force(rectangle(1, 4)) / force(rectangle(1, 2)),
}


@pytest.mark.parametrize("question", RATIOS)
def test_the_right_option_alone_words_the_closed_forms_ratio(question):
    options = bank("buckling").layout.steps[question].kind.options
    assert key("buckling", question) == {
        id for id, x in options.items() if close(FACTORS[x], RATIOS[question])
    }


def test_the_best_section_of_one_area():
    sections = {
        "circle": ROUND,
        "square": rectangle(1, 1),
        "rectangle": rectangle(1, 2),
        "tube": ROUND - circle(0.8),
    }
    assert key("buckling", "best_section") == {
        max(sections, key=lambda x: force(sections[x]) / sections[x][0] ** 2)
    }


def test_what_raises_the_slenderness():
    def slenderness(**changes):
        column = {"supports": TWO_FIXED, "modulus": 1, **changes}
        return pi * sqrt(column["modulus"] * ROUND[0] / force(**column))

    changed = {"longer": {"length": 2}, "pinned": {"supports": TWO_PINS}, "softer": {"modulus": 0.5}}
    raised = {id for id, changes in changed.items() if slenderness(**changes) > 1.001 * slenderness()}
    assert key("buckling", "raises_slenderness") == raised


def test_eulers_formula_below_its_limit():
    assert all(pi**2 * 200e9 / x**2 > critical_stress(x, 200e9, is_timber=False) for x in range(10, 100, 10))
    assert key("buckling", "below_the_limit") == {"more"}
