"""`[beam]` against a finite-element program, published answers and closed forms."""

import random
import re
from dataclasses import replace
from functools import cache

import pytest

from grader.solving import solve
from grader.topics import TopicSettings
from tests.support.structures import posed, require_dimensions
from tests.validation.published_beams import PUBLISHED, model_of
from tests.validation.random_beams import by_finite_elements, random_beam
from variants.vetting.agreement import disagreements


@cache
def random_beams():
    chance, beams = random.Random(16), []
    while len(beams) < 100:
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
    ids = [" ".join(variant.layout.steps) for _, variant in random_beams()]
    for telling in ("beam_delta3_3", "beam_V2", r"M\d_ext", r"Q\d_ext", "beam_fold1", "M_B"):
        assert sum(bool(re.search(telling, each)) for each in ids) >= 2, telling


@pytest.mark.parametrize("signs", [{}, {"deflection_sense": "down", "moment_side": "tensioned"}])
def test_every_route_balance_and_curve_agrees_and_has_its_dimension(signs):
    for model, variant in random_beams():
        variant = replace(variant, signs=TopicSettings(**signs))
        assert not list(map(str, disagreements(solve(variant)))), model
        require_dimensions(variant.layout)


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["source"][1])
def test_published_beams(case):
    values = solve(posed("beam", model_of(case))).values
    assert {id: values[id] for id in case["answers"]} == pytest.approx(case["answers"], rel=0.015)


def span(**loads):
    ends = [{"name": "A", "at": "0", "kind": "pin"}, {"name": "B", "at": 6, "kind": "roller"}]
    return solve(posed("beam", {"length": 6, "supports": ends, **loads})).values


def test_a_triangular_load_has_its_extremum_at_the_span_over_root_three():
    values = span(distributed=[{"start": "0", "end": 6, "from": "0", "to": -9000}])
    assert values["z1_ext"] == pytest.approx(6 / 3**0.5)
    assert values["M1_ext"] == values["M_max"] == pytest.approx(9000 * 6**2 / (9 * 3**0.5))


def test_a_load_that_changes_direction_has_an_extremum_of_shear_and_two_of_moment():
    values = span(distributed=[{"start": "0", "end": 6, "from": -9000, "to": 9000}])
    assert values["Q1_ext"] == pytest.approx(-9000 * 6 / 12)
    assert [values["z1_ext"], values["z1_ext2"]] == pytest.approx([3 - 3**0.5, 3 + 3**0.5])
    assert [values["M1_ext"], -values["M1_ext2"]] == pytest.approx([9000 * 6**2 * 3**0.5 / 108] * 2)


def test_a_load_given_from_its_far_end_is_the_same_load():
    backwards = span(distributed=[{"start": 5, "end": 1, "from": -9000, "to": -2000}])
    assert backwards["R_A"] == pytest.approx(
        span(distributed=[{"start": 1, "end": 5, "from": -2000, "to": -9000}])["R_A"]
    )
