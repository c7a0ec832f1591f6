import math

import pytest

from grader.mechanics.shafts.design import Allowable, check
from grader.mechanics.shafts.sections import Circle, Tube
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys

ID = "stepped-shaft"
SIGNS = {1: (1, -1, 1), 2: (-1, 1, 1), 3: (1, 1, -1), 4: (-1, 1, -1), 5: (1, -1, -1), 6: (1, 1, 1)}
LIMITS = {"tau_allow": 80, "theta_allow": 2}


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given, scheme = key.variant.values, key.variant.scheme
        moduli = [given[id] for id in (("G_a", "G_a", "G_b") if scheme == 6 else "GGG")]
        sections = [Circle(given[id]) for id in ("D1", "D2", "D3")]
        hollow = 2 if scheme in (4, 5) else 0
        sections[hollow] = Tube(given[f"D{hollow + 1}"], given["d"])
        torques = [sign * given[id] for sign, id in zip(SIGNS[scheme], ("M1", "M2", "M3"), strict=True)]
        shaft = cantilever(
            *zip((given["l1"], given["l2"], given["l3"]), sections, moduli, torques, strict=True)
        )
        expected = {
            f"{along}{number}": shaft.at(along, z, "left")
            for along in Along
            for number, z in enumerate(shaft.shaft.joints[1:], 1)
        }
        expected |= {
            "tau_max": shaft.tau_max,
            "gamma_max": max(abs(expected[f"theta{n}"]) * given[f"D{n}"] / 2 for n in (1, 2, 3)),
            "theta_max": abs(shaft.extreme(Along.TWIST_RATE).value),
            "strong_enough": check(shaft, Allowable(tau=given["tau_allow"])).passes,
            "stiff_enough": check(shaft, Allowable(theta=given["theta_allow"])).passes,
            "U": shaft.strain_energy,
        }
        assert_key_is(key, expected)


def test_brown_engn0310_torsion_sample_problem_5():
    sizes = {"l1": 0.6, "l2": 0.2, "l3": 0.4, "D1": 60, "D2": 60, "D3": 30, "d": 44}
    key = answers(ID, scheme=6, **sizes, M1=0, M2=2, M3=0.25, G_a=27, G_b=39, **LIMITS)
    assert key["phi3"] == pytest.approx(0.10063, rel=0.002)


def test_pytel_and_kiusalaas_sample_problem_3_3():
    """Mechanics of Materials, converted from feet, inches and pounds."""
    sizes = {"l1": 1.2192, "l2": 0.9144, "l3": 1.524, "D1": 50.8, "D2": 50.8, "D3": 50.8, "d": 0}
    key = answers(ID, scheme=1, **sizes, M1=1.35582, M2=1.22024, M3=0.67791, G=82.737, **LIMITS)
    assert math.degrees(key["phi3"]) == pytest.approx(1.62, rel=0.005)


@pytest.mark.parametrize(("middle", "end", "energy"), [(0, 0.1, 1.26), (0.15, 0, 1.41), (0.15, 0.1, 4.56)])
def test_gere_example_3_10(middle, end, energy):
    sizes = {"l1": 0.8, "l2": 0.4, "l3": 0.4, "D1": 30, "D2": 30, "D3": 30, "d": 0}
    key = answers(ID, scheme=1, **sizes, M1=middle, M2=0, M3=end, **LIMITS)
    assert key["U"] == pytest.approx(energy, rel=0.005)


def test_a_bore_wider_than_its_segment_is_refused():
    sizes = {"l1": 1, "l2": 1, "l3": 1, "D1": 80, "D2": 60, "D3": 40, "d": 50}
    with pytest.raises(Refusal, match="bore must be narrower"):
        answers(ID, scheme=4, **sizes, M1=1, M2=1, M3=1, **LIMITS)
