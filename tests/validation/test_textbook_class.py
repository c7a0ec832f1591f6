"""A class of 200 on `shaft-design`, whose sheets are worked apart from the evaluator."""

import random
from functools import cache
from itertools import product
from statistics import fmean

import pytest

from grader.marking import Verdict
from grader.marking.copying import VariantMatcher, mark_in_class
from grader.reading.answers import read_sheet
from tests.validation.textbook_student import TextbookStudent
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants

# With the most steps that each may cost. A wrong method costs one for each use, and a wrong formula for the
# section is used for the diameter, the twist rate, W and J.
MISTAKES = {
    "sign": 1,
    "power-of-ten": 1,
    "degrees-for-radians": 1,
    "radius-for-diameter": 4,
    "bending-modulus": 4,
    "rounded-down": 1,
    "stiffness-ignored": 1,
    "twist-not-accumulated": 3,
    "wrong-critical-segment": 1,
    "applied-for-internal": 4,
}


@cache
def variants():
    return draw_variants(built_in_problem("shaft-design"), 200, "textbook class")


@cache
def matcher():
    return VariantMatcher(variants)


def marked(variant, typed, flagged=False):
    sheet = read_sheet(variant.layout, typed, "en")
    marks, found = mark_in_class(variant, sheet, matcher().resemblance)
    assert flagged in (None, bool(found)), (variant.givens, typed)
    return marks


def habits(chance):
    return {name: chance.random() < 0.5 for name in ("rounded_w", "rounded_j", "from_free_end")}


def charged(marks):
    return [id for id, step in marks.steps.items() if step.verdict is not Verdict.BLANK and step.points < 1]


@pytest.mark.parametrize(("digits", "share"), [(4, 1), (3, 0.99)])
def test_right_sheets_get_full_marks_in_any_mix_of_conventions(digits, share):
    all_marks = [
        marked(variant, TextbookStudent(digits, *habit).sheet(variant.givens))
        for variant in variants()
        for habit in product((False, True), repeat=3)
    ]
    assert fmean(marks.score == 1 for marks in all_marks) >= share
    assert not any(step.mistakes for marks in all_marks for step in marks.steps.values())


def test_no_value_four_percent_off_is_accepted_unless_a_floor_covers_it():
    for variant in variants()[:100]:
        right = TextbookStudent(digits=6).sheet(variant.givens)
        for id in (step.id for step in variant.layout.asked if step.kind.is_continuous):
            diagram = [abs(float(right[id[:-1] + i])) for i in "1234"] if id[-1].isdigit() else [0]
            if abs(float(right[id])) > 0.25 * max(diagram):
                for factor in (0.96, 1.04):
                    off = right | {id: f"{float(right[id]) * factor:.6g}"}
                    assert not marked(variant, off, flagged=None).steps[id].points, (variant.givens, id)


def test_one_slip_carried_through_costs_one_step():
    chance = random.Random(1)
    for variant in variants():
        for id in chance.sample([step.id for step in variant.layout.asked if step.kind.is_continuous], 4):
            student = TextbookStudent(slips={id: chance.choice((0.8, 1.17, -1))}, **habits(chance))
            if id == "d_min" and student.slips[id] < 0:
                continue
            marks = marked(variant, student.sheet(variant.givens))
            assert len(charged(marks)) <= 1, (variant.givens, student, charged(marks))


def test_three_slips_cost_three_steps_at_most():
    chance, held = random.Random(4), []
    for variant in variants():
        ids = chance.sample(
            ["W", "J", *(step.id for step in variant.layout.asked if step.kind.is_continuous)], 3
        )
        student = TextbookStudent(
            slips={id: chance.choice((0.8, 0.9, 1.17, 1.3)) for id in ids}, **habits(chance)
        )
        held.append(len(charged(marked(variant, student.sheet(variant.givens)))) <= 3)
    assert fmean(held) >= 0.97


@pytest.mark.parametrize("value", ["W", "J"])
def test_a_slip_in_a_value_that_is_not_asked_costs_one_step_and_is_named(value):
    chance, held = random.Random(5), []
    for variant in variants():
        student = TextbookStudent(slips={value: chance.choice((0.7, 0.9, 1.1, 1.4))}, **habits(chance))
        marks = marked(variant, student.sheet(variant.givens))
        held.append([marks.steps[id].slip_in for id in charged(marks)] == [value])
    assert fmean(held) >= 0.95


@pytest.mark.parametrize("misread", ["a length", "a torque", "an arrow"])
def test_a_misread_given_or_arrow_costs_one_step(misread):
    chance, held = random.Random(6), []
    for variant in variants():
        id = chance.choice("abc") if misread == "a length" else f"M{chance.randint(1, 4)}"
        read = {
            **variant.givens,
            id: -variant.givens[id] if misread == "an arrow" else variant.givens[id] + 0.5,
        }
        held.append(len(charged(marked(variant, TextbookStudent(**habits(chance)).sheet(read)))) <= 1)
    assert fmean(held) >= 0.95


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_typical_mistake_is_named_and_charged_for_its_uses_only(mistake):
    chance = random.Random(2)
    all_marks = [
        marked(variant, TextbookStudent(mistake=mistake, **habits(chance)).sheet(variant.givens))
        for variant in variants()
    ]
    spoiled = [marks for marks in all_marks if charged(marks)]
    assert len(spoiled) > 50
    assert fmean(any(mistake in step.mistakes for step in marks.steps.values()) for marks in spoiled) >= 0.95
    assert fmean(len(charged(marks)) <= MISTAKES[mistake] for marks in spoiled) >= 0.95


def test_a_classmates_sheet_scores_little_and_is_flagged():
    chance = random.Random(3)
    copies = [
        (variant, TextbookStudent(**habits(chance)).sheet(variants()[position - 1].givens))
        for position, variant in enumerate(variants())
    ]
    assert fmean(marked(variant, typed, flagged=True).score for variant, typed in copies) <= 0.25
    for erased in (["M_R"], ["M_R", "T1", "T2", "T3"], ["M_R", "T1", "T2", "T3", "T4"]):
        rest = [(variant, {id: typed[id] for id in typed if id not in erased}) for variant, typed in copies]
        assert fmean(marked(*copy, flagged=None).score for copy in rest) <= 0.25


@pytest.mark.parametrize("torque", [1e-4, 1, 1e4])
def test_one_memorised_sheet_scores_little(torque):
    givens = {"scheme": 1, "a": 1, "b": 1, "c": 1, "M1": 0, "M2": 0, "M3": 0, "M4": torque, "theta_allow": 1}
    typed = TextbookStudent().sheet(givens)
    assert fmean(marked(variant, typed, flagged=None).score for variant in variants()) <= 0.25
