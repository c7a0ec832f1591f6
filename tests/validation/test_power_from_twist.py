import pytest

from grader.mechanics.shafts.sections import Tube
from grader.messages import Refusal
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys, ring_moment

ID = "power-from-twist"


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given = key.variant.values
        D, d, L, G = given["D"], given.get("d", 0), given["L"], given["G"]
        twist = given.get("phi") or given["s"] / (D / 2)
        under_unit_torque = cantilever((L, Tube(D, d), G, 1))
        torque = twist / under_unit_torque.twist_end_to_end
        tau, allowed = torque * under_unit_torque.tau_max, given["tau_allow"] / under_unit_torque.tau_max
        expected = {
            "phi_shift": twist,
            "theta": twist / L,
            "J": ring_moment(D, d),
            "T": torque,
            "P": torque * given["n"],
            "gamma_max": tau / G,
            "tau_max": tau,
            "tau_inner": torque * d / 2 / ring_moment(D, d),
            "reserve": allowed / torque,
            "T_allow": allowed,
            "n_min": torque * given["n"] / allowed,
        }
        assert_key_is(key, expected)


def test_the_tube_of_the_course_notes():
    key = answers(ID, scheme=1, D=250, d=170, phi=1, L=5, G=80, n=25, tau_allow=60)
    assert (key["T"], key["P"], key["tau_max"]) == pytest.approx((84.19, 220.4, 34.91), rel=5e-4)


def test_the_solid_shaft_of_mecha_engineering_302_read_backwards():
    key = answers(ID, scheme=2, D=113.98, phi=3, L=6, G=83, n=100, tau_allow=60)
    assert (key["T"], key["tau_max"]) == pytest.approx((12, 41.27), rel=5e-4)


def test_a_bore_as_wide_as_the_tube_is_refused():
    with pytest.raises(Refusal, match="bore"):
        answers(ID, scheme=1, D=170, d=170, phi=1, L=5, G=80, n=25, tau_allow=60)
