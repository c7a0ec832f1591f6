"""The keys of `impact-concepts`, against the free vibration of a mass on a spring."""

from math import sqrt

import pytest

from tests.validation.test_concept_banks import FACTORS, bank, holding, key

HIGH = 1e10


def peak_force(flexibility=1, weight=1, height=HIGH, own_weight=0):
    """g is 1. The masses share the momentum, and swing about the static displacement."""
    mass = weight + own_weight
    speed, frequency = sqrt(2 * height) * weight / mass, sqrt(1 / (flexibility * mass))
    static = weight * flexibility
    return (static + sqrt(static**2 + (speed / frequency) ** 2)) / flexibility


def trend(ratio):
    return holding(larger=ratio > 1.001, same=ratio == pytest.approx(1, rel=0.001), smaller=ratio < 0.999)


@pytest.mark.parametrize(
    ("question", "ratio"),
    [
        ("sudden_load", peak_force(height=0)),
        ("higher_fall", peak_force(height=4 * HIGH) / peak_force()),
        ("heavier_load", peak_force(weight=4) / 4 / peak_force()),
    ],
)
def test_the_right_option_alone_words_the_ratio(question, ratio):
    options = bank("impact").layout.steps[question].kind.options
    fitting = {id for id, text in options.items() if FACTORS[text] == pytest.approx(ratio, rel=1e-3)}
    assert key("impact", question) == fitting


@pytest.mark.parametrize("height", [0.5, HIGH])
def test_what_lowers_the_stress_in_a_rod(height):
    def stress(length=1, area=1, modulus=1):
        return peak_force(length / (modulus * area), height=height) / area

    changed = {
        "length": stress(length=2),
        "area": stress(area=2),
        "softer": stress(modulus=0.5),
        "stiffer": stress(modulus=2),
    }
    assert key("impact", "lower_stress") == {id for id in changed if changed[id] < stress()}
    assert key("impact", "thickened_half") == trend(peak_force(0.5 + 0.5 / 2, height=height) / stress())


@pytest.mark.parametrize("flexibility", [1.1, 50])
def test_what_a_spring_lowers(flexibility):
    force = peak_force(flexibility) / peak_force()
    assert key("impact", "spring_support") == holding(
        factor=force < 1, peak_stress=force < 1, travel=force * flexibility < 1
    )


def test_the_displacement_that_balances_the_energy():
    """A cantilever of unit length and stiffness under a unit weight, which falls from a unit height."""
    deflections = {"struck": 1 / 24, "end": 5 / 48, "moved": 1 / 3}

    def balances(factor):
        stored = factor**2 * 0.5**3 / 6  # the integral of M²/2
        return stored == pytest.approx(1 + factor * deflections["struck"])

    right = {id for id, each in deflections.items() if balances(peak_force(each, height=1))}
    assert key("impact", "which_displacement") == right


def test_the_members_own_mass():
    assert key("impact", "own_mass") == trend(peak_force(own_weight=0.5) / peak_force())
