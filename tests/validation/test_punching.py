"""The key of `punching`, against the engine's connections and outlines measured as polygons."""

import math
from itertools import count

import numpy as np
import pytest

from grader.solving import Variant, solve
from tests.validation.closed_forms.connections import punching_stress
from tests.validation.closed_forms.rods import round_area
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants

PROBLEM = built_in_problem("punching")
VARIANTS = draw_variants(PROBLEM, 32, "validation")


def measured_face(d, length):
    """The perimeter and the area."""
    angles = [math.tau * (index + 0.5) / 4000 for index in range(4000)]
    points = [
        (d / 2 * math.cos(angle) + math.copysign((length - d) / 2, math.cos(angle)), d / 2 * math.sin(angle))
        for angle in angles
    ]
    edges = list(zip(points, points[1:] + points[:1], strict=True))
    return sum(math.dist(*edge) for edge in edges), sum(a[0] * b[1] - a[1] * b[0] for a, b in edges) / 2


@pytest.mark.parametrize("variant", [x for x in VARIANTS if x.scheme <= 2], ids=lambda each: each.label)
def test_a_punch_agrees_with_its_measured_face(variant):
    given, key = variant.values, solve(variant).values
    P, t, strength, allowed = given["P"], given["t"], given["tau_u"], given["sigma_allow"]
    perimeter, area = measured_face(given["d"], given.get("l", given["d"]))
    piercing = strength * perimeter * t
    expected = {"tau": P / (perimeter * t), "sigma": P / area, "P_u": piercing, "sigma_max": piercing / area}
    assert {id: key[id] for id in expected} == pytest.approx(expected, rel=1e-5)
    assert key["strong_enough"] == (piercing <= allowed * area)
    assert strength * perimeter * key["t_max"] == pytest.approx(allowed * area, rel=1e-5)
    if variant.scheme == 1:
        assert punching_stress(allowed * round_area(key["d_min"]), key["d_min"], t) == pytest.approx(strength)


@pytest.mark.parametrize("variant", [x for x in VARIANTS if x.scheme in (3, 4)], ids=lambda each: each.label)
def test_a_bearing_plate_is_the_least_that_holds(variant):
    given, key = variant.values, solve(variant).values
    P, d = given["P"], given["d"]

    def pressure(size):
        return P / (size**2 if variant.scheme == 3 else round_area(size) - round_area(d))

    name, step, rim = ("a", 0.01, d) if variant.scheme == 3 else ("D", 0.005, given["d_h"])
    size = next(k * step for k in count(8) if pressure(k * step) <= given["sigma_b_allow"])
    t = next(k / 1000 for k in count(1) if punching_stress(P, rim, k / 1000) <= given["tau_allow"])
    expected = {name: size, "t_plate": t, "sigma_b": pressure(size), "tau": punching_stress(P, rim, t)}
    expected["sigma"] = P / round_area(d)
    assert {id: key[id] for id in expected} == pytest.approx(expected)


@pytest.mark.parametrize("variant", [x for x in VARIANTS if x.scheme == 5], ids=lambda each: each.label)
def test_the_pads_are_the_least_that_carry_the_reactions(variant):
    given, key = variant.values, solve(variant).values
    P, limit = given["P"], given["sigma_b_allow"]
    reactions = np.linalg.solve([[1, 1], [-given["l1"], given["l2"]]], [P, 0])
    sides = [next(k * 0.005 for k in count(1) if force / (k * 0.005) ** 2 <= limit) for force in reactions]
    expected = {}
    for name, stress, force, side in zip("AB", ("sigma", "sigma_b"), reactions, sides, strict=True):
        expected |= {f"R_{name}": force, f"a_{name}": side, stress: force / side**2}
        assert (force / key[f"A_{name}"], force / key[f"a_{name}_min"] ** 2) == pytest.approx((limit, limit))
    force, side = max(zip(reactions, sides, strict=True))
    # A round punch with the pad's perimeter shears as much of the slab.
    expected["tau"] = punching_stress(force, 4 * side / math.pi, given["t"])
    assert {id: key[id] for id in expected} == pytest.approx(expected)


def test_a_slot_as_long_as_it_is_wide_is_a_round_hole():
    givens = {"P": 110, "d": 20, "t": 8, "tau_u": 300, "sigma_allow": 500}
    hole = solve(Variant(PROBLEM, "1", {"scheme": 1, **givens})).answers
    slot = solve(Variant(PROBLEM, "2", {"scheme": 2, "l": 20, **givens})).answers
    assert slot == pytest.approx({id: hole[id] for id in slot})
