"""Sheets on random beams, worked by numbers from either end with no help from the written steps."""

import random
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from grader.marking import Remark, Verdict
from grader.solving import solve
from tests.support.structures import lost_steps, marks_for, posed
from tests.validation.random_beams import STIFFNESS, intensity, random_beam, stations
from variants.simulated_students import SimulatedStudent

Z = Polynomial([0, 1])


@cache
def beams():
    chance, found = random.Random(3), []
    while len(found) < 80:
        model = random_beam(chance)
        if not (variant := posed("beam", model)).layout.fault:
            if "beam_delta1_1" in variant.layout.steps:
                model["points"] = []  # with a wrong reaction no elastic line meets all the supports
                variant = posed("beam", model)
            found.append((model, variant))
    return found


def moment_curves(model, reactions, side):
    """M(z) on each segment, from what is on that side of it: 1 for the left."""
    forces = [(each["at"], each["value"]) for each in model["forces"]]
    forces += [(each["at"], reactions[f"R_{each['name']}"]) for each in model["supports"]]
    couples = [(each["at"], each["value"]) for each in model["couples"]]
    couples += [(each["at"], reactions.get(f"M_{each['name']}", 0)) for each in model["supports"]]
    for start, end in pairwise(stations(model)):
        middle, moment = (start + end) / 2, 0 * Z
        moment += sum(side * value * (Z - at) for at, value in forces if (middle - at) * side > 0)
        moment -= sum(side * value for at, value in couples if (middle - at) * side > 0)
        for spread in model["distributed"]:
            for at, sign in ((spread["start"], side), (spread["end"], -side)):
                if (middle - at) * side > 0:
                    moment += sign * intensity(spread, Z).integ(2, lbnd=at)
        yield start, end, moment


def inner_zeros(curve, start, end):
    roots = curve.trim(1e-6).roots()
    return sorted(z.real for z in roots if not z.imag and start + 1e-4 < z.real < end - 1e-4)


def deflections(model, curves):
    """Integrates M twice, then turns and lifts the line onto its supports."""

    def bent(z):
        slope = lift = 0
        for start, end, moment in curves:
            if start < z:
                turn = moment.integ(1, slope, lbnd=start)
                slope, lift = turn(min(z, end)), turn.integ(1, lift, lbnd=start)(min(z, end))
        return np.array([lift, slope])

    def rigid(z):
        return np.array(
            [[1, z, *(max(z - x, 0) for x in model["hinges"])], [0, 1, *(z > x for x in model["hinges"])]]
        )

    held = [(x["at"], row) for x in model["supports"] for row in range(1 + (x["kind"] == "fixed"))]
    moves = np.linalg.solve([rigid(z)[row] for z, row in held], [-bent(z)[row] for z, row in held])
    for each in model["points"]:
        lift, slope = (bent(each["at"]) + rigid(each["at"]) @ moves) / STIFFNESS
        yield from ((f"v_{each['name']}", lift), (f"theta_{each['name']}", slope))


def worked_from(side, model, variant, reactions):
    sheet, curves = dict(reactions), list(moment_curves(model, reactions, side))
    asked, inner = {step.id for step in variant.layout.asked}, {"Q": [0], "M": [0]}
    for n, (start, end, moment) in enumerate(curves, 1):
        for letter, curve in (("Q", moment.deriv()), ("M", moment)):
            sheet |= {f"{letter}{n}_start": curve(start), f"{letter}{n}_end": curve(end)}
            for suffix, z in zip(("ext", "ext2"), inner_zeros(curve.deriv(), start, end), strict=False):
                sheet |= {f"{letter}{n}_{suffix}": curve(z)} | (
                    {f"z{n}_{suffix}": z} if letter == "M" else {}
                )
                inner[letter].append(curve(z))
    for letter, peaks in inner.items():
        ordinates = [value for id, value in sheet.items() if id in asked and id[0] == letter and id[1] != "_"]
        sheet[f"{letter}_max"] = max(map(abs, [*ordinates, *peaks]))
    sheet |= dict(deflections(model, curves)) if model["points"] else {}
    return {id: float(f"{value:.5g}") if abs(value) > 1e-9 else 0.0 for id, value in sheet.items()}


def reactions_of(model, values):
    return {
        id: values[id]
        for x in model["supports"]
        for letter in "RM"
        if (id := f"{letter}_{x['name']}") in values
    }


@pytest.mark.parametrize("side", [1, -1])
def test_right_work_from_either_end_gets_full_marks(side):
    for model, variant in beams():
        sheet = worked_from(side, model, variant, reactions_of(model, solve(variant).values))
        assert not lost_steps(marks_for(variant, sheet)), model


@pytest.mark.parametrize("side", [1, -1])
def test_a_slip_in_one_reaction_costs_exactly_that_step(side):
    chance, blanks = random.Random(side), 0
    for model, variant in beams():
        for id, right in reactions_of(model, solve(variant).values).items():
            if abs(right) > 100:
                student = SimulatedStudent(6, slips={id: chance.choice((0.6, 0.85, 1.2, 1.5, -1.0)).__mul__})
                sheet = worked_from(side, model, variant, reactions_of(model, student.values(variant)))
                marks = marks_for(variant, sheet)
                assert lost_steps(marks) == [id], model
                blanks += any(step.remark is Remark.NOT_THERE for step in marks.steps.values())
    assert blanks  # some slips moved an extremum out of its segment


def test_a_blank_extremum_earns_nothing_when_the_students_own_diagram_has_one():
    model = {
        "length": 4,
        "supports": [{"name": "A", "at": "0", "kind": "pin"}, {"name": "B", "at": 4, "kind": "roller"}],
        "distributed": [{"start": "0", "end": 4, "from": -3000}],
    }
    variant = posed("beam", model)
    ends = {"R_A": 6000, "R_B": 6000, "Q1_start": 6000, "Q1_end": -6000}
    for sheet in (ends, {"R_A": 6000}, {}, ends | {"Q1_start": 0, "Q1_end": 0}):
        marks = marks_for(variant, sheet)
        assert {marks.steps[id].verdict for id in ("z1_ext", "M1_ext")} == {Verdict.BLANK}


def test_zero_is_right_where_the_terms_cancel():
    """Loads that stand on the supports bend nothing, but the force method finds that only to within rounding."""
    supports = [
        {"name": name, "at": at, "kind": kind}
        for name, at, kind in (("A", 0, "fixed"), ("B", 0.7, "pin"), ("C", 12, "fixed"))
    ]
    model = {
        "length": 12,
        "supports": supports,
        "forces": [{"at": x["at"], "value": -1100} for x in supports],
    }
    variant = posed("beam", model | {"stiffness": 2e7, "points": [{"name": "K", "at": 9.5}]})
    sheet = {step.id: 1100.0 if step.id[0] == "R" else 0.0 for step in variant.layout.asked}
    assert not lost_steps(marks_for(variant, sheet))
    assert lost_steps(marks_for(variant, sheet | {"M_max": 10.0})) == ["M_max"]


def test_a_typical_mistake_that_makes_a_reaction_zero_costs_one_step():
    supports = [{"name": "A", "at": 0, "kind": "fixed"}, {"name": "B", "at": 5, "kind": "roller"}]
    loads = {"forces": [{"at": 1, "value": -7000}], "distributed": [{"start": 2, "end": 5, "from": -4000}]}
    model = {"length": 5, "supports": supports, "hinges": [2], "couples": [], "points": [], **loads}
    variant = posed("beam", model)
    # With the load's resultant on the hinge the roller carries nothing, and the wall all 19 kN.
    sheet = worked_from(1, model, variant, {"R_B": 0.0, "R_A": 19_000, "M_A": 31_000})
    marks = marks_for(variant, sheet)
    assert (lost_steps(marks), marks.steps["R_B"].mistakes) == (["R_B"], ("resultant-at-end",))
    assert marks_for(variant, dict.fromkeys(sheet, 0.0)).points == 0
