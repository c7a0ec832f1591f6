import pytest

from grader.mechanics.shafts.sections import Tube
from grader.messages import Refusal
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys, ring_moment

ID = "hollow-shaft-check"
LIMITS = {"tau_allow": 40, "theta_allow": 0.1}


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given = key.variant.values
        D, L, n = given["D"], given["L"], given["n"]
        d = given.get("d") or D * given.get("c", 0) or D - 2 * given["t"]
        torque = (given.get("P") or given["N"]) / n
        shaft = cantilever((L, Tube(D, d), given["G"], torque))
        theta = shaft.twist_end_to_end / L
        margins = given["tau_allow"] / shaft.tau_max, given["theta_allow"] / theta
        expected = {
            "T": torque,
            "d_inner": d,
            "J": ring_moment(D, d),
            "W": torque / shaft.tau_max,
            "tau_max": shaft.tau_max,
            "tau_inner": given["G"] * theta * d / 2,
            "strong_enough": margins[0] >= 1,
            "phi": shaft.twist_end_to_end,
            "theta": theta,
            "stiff_enough": margins[1] >= 1,
            "T_allow": torque * min(margins),
            "P_allow": torque * min(margins) * n,
        }
        assert_key_is(key, expected)


def test_the_propeller_shaft_of_the_course_notes():
    key = answers(ID, scheme=1, P=1865, n=1700, D=203, t=9.5, L=30.5, G=75, **LIMITS)
    assert (key["T"], key["tau_max"], key["phi"]) == pytest.approx((10476, 19.62, 0.07862), rel=5e-4)
    assert (key["strong_enough"], key["stiff_enough"]) == (True, False)


def test_the_tube_of_gere_example_3_6():
    """Its torque of 4 kN·m is given here as a power at 100 rad/s."""
    key = answers(ID, scheme=2, P=400, n=954.93, D=80, d=60, L=1, G=27, **LIMITS)
    assert key["tau_max"] == pytest.approx(58.2052, rel=1e-4)


@pytest.mark.parametrize("size", [{"scheme": 1, "t": 40}, {"scheme": 2, "d": 80}])
def test_an_impossible_tube_is_refused(size):
    with pytest.raises(Refusal, match="bore"):
        answers(ID, P=100, n=500, D=80, L=1, G=80, **LIMITS, **size)
