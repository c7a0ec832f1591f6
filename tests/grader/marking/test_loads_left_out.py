"""A student has the right reactions, and then forgets a load or turns it round. That is one slip."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from grader.marking import Verdict
from tests.support.asking import asking, lost
from variants.vetting.self_test import marked

Z = Polynomial([0, 1])
# A force of 8 kN at the tip of an overhang of 2 m, a hinge at 6 m, 10 kN at 4 m, and 6 kN/m on the last 2 m.
# By hand, from the right of the hinge: R_C = 6. Then 3 R_B = 10·2 + 6·4 − 8·2, and the rest is R_A.
HINGED = """
format = 1

[givens]
a = { unit = "m" }
F = { unit = "kN" }
P = { unit = "kN" }
q = { unit = "kN/m" }

[beam]
length = "4 * a"
supports = [
    { name = "A", at = "a", kind = "pin" },
    { name = "B", at = "2.5 * a", kind = "roller" },
    { name = "C", at = "4 * a", kind = "roller" },
]
hinges = ["3 * a"]
forces = [{ at = "0", value = "-F" }, { at = "2 * a", value = "-P" }]
distributed = [{ start = "3 * a", end = "4 * a", from = "-q" }]
"""
GIVENS, CUTS = {"a": 2, "F": 8, "P": 10, "q": 6}, (0, 2, 4, 5, 6, 8)
REACTIONS = {"R_A": 24 - 28 / 3, "R_B": 28 / 3, "R_C": 6}
FORCES = {0: -8, 2: REACTIONS["R_A"], 4: -10, 5: REACTIONS["R_B"]}
# By hand: R_A = 10 kN and R_B = 14 kN.
COUPLED = """
format = 1

[givens]
a = { unit = "m" }
F = { unit = "kN" }
M0 = { unit = "kN*m" }

[beam]
length = "3 * a"
supports = [{ name = "A", at = "0", kind = "pin" }, { name = "B", at = "3 * a", kind = "roller" }]
forces = [{ at = "2 * a", value = "-F" }]
couples = [{ at = "a", value = "M0" }]
"""


def worked(forces):
    """Every way of answering, by the method of sections from the left."""
    moments = [
        sum((force * (Z - at) for at, force in forces.items() if at <= start), 0 * Z)
        - 3 * (Z - 6) ** 2 * int(start == 6)
        for start in CUTS[:-1]
    ]
    sheet = dict(REACTIONS)
    for letter, functions in (("Q", [each.deriv() for each in moments]), ("M", moments)):
        stretches, values = [], []
        for n, (function, start, end) in enumerate(zip(functions, CUTS, CUTS[1:], strict=False), 1):
            first, last = np.round(function(np.array([start, end])), 6)
            sheet |= {f"{letter}{n}_start": first, f"{letter}{n}_end": last}
            sheet[f"{letter}{n}_z"] = " + ".join(
                f"({x:.6f})z^{power}" for power, x in enumerate(function.coef)
            )
            is_curved = function.trim().degree() == 2
            stretches.append(f"{start}..{end}: {first} {'cap' if is_curved else 'line'} {last}")
            values += [first, last]
            for z in (each for each in function.deriv().roots() if is_curved and start < each < end):
                sheet |= {f"z{n}_ext": z, f"M{n}_ext": function(z)}
                stretches[-1] += f" peak {function(z):.6f} at {z:.6f}"
                values.append(function(z))
        sheet |= {f"{letter}_diagram": "; ".join(stretches), f"{letter}_max": max(map(abs, values))}
    return {id: each if isinstance(each, str) else f"{each:.4f}" for id, each in sheet.items()}


@pytest.mark.parametrize("keys", [(), ("draw",), ("write",), ("draw", "write")])
@pytest.mark.parametrize("forgotten", [None, 0, 4])
def test_a_force_left_out_of_both_diagrams_costs_one_point(keys, forgotten):
    variant = asking(HINGED, GIVENS, **dict.fromkeys(keys, ("Q", "M")))
    sheet = worked({at: force for at, force in FORCES.items() if at != forgotten})
    asked = {step.id for step in variant.layout.asked}
    losses = lost(variant, {id: text for id, text in sheet.items() if id in asked})
    assert sum(each[0] for each in losses.values()) == (forgotten is not None), losses


def test_a_sheet_of_zeros_gains_nothing_by_it():
    variant = asking(HINGED, GIVENS)
    marks = marked(variant, {step.id: "0" for step in variant.layout.asked})
    assert {each.verdict for each in marks.steps.values()} == {Verdict.WRONG}


@pytest.mark.parametrize(
    "moments",
    [
        ("10z", "10z + 12", "10z + 12 - 24(z - 4)"),
        ("10z", "32 + 10z", "52 - 14z"),
        ("10z + 12<z - 2>^0 - 24<z - 4>", "", ""),
    ],
)
def test_a_reversed_couple_costs_one_point_wherever_z_starts(moments):
    variant = asking(COUPLED, {"a": 2, "F": 24, "M0": 12}, write=["M"])
    sheet = {"R_A": "10", "R_B": "14", "Q1_start": "10", "Q3_start": "-14", "Q_max": "14", "M_max": "52"}
    sheet |= {f"M{n}_z": text for n, text in enumerate(moments, 1)}
    assert lost(variant, sheet) == {"M2_z": (1, "jump-reversed")}
