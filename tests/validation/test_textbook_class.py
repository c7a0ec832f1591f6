"""A class of 200 on `shaft-design`, whose sheets are worked apart from the evaluator."""

import random
from functools import cache
from itertools import product
from statistics import fmean

import pytest

from grader.marking import Remark, Verdict, mark
from grader.marking.copying import VariantMatcher
from grader.reading.answers import read_sheet
from tests.validation.textbook_student import TextbookStudent
from variants.catalogue import built_in_problem
from variants.drawing import draw_variants

MISTAKES = [
    "sign",
    "power-of-ten",
    "degrees-for-radians",
    "radius-for-diameter",
    "bending-modulus",
    "rounded-down",
    "stiffness-ignored",
    "twist-not-accumulated",
    "wrong-critical-segment",
    "applied-for-internal",
]


@cache
def variants():
    return draw_variants(built_in_problem("shaft-design"), 200, "textbook class")


@cache
def matcher():
    return VariantMatcher(variants)


def marked(variant, typed, flagged=False):
    sheet = read_sheet(variant.layout, typed, "en")
    marks = mark(variant, sheet)
    if flagged is not None:
        assert bool(matcher().resemblance(variant, sheet, marks)) == flagged, (variant.givens, typed)
    return marks


def habits(chance):
    return {name: chance.random() < 0.5 for name in ("rounded_w", "rounded_j", "from_free_end")}


def charged(marks):
    """The steps that cost points, but for a yes or no that falls with its number."""
    return [
        id
        for id, step in marks.steps.items()
        if step.verdict is Verdict.WRONG and step.remark is not Remark.UNSUPPORTED
    ]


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
        for id in (step.id for step in variant.layout.asked if step.kind == "number"):
            diagram = [abs(float(right[id[:-1] + i])) for i in "1234"] if id[-1].isdigit() else [0]
            if abs(float(right[id])) > 0.25 * max(diagram):
                for factor in (0.96, 1.04):
                    off = right | {id: f"{float(right[id]) * factor:.6g}"}
                    assert not marked(variant, off, flagged=None).steps[id].points, (variant.givens, id)


def test_one_slip_carried_through_costs_one_step():
    chance = random.Random(1)
    for variant in variants():
        for id in chance.sample([step.id for step in variant.layout.asked if step.kind == "number"], 4):
            student = TextbookStudent(slips={id: chance.choice((0.8, 1.17, -1))}, **habits(chance))
            if id == "d_min" and student.slips[id] < 0:
                continue
            marks = marked(variant, student.sheet(variant.givens))
            assert len(charged(marks)) <= 1, (variant.givens, student, charged(marks))


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_typical_mistake_is_named_and_charged_once(mistake):
    chance = random.Random(2)
    all_marks = [
        marked(variant, TextbookStudent(mistake=mistake, **habits(chance)).sheet(variant.givens))
        for variant in variants()
    ]
    spoiled = [marks for marks in all_marks if charged(marks)]
    assert len(spoiled) > 50
    assert fmean(any(mistake in step.mistakes for step in marks.steps.values()) for marks in spoiled) >= 0.95
    assert fmean(len(charged(marks)) == 1 for marks in spoiled) >= 0.95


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
