import math
from itertools import accumulate

import pytest

from grader.mechanics.shafts.design import Allowable, check
from grader.mechanics.shafts.model import Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.sections import Circle
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.solving import Variant, solve
from grader.topics import ROUNDED
from tests.validation.closed_forms.pure_shear import allowable_by_maximum_shear
from tests.validation.round_shafts import answers, assert_key_is, drawn_keys, ring_moment
from variants.catalogue import built_in_problem

ID = "power-shaft"
DRIVER = {1: 1, 2: 2, 3: 0, 4: 1, 5: 1, 6: 2, 7: 3, 8: 1, 9: 1, 10: 0}


def solved_shaft(given, torques, d):
    lengths = [given[id] for id in ("l1", "l2", "l3") if id in given]
    segments = tuple(Segment(length, Circle(d), given["G"]) for length in lengths)
    return solve_shaft(Shaft(Supports.NONE, segments, tuple(map(Torque, accumulate([0, *lengths]), torques))))


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given = key.variant.values
        driven = [given[id] / given["n"] for id in ("P1", "P2", "P3", "N1", "N2", "N3") if id in given]
        driven += [given[id] for id in ("M_A", "M_B", "M_C", "M_D") if id in given]
        torques = [-torque for torque in driven]
        torques.insert(DRIVER[key.variant.scheme], sum(driven))
        tau_allow = given.get("tau_allow") or allowable_by_maximum_shear(given["sigma_allow"])
        limits = Allowable(tau_allow, given["theta_allow"])
        d = next(d for d in given["sizes"] if check(solved_shaft(given, torques, d), limits).passes)
        shaft = solved_shaft(given, torques, d)
        joints = shaft.shaft.joints
        expected = {
            **{f"M{number}": torque for number, torque in enumerate([sum(driven), *driven])},
            **{f"T{number}": shaft.at(Along.TORQUE, z) for number, z in enumerate(joints[:-1], 1)},
            **{f"phi_{name}": shaft.at(Along.ROTATION, z) for name, z in zip("ABCD", joints, strict=False)},
            "T_max": abs(shaft.extreme(Along.TORQUE).value),
            "d_tau": d * check(shaft, Allowable(tau=limits.tau)).size_factor,
            "d_theta": d * check(shaft, Allowable(theta=limits.theta)).size_factor,
            "d": d,
            "tau_from_sigma": tau_allow,
            "tau_max": shaft.tau_max,
            "J": ring_moment(d),
        }
        assert_key_is(key, expected)


def test_the_course_notes_shaft_with_rounded_constants():
    givens = {
        "scheme": 4,
        "l1": 1,
        "l2": 1,
        "P1": 3,
        "P2": 7,
        "n": 1400,
        "tau_allow": 80,
        "theta_allow": 0.25,
    }
    key = solve(Variant(built_in_problem(ID), "1", givens), ROUNDED).answers
    expected = {"M0": 69.57, "M1": 20.87, "M2": 48.70, "d_tau": 14.49, "d_theta": 34.37, "d": 35}
    assert {id: key[id] for id in expected} == pytest.approx(expected, rel=5e-4)


def test_metric_horsepower_takes_its_own_constants():
    lengths, limits = {"l1": 1, "l2": 1, "l3": 1}, {"tau_allow": 40, "theta_allow": 1}
    givens = {"scheme": 5, "N1": 10, "N2": 20, "N3": 30, "n": 100, **lengths, **limits}
    assert answers(ID, **givens)["M1"] == pytest.approx(702.4, rel=1e-4)
    assert solve(Variant(built_in_problem(ID), "1", givens), ROUNDED).answers["M1"] == pytest.approx(716.2)


def test_gere_example_3_8():
    """Gere, Mechanics of Materials. The shaft is 50 mm thick and turns at 10 Hz; its fourth pulley idles."""
    shaft = {"scheme": 3, "l1": 1, "l2": 1.2, "l3": 1, "P1": 35, "P2": 15, "P3": 0, "n": 600}
    key = answers(ID, **shaft, tau_allow=80, theta_allow=2, sizes=(50,))
    assert key["T_max"] == pytest.approx(796, rel=0.002)
    assert abs(math.degrees(key["phi_C"])) == pytest.approx(1.26, rel=0.005)


def test_the_solid_shaft_of_gere_example_3_2():
    """1200 N·m, which is 12π kW at 300 rpm."""
    shaft = {"scheme": 4, "l1": 1, "l2": 1, "P1": 12 * math.pi, "P2": 0, "n": 300, "G": 78}
    assert answers(ID, **shaft, tau_allow=40, theta_allow=0.75)["d_tau"] == pytest.approx(53.46, rel=0.001)
