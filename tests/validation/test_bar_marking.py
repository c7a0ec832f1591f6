"""Sheets on bars, worked by numbers from either end with no help from the written steps."""

import random

import pytest
from numpy.polynomial import Polynomial

from grader.marking import Verdict
from grader.solving import solve
from tests.support.structures import lost_steps, marks_for
from tests.validation.random_bars import posed_bar, random_bars, stretches

Z = Polynomial([0, 1])


def curves(model, reactions, side):
    """N(z) on each stretch, from what is on that side of it: 1 for the left."""
    pieces = list(stretches(model))
    loads = [(first + (last - first) * (Z - a) / (b - a)).integ(lbnd=a) for a, b, _, (first, last) in pieces]
    forces = [(each["at"], each["value"]) for each in model["forces"]]
    forces += [((a + b) / 2, load(b)) for (a, b, *_), load in zip(pieces, loads, strict=True)]
    forces += [(0, reactions.get("R_left", 0)), (pieces[-1][1], reactions.get("R_right", 0))]
    for (start, end, row, _), load in zip(pieces, loads, strict=True):
        beyond = sum(value for at, value in forces if ((start + end) / 2 - at) * side > 0)
        yield start, end, row, -beyond - load if side > 0 else beyond + load(end) - load


def total_load(model):
    spread = sum((end - start) * sum(loads) / 2 for start, end, _, loads in stretches(model))
    return spread + sum(each["value"] for each in model["forces"])


def worked_from(side, model, found):
    """`found` holds the reactions, and the free elongation if there is a gap."""
    sheet, stresses, elongations = dict(found), [], []
    for n, (start, end, row, force) in enumerate(curves(model, found, side), 1):
        peaks = [("ext", z) for z in force.deriv().trim(1e-6).roots() if start + 1e-6 < z < end - 1e-6]
        for suffix, z in (("start", start), ("end", end), *peaks):
            sheet |= {f"N{n}_{suffix}": force(z), f"sigma{n}_{suffix}": force(z) / row["area"]}
            stresses.append(abs(force(z)) / row["area"])
        strain = force / (row["E"] * row["area"]) + row.get("alpha", 0) * row.get("heating", 0)
        elongations.append(strain.integ(lbnd=start)(end))
    from_right = model["fixed"] == "right" or (model["fixed"] == "both" and side < 0)
    right_end = min(found["free_elongation"], model["gap"]) if "gap" in model else 0
    for n in range(len(elongations) + 1):
        moved = right_end - sum(elongations[n:]) if from_right else sum(elongations[:n])
        sheet[f"u{n}_end" if n else "u1_start"] = moved
    sheet["sigma_max"] = max(stresses)
    sheet["elongation"] = right_end if from_right and "gap" in model else sum(elongations)
    return {id: float(f"{value:.5g}") if abs(value) > 1e-9 else 0.0 for id, value in sheet.items()}


def first_findings(variant):
    values = solve(variant).values
    return {id: values[id] for id in ("free_elongation", "R_right", "R_left") if id in values}


@pytest.mark.parametrize("side", [1, -1])
def test_right_work_from_either_end_gets_full_marks(side):
    for model, variant in random_bars():
        assert not lost_steps(marks_for(variant, worked_from(side, model, first_findings(variant)))), model


@pytest.mark.parametrize("side", [1, -1])
def test_a_slip_in_one_reaction_costs_exactly_that_step(side):
    chance = random.Random(side)
    for model, variant in random_bars():
        if not solve(variant).values["sigma_max"]:
            continue  # no load reaches the bar, so there is no band to follow a slip within
        right = first_findings(variant)
        for id in (id for id in ("R_right", "R_left") if abs(right.get(id, 0)) > 100):
            found = right | {id: right[id] * chance.choice((0.6, 0.85, 1.2, 1.5, -1.0))}
            if id == "R_right" and "R_left" in found:
                found["R_left"] = -total_load(model) - found["R_right"]
            assert lost_steps(marks_for(variant, worked_from(side, model, found))) == [id], model


# Free, the bar lengthens by 0.4 mm under the force and 0.36 mm from the heat. Its flexibility is 0.0125 mm/kN.
HEATED = {
    "fixed": "both",
    "segments": [
        {"length": 1.0, "area": 1e-3, "E": 2e11},
        {"length": 1.2, "area": 8e-4, "E": 2e11, "alpha": 12e-6, "heating": 25},
    ],
    "forces": [{"at": 1.0, "value": 80e3}],
}


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("gap", "free", "reaction", "lost", "mistake"),
    [
        (0.5, 0.76, -20.8, None, None),
        (0.9, 0.76, 0, None, None),
        (0.5, 0.4, 0, "free_elongation", "heating-left-out"),
        (0.9, 1.13, -18.4, "free_elongation", None),
        (0.5, 0.76, 0, "R_right", None),
        (0.5, 0.76, -60.8, "R_right", "gap-left-out"),
        (0.9, 0.76, 11.2, "R_right", "gap-taken-as-closed"),
    ],
)
def test_follow_through_goes_on_from_the_students_own_finding_on_the_gap(
    side, gap, free, reaction, lost, mistake
):
    model = HEATED | {"gap": gap * 1e-3}
    found = {"free_elongation": free * 1e-3, "R_right": reaction * 1e3, "R_left": -80e3 - reaction * 1e3}
    marks = marks_for(posed_bar(model), worked_from(side, model, found))
    assert lost_steps(marks) == ([lost] if lost else [])
    assert not mistake or mistake in marks.steps[lost].mistakes


@pytest.mark.parametrize("working", [{"free_elongation": 0.0}, {}])
def test_nothing_follows_from_a_wrong_zero_with_no_working_behind_it(working):
    variant = posed_bar(HEATED | {"gap": 5e-4})
    zeros = {step.id: 0.0 for step in variant.layout.asked if step.id != "free_elongation"}
    assert marks_for(variant, zeros | working).points == 0


def test_a_slip_in_the_normal_force_is_blamed_where_it_was_made_from_the_free_end():
    model = {
        "segments": [{"length": 3, "area": 1e-3, "E": 2e11}],
        "forces": [{"at": 1, "value": 31e3}, {"at": 2, "value": -52e3}, {"at": 3, "value": 87e3}],
    }
    marks = marks_for(
        posed_bar(model), {"R_left": -66e3, "N3_start": 87e3, "N2_start": 45e3, "N1_start": 76e3}
    )
    verdicts = [marks.steps[f"N{n}_start"].verdict for n in (3, 2, 1)]
    assert verdicts == [Verdict.CORRECT, Verdict.WRONG, Verdict.FOLLOW_THROUGH]


# Its upper step weighs 8 kN and its lower one 4 kN. They lengthen by 4.5 mm and 8 mm.
HANGING = {
    "segments": [{"length": 50, "area": 2e-3, "E": 2e11}, {"length": 50, "area": 1e-3, "E": 2e11}],
    "forces": [{"at": 50, "value": -2e3}, {"at": 100, "value": 30e3}],
    "unit_weight": 80e3,
}
PLAIN = {key: each for key, each in HANGING.items() if key != "unit_weight"}


@pytest.mark.parametrize(
    ("model", "id", "answer", "mistake"),
    [
        (HANGING, "R_left", -44e3, "axial-load-reversed"),
        (HANGING, "R_left", -28e3, "weight-left-out"),
        (HANGING, "u1_end", 5e-3, "half-left-out-of-weight"),
        (HANGING, "elongation", 8e-3, "displacement-not-summed"),
        (PLAIN, "N1_start", -2e3, "applied-for-normal-force"),
        (PLAIN, "sigma2_start", 15e6, "area-of-another-segment"),
        (PLAIN | {"fixed": "both"}, "R_right", -29e3, "rigidities-ignored"),
        (HEATED, "R_right", -32e3, "heating-left-out"),
    ],
)
def test_typical_mistakes_are_named(model, id, answer, mistake):
    assert mistake in marks_for(posed_bar(model), {id: answer}).steps[id].mistakes
