import math
from dataclasses import replace

import pytest

from grader.conventions import EXACT
from grader.mechanics.shafts.model import Distributed, Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.sections import Circle
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.solving import solve
from grader.topics import TopicSettings
from tests.validation.round_shafts import answers, assert_key_is, drawn_keys, ring_moment

ID = "distributed-torque"
# Of M1, M2 and m2. The linear load falls in the odd schemes.
SIGNS = {1: (-1, -1, 1), 2: (-1, 1, -1), 3: (1, 1, -1), 4: (1, -1, 1), 5: (1, -1, 1), 6: (-1, 1, -1)}
SIGNS[7] = (1, -1, 0)
SCREW = 8


def diameter(given):
    return given.get("d") or (given["J_p"] / ring_moment(1)) ** 0.25


def solved_screw(given):
    """Held at its head, where the wall does what the driving torque does."""
    segments = (Segment(given["a"], Circle(diameter(given)), given["G"]),)
    friction = Distributed(0, given["a"], -given["m2"], -given["m2"])
    return solve_shaft(Shaft(Supports.LEFT, segments, distributed=(friction,)))


def solved_shaft(variant):
    if variant.scheme == SCREW:
        return solved_screw(variant.values)
    given, (at_B, at_C, on_CD) = {"m2": 0, **variant.values}, SIGNS[variant.scheme]
    segments = tuple(Segment(given[id], Circle(diameter(given)), given["G"]) for id in "abc")
    shaft = Shaft(Supports.BOTH if variant.scheme > 4 else Supports.LEFT, segments)
    A, B, C, D = shaft.joints
    linear = (given["m1"], 0) if variant.scheme % 2 else (0, given["m1"])
    torques = (Torque(B, at_B * given["M1"]), Torque(C, at_C * given["M2"]))
    distributed = (Distributed(A, B, *linear), Distributed(C, D, on_CD * given["m2"], on_CD * given["m2"]))
    return solve_shaft(replace(shaft, torques=torques, distributed=distributed))


def test_keys_agree_with_the_general_solver():
    for key in (each for each in drawn_keys(ID) if each.variant.scheme != SCREW):
        shaft = solved_shaft(key.variant)
        A, B, C, D = shaft.shaft.joints
        places = {"T_A": (A,), "T_mid": (B / 2,), "T_B": (B, "left"), "T2": (B,), "T_C": (C,), "T_D": (D,)}
        T = {id: shaft.at(Along.TORQUE, *place) for id, place in places.items()}
        expected = {
            **T,
            **{id: shaft.at(Along.ROTATION, z) for id, z in (("phi_B", B), ("phi_C", C), ("phi_D", D))},
            "R1": T["T_A"] - T["T_B"],
            "R2": T["T_C"] - T["T_D"],
            "M_A": shaft.reaction_left,
            "M_D": shaft.reaction_right,
            "T_max": abs(shaft.extreme(Along.TORQUE).value),
            "tau_max": shaft.tau_max,
            "J": ring_moment(diameter(key.values)),
            "theta_max": abs(shaft.extreme(Along.TWIST_RATE).value),
        }
        if "theta_allow" in key.values:
            expected["stiff_enough"] = expected["theta_max"] <= key.values["theta_allow"]
        assert_key_is(key, expected)


def test_the_screw_agrees_with_the_general_solver():
    keys = [key for key in drawn_keys(ID) if key.variant.scheme == SCREW]
    assert keys
    for key in keys:
        given, shaft = key.variant.values, solved_shaft(key.variant)
        length, theta = given["a"], abs(shaft.extreme(Along.TWIST_RATE).value)
        expected = {
            "M_A": shaft.reaction_left,
            "T_A": shaft.at(Along.TORQUE, 0),
            "T_mid": shaft.at(Along.TORQUE, length / 2),
            "GJ": shaft.reaction_left / theta,
            "theta_max": theta,
            "stiff_enough": theta <= given["theta_allow"],
            "phi_mid": shaft.at(Along.ROTATION, length / 2),
            "phi_B": shaft.at(Along.ROTATION, length),
            "U": shaft.strain_energy,
        }
        assert_key_is(key, expected)


@pytest.mark.parametrize(("side", "sign"), [("right", 1), ("left", -1)])
def test_the_universal_equations_hold_all_along_the_shaft(side, sign):
    for drawn in drawn_keys(ID):
        key, shaft = (
            solve(replace(drawn.variant, signs=TopicSettings(cut_side=side))),
            solved_shaft(drawn.variant),
        )
        steps, rigidity = key.variant.layout.steps, key.values["G"] * ring_moment(diameter(key.values))
        for z in (shaft.shaft.length * (index + 1 / math.pi) / 12 for index in range(12)):
            found = [sign * steps[id].formula.value({**key.values, "z": z}, EXACT) for id in ("T_z", "phi_z")]
            expected = [shaft.at(Along.TORQUE, z), rigidity * shaft.at(Along.ROTATION, z)]
            assert found == pytest.approx(expected, abs=1e-6)


def test_the_course_notes_shaft_fixed_at_both_ends():
    d = 10 * (32 * 937.5 / math.pi) ** 0.25  # for J = 937.5 cm⁴
    key = answers(ID, scheme=5, a=2, b=3, c=2.5, m1=0.5, m2=0, M1=3, M2=1, d=d)
    assert key["M_A"] == pytest.approx(-2.32222, rel=1e-5)
    assert math.degrees(key["theta_max"]) == pytest.approx(0.1774, rel=5e-4)


def test_pytel_and_kiusalaas_sample_problem_3_4():
    """Mechanics of Materials. The book's shaft ends at B."""
    key = answers(ID, scheme=2, a=1.5, b=1, c=1, m1=0.2, m2=0, M1=0, M2=0, d=25)
    assert (key["tau_max"], math.degrees(key["phi_B"])) == pytest.approx((48.9, 2.8), rel=0.005)
