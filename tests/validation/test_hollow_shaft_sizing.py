import math

import pytest

from grader.mechanics.shafts.sections import Tube
from grader.messages import Refusal
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys, ring_moment

ID = "hollow-shaft-sizing"


def smallest(is_enough, low, high):
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def by_bisection(given):
    """Tries sizes against the stress and the twist rate, with none of the sizing formulas."""
    torque, G, L = given.get("T") or given["P"] / given["n"], given["G"], given["L"]
    theta_allow = given.get("theta_allow", math.inf)

    def sizes(diameters, low, high):
        def is_strong(size):
            return torque * diameters(size)[0] / 2 / ring_moment(*diameters(size)) <= given["tau_allow"]

        def is_stiff(size):
            return torque / (G * ring_moment(*diameters(size))) <= theta_allow

        return smallest(is_strong, low, high), smallest(is_stiff, low, high)

    def diameters(size):
        if "D" in given:
            return given["D"], given["D"] - 2 * size
        return size, given["c"] * size if "c" in given else size - 2 * given["t"]

    tube = sizes(diameters, 2 * given.get("t", 0), given.get("D", 1) / 2)
    solid = sizes(lambda size: (size, 0), 0, 1)
    D, d = diameters(max(tube))
    area, solid_area = math.pi * (D + d) / 2 * (D - d) / 2, math.pi * (max(solid) / 2) ** 2
    return {
        "T_power": torque,
        "W_min": torque / given["tau_allow"],
        "J_min": torque / G / theta_allow,
        **dict(zip(("D_strength", "D_stiffness", "D_min"), (*tube, max(tube)), strict=True)),
        **dict(zip(("t_strength", "t_stiffness", "t_min"), (*tube, max(tube)), strict=True)),
        **dict(zip(("d_strength", "d_stiffness", "d_solid"), (*solid, max(solid)), strict=True)),
        "d": d,
        "phi": cantilever((L, Tube(D, d), G, torque)).twist_end_to_end,
        "A_tube": area,
        "A_solid": solid_area,
        "weight_saved": 77e3 * L * (solid_area - area),
        "saving": (solid_area - area) / solid_area,
    }


def test_keys_agree_with_sizes_found_by_trial():
    for key in drawn_keys(ID):
        assert_key_is(key, by_bisection(key.variant.values))


def test_the_tube_of_the_course_notes():
    key = answers(ID, scheme=2, P=25, n=400, t=3, tau_allow=80, L=2, G=75)
    assert (key["D_min"], key["phi"]) == pytest.approx((44.11, 0.09674), rel=5e-4)


def test_gere_example_3_2():
    key = answers(ID, scheme=1, T=1200, tau_allow=40, theta_allow=0.75, G=78, c=0.8, L=1)
    assert (key["d_strength"], key["D_strength"]) == pytest.approx((53.46, 63.73), rel=5e-4)
    assert key["D_min"] / key["d_solid"] == pytest.approx(1.14, abs=0.005)
    assert key["saving"] == pytest.approx(100 - 47, abs=0.5)


def test_the_solid_shaft_of_mecha_engineering_302():
    """3° over 6 m. The source sets no limit on stress, so this one does not govern."""
    key = answers(ID, scheme=1, T=12000, tau_allow=80, theta_allow=0.5, G=83, c=0.8, L=6)
    assert key["d_solid"] == pytest.approx(113.98, rel=5e-4)


def test_a_diameter_that_no_wall_can_save_is_refused():
    with pytest.raises(Refusal, match="Even a solid shaft"):
        answers(ID, scheme=3, T=9000, D=50, tau_allow=40, theta_allow=1, G=80, L=1)
