"""Shafts on which rounding or sampling would give a wrong answer, against closed forms."""

import math
from fractions import Fraction

import pytest

from grader.mechanics.shafts.design import Allowable, check
from grader.mechanics.shafts.model import Distributed, Misfit, Restraint
from grader.mechanics.shafts.sections import Circle, Taper, ThinClosed, ThinOpen, Wall
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from tests.validation.closed_forms import rods
from tests.validation.engine.cases import solved

G = 80e9
BAR = Circle(0.05)
GJ, W = G * math.pi * 0.05**4 / 32, math.pi * 0.05**3 / 16
ratios = pytest.mark.parametrize("ratio", [1 + 1e-13, 1.001, 1.5, 2, 3, 10, 1e3, 1e6])


def exactly(value):
    return pytest.approx(value, rel=1e-13, abs=0)


def cone_flexibility(length, d0, d1):
    return 32 * length * (d0**2 + d0 * d1 + d1**2) / (3 * math.pi * G * d0**3 * d1**3)


@ratios
@pytest.mark.parametrize("narrows", [True, False])
def test_a_cone_twists_as_the_closed_form_says(ratio, narrows):
    ends = (0.1, 0.1 / ratio)[:: 1 if narrows else -1]
    shaft = solved("left", [(2, Taper(*ends), G)], [(2, 100)])
    assert shaft.twist_end_to_end == exactly(100 * cone_flexibility(2, *ends))
    assert shaft.strain_energy == exactly(5000 * cone_flexibility(2, *ends))
    assert shaft.tau_max == exactly(1600 / (math.pi * min(ends) ** 3))


@pytest.mark.parametrize("ratio", [2, 10, 1e3, 1e6])
@pytest.mark.parametrize("fixed", ["left", "right"])
def test_the_peak_stress_lies_inside_a_cone_under_uniform_torque(ratio, fixed):
    # With x from the free tip, τ ∝ x/(tip + slope·x)³, which peaks where d is 1.5 times the tip.
    tip, root = 0.1 / ratio, 0.1
    x = tip / (root - tip)
    cone = Taper(root, tip) if fixed == "left" else Taper(tip, root)
    shaft = solved(fixed, [(2, cone, G)], distributed=(Distributed(0, 2, 300, 300),))
    assert shaft.tau_max == exactly(16 * 300 * x / (math.pi * (1.5 * tip) ** 3))
    assert shaft.extreme(Along.STRESS).at == exactly(2 - x if fixed == "left" else x)


@ratios
def test_a_neck_between_walls_takes_its_small_share_accurately(ratio):
    neck = 0.05 / ratio
    shaft = solved("both", [(1, BAR, G), (1, Taper(0.05, neck), G), (1, BAR, G)], [(1, 1000)])
    through_neck = 1000 / GJ / (2 / GJ + cone_flexibility(1, 0.05, neck))
    assert shaft.reaction_right == exactly(-through_neck)
    assert shaft.extreme(Along.STRESS, 1).value == exactly(-16 * through_neck / (math.pi * neck**3))


def test_torque_and_rotation_peak_inside_a_span():
    shaft = solved("both", [(2, BAR, G)], distributed=(Distributed(0, 2, 100, 100),))
    assert shaft.extreme(Along.ROTATION) == exactly((1, 50 / GJ))
    shaft = solved("none", [(2, BAR, G)], distributed=(Distributed(0, 2, -100, 100),))
    assert shaft.extreme(Along.TORQUE) == exactly((1, 50))


@pytest.mark.parametrize("at", [0.3, 0.1 + 0.2, math.nextafter(0.3, 0), 0.300000001, 0.299999999])
def test_a_torque_on_a_shoulder_stays_off_the_thin_side(at):
    thin = Circle(0.005)
    assert solved("left", [(0.1, BAR, G), (0.2, BAR, G), (0.7, thin, G)], [(at, 90)]).tau_max == exactly(
        90 / W
    )
    assert solved("right", [(0.1, thin, G), (0.2, thin, G), (0.7, BAR, G)], [(at, 90)]).tau_max == exactly(
        90 / W
    )


@pytest.mark.parametrize("end", [1.0, sum([0.1] * 10), 1 + 1e-12])
def test_loads_reach_the_very_end(end):
    shaft = solved("left", [(0.1, BAR, G)] * 10, [(end, 90)], distributed=(Distributed(-1e-17, end, 10, 10),))
    assert shaft.twist_end_to_end == exactly(95 / GJ)


def test_opposite_torques_at_one_place_cancel():
    assert solved("left", [(1, BAR, G)], [(0.3, 900), (0.1 + 0.2, -900)]).tau_max == 0


@pytest.mark.parametrize(
    ("supports", "at", "reactions"),
    [("left", 0, (-90, 0)), ("right", 1, (0, -90)), ("both", 0, (-90, 0)), ("both", 1, (0, -90))],
)
def test_a_torque_on_a_support_goes_straight_into_it(supports, at, reactions):
    shaft = solved(supports, [(1, BAR, G)], [(at, 90)])
    assert (shaft.reaction_left, shaft.reaction_right) == reactions
    assert shaft.tau_max == shaft.twist_end_to_end == shaft.strain_energy == 0


def test_a_free_shaft_may_have_rounded_loads_and_its_overhangs_stay_unloaded():
    overhang = (1, Circle(1e-5), G)
    loads = [(1, 795.774715), (2, -557.042301), (3.2, -238.732415)]
    shaft = solved("none", [overhang, (2.2, BAR, G), overhang], loads)
    assert shaft.tau_max == pytest.approx(795.774715 / W, rel=1e-8)
    assert shaft.reaction_left == shaft.reaction_right == shaft.at(Along.ROTATION, 0) == 0


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_a_free_shaft_out_of_balance_is_refused_at_any_scale(scale):
    with pytest.raises(Refusal, match="must balance"):
        solved("none", [(1, BAR, G)], [(0, 1000 * scale), (1, -999.9 * scale)])


@pytest.mark.parametrize("k", [1e-9, 1, 5e4, 1e20])
def test_a_restraint_of_any_stiffness_shares_the_load(k):
    shaft = solved("both", [(2, BAR, G)], [(1, 90)], restraints=(Restraint(1, k),))
    assert shaft.restraints[0].reaction == exactly(-90 * k / (k + 2 * GJ))
    assert shaft.reaction_left == exactly(-90 * GJ / (k + 2 * GJ))
    assert solved(
        "none", [(2, BAR, G)], [(2, 90)], restraints=(Restraint(0, k),)
    ).twist_end_to_end == exactly(180 / GJ)


def test_rods_on_a_pulley_share_a_torque_with_the_shaft():
    E, area, radius = 200e9, 1e-4, 0.1
    spring = Restraint(2, rods.pulley_restraint(1.5, E, area, radius))
    shaft = solved("left", [(2, BAR, G)], [(1, 900)], restraints=(spring,))
    force = -shaft.restraints[0].reaction / (2 * radius)
    assert (900 - 2 * force * radius * 2) / GJ * radius == pytest.approx(force * 1.5 / (E * area))


@pytest.mark.parametrize("at", [0, 0.4, 1])
def test_a_misfit_locks_in_the_same_torque_wherever_it_is(at):
    misfits = (Misfit(at, 0.01),)
    assert solved("both", [(1, BAR, G)], misfits=misfits).reaction_left == exactly(0.01 * GJ)
    assert solved("left", [(1, BAR, G)], misfits=misfits).tau_max == 0

    on_springs = solved(
        "none", [(1, BAR, G)], misfits=misfits, restraints=(Restraint(0, GJ), Restraint(1, GJ))
    )
    assert [state.reaction for state in on_springs.restraints] == exactly([0.01 * GJ / 3, -0.01 * GJ / 3])


def test_a_slit_tube_is_far_softer_and_weaker_than_a_closed_one():
    R, t = 0.05, 0.002
    walls = (Wall(2 * math.pi * R, t),)
    closed, slit = ThinClosed(math.pi * R**2, walls).response(G), ThinOpen(walls).response(G)
    assert closed.stiffness / slit.stiffness == exactly(3 * R**2 / t**2)
    assert slit.stresses[0] / closed.stresses[0] == exactly(3 * R / t)


def test_strips_share_a_torque_by_their_stiffness():
    response = ThinOpen((Wall(0.1, 0.01), Wall(0.2, 0.005)), eta=1.15).response(G)
    assert response.shares == exactly((Fraction(4, 5), Fraction(1, 5)))
    assert response.stiffness == exactly(G * 1.15 * 1.25e-7 / 3)


def test_a_check_gives_factors_only_where_results_are_in_proportion():
    limits = Allowable(tau=8 * 90 / W, theta=2 * 90 / GJ)
    result = check(solved("left", [(1, BAR, G)], [(1, 90)]), limits)
    assert (result.load_factor, result.size_factor) == exactly((2, 0.5**0.25))

    assert check(solved("left", [(1, BAR, G)]), limits).load_factor is None
    assert check(solved("both", [(1, BAR, G)], misfits=(Misfit(0, 0.1),)), limits).load_factor is None
    assert (
        check(solved("none", [(1, BAR, G)], [(1, 90)], restraints=(Restraint(0, 1),)), limits).size_factor
        is None
    )
