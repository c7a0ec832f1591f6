from itertools import accumulate, combinations

import pytest

from grader.mechanics.shafts.model import Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.sections import Circle, Tube
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.messages import Refusal
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys, ring_moment

ID = "allowable-load"
SENSE_AT_B = {1: 1, 2: -1, 3: 1, 4: -1, 5: 0}


def bores(variant):
    return (variant.values["d"], 0) if variant.scheme in (3, 4) else (0, variant.values["d"])


def loaded(variant, load):
    given = variant.values
    torques = (SENSE_AT_B[variant.scheme] * given.get("k", 0) * load, load)
    segments = zip(
        (given["l1"], given["l2"]), (given["D1"], given["D2"]), bores(variant), torques, strict=True
    )
    return cantilever(*((L, Tube(D, d) if d else Circle(D), given["G"], M) for L, D, d, M in segments))


def test_keys_agree_with_the_general_solver():
    for key in (each for each in drawn_keys(ID) if each.variant.scheme in SENSE_AT_B):
        given, unit = key.variant.values, loaded(key.variant, 1)
        limits = {
            "M_tau1": given["tau_allow"] / abs(unit.extreme(Along.STRESS, 0).value),
            "M_tau2": given["tau_allow"] / abs(unit.extreme(Along.STRESS, 1).value),
            "M_phi": given["phi_allow"] / abs(unit.twist_end_to_end),
        }
        allowable = min(limits.values())
        shaft = loaded(key.variant, allowable)
        expected = {
            **limits,
            "k1": unit.at(Along.TORQUE, 0),
            "M_allow": allowable,
            "governs": list(limits.values()).index(allowable) + 1,
            "phi_B": shaft.at(Along.ROTATION, given["l1"]),
            "phi_C": shaft.twist_end_to_end,
        }
        for number, z, bore in zip((1, 2), (0, given["l1"]), bores(key.variant), strict=True):
            expected[f"tau{number}"] = shaft.at(Along.STRESS, z)
            expected[f"W{number}"] = shaft.at(Along.TORQUE, z) / shaft.at(Along.STRESS, z)
            expected[f"J{number}"] = ring_moment(given[f"D{number}"], bore)
        assert_key_is(key, expected)


def on_bearings(given, load):
    lengths = [given[id] for id in ("l1", "l2", "l3")]
    torques = [-given["k"] * load, -given["k_C"] * load, -load]
    torques.insert(1, -sum(torques))
    segments = tuple(Segment(length, Circle(given["D1"]), given["G"]) for length in lengths)
    return solve_shaft(Shaft(Supports.NONE, segments, tuple(map(Torque, accumulate([0, *lengths]), torques))))


def test_a_shaft_on_bearings_agrees_with_the_solver_on_every_pair_of_sections():
    keys = [key for key in drawn_keys(ID) if key.variant.scheme not in SENSE_AT_B]
    assert keys
    for key in keys:
        given, unit = key.variant.values, on_bearings(key.variant.values, 1)
        joints, J = unit.shaft.joints, ring_moment(given["D1"])
        places = [*joints, *(joints[-1] * index / 20 for index in range(20))]
        twist = max(abs(a - b) for a, b in combinations([unit.at(Along.ROTATION, z) for z in places], 2))
        limits = {"M_tau": given["tau_allow"] / unit.tau_max, "M_phi": given["twist_allow"] / twist}
        allowable = min(limits.values())
        shaft, largest = on_bearings(given, allowable), abs(unit.extreme(Along.TORQUE).value)
        expected = {
            **limits,
            **{f"k{number}": unit.at(Along.TORQUE, z) for number, z in enumerate(joints[:2], 1)},
            **{f"tau{number}": shaft.at(Along.STRESS, z) for number, z in enumerate(joints[:3], 1)},
            **{f"phi_{name}": shaft.at(Along.ROTATION, z) for name, z in zip("ABCD", joints, strict=True)},
            "W1": largest / unit.tau_max,
            "J1": J,
            "T_allow": largest * limits["M_tau"],
            "unit_area": twist * given["G"] * J,
            "area_allow": twist * given["G"] * J * limits["M_phi"],
            "M_allow": allowable,
            "condition": list(limits.values()).index(allowable) + 1,
        }
        assert_key_is(key, expected)


def test_a_published_sizing_read_backwards():
    """mecha-engineeringbd.com, problem 302: 12 kN·m twists 6 m of a 113.98 mm shaft by 3°, at 41.27 MPa."""
    key = answers(ID, scheme=5, l1=3, l2=3, D1=113.98, D2=113.98, d=0, G=83, tau_allow=80, phi_allow=3)
    assert (key["M_allow"], key["tau1"]) == pytest.approx((12, 41.27), rel=0.001)
    assert key["governs"] == "rotation"


def test_a_bore_wider_than_its_segment_is_refused():
    with pytest.raises(Refusal, match="bore must be narrower"):
        answers(ID, scheme=1, l1=1, l2=1, D1=80, D2=50, d=60, k=2, tau_allow=80, phi_allow=2)
