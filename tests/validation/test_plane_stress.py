import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from grader.marking import Verdict
from grader.messages import Refusal
from grader.solving import Variant, solve
from grader.topics import TopicSettings
from sheets.figures.drawing import solution_drawings, statement_drawings, strictly
from sheets.figures.scene import LOAD, Path
from tests.support.asking import lost
from tests.support.catalogue import drawn
from tests.validation.round_shafts import answers
from tests.validation.stress_tensors import (
    assert_key_agrees,
    each_sense,
    in_plane,
    keys,
    strain_under,
    tensor,
    tresca,
    unit,
    von_mises,
)
from variants.catalogue import built_in_problem
from variants.simulated_students import SimulatedStudent
from variants.vetting.agreement import disagreements
from variants.vetting.self_test import marked

ID = "plane-stress"
ELEMENT = {"scheme": 3, "sigma_x": -80, "sigma_y": 50, "tau_xy": -25, "alpha": 30}


def posed(sense="counterclockwise", **givens):
    return Variant(built_in_problem(ID), "1", ELEMENT | givens, TopicSettings(shear_stress_sense=sense))


def expected_for(given, sign):
    stress = tensor(given["sigma_x"], given["sigma_y"], sign * given.get("tau_xy", 0))
    strain = strain_under(stress, given)
    expected = dict(zip(("eps_x", "eps_y", "eps_z"), np.diag(strain), strict=True), eps_V=np.trace(strain))
    if "d" in given:
        changes = np.diag(strain) * [given["d"], given["d"], given["t"]]
        expected |= zip(("delta_d_x", "delta_d_y", "delta_t"), changes, strict=True)
        return expected | {"delta_V": np.trace(strain) * given["a"] * given["b"] * given["t"]}
    greatest, least, direction = in_plane(stress)
    normal = unit(given["alpha"])
    expected |= {
        "sigma_max": greatest,
        "sigma_min": least,
        "alpha_0": direction,
        "tau_plane": (greatest - least) / 2,
        "sigma_alpha": normal @ stress @ normal,
        # The moment of the traction about the element's centre.
        "tau_alpha": sign * np.cross(normal, stress @ normal)[2],
        "tau_max": tresca(stress) / 2,
        "sigma_eq3": tresca(stress),
        "sigma_eq4": von_mises(stress),
    }
    if "sigma_ut" not in given:
        return expected | {"n": given["sigma_yield"] / von_mises(stress)}
    third, _, first = np.linalg.eigvalsh(stress)
    use = first / given["sigma_ut"] - third / given["sigma_uc"]
    return expected | {"sigma_eq": use * given["sigma_ut"], "n": 1 / use}


@each_sense
def test_keys_agree_with_the_tensor(sense, sign):
    for key in keys(ID, sense):
        assert not list(disagreements(key))
        assert_key_agrees(key, expected_for(key.variant.values, sign))


@each_sense
def test_zeros_and_ties_give_a_right_key_and_figures(sense, sign):
    for x, y, xy in product((-40, 0, 40), repeat=3):
        if x != y or xy:
            key = solve(posed(sense, sigma_x=x, sigma_y=y, tau_xy=xy))
            assert_key_agrees(key, expected_for(key.variant.values, sign))
            with strictly():
                assert len(statement_drawings(key.variant) + solution_drawings(key)) == 4


def test_equal_stresses_are_refused_only_where_a_direction_is_asked():
    equal = ELEMENT | {"sigma_x": 50, "tau_xy": 0}
    with pytest.raises(Refusal, match="Every direction is principal"):
        answers(ID, **equal)
    key = solve(posed(**equal | {"scheme": 9}))
    assert_key_agrees(key, expected_for(key.variant.values, 1))
    with strictly():
        assert len(solution_drawings(key)) == 2


@each_sense
@pytest.mark.parametrize("tau", [25, -25])
def test_the_arrows_on_the_right_face_show_the_stated_stresses(sense, sign, tau):
    shapes = statement_drawings(posed(sense, tau_xy=tau))[0].scene.shapes
    heads = sorted(shape.lines[0] for shape in shapes if isinstance(shape, Path) and shape.fill == LOAD)
    (shear_tip, shear_base, _), (normal_tip, normal_base, _) = heads[-2:]
    assert (shear_tip[1] < shear_base[1]) == (sign * tau > 0)
    assert normal_tip[0] < normal_base[0]


def test_either_end_of_the_principal_axis_is_right_and_the_other_axis_is_named():
    for angle in ("100.5", "-79.5", "280°31′"):
        assert marked(posed(), {"alpha_0": angle}).steps["alpha_0"].verdict is Verdict.CORRECT
    assert marked(posed(), {"alpha_0": "10.5"}).steps["alpha_0"].mistakes == ("other-principal-direction",)
    mirrored = replace(posed(), signs=TopicSettings(shear_stress_sense="clockwise"))
    assert marked(mirrored, {"alpha_0": "100.5"}).steps["alpha_0"].mistakes == ("sign",)


def test_published_principal_stresses():
    """EngineeringMechanicsOER/StrengthBook, Chapter 12, Example 12.3."""
    key = answers(ID, **ELEMENT)
    published = {
        "sigma_max": 54.7,
        "sigma_min": -84.7,
        "tau_plane": 69.6,
        "alpha_0": math.degrees(1.75440496),
    }
    assert {id: key[id] for id in published} == pytest.approx(published, rel=0.015)


def test_published_plate_with_a_scribed_circle():
    """Beer, Johnston and DeWolf, Mechanics of Materials, Sample Problem 2.5, from FOSSEE's Python Textbook Companions.

    Its z is y here.
    """
    ksi, inch = 6.894757, 25.4
    sizes = {"a": 15 * inch, "b": 15 * inch, "t": 0.75 * inch, "d": 9 * inch}
    key = answers(ID, scheme=11, sigma_x=12 * ksi, sigma_y=20 * ksi, E=10 * ksi, nu=0.33333, **sizes)
    published = {"delta_d_x": 0.12192, "delta_d_y": 0.36576, "delta_t": -0.02032, "delta_V": 2949.67}
    assert {id: key[id] for id in published} == pytest.approx(published, rel=0.015)


def test_a_zero_that_a_typical_mistake_gives_is_named_and_followed():
    """With no stress along y, leaving out Poisson's effect leaves no strain along it."""
    variant = next(each for each in drawn("plane-stress") if each.scheme == 5)
    sheet = SimulatedStudent(slips={"eps_y": lambda _: 0.0}).sheet(variant)
    assert lost(variant, sheet) == {"eps_y": (1, "poisson-left-out")}


def test_work_that_goes_on_from_a_wrong_zero_is_followed():
    """The change of thickness is then zero too, which takes no work. That of the volume does."""
    variant = drawn("plane-stress")[1]
    sheet = SimulatedStudent(slips={"eps_z": lambda _: 0.0}).sheet(variant)
    assert "eps_V" in sheet
    assert list(lost(variant, sheet)) == ["eps_z", "delta_t"]


def test_a_lost_sign_costs_one_step_with_three_digits():
    sample = next(each for each in drawn("plane-stress") if each.scheme == 8)
    givens = {**sample.givens, "sigma_x": -115, "sigma_y": 50, "tau_xy": 20, "alpha": -70}
    sheet = SimulatedStudent(3).sheet(replace(sample, givens=givens | {"sigma_x": 115}))
    assert len(lost(replace(sample, givens=givens), sheet)) == 1
