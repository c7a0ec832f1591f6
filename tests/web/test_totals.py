"""A term's total and grade from its entries. Expected values are worked by hand."""

import random

import pytest

from gradebook.grades.scales import USUAL_THRESHOLDS, Scale, grade_of
from gradebook.grades.totals import Category, Entry, EntryStatus, Grading, Item, term_of
from gradebook.records.standing import State


def item(weight=1, category="", admits=False):
    return Item(None, "", "", category, weight, None, admits)


def scored(percent, **more):
    return Entry(EntryStatus.SCORED, percent, 100, **more)


MISSING, TO_COME, EXCUSED = (Entry(EntryStatus(each)) for each in ("missing", "to_come", "excused"))


def test_categories_weights_and_the_dropped_lowest():
    light, heavy, missed = item(1, "Home"), item(3, "Home"), item(1, "Home")
    entries = {light: scored(60), heavy: scored(80), missed: MISSING, item(60): scored(50), item(0): MISSING}
    term = term_of(Grading(categories={"Home": Category(40, 1)}), entries)
    # Home is (60 + 3 · 80) / 4 = 75, and the term 0.4 · 75 + 0.6 · 50 = 60.
    assert (term.categories["Home"], term.total) == pytest.approx((0.75, 0.6))
    assert (term.dropped, term.owed, term.grade.value, term.needs_resit) == ([missed], [], 60, False)


@pytest.mark.parametrize(
    ("other", "total", "has_grade", "is_owed"),
    [
        (MISSING, 0.4, True, True),
        (scored(0), 0.4, True, False),
        (scored(40, acceptance=State.RETURNED), 0.6, True, True),
        (EXCUSED, 0.8, True, False),
        (Entry(EntryStatus.NOT_THEIRS), 0.8, True, False),
        (TO_COME, 0.8, False, False),
        (Entry(EntryStatus.NOT_ISSUED), 0.8, False, False),
        (Entry(EntryStatus.BLANK), 0.8, False, True),
        (scored(40, is_being_marked=True), 0.6, False, False),
        (scored(40, is_unfinished=True), 0.6, False, False),
    ],
)
def test_what_each_kind_of_entry_does(other, total, has_grade, is_owed):
    term = term_of(Grading(), {item(): scored(80), item(): other})
    assert (term.total, term.grade is not None, bool(term.owed)) == (pytest.approx(total), has_grade, is_owed)


def test_there_is_no_grade_without_admission():
    needed = item(admits=True)
    terms = [
        term_of(Grading(), {item(): scored(90), needed: each})
        for each in (scored(90), scored(90, acceptance=State.ACCEPTED), EXCUSED)
    ]
    assert [(each.is_admitted, each.grade is not None, each.owed) for each in terms] == [
        (False, False, [needed]),
        *[(True, True, [])] * 2,
    ]


@pytest.mark.parametrize(
    ("scale", "share", "value", "is_pass"),
    [
        ("100", 0.595, 60, True),
        ("100", 0.594, 59, False),
        ("100", 0.825, 83, True),
        ("10", 0.845, 8.5, True),
        ("10", 0.394, 3.9, False),
        ("5", 0.85, 5, True),
        ("5", 0.84996, 5, True),  # it is shown as 85%
        ("5", 0.849, 4, True),
        ("5", 0.549, 2, False),
        ("letters", 0.6, "D", True),
        ("letters", 1, "A", True),
        ("letters", 0, "F", False),
        ("pass", 0.6, "", True),
        ("pass", 0.599, "", False),
    ],
)
def test_grades(scale, share, value, is_pass):
    grade = grade_of(share, Scale(scale), USUAL_THRESHOLDS[scale])
    assert (grade.value, grade.is_pass) == (value, is_pass)


@pytest.mark.parametrize("seed", range(200))
def test_neither_a_drop_nor_a_better_score_ever_lowers_the_total(seed):
    chance = random.Random(seed)
    entries = {
        item(chance.choice([0, 1, 2, 7.5]), chance.choice(["", "Home", "Tests"])): chance.choice(
            [MISSING, EXCUSED, *[scored(chance.randint(0, 100))] * 4]
        )
        for _ in range(8)
    }
    weights = {"Home": chance.choice([None, 30]), "Tests": None}

    def total(entries, drops):
        return (
            term_of(
                Grading(categories={name: Category(each, drops) for name, each in weights.items()}), entries
            ).total
            or 0
        )

    assert total(entries, 0) <= total(entries, 1) + 1e-12 <= total(entries, 9) + 2e-12
    for each, entry in entries.items():
        if entry.counts:
            assert all(
                total(entries | {each: scored(100)}, drops) >= total(entries, drops) - 1e-12
                for drops in range(3)
            )
