"""The key of `rigid-beam-on-rods`, against a stiffness solver that reads only the figure, and a published case."""

import math
from dataclasses import replace

import numpy as np
import pytest

from grader.marking import Verdict, mark
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from grader.solving import Variant, solve
from tests.validation.rod_systems import Rod, figure_of, movement_of, pointing
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants, sample_variant
from variants.simulated_students import SimulatedStudent
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("rigid-beam-on-rods")


def optional(row, key):
    return row.number(key) if row.has(key) else 0


def expected_for(variant):
    given, figure = variant.values, figure_of(variant)
    rows = figure.rows("rods")
    areas = [row.number("area") if row.has("area") else math.pi * row.number("d") ** 2 / 4 for row in rows]
    moduli = [given.get("E", given.get(id)) for id in ("E1", "E2")]
    misfits = [optional(row, "misfit") for row in rows]
    swellings = [given.get("alpha", 0) * optional(row, "heating") * row.number("length") for row in rows]
    forces = [(row.number("value"), row.number("at")) for row in figure.rows("forces")]
    for row in figure.rows("distributed"):
        start, end = row.number("start"), row.number("end")
        forces.append((row.number("value") * (end - start), (start + end) / 2))
    load = np.array([0, sum(force for force, _ in forces), sum(force * at for force, at in forces)])
    freedoms = [[0, -figure.number("hinge"), 1]] if figure.has("hinge") else [[0, 1, 0], [0, 0, 1]]

    def state(load, excesses):
        rods = [
            Rod(row.number("at"), pointing(row), modulus * area / row.number("length"), excess)
            for row, modulus, area, excess in zip(rows, moduli, areas, excesses, strict=True)
        ]
        return rods, movement_of(rods, load, freedoms)

    found = {}
    causes = {"F": (load, (0, 0)), "m": (0 * load, misfits), "t": (0 * load, swellings)}
    for suffix, cause in (causes | {"": (load, np.add(misfits, swellings))}).items():
        rods, movement = state(*cause)
        found |= {f"N_{number}{suffix}": rod.force(movement) for number, rod in enumerate(rods, 1)}
    for number, (rod, area, misfit) in enumerate(zip(rods, areas, misfits, strict=True), 1):
        found[f"sigma_{number}"] = rod.force(movement) / area
        found[f"Delta_l_{number}"] = rod.strain_row @ movement - misfit
    found["v_C"] = movement[1] + movement[2] * figure.rows("points")[0].number("at")
    found["theta"] = movement[2]
    found["k"] = found["N_2F"] / found["N_1F"]
    found["ratio"] = found["k"] * rods[0].stiffness / rods[1].stiffness
    if "sigma_yield" in given:
        name = "F" if "F" in given else "q"
        use = max(abs(found["sigma_1"]), abs(found["sigma_2"])) * given["n"] / given["sigma_yield"]
        found |= {"strong_enough": use <= 1, f"{name}_allow": given[name] / use}
        # Far beyond the elastic range, each rod's force stays at its yield. The load is what those then balance.
        rods, movement = state(1e3 * load, np.add(misfits, swellings))
        limits = [given["sigma_yield"] * area for area in areas]
        held = sum(
            np.clip(rod.force(movement), -limit, limit) * rod.strain_row
            for rod, limit in zip(rods, limits, strict=True)
        )
        found[f"{name}_lim"] = given[name] * (held @ movement) / (load @ movement)
        found[f"{name}_allow_lim"] = found[f"{name}_lim"] / given["n"]
    return found


def test_every_answer_of_every_scheme_agrees_with_the_solver():
    variants = draw_variants(PROBLEM, 60, "validation")
    assert {variant.scheme for variant in variants} == set(PROBLEM.schemes)
    for variant in variants:
        key, expected = solve(variant).values, expected_for(variant)
        for step in variant.layout.asked:
            assert float(key[step.id]) == pytest.approx(float(expected[step.id])), (step.id, variant.givens)


def test_the_published_beam_on_two_posts():
    """EngineeringMechanicsOER/StrengthBook, chapter 5, example 5.5."""
    givens = {"q": 75, "a": 4, "b": 8, "l1": 5, "d1": 30, "E1": 200, "l2": 3, "d2": 50, "E2": 70}
    answers = solved(Variant(PROBLEM, "1", {"scheme": 12, **givens}))[0].answers
    published = {"N_1": -200, "N_2": -400, "v_C": -7.62}
    assert {id: answers[id] for id in published} == pytest.approx(published, rel=0.015)


@pytest.mark.parametrize("scheme", range(1, 11))
def test_taking_the_elongations_as_equal_costs_only_their_ratio(scheme):
    variant = sample_variant(PROBLEM, scheme)
    typed = SimulatedStudent(slips={"ratio": lambda right: math.copysign(1, right)}).sheet(variant)
    marks = mark(variant, read_sheet(variant.layout, typed, "en"))
    assert [id for id, step in marks.steps.items() if step.verdict is Verdict.WRONG] == ["ratio"]


def test_an_angle_beyond_the_vertical_is_refused():
    variant = sample_variant(PROBLEM, 5)
    with pytest.raises(Refusal, match="at most 90°"):
        solved(replace(variant, givens={**variant.givens, "beta2": 120}))
