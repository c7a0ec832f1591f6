from dataclasses import replace

import pytest

from grader.mechanics.shafts.model import Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.sections import Circle, Tube
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.messages import Refusal
from tests.validation.round_shafts import answers, assert_key_is, drawn_keys, ring_moment

ID = "fixed-both-ends"
SIGNS = {1: (1, -1), 2: (-1, 1, 1), 3: (1, 1), 4: (1,)}
DIAMETERS = {1: ["d"] * 3, 2: ["d"] * 4, 3: ["d1", "d2", "d2"]}
TWO_METALS = {"scheme": 4, "l1": 1.5, "l2": 1, "G1": 75, "G2": 40, "tau_allow1": 80, "tau_allow2": 40}


def solved_shaft(given, scheme):
    if scheme == 4:
        parts = [(Tube(given["d1"], given["d0"]), given["G1"]), (Circle(given["d2"]), given["G2"])]
    else:
        parts = [(Circle(given[id]), given["G"]) for id in DIAMETERS[scheme]]
    shaft = Shaft(Supports.BOTH, tuple(Segment(given[f"l{n}"], *part) for n, part in enumerate(parts, 1)))
    torques = tuple(Torque(shaft.joints[n], sign * given[f"M{n}"]) for n, sign in enumerate(SIGNS[scheme], 1))
    return solve_shaft(replace(shaft, torques=torques))


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given = key.variant.values
        shaft = solved_shaft(given, key.variant.scheme)
        ends = dict(enumerate(shaft.shaft.joints[1:], 1))
        expected = {f"{along}{n}": shaft.at(along, z, "left") for along in Along for n, z in ends.items()}
        limits = {
            f"M_allow{n}": given["M1"]
            * (given.get("tau_allow") or given[f"tau_allow{n}"])
            / abs(expected[f"tau{n}"])
            for n in ends
        }
        expected |= {
            **limits,
            "J": ring_moment(given.get("d", 0)),
            "J1": ring_moment(given.get("d1", 0), given.get("d0", 0)),
            "J2": ring_moment(given.get("d2", 0)),
            "M_A": shaft.reaction_left,
            "M_B": shaft.reaction_right,
            "tau_max": shaft.tau_max,
            "M_allow": min(limits.values()),
        }
        assert_key_is(key, expected)


def test_the_course_notes_shaft_with_three_torques():
    key = answers(ID, scheme=2, l1=0.5, l2=1, l3=1, l4=0.5, M1=1, M2=2, M3=1, d=60, tau_allow=80)
    assert (key["M_A"], key["M_B"]) == pytest.approx((-1 / 3, -5 / 3))


def test_hibbeler_example_5_8():
    key = answers(ID, scheme=1, l1=0.2, l2=1.5, l3=0.3, M1=0.8, M2=0.5, d=20, tau_allow=80)
    assert (key["M_A"], key["M_B"]) == pytest.approx((-0.645, 0.345))


def test_mecmovies_6_20():
    key = answers(ID, **TWO_METALS, d1=50, d0=40, d2=50, M1=1)
    published = {"M_A": 0.42463, "M_B": 0.57537, "tau1": 29.30, "tau2": 23.44, "phi1": 0.02344}
    assert {id: abs(key[id]) for id in published} == pytest.approx(published, rel=5e-4)


def test_a_bore_wider_than_the_tube_is_refused():
    with pytest.raises(Refusal, match="bore must be narrower"):
        answers(ID, **TWO_METALS, d1=50, d0=50, d2=50, M1=1)
