"""`[beam]` against a finite-element program, published answers and closed forms."""

import random
from dataclasses import replace
from functools import cache

import pytest

from grader.solving import solve
from grader.topics import TopicSettings
from tests.support.structures import posed, require_dimensions
from tests.validation.random_beams import by_finite_elements, random_beam
from variants.vetting.agreement import disagreements


@cache
def random_beams():
    chance, beams = random.Random(16), []
    while len(beams) < 150:
        model = random_beam(chance)
        if not (variant := posed("beam", model)).layout.fault:
            beams.append((model, variant))
    return beams


def test_random_beams_agree_with_finite_elements():
    for model, variant in random_beams():
        values = solve(variant).values
        for id, expected in by_finite_elements(model).items():
            floor = 1e-7 if id[0] in "vt" else 0.01
            close = 1e-4 if id.endswith("_max") else 1e-6  # the program's diagrams are sampled
            assert values[id] == pytest.approx(expected, rel=close, abs=floor), (id, model)


def test_the_random_beams_are_of_every_sort():
    ids = [set(variant.layout.steps) for _, variant in random_beams()]
    for telling in ("beam_delta3_3", "beam_V2", "M2_ext", "Q2_ext", "beam_fold1", "M_B"):
        assert sum(telling in each for each in ids) >= 2, telling


@pytest.mark.parametrize("signs", [{}, {"deflection_sense": "down", "moment_side": "tensioned"}])
def test_every_route_balance_and_curve_agrees_and_has_its_dimension(signs):
    for model, variant in random_beams():
        variant = replace(variant, signs=TopicSettings(**signs))
        assert not list(map(str, disagreements(solve(variant)))), model
        require_dimensions(variant.layout)
