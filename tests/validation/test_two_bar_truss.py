"""The key of `two-bar-truss`, against a stiffness solver that reads only the figure, and a published case."""

import math
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.validation.rod_systems import Rod, figure_of, movement_of, pointing
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants, sample_variant
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("two-bar-truss")
TOWARD_SUPPORT = {"ceiling": (0, 1), "floor": (0, -1), "left-wall": (-1, 0), "right-wall": (1, 0)}
SHIFTS = [[1, 0, 0], [0, 1, 0]]


def round_area(d):
    return math.pi * d**2 / 4


def expected_for(variant):
    given, figure = variant.values, figure_of(variant)
    found = {"P": given.get("m", 0) * 9.81}
    pulls = (row.number("value") * pointing(row) for row in figure.rows("forces"))
    load = [*sum(pulls, np.array([0, -found["P"]])), 0]
    directions = [pointing(row) for row in figure.rows("bars")]

    # The forces do not depend on the stiffnesses, so any will do for finding the sizes.
    trial = [Rod(0, direction, 1) for direction in directions]
    rods, uses = [], []
    for number, bar in enumerate(trial, 1):
        force = bar.force(movement_of(trial, load, SHIFTS))
        allowed = given.get("sigma_allow", given.get(f"sigma_allow{number}"))
        if f"d{number}" in given:
            area = round_area(given[f"d{number}"])
        else:
            is_timber = f"b_{number}" in variant.layout.steps
            name, step, area_of = ("b", 0.01, np.square) if is_timber else ("d", 0.001, round_area)
            size = next(step * n for n in count(1) if abs(force) / area_of(step * n) <= allowed)
            found[f"{name}_{number}"], area = size, area_of(size)
        length = figure.number("distance") / (bar.toward @ TOWARD_SUPPORT[figure.word("support")])
        assert length > 0
        rods.append(Rod(0, bar.toward, given.get("E", given.get(f"E{number}")) * area / length))
        uses.append(abs(force) / area / allowed)
        found |= {f"A_req_{number}": abs(force) / allowed, f"sigma_{number}": force / area}

    movement = movement_of(rods, load, SHIFTS)
    for number, rod in enumerate(rods, 1):
        found |= {f"N_{number}": rod.force(movement), f"Delta_l_{number}": rod.strain_row @ movement}
    found |= {"u_C": movement[0], "v_C": movement[1], "delta_C": np.linalg.norm(movement)}
    return found | {f"{id}_allow": given[id] / max(uses) for id in ("F", "m") if id in given}


def test_every_answer_of_every_scheme_agrees_with_the_solver():
    variants = draw_variants(PROBLEM, 60, "validation")
    assert {variant.scheme for variant in variants} == set(PROBLEM.schemes)
    for variant in variants:
        key, expected = solve(variant).values, expected_for(variant)
        for step in variant.layout.asked:
            assert key[step.id] == pytest.approx(expected[step.id]), (step.id, variant.givens)


def test_the_published_lamp_on_two_rods():
    """Hibbeler, Mechanics of Materials, example 1.7, as FOSSEE's Python Textbook Companions work it.

    The book gives no height, and the stresses need none.
    """
    givens = {"scheme": 4, "m": 80, "alpha1": 60, "d1": 10, "alpha2": 36.87, "d2": 8, "h": 1}
    answers = solved(Variant(PROBLEM, "1", givens))[0].answers
    assert (answers["sigma_1"], answers["sigma_2"]) == pytest.approx((8.04, 7.86), rel=0.015)


@pytest.mark.parametrize(
    ("scheme", "angles", "cause"),
    [(8, {"alpha1": 50, "alpha2": 50}, "steeper than its stay"), (2, {"alpha2": 90}, "less than 90°")],
)
def test_bars_that_cannot_hold_the_joint_are_refused(scheme, angles, cause):
    variant = sample_variant(PROBLEM, scheme)
    with pytest.raises(Refusal, match=cause):
        solved(replace(variant, givens={**variant.givens, **angles}))
