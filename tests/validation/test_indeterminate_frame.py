"""The key against finite elements, for every redundant that a student may take."""

import random

import pytest

from grader.marking import Verdict
from grader.solving import solve
from tests.support.asking import lost
from tests.support.catalogue import drawn
from tests.validation.random_frames import (
    EI,
    HELD,
    is_mechanism,
    model_in_figure,
    require_agreement,
    solve_frame,
)
from variants.simulated_students import SimulatedStudent
from variants.vetting.self_test import marked

UNLOADED = {"forces": [], "couples": [], "distributed": []}


def released(model, node, at):
    def kind(support):
        held = HELD[support["kind"]]
        return tuple(0 if support["node"] == node and index == at else x for index, x in enumerate(held))

    return model | {"supports": [each | {"kind": kind(each)} for each in model["supports"]]}


def reaction_coefficients(primary, node, at):
    """The displacements along the redundant, times EI, in kN and m. With the frame under the unit load."""
    unit = {"couples": [{"node": node, "value": 1}]} if at == 2 else {"forces": [{"node": node, "xy"[at]: 1}]}
    cases = solve_frame(primary | UNLOADED | unit), solve_frame(primary)
    moved = [getattr(each.nodes[node], ("DX", "DY", "RZ")[at])["Combo 1"] * EI for each in cases]
    return (moved[0], moved[1] / 1000), cases[0]


def choices(model, options, final):
    """Each option with its coefficients, or with None if it leaves a mechanism."""
    for option in options:
        letter, node = option.upper().split("-")
        if letter in "HRM":
            at = "HRM".index(letter)
            if is_mechanism(primary := released(model, node, at)):
                yield option, None
                continue
            coefficients, unit = reaction_coefficients(primary, node, at)
            yield option, coefficients
            flexibility = coefficients[0]
            continue
        member = model["members"][int(letter[1:]) - 1]
        id = f"{letter}_{'start' if member[0] == node else 'end'}"
        if abs(unit.values[id]) < 1e-4:
            yield option, None
        else:
            # A unit moment there is that unit load made smaller. And the hinge must not open under the true moment.
            delta = flexibility / unit.values[id] ** 2
            yield option, (delta, -delta * final[id] / 1000)


@pytest.mark.parametrize("scheme", range(1, 13))
def test_any_redundant_that_leaves_no_mechanism_gets_full_marks(scheme):
    variant = next(each for each in drawn("indeterminate-frame") if each.scheme == scheme)
    model, key = model_in_figure(variant), solve(variant)
    solved = solve_frame(model)
    require_agreement(key, solved)
    sheet, valid = {id: str(each) for id, each in key.answers.items()}, 0
    for option, coefficients in choices(model, variant.layout.steps["redundant"].kind.options, solved.values):
        typed = dict(zip(("delta_11", "Delta_1F"), (f"{x:.4g}" for x in coefficients or ()), strict=False))
        marks = marked(variant, sheet | typed | {"redundant": option})
        amiss = [id for id, step in marks.steps.items() if step.verdict is not Verdict.CORRECT]
        assert amiss == ([] if coefficients else ["redundant"]), option
        valid += bool(coefficients)
    assert valid >= 3


def test_one_slip_costs_one_step_whichever_redundant_is_taken():
    chance = random.Random(20)
    for variant in drawn("indeterminate-frame")[:24]:
        key, step = solve(variant), variant.layout.steps["redundant"]
        places = range(1, len(step.kind.options) + 1)
        taken = chance.choice([at for at in places if step.is_accepted(at, key.values, key.convention)])
        for slipped in ("delta_11", "Delta_1F", chance.choice(variant.layout.asked[3:]).id):
            slips = {"redundant": lambda _, taken=taken: taken, slipped: (1.2).__mul__}
            assert len(lost(variant, SimulatedStudent(slips=slips).sheet(variant))) <= 1, (
                variant.givens,
                slips,
            )
