"""The key of `flange-coupling`, against the engine's connections, a worked value and a published case."""

from itertools import count

import pytest

from grader.mechanics.round_bars import polar_modulus
from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.validation.closed_forms.connections import (
    bearing_stress,
    flange_bolt_stress,
    flange_torque,
    key_shear_stress,
)
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.vetting import solved

PROBLEM = built_in_problem("flange-coupling")
LIMITS = {"tau_allow": 40, "tau_key_allow": 60, "sigma_key_allow": 160, "tau_bolt_allow": 20}
WORKED = {
    "scheme": 1,
    "d": 80,
    "b": 22,
    "h": 14,
    "l": 120,
    "n_b": 4,
    "d_b": 20,
    "D_b": 200,
    "n": 100,
    **LIMITS,
}


def stresses(given, torque, key_length, bolt):
    d = given["d"]
    return {
        "tau": torque / polar_modulus(d),
        "tau_key": key_shear_stress(torque, d, given["b"], key_length),
        "sigma_key": bearing_stress(torque / (d / 2), key_length, given["h"] / 2),
        "tau_bolt": flange_bolt_stress(torque, given["n_b"], bolt, given["D_b"]),
    }


def torques_allowed(given, key_length, bolt):
    limit = {id: given[f"{id}_allow"] / stress for id, stress in stresses(given, 1, key_length, bolt).items()}
    return {
        "shaft": limit["tau"],
        "key": min(limit["tau_key"], limit["sigma_key"]),
        "bolts": limit["tau_bolt"],
    }


@pytest.mark.parametrize("variant", draw_variants(PROBLEM, 30, "validation"), ids=lambda each: each.label)
def test_the_key_agrees_with_the_engine(variant):
    given, key = variant.values, solve(variant)
    if variant.scheme == 3:
        torque = torques_allowed(given, 0.1, 0.01)["shaft"]
        lengths = (steps * 0.005 for steps in count(1))
        expected = {
            "T_shaft": torque,
            "l_key": next(x for x in lengths if torques_allowed(given, x, 0.01)["key"] >= torque),
            "d_bolt": next(x for x in given["sizes"] if torques_allowed(given, 0.1, x)["bolts"] >= torque),
        }
    elif variant.scheme == 4:
        allowed = {
            "shaft": given["tau_allow"] * polar_modulus(given["d"]),
            "bolts": flange_torque(given["tau_bolt_allow"], given["n_b"], given["d_b"], given["D_b"]),
        }
        least = min(allowed.values())
        expected = {f"T_{part}": torque for part, torque in allowed.items()}
        expected |= {"T_allow": least, "P_allow": least * given["n"]}
        assert key.answers["weaker"] == min(allowed, key=allowed.get)
    else:
        allowed = torques_allowed(given, given["l"], given["d_b"])
        least = min(allowed.values())
        expected = {"T_allow": least, "T_shaft": allowed["shaft"]}
        if variant.scheme == 1:
            expected |= {"T_key": allowed["key"], "T_bolts": allowed["bolts"], "P_allow": least * given["n"]}
            assert key.answers["weakest"] == min(allowed, key=allowed.get)
        else:
            torque = given["P"] / given["n"]
            expected |= stresses(given, torque, given["l"], given["d_b"]) | {"strong_enough": torque <= least}
    assert {id: key.values[id] for id in expected} == pytest.approx(expected)


def test_the_worked_flange_of_the_course_notes():
    answers = solve(Variant(PROBLEM, "1", WORKED), frozenset({"modulus"})).answers
    assert (answers["T_shaft"], answers["T_bolts"]) == pytest.approx((4.096, 2.513), rel=5e-4)


def test_sarkar_problem_7_14():
    """B. K. Sarkar, Strength of Materials, by the FOSSEE companion. It gives no height for the key."""
    sizes = {"d": 100, "b": 25, "h": 14, "l": 140, "n_b": 6, "d_b": 20, "D_b": 300}
    answers = solve(Variant(PROBLEM, "1", {"scheme": 2, "P": 100, "n": 120, **sizes, **LIMITS})).answers
    found = (answers["tau"], answers["tau_key"], answers["tau_bolt"])
    assert found == pytest.approx((40.5285, 45.4728, 28.1448), rel=1e-4)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"b": 80}, "narrower"),
        ({"D_b": 70}, "bolt circle"),
        ({"n_b": 40}, "each other"),
        ({"n_b": 4.5}, "whole"),
    ],
)
def test_an_impossible_coupling_is_refused(change, cause):
    with pytest.raises(Refusal, match=cause):
        solved(Variant(PROBLEM, "1", WORKED | change))
