import math

import pytest

from grader.mechanics.shafts.sections import Circle, Taper
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from sheets.figures.plots import key_plots
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys, ring_moment

ID = "tapered-shaft"


def solved_shaft(given):
    cylinder = [(given["a"], Circle(given["d_A"]), given["G"], given["M"])] if "a" in given else []
    return cantilever(*cylinder, (given["L"], Taper(given["d_A"], given["d_B"]), given["G"], given["T"]))


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given = key.variant.values
        shaft, A, L = solved_shaft(given), given.get("a", 0), given["L"]
        C, B = A + L / 2, shaft.shaft.length
        at_A, at_C, at_B = (shaft.at(Along.ROTATION, z) for z in (A, C, B))
        as_wide_as_a_metre = cantilever((L, Circle(1), given["G"], given["T"])).twist_end_to_end
        expected = {
            "d_C": 2 * shaft.at(Along.STRESS, C) / (given["G"] * shaft.at(Along.TWIST_RATE, C)),
            "tau_A": shaft.at(Along.STRESS, A),
            "tau_C": shaft.at(Along.STRESS, C),
            "tau_max": shaft.extreme(Along.STRESS, len(shaft.shaft.segments) - 1).value,
            "J_A": ring_moment(given["d_A"]),
            "theta_max": shaft.extreme(Along.TWIST_RATE, len(shaft.shaft.segments) - 1).value,
            "phi_cone": at_B - at_A,
            "phi_half": at_C - at_A,
            "d_equivalent": (as_wide_as_a_metre / (at_B - at_A)) ** (1 / 4),
            "T_cylinder": -shaft.reaction_left,
            "tau_cylinder": shaft.at(Along.STRESS, 0),
            "phi_cylinder": at_A,
            "phi_end": at_B,
        }
        assert_key_is(key, expected)


def test_the_curves_agree_with_the_general_solver():
    for key in drawn_keys(ID)[:6]:
        given = key.variant.values
        shaft = solved_shaft(given)
        for plot, along in zip(key_plots(key), (Along.STRESS, Along.ROTATION), strict=True):
            curve = plot.traces[-1].values
            places = (
                given.get("a", 0) + given["L"] * index / (len(curve) - 1) for index in range(len(curve))
            )
            assert curve == pytest.approx([plot.diagram.unit.from_si(shaft.at(along, z)) for z in places])


@pytest.mark.parametrize(("d_A", "share"), [(40, 1), (60, 38 / 81), (80, 7 / 24)])
def test_the_twist_as_a_share_of_that_of_the_narrow_cylinder(d_A, share):
    """(β² + β + 1)/(3β³), where β is the ratio of the end diameters."""
    key = answers(ID, scheme=1, d_A=d_A, d_B=40, L=1.5, T=1, G=80)
    assert key["phi_cone"] == pytest.approx(share * 32 * 1000 * 1.5 / (80e9 * math.pi * 0.04**4))


def test_a_cone_that_widens_is_refused():
    with pytest.raises(Refusal, match="widest at A"):
        answers(ID, scheme=1, d_A=40, d_B=60, L=1, T=1, G=80)
