"""A plan's dates and drafts, and issuing assignments together."""

from datetime import UTC, date, datetime, timedelta
from itertools import pairwise

import pytest
from sqlalchemy import func, select

from gradebook.clock import local_field
from gradebook.grades.scheme import syllabus_of
from gradebook.jobs import RunningJob
from gradebook.people.courses import CourseSettings, courses_of
from gradebook.ready_terms import issuing_together
from gradebook.ready_terms.drafting import PlanChoice, create_planned_course
from gradebook.ready_terms.issuing_together import issue_together, preview_of
from gradebook.ready_terms.scheduling import TermDays, schedule
from gradebook.tables import IssuedVariant, TableRow
from gradebook.teaching import assigning, assignments
from gradebook.teaching.assignments import AssignmentSettings
from grader.messages import Refusal
from tests.support.courses import SampleCourse, new_staff
from variants.assigning.rules import Rule
from variants.catalogue import built_in_problem
from variants.catalogue.plans import Plan, PlannedAssignment, PlannedTerm, plans
from variants.sampling import draw_variants

SHORT = Plan(
    "Short",
    "",
    [
        PlannedTerm(
            "Torsion",
            [
                PlannedAssignment("Springs", [1, 2], 40, ["helical-spring", "parallel-springs"]),
                PlannedAssignment("Shear", [3, 6], 60, ["punching"]),
            ],
        ),
        PlannedTerm("Bending", [PlannedAssignment("Connections", [1, 4], 100, ["flange-coupling"])]),
    ],
)


def local_dates(plan, days, zone):
    return [tuple(local_field(time, zone) for time in each.dates) for each in schedule(plan, days, zone)]


def test_dates_keep_their_clock_times_across_a_clock_change_and_a_second_term_follows_a_break():
    days = [TermDays(date(2031, 3, 10)), TermDays()]
    assert local_dates(SHORT, days, "Europe/Berlin") == [
        ("2031-03-10T08:00", "2031-03-23T23:59"),
        ("2031-03-24T08:00", "2031-04-20T23:59"),
        ("2031-05-19T08:00", "2031-06-15T23:59"),
    ]
    assert schedule(SHORT, days, "Europe/Berlin")[1].dates == (
        datetime(2031, 3, 24, 7, tzinfo=UTC),
        datetime(2031, 4, 20, 21, 59, tzinfo=UTC),
    )


def test_a_longer_term_stretches_by_whole_weeks_and_ends_on_its_last_day():
    days = [TermDays(date(2031, 9, 1), date(2031, 11, 26)), TermDays(date(2032, 2, 2))]
    assert local_dates(SHORT, days, "UTC")[:2] == [
        ("2031-09-01T08:00", "2031-09-28T23:59"),
        ("2031-09-29T08:00", "2031-11-26T23:59"),
    ]


def test_no_deadline_is_at_an_hour_that_the_clocks_show_twice():
    """Chile put its clocks back at the end of 6 April 2024. The settings form would refuse 23:59."""
    days = [TermDays(date(2024, 3, 24)), TermDays()]
    assert local_dates(SHORT, days, "America/Santiago")[0][1] == "2024-04-06T21:59"


@pytest.mark.parametrize("name", plans())
def test_in_a_term_of_any_length_the_assignments_follow_one_another_from_its_first_day_to_its_last(name):
    first = date(2031, 9, 1)
    for term in plans()[name].terms:
        for length in range(term.weeks, 367):
            last = first + timedelta(days=length - 1)
            dates = [each.dates for each in schedule(Plan("", "", [term]), [TermDays(first, last)], "UTC")]
            assert all(a < b for a, b in pairwise(time for each in dates for time in each)), length
            assert (dates[0].opens_at.date(), dates[-1].due_at.date()) == (first, last)


@pytest.mark.parametrize(
    ("days", "cause"),
    [
        ([(None, None), (None, None)], "Torsion: First day: Fill this in."),
        ([(date(2031, 9, 1), date(2031, 8, 1)), (None, None)], "Torsion: .* must have 6 to 366 days"),
        ([(date(2031, 9, 1), date(2033, 1, 1)), (None, None)], "Torsion: .* must have 6 to 366 days"),
        (
            [(date(2031, 9, 1), None), (date(2031, 10, 12), None)],
            "Bending: It must begin after .* 2031-10-12",
        ),
    ],
)
def test_impossible_dates_are_refused_by_name(days, cause):
    with pytest.raises(Refusal, match=cause):
        schedule(SHORT, [TermDays(*each) for each in days], "UTC")


def test_a_planned_course_has_weighted_drafts_in_its_language_or_is_not_made_at_all(database):
    staff = (database, new_staff(database, "lecturer", may_create_courses=True).id)
    settings = CourseSettings("Сопромат", "ru", "Europe/Moscow")
    with pytest.raises(Refusal):
        create_planned_course(*staff, settings, PlanChoice(SHORT, [TermDays(), TermDays()]))
    assert courses_of(*staff) == []

    course = create_planned_course(
        *staff, settings, PlanChoice(SHORT, [TermDays(date(2031, 9, 1)), TermDays()])
    )
    items = syllabus_of(*staff, course.id).items
    assert [(each.title, each.category, each.weight) for each in items[:1]] == [("Пружины", "Кручение", 40)]
    assert [(each.category, each.weight) for each in items[1:]] == [("Кручение", 60), ("Изгиб", 100)]
    assert not any(each.record.issued_at for each in items)
    assert items[0].record.opens_at == datetime(2031, 9, 1, 5, tzinfo=UTC)
    parts = assignments.outline_of(*staff, items[0].record.id).parts
    assert [each.problem.id for each in parts] == ["helical-spring", "parallel-springs"]


@pytest.fixture
def course(database):
    """A draft from a table of two rows, and two drawn ones of one row each, for three students."""
    course = SampleCourse(database, issued=False)
    for title, id in (("Springs", "helical-spring"), ("Punches", "punching")):
        drawn = draw_variants(built_in_problem(id), 1, "seed")
        assignments.create_assignment(*course.as_instructor, course.id, title, 3, drawn, "seed")
    return course


def pending(course):
    return preview_of(*course.as_instructor, course.id).assignments


def confirm(course):
    """The job, to run later."""
    confirmed = [(each.assignment.id, each.assignment.title, each.version) for each in pending(course)]
    return lambda: issue_together(RunningJob(*course.as_instructor, confirmed[0][0]), confirmed)


def count(course, column):
    return course.database.scalars(select(func.count(column)))[0]


def test_everyone_gets_everything_once_however_often_the_job_runs(course):
    assert [(each.students, each.to_draw, each.is_shared) for each in pending(course)] == [
        (3, 0, True),
        (3, 2, False),
        (3, 2, False),
    ]
    run = confirm(course)
    for _ in range(2):
        run()
        assert (count(course, IssuedVariant.id), count(course, TableRow.id)) == (9, 2 + 3 + 3)
    assert [each.students for each in pending(course)] == [0, 0, 0]
    givens = course.database.scalars(select(IssuedVariant.givens).order_by(IssuedVariant.id))
    assert len({str(each) for each in givens[3:]}) == 6


@pytest.mark.parametrize("change", ["rename", "delete"])
def test_nothing_is_issued_if_one_has_changed_since_it_was_confirmed(course, change):
    run, last = confirm(course), pending(course)[-1].assignment.id
    if change == "rename":
        assignments.update_assignment(*course.as_instructor, last, AssignmentSettings("Not ready"))
    else:
        assignments.delete_draft(*course.as_instructor, last)
    with pytest.raises(Refusal, match=r"Nothing was issued\.\nPunches: It has been changed or deleted"):
        run()
    assert count(course, IssuedVariant.id) == 0


def test_nothing_is_issued_if_a_student_would_be_left_out(course):
    part = assignments.outline_of(*course.as_instructor, pending(course)[-1].assignment.id).parts[0]
    assigning.set_rule(*course.as_instructor, part.id, Rule.NAMED, 2, {course.students[0].id: "1"})
    with pytest.raises(Refusal, match=r"Nothing was issued\.\nPunches: Students who get no variant: 2"):
        confirm(course)()
    assert count(course, IssuedVariant.id) == 0


def test_a_change_while_they_are_handed_out_is_named_and_the_others_are_issued(course, monkeypatch):
    run, second, issue = confirm(course), pending(course)[1].assignment.id, issuing_together.issue_opened

    def issue_and_meddle(*arguments):
        issue(*arguments)
        assignments.update_assignment(*course.as_instructor, second, AssignmentSettings("Not ready"))

    monkeypatch.setattr(issuing_together, "issue_opened", issue_and_meddle)
    with pytest.raises(Refusal, match=r"except for this:\nSprings: It has been changed[^\n]*$"):
        run()
    assert [each.students for each in pending(course)] == [0, 3, 0]
