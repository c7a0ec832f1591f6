import math

import pytest

from grader.mechanics.shafts.model import Misfit, Segment, Shaft, Supports
from grader.mechanics.shafts.sections import Taper, Tube
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.messages import Refusal
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys, ring_moment

ID = "misfit-assembly"


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given = key.variant.values
        left = (given["L1"], Tube(given["d1"], given.get("d0", 0)), given["G1"])
        right = (given["L2"], Taper(given["d2"], given.get("D2", given["d2"])), given["G2"])
        misfit = Misfit(given["L1"], given["phi0"])
        shaft = solve_shaft(Shaft(Supports.BOTH, (Segment(*left), Segment(*right)), misfits=(misfit,)))
        k1, k2 = (1 / cantilever((*part, 1)).twist_end_to_end for part in (left, right))
        expected = {
            "J1": ring_moment(given["d1"], given.get("d0", 0)),
            "J2": ring_moment(given["d2"]),
            "k1": k1,
            "k2": k2,
            "M": k1 * given["phi0"],
            "T": abs(shaft.reaction_left),
            "phi1": abs(shaft.at(Along.ROTATION, misfit.at, "left")),
            "phi2": abs(shaft.at(Along.ROTATION, misfit.at, "right")),
            "tau1": abs(shaft.extreme(Along.STRESS, 0).value),
            "tau2": abs(shaft.extreme(Along.STRESS, 1).value),
            "U": shaft.strain_energy,
        }
        assert_key_is(key, expected)


def test_the_cylinder_and_cone_of_the_course_notes():
    R, length, G, misfit = 0.03, 1.2, 80e9, math.radians(2)
    key = answers(ID, scheme=3, d1=60, d2=60, D2=90, L1=length, L2=length, G1=80, G2=80, phi0=2)
    assert key["T"] * 1000 == pytest.approx(81 / 238 * math.pi * G * R**4 * misfit / length)
    assert key["phi1"] == pytest.approx(81 / 119 * misfit)


@pytest.mark.parametrize(
    ("sizes", "cause"), [({"scheme": 2, "d0": 60}, "bore"), ({"scheme": 3, "D2": 50}, "widest at the wall")]
)
def test_impossible_shafts_are_refused(sizes, cause):
    with pytest.raises(Refusal, match=cause):
        answers(ID, d1=60, d2=60, L1=1, L2=1, G1=80, G2=80, phi0=2, **sizes)
