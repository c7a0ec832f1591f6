"""The key of `pin-joint`, against the engine's connections, a worked value and a published case."""

import pytest

from grader.mechanics.round_bars import polar_modulus
from grader.solving import Variant, solve
from tests.validation.closed_forms.connections import bearing_stress, pin_shear_stress, rivets_needed
from tests.validation.closed_forms.rods import axial_stress, round_area
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants

PROBLEM = built_in_problem("pin-joint")


def clevis(P, d, d_r, t1, t2, sigma_lim, tau_lim, sigma_b_lim, n_s):
    sigma, tau = axial_stress(P, round_area(d_r)), pin_shear_stress(P, d, planes=2)
    gusset, cheek = bearing_stress(P, d, t1), bearing_stress(P / 2, d, t2)
    used = [sigma / sigma_lim, tau / tau_lim, max(gusset, cheek) / sigma_b_lim]
    return {
        **{"sigma": sigma, "tau": tau, "sigma_b": gusset, "sigma_b2": cheek},
        **{id: P / (n_s * share) for id, share in zip(("P_rod", "P_shear", "P_bearing"), used, strict=True)},
        "P_allow": P / (n_s * max(used)),
        "weakest": used.index(max(used)) + 1,
    }


def two_rods(d_r, d_e, **others):
    """As strong as a clevis on the thinner rod."""
    stresses = {id: axial_stress(others["P"], round_area(d)) for id, d in (("sigma", d_r), ("sigma_e", d_e))}
    return clevis(d_r=min(d_r, d_e), **others) | stresses


def crank(P, d, a, D, t, tau_lim, n_s):
    at_surface = P * a / (D / 2)
    tau = pin_shear_stress(at_surface, d, planes=2)
    breaking = P * tau_lim / tau
    return {
        "tau": tau,
        "sigma_b": bearing_stress(at_surface, d, 2 * t),
        "P_lim": breaking,
        "P_allow": breaking / n_s,
        "tau_shaft": breaking * a / polar_modulus(D),
    }


def rivets(planes, P, d, t1, t2, b, tau_allow, sigma_b_allow):
    layers = [(P, t1), (P / planes, t2)]
    needs = [rivets_needed(P, d, t * P / force, tau_allow, sigma_b_allow, planes) for force, t in layers]
    n = max(need.whole for need in needs)
    return {
        "n_shear": needs[0].by_shear,
        "n_bearing": max(need.by_bearing for need in needs),
        "n": n,
        "tau": pin_shear_stress(P / n, d, planes),
        "sigma_b": max(bearing_stress(force / n, d, t) for force, t in layers),
        "sigma": max(axial_stress(force, b * t - d * t) for force, t in layers),
    }


@pytest.mark.parametrize("variant", draw_variants(PROBLEM, 32, "validation"), ids=lambda each: each.label)
def test_the_key_agrees_with_the_engine(variant):
    if pinned := {1: clevis, 2: crank, 5: two_rods}.get(variant.scheme):
        expected = pinned(**variant.values)
    else:
        expected = rivets(1 if variant.scheme == 3 else 2, **variant.values)
    key = solve(variant).values
    assert {id: key[id] for id in expected} == pytest.approx(expected)


def test_the_worked_pin_of_the_course_notes():
    """The notes limit only the shear, so the other limits here are too high to matter."""
    sizes = {"d": 22, "t1": 26, "t2": 14, "d_r": 40}
    limits = {"tau_lim": 190, "n_s": 3, "sigma_lim": 360, "sigma_b_lim": 500}
    answers = solve(Variant(PROBLEM, "1", {"scheme": 1, "P": 80, **sizes, **limits})).answers
    assert (answers["sigma_b"], answers["P_allow"]) == pytest.approx((139.9, 48.15), rel=5e-4)


def test_mathalino_problem_131():
    """MATHalino, Strength of Materials, bearing stress: member BC. The other plate is thicker."""
    givens = {"P": 96, "d": 22, "t1": 6, "t2": 14, "b": 100, "tau_allow": 70, "sigma_b_allow": 140}
    answers = solve(Variant(PROBLEM, "1", {"scheme": 3, **givens})).answers
    assert (answers["n_shear"], answers["n_bearing"]) == pytest.approx((3.6, 5.2), rel=0.015)
    assert answers["n"] == 6
