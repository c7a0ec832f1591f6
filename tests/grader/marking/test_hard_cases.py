"""Tries to be wronged by the rules, and to cheat them. The sheets are worked here, from the textbook's formulas."""

import math
import random
from dataclasses import replace

import pytest

from grader.marking import Remark
from grader.marking.copying import VariantMatcher, mark_in_class
from grader.reading.answers import read_sheet
from grader.solving import Variant
from tests.grader.marking.test_verdicts import GIVENS, RIGHT, VARIANT, faults, marks_of, worked
from tests.validation.textbook_student import TextbookStudent
from variants.catalogue import built_in_problem, problem_ids
from variants.sampling import sample_variant
from variants.simulated_students import SimulatedStudent

PULLEYS = {"scheme": 2, "l1": 1, "l2": 1.2, "l3": 1.5, "P1": 30, "P2": 10, "P3": 15, "n": 300}
POWER_SHAFT = Variant(built_in_problem("power-shaft"), "1", PULLEYS | {"tau_allow": 40, "theta_allow": 1})
FILLET = Variant(
    built_in_problem("shoulder-fillet"),
    "1",
    {"scheme": 1, "D": 60, "d": 50, "r": 3, "T": 1750, "r2": 9, "tau_allow": 95},
)


def pulley_sheet(omega=10 * math.pi):
    """Driven at C. At this speed and near it, the diameter is 60 mm."""
    m1, m2, m3 = (1000 * PULLEYS[id] / omega for id in ("P1", "P2", "P3"))
    torques, moment = (m1, m1 + m2, -m3), math.pi * 0.06**4 / 32
    twists = [torque * PULLEYS[f"l{place}"] / (80e9 * moment) for place, torque in enumerate(torques, 1)]
    values = {"M1": m1, "M2": m2, "M3": m3, "M0": m1 + m2 + m3, "T_max": m1 + m2, "d": 60, "J": moment * 1e8}
    values |= dict(zip(("T1", "T2", "T3"), torques, strict=True))
    values["d_tau"] = 1000 * (16 * (m1 + m2) / (math.pi * 40e6)) ** (1 / 3)
    values["d_theta"] = 1000 * (32 * (m1 + m2) / (math.pi * 80e9 * math.radians(1))) ** (1 / 4)
    values["tau_max"] = (m1 + m2) * 0.03 / moment / 1e6
    values |= {f"phi_{name}": sum(twists[: place + 1]) for place, name in enumerate("BCD")}
    return {id: f"{value:.4g}" for id, value in values.items()}


def times(typed, factor, *ids):
    return typed | {id: f"{float(typed[id]) * factor:.6g}" for id in ids}


def test_an_angular_speed_miscalculated_once_costs_one_step():
    assert marks_of(pulley_sheet(), POWER_SHAFT).score == 1
    marks = marks_of(pulley_sheet(omega=33), POWER_SHAFT)
    assert faults(marks) == {"M1": ("wrong", "misread-given")} and marks.steps["M1"].slip_in == "n"


def test_driven_pulleys_may_have_their_minus_and_the_driving_one_may_not():
    assert marks_of(times(pulley_sheet(), -1, "M1", "M2", "M3"), POWER_SHAFT).score == 1
    assert marks_of(times(pulley_sheet(), -1, "M2"), POWER_SHAFT).score == 1
    assert faults(marks_of(times(pulley_sheet(), -1, "M0"), POWER_SHAFT)) == {"M0": ("wrong", "sign")}


def test_the_largest_torque_may_have_the_sign_that_it_has_on_the_diagram():
    assert marks_of(times(RIGHT, -1, "T_max", "theta", "tau_max")).score == 1  # T3 = −5 kN·m
    assert faults(marks_of(times(RIGHT, -1, "d_min"))) == {"d_min": ("wrong", "sign")}
    assert faults(marks_of(times(pulley_sheet(), -1, "T_max"), POWER_SHAFT)) == {"T_max": ("wrong", "sign")}


def test_slips_in_both_section_properties_cost_a_step_each():
    marks = marks_of(worked(slips={"W": 1.2, "J": 0.7}))
    assert [marks.steps[id].slip_in for id in faults(marks)] == ["W", "J"]


def test_a_slipped_value_beside_a_slipped_answer_costs_two():
    assert marks_of(worked(slips={"W": 1.2, "tau1": 1.5})).points == 18


@pytest.mark.parametrize("from_free_end", [False, True])
def test_a_load_that_is_left_out_costs_one_step(from_free_end):
    assert marks_of(TextbookStudent(from_free_end=from_free_end).sheet(GIVENS | {"M2": 0})).points == 19


def test_one_wrong_unit_for_all_stresses_and_rotations_costs_one_step():
    ids = [id for id in RIGHT if id.startswith(("tau", "phi"))]
    assert marks_of(times(RIGHT, 1000, *ids)).points == 19


def test_another_factor_or_a_stray_sign_is_another_slip():
    typed = times(times(times(RIGHT, 10, "tau1", "tau3"), 1000, "tau2"), 0.1, "tau4")
    assert faults(marks_of(typed)).keys() == {"tau1", "tau2", "tau3", "tau4"}
    assert faults(marks_of(times(RIGHT, -1, "tau1", "tau2"))).keys() == {"tau1", "tau2"}
    assert faults(marks_of(times(RIGHT, -1, "tau1", "tau2", "tau3", "tau4"))).keys() == {"tau1"}


def test_each_use_of_a_wrong_method_is_lost_and_what_follows_follows():
    marks = marks_of(worked(mistake="twist-not-accumulated"))
    assert faults(marks) == dict.fromkeys(("phi2", "phi3", "phi4"), ("wrong", "twist-not-accumulated"))


def test_a_round_size_that_leaves_the_digits_as_they_were_still_follows():
    givens = {"scheme": 3, "P": 1550, "index": 8, "delta_req": 60, "tau_allow": 290, "G": 80}
    variant = Variant(built_in_problem("helical-spring"), "1", givens)
    typed = {"k": "1.25", "d_min": f"{math.sqrt(8 * 1.25 * 1550 * 8 / (math.pi * 290)):.4g}"}
    assert marks_of(typed | {"d_wire": "10", "D_coil": "80"}, variant).steps["D_coil"].points == 1


@pytest.mark.parametrize(("theta", "phi"), [("0.00625", "0.01"), ("0.01", "0.016")])
def test_a_slip_that_comes_to_a_round_number_by_chance_still_follows(theta, phi):
    variant = Variant(
        built_in_problem("rectangular-bar"), "1", {"scheme": 1, "a": 96, "b": 30, "l": 1.6, "T": 400, "G": 75}
    )
    typed = SimulatedStudent().sheet(variant) | {"theta": theta, "phi": phi}
    assert marks_of(typed, variant).steps["phi"].verdict == "follow_through"


@pytest.mark.parametrize("invented", [1, 10, 1000])
def test_invented_ones_earn_nothing_for_the_numbers_that_they_repeat(invented):
    stress = 1750 / invented
    typed = {"W": invented, "tau_nom": stress, "Kt": 1, "tau_max": stress, "T_allow": 95 * invented}
    typed = {id: str(value) for id, value in typed.items()} | {
        "strong_enough": "yes" if stress < 95 else "no"
    }
    for lenient in (False, True):
        marks = marks_of(typed, FILLET, lenient)
        assert marks.points == 0 and marks.steps["tau_nom"].remark is Remark.REPEATS


def test_a_section_modulus_invented_to_be_the_torque_earns_nothing_either():
    assert marks_of({"W": "1750", "tau_nom": "1"}, FILLET).points == 0


def test_torques_copied_as_stresses_are_no_slip_in_w():
    typed = RIGHT | {f"tau{place}": RIGHT[f"T{place}"] for place in "1234"} | {"tau_max": RIGHT["T_max"]}
    assert faults(marks_of(typed)).keys() == {"tau1", "tau2", "tau3", "tau4"}  # the largest is rightly picked


def test_a_sheet_from_outside_the_class_earns_little_however_much_of_it_is_erased():
    other = TextbookStudent().sheet(
        {"scheme": 4, "a": 1.1, "b": 1.7, "c": 1.3, "theta_allow": 0.02}
        | {"M1": 0.7, "M2": 1.1, "M3": 0.4, "M4": 2.6}
    )
    chance = random.Random(1)
    for _ in range(200):
        kept = {id: text for id, text in other.items() if chance.random() < 0.7}
        assert marks_of(kept).score <= 0.25, kept
    assert marks_of(other, lenient=True).score >= 0.5


@pytest.mark.parametrize("other", [{"a": 1.3}, {"M1": 0.7, "M3": 2.2, "M4": 2.4}])
def test_a_copy_is_caught_where_the_variants_differ_in_one_given_or_an_answer_is_disguised(other):
    near = replace(VARIANT, label="2", givens=GIVENS | other)
    matcher, copied = VariantMatcher(lambda: [VARIANT, near]), TextbookStudent().sheet(near.givens)
    disguised = [times(copied, 1.3, "tau2"), times(copied, 1.004, "T1", "T2", "phi3"), copied | {"M_R": ""}]
    for typed in [copied, *disguised * (len(other) > 1)]:
        marks, found = mark_in_class(VARIANT, read_sheet(VARIANT.layout, typed, "en"), matcher.resemblance)
        assert found.variant == "2" and marks.has_withheld_credit
        assert {step.verdict for step in marks.steps.values() if step.points} <= {"correct"}


@pytest.mark.parametrize("id", problem_ids())
def test_no_numbers_make_marking_fail_or_pass_the_limits(id):
    variant, chance = sample_variant(built_in_problem(id)), random.Random(id)
    right = SimulatedStudent().sheet(variant)
    numbers = [step.id for step in variant.layout.asked if not step.kind.is_conclusion]
    for _ in range(25):
        odd = ("0", "1", "-1", "1e-79", "-1e79", "1e12", "", "?", *(right[each] for each in numbers))
        typed = right | {
            each: chance.choice(odd) for each in chance.sample(numbers, chance.randint(1, len(numbers)))
        }
        strict, granted = (marks_of(typed, variant, lenient) for lenient in (False, True))
        assert 0 <= strict.points <= granted.points <= strict.max_points
