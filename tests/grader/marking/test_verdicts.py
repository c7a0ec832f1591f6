"""Each rule of marking, on one variant worked by hand.

The torques are +2, +2, −1 and −4 kN·m on lengths of 2, 1, 3 and 2 m. At d = 70 mm, W = 67.35 cm³ and GJ = 188.6 kN·m².
"""

import math
from dataclasses import replace

import pytest

from grader.marking import mark
from grader.marking.copying import VariantMatcher
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from grader.rules import Accepted, Rules
from grader.solving import Variant
from tests.validation.textbook_student import TextbookStudent
from variants.catalogue import built_in_problem
from variants.problem_files.editing import with_points
from variants.problem_files.loading import trusted_problem

GIVENS = {"scheme": 4, "a": 2, "b": 1, "c": 3, "M1": 2, "M2": 2, "M3": 1, "M4": 4, "theta_allow": 0.03}
VARIANT = Variant(built_in_problem("shaft-design"), "1", GIVENS)
RIGHT = TextbookStudent(digits=6).sheet(GIVENS)


def marks_of(typed, variant=VARIANT, lenient=False, **rules):
    variant = replace(variant, rules=Rules(**rules))
    return mark(variant, read_sheet(variant.layout, typed, "en"), lenient=lenient)


def faults(marks):
    return {id: (step.verdict, *step.mistakes) for id, step in marks.steps.items() if step.verdict.is_fault}


def worked(**habits):
    return TextbookStudent(**habits).sheet(GIVENS)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("-0.1499", "correct"),
        ("-0.1502", "wrong"),
        ("-0.1444", "correct"),
        ("-0.1441", "wrong"),
        ("", "blank"),
        ("?", "unreadable"),
    ],
)
def test_the_band_is_one_percent_of_the_key_in_either_convention(text, verdict):
    # φ4 is −0.14848 exactly and −0.14577 with J = 0.1d⁴. Nothing before it is given, so nothing follows through.
    assert marks_of({"phi4": text}).steps["phi4"].verdict == verdict


def test_an_answer_exactly_one_percent_off_counts():
    assert marks_of({"T3": "-5.05"}).steps["T3"].verdict == "correct"
    assert marks_of({"T3": "-5.051"}).steps["T3"].verdict == "wrong"


def test_a_small_ordinate_has_a_floor_from_the_largest():
    # 0.5% of 5 kN·m is 0.025.
    assert marks_of({"T1": "-1.024"}).steps["T1"].verdict == "correct"
    assert marks_of({"T1": "-1.027"}).steps["T1"].verdict == "wrong"
    assert marks_of({"M_R": "1.024"}).steps["M_R"].verdict == "wrong"


def test_a_size_must_be_exact():
    assert faults(marks_of(RIGHT | {"d": "70.3"})) == {"d": ("wrong",)}


def test_where_conventions_give_different_sizes_later_steps_follow_the_students():
    # T_max = 2 kN·m needs 50.3 mm exactly, and just 50 mm with W = 0.2d³.
    givens = GIVENS | {"M1": 1.7, "M2": 1.6, "M3": 0.6, "M4": 0.7, "theta_allow": 0.028}
    variant = replace(VARIANT, givens=givens)
    at_50, at_60 = ({"d_strength": d, "theta": theta} for d, theta in (("50", "0.04074"), ("60", "0.01965")))
    assert marks_of(at_50, variant).points == marks_of(at_60, variant).points == 2
    assert marks_of({"d_strength": "50", "theta": "0.01965"}, variant).points == 1


def test_a_yes_or_no_without_its_number_earns_nothing_and_a_guess_learns_nothing():
    yes, no = (marks_of(RIGHT | {"theta": "", "stiff_enough": guess}) for guess in ("yes", "no"))
    assert yes == no and yes.points == 18
    assert yes.steps["stiff_enough"].awaits_its_number


@pytest.mark.parametrize(("theta", "follows"), [("0.011", "yes"), ("0.041", "no")])
def test_a_yes_or_no_is_judged_by_the_students_own_number_whatever_the_key_says(theta, follows):
    for guess in ("yes", "no"):
        verdict = marks_of(RIGHT | {"theta": theta, "stiff_enough": guess}).steps["stiff_enough"].verdict
        assert verdict == ("follow_through" if guess == follows else "wrong")


def test_one_slip_costs_one_step_and_the_rest_follows_through():
    marks = marks_of(worked(slips={"M_R": -1}))
    assert faults(marks) == {"M_R": ("wrong", "sign")}
    assert marks.steps["T1"].verdict == "follow_through"
    assert marks.score == 0.95


@pytest.mark.parametrize("from_free_end", [False, True])
@pytest.mark.parametrize(
    ("step", "factor", "named"), [("T2", 1.3, ()), ("T3", 0.83, ()), ("T4", -1, ("sign",))]
)
def test_the_blame_falls_on_the_slip_from_whichever_end_torques_are_summed(
    from_free_end, step, factor, named
):
    marks = marks_of(worked(from_free_end=from_free_end, slips={step: factor}))
    assert faults(marks) == {step: ("wrong", *named)}


def test_follow_through_is_worth_what_the_assignment_says():
    # φ3 and φ4 follow from the wrong φ2.
    assert marks_of(worked(slips={"phi2": 1.5}), follow_through=0.5).points == 18
    assert marks_of(worked(slips={"phi2": 1.5}), follow_through=0).points == 17


def test_another_route_to_a_step_follows_through():
    typed = RIGHT | {"tau2": "-90", "tau_max": "90"}
    assert faults(marks_of(typed)) == {"tau2": ("wrong",)}


def test_the_key_stands_in_for_a_blank():
    # τ2 = T2/W with the key's d.
    typed = RIGHT | {"T2": "-3.7", "d": "", "tau2": "-54.94"}
    assert marks_of(typed).steps["tau2"].verdict == "follow_through"


@pytest.mark.parametrize("count", range(1, 6))
def test_each_further_slip_costs_one_further_step(count):
    slips = dict(list({"T1": 1.3, "T2": 1.13, "T3": 1.07, "tau2": 0.77, "phi1": 1.41}.items())[:count])
    assert marks_of(worked(slips=slips)).points == 20 - count


def test_what_follows_from_a_slip_still_follows_beside_blanks():
    typed = {id: text for id, text in worked(slips={"T3": 1.2}).items() if id not in ("M_R", "T1", "T2")}
    assert marks_of(typed).points == 16


def test_nothing_that_takes_no_work_follows_from_a_wrong_zero():
    marks = marks_of(RIGHT | {"T1": "0", "tau1": "0", "T2": "-2"}, lenient=True)
    assert [marks.steps[id].verdict for id in ("T1", "tau1", "T2")] == ["wrong"] * 3


def test_a_huge_value_does_not_swallow_what_is_added_to_it():
    typed = RIGHT | dict.fromkeys(("phi1", "phi2", "phi3", "phi4"), "1234567")
    assert len(faults(marks_of(typed))) == 4


def test_a_huge_diameter_does_not_make_every_tiny_stress_follow():
    typed = RIGHT | {"d": "9876543"} | dict.fromkeys(("tau1", "tau2", "phi1"), "0.00001")
    assert faults(marks_of(typed)).keys() == {"d", "tau1", "tau2", "phi1"}


def test_a_recomputation_that_fails_spoils_nothing_else():
    assert faults(marks_of(RIGHT | {"d_min": "777", "d_strength": "777"})).keys() == {"d_min", "d_strength"}
    assert faults(marks_of(RIGHT | {"d": "-1e99", "tau1": "1e-99"})).keys() == {"d", "tau1"}


def test_a_repeated_mistake_is_charged_once():
    marks = marks_of(worked(mistake="degrees-for-radians"))
    assert faults(marks) == {"phi1": ("wrong", "degrees-for-radians")}
    assert marks.steps["phi4"].mistakes == ("degrees-for-radians",)


def test_two_mistakes_in_different_steps_are_both_named():
    marks = marks_of(worked(mistake="degrees-for-radians", slips={"M_R": -1}))
    assert faults(marks) == {"M_R": ("wrong", "sign"), "phi1": ("wrong", "degrees-for-radians")}


def test_two_mistakes_that_explain_one_value_are_both_named():
    # With M1 = 1, T1 = −1 reversed is also the applied torque.
    variant = replace(VARIANT, givens=GIVENS | {"M1": 1, "M2": 3})
    assert set(marks_of({"T1": "1"}, variant).steps["T1"].mistakes) == {"sign", "applied-for-internal"}


def test_a_value_that_nothing_explains_gets_no_name():
    assert faults(marks_of(RIGHT | {"tau3": f"{-74.24 * math.e:.4g}"})) == {"tau3": ("wrong",)}


def test_the_instructor_sets_tolerance_conventions_and_points():
    assert marks_of({"T_max": "5.2"}, tolerance=0.05).points == 1
    assert marks_of({"T_max": "5.02"}, tolerance=0.002).points == 0
    rounded = worked(rounded_w=True, rounded_j=True)
    assert marks_of(rounded, conventions=Accepted.ROUNDED).score == 1
    assert faults(marks_of(rounded, conventions=Accepted.EXACT))["theta"] == ("wrong", "other-convention")
    weighted = trusted_problem(with_points(VARIANT.problem.source, {"M_R": 0, "d": 5}))
    marks = marks_of(RIGHT | {"d": ""}, replace(VARIANT, problem=weighted))
    assert (marks.points, marks.max_points, "M_R" in marks.steps) == (18, 23, False)


@pytest.mark.parametrize("rules", [{"tolerance": 0}, {"tolerance": math.nan}, {"follow_through": 1.5}])
def test_rules_out_of_range_are_refused(rules):
    with pytest.raises(Refusal, match="Enter a number from"):
        Rules(**rules)


def test_the_students_convention_is_noticed_after_a_slip_too():
    assert marks_of(RIGHT).convention == set()
    assert marks_of(worked(rounded_j=True, slips={"M_R": 1.3})).convention == {"moment"}


def test_a_reversed_diagram_is_no_copy_of_the_mirrored_variant():
    mirrored = Variant(VARIANT.problem, "2", GIVENS | {"scheme": 13})
    other = Variant(VARIANT.problem, "3", GIVENS | {"M1": 0.7, "M2": 1.1, "M3": 0.4, "M4": 2.6})
    matcher = VariantMatcher(lambda: [VARIANT, mirrored, other])

    def resemblance(source):
        sheet = read_sheet(VARIANT.layout, TextbookStudent().sheet(source.givens), "en")
        return matcher.resemblance(VARIANT, sheet, mark(VARIANT, sheet))

    assert resemblance(mirrored) is None
    assert resemblance(other).variant == "3"
