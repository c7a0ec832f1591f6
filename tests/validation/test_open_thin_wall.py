import math

import pytest

from grader.mechanics.shafts.sections import ThinClosed, ThinOpen, Wall
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from tests.validation.engine.cases import KGF
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys

ID = "open-thin-wall"
FLANGES = {1: 1, 2: 2, 3: 1, 4: 2}


def twisted(section, given):
    bar = cantilever((given["l"], section, given["G"], given["T"]))
    return {
        "J_t": section.response(1).stiffness,
        "tau_max": bar.tau_max,
        "theta": bar.at(Along.TWIST_RATE, 0),
        "phi": bar.twist_end_to_end,
        "T_allow": given["T"] * given["tau_allow"] / bar.tau_max,
    }


def profile(given, flanges):
    web = Wall(given["h"] - flanges * given["t_f"], given["t_w"])
    section = ThinOpen((web, *[Wall(given["b"], given["t_f"])] * flanges), given["eta"])
    expected, response = twisted(section, given), section.response(1)
    for strip, share, stress in zip("wf", response.shares, response.stresses, strict=False):
        expected[f"J_{strip}"] = share * response.stiffness
        expected[f"T_{strip}"] = share * given["T"]
        expected[f"tau_{strip}"] = stress * given["T"]
    return expected | {"s_w": web.length}


def tubes(given):
    R, t = given["R"], given["t"]
    wall, area = Wall(math.tau * R, t), math.pi * R**2
    closed = twisted(ThinClosed(area, (wall,)), given)
    return twisted(ThinOpen((wall,)), given) | {
        "s": wall.length,
        "A": area,
        "J_closed": closed["J_t"],
        "tau_closed": closed["tau_max"],
        "phi_closed": closed["phi"],
        "stress_ratio": 3 * R / t,
        "twist_ratio": 3 * R**2 / t**2,
    }


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given, scheme = key.variant.values, key.variant.scheme
        assert_key_is(key, profile(given, FLANGES[scheme]) if scheme in FLANGES else tubes(given))


def test_each_shape_is_drawn_with_its_usual_shape_factor():
    drawn = {(key.variant.scheme, key.values.get("eta")) for key in drawn_keys(ID)}
    assert drawn == {(1, 1), (2, 1.12), (3, 1.15), (4, 1.2), (5, None)}


def test_kazimi_example_6_20a():
    """Solid Mechanics: two flanges and a web of 142 mm, with no shape factor."""
    key = answers(ID, scheme=4, h=160, b=68, t_f=9, t_w=5, l=1, T=20 * KGF, G=8 * KGF, tau_allow=60)
    assert key["s_w"] == 142
    assert key["tau_f"] * 100 / KGF == pytest.approx(461.96, rel=0.001)
    assert key["theta"] / 100 == pytest.approx(0.00064, rel=0.005)


def test_flanges_that_leave_no_web_are_refused():
    with pytest.raises(Refusal, match="leave a web"):
        answers(ID, scheme=2, h=18, b=68, t_f=9, t_w=5, l=1, T=200, tau_allow=60)
