"""Groups' dates, students who move, problems' points and order, and a copy's dates."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from gradebook.course_lifecycle.copying import copy_course
from gradebook.grades.columns import add_column
from gradebook.grades.scales import Scale
from gradebook.grades.scheme import Weighting, set_scheme, syllabus_of
from gradebook.grades.totals import Category, Grading
from gradebook.people.courses import CourseSettings, open_course, update_course
from gradebook.people.students import students_of
from gradebook.records.backlog import backlog
from gradebook.records.results import class_results
from gradebook.tables import LateWork
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.allowances import grant
from gradebook.teaching.groups import limit_colleague, set_groups
from gradebook.teaching.parts import add_part, move_part, part_table, set_worths
from gradebook.teaching.term_changes import Whom
from grader.messages import Refusal
from tests.support.courses import ROSTER, SampleCourse
from tests.support.term import Homework, hours, let_pass, move


def test_it_is_issued_to_the_chosen_groups_each_with_its_own_dates(course):
    homework = Homework(course, groups=["B"], dates={"B": Dates(hours(1), hours(5))}, due_at=hours(2))
    assert [each.student.code for each in class_results(*homework.staff, homework.id).standings] == ["009"]
    set_groups(*homework.staff, homework.id, ["A", "B"], {"B": Dates(hours(1), hours(5))})
    assert homework.issue() == 2
    open_to = []
    for passed in (0, 1.5, 2, 2):
        let_pass(course.database, hours=passed)
        open_to.append([homework.work(student).is_open for student in (0, 2)])
    assert open_to == [[True, False], [True, True], [False, True], [False, False]]


def test_a_groups_deadline_must_follow_the_opening_that_it_has(course):
    homework = Homework(course, opens_at=hours(3))
    with pytest.raises(Refusal, match="Group A: The deadline must come after"):
        set_groups(*homework.staff, homework.id, None, {"A": Dates(None, hours(2))})


@pytest.mark.parametrize("by_roster", [False, True])
def test_a_student_who_changes_group_keeps_their_work_and_is_not_made_late(course, by_roster):
    dates = {"A": Dates(None, hours(-5)), "B": Dates(None, hours(5))}
    homework = Homework(course, dates=dates, late_work=LateWork.FLAT, late_penalty=0.5)
    only_b = Homework(course, "Only B", groups=["B"], dates=dates)
    grant(*homework.staff, homework.id, Whom(group_name="B"), None, 2)
    homework.submit(20, 2)
    only_b.submit(10, 2)
    if by_roster:
        course.enrol(ROSTER.replace(b",B", b",A"))
    else:
        move(course, 2, "A")
    assert course.students[2].group_name == "A"
    assert (homework.standing(2).points, homework.work(2).attempts_left, homework.work(2).is_open) == (
        20,
        4,
        True,
    )
    assert (only_b.standing(2).points, only_b.work(2).terms.due_at) == (10, dates["B"].due_at)


@pytest.mark.parametrize(
    ("minutes", "own", "other", "follows"),
    [
        (None, (-9, 5), (-3, 8), True),
        (None, (2, 9), (1, 5), True),
        (None, (-9, 5), (-9, 3), False),  # they would lose time
        (None, (-9, 5), (2, 8), False),  # begun work would close
        (None, (-9, -2), (-9, 8), False),  # a penalty would vanish
        (None, (-9, 5), (None, None), False),
        (30, (48, 50), (24, 26), True),
        (30, (48, 50), (-26, -24), False),  # the other group has sat it
        (30, (48, 50), (-1, 1), False),
    ],
)
@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_whose_dates_a_student_has_after_moving(course, minutes, own, other, follows):
    own, other = (Dates(*(each and hours(each) for each in dates)) for dates in (own, other))
    homework = Homework(course, dates={"A": own, "B": other}, minutes=minutes)

    def dates():
        return homework.work().terms.opens_at, homework.work().terms.due_at

    move(course, 0, "B")
    assert dates() == (other if follows else own)
    move(course, 0, "Without dates")
    assert dates() == (other if follows else own)


def test_a_renamed_group_keeps_its_assignments_dates_extensions_and_ta(course):
    homework = Homework(course, groups=["A"], dates={"A": Dates(hours(1), hours(5))}, due_at=hours(2))
    grant(*homework.staff, homework.id, Whom(group_name="A"), hours(7), 1)
    limit_colleague(*homework.staff, course.id, course.ta.id, ["A"])
    before = homework.work().terms
    course.enrol(ROSTER.replace(b",A", b",A-2") + b"010,Jo Specimen,A-2\n")
    assert homework.issue() == 1
    for terms in (homework.work(0).terms, homework.work(3).terms):
        assert (terms.opens_at, terms.due_at, terms.attempt_limit) == (before.opens_at, before.due_at, 4)
    assert len(students_of(course.database, course.ta.id, course.id)) == 3


def test_a_group_that_is_unticked_keeps_only_begun_work_and_its_dates_for_that(course):
    dates = {"A": Dates(None, hours(5)), "B": Dates(None, hours(-5))}
    homework = Homework(course, dates=dates, late_work=LateWork.FLAT, late_penalty=0.5)
    homework.submit(20)
    set_groups(*homework.staff, homework.id, ["B"], dates)
    standings = class_results(*homework.staff, homework.id).standings
    assert [(each.student.code, each.points) for each in standings] == [("007", 20), ("009", None)]


def test_a_change_of_time_zone_can_keep_the_groups_clock_times(course):
    homework = Homework(course, dates={"A": Dates(None, datetime(2031, 3, 5, 18, tzinfo=UTC))})
    update_course(
        *homework.staff, course.id, CourseSettings("Moved", time_zone="Asia/Tokyo"), keeps_clock=True
    )
    assert homework.work().terms.due_at == datetime(2031, 3, 5, 9, tzinfo=UTC)


def test_problems_have_their_own_points_and_order(course):
    homework = Homework(course, problems=3, issued=False)
    first, second, third = homework.parts
    move_part(*homework.staff, third, -1)
    move_part(*homework.staff, first, -1)
    added = add_part(*homework.staff, homework.id, part_table(*homework.staff, first).variants).id
    set_worths(*homework.staff, homework.id, {first: 5, third: 15})
    homework.issue()
    assert (
        homework.parts
        == [first, third, second, added]
        == [each.part_id for each in homework.standing().current]
    )
    homework.submit(10, problem=0)
    homework.submit(4, problem=1)
    # Half of 5 and a fifth of 15, out of 5 + 15 + 20 + 20.
    assert (homework.standing().points, homework.standing().max_points) == (5.5, 60)
    set_worths(*homework.staff, homework.id, {first: None})
    assert (homework.standing().points, homework.standing().max_points) == (13, 75)


def test_a_copy_shifts_its_dates_across_a_clock_change_and_keeps_the_gradebook(database):
    course, berlin = SampleCourse(database, time_zone="Europe/Berlin"), ZoneInfo("Europe/Berlin")

    def at(month, day, hour):
        return datetime(2031, month, day, hour, tzinfo=berlin)

    homework = Homework(course, "First", opens_at=at(2, 3, 9), due_at=at(4, 7, 23))
    Homework(
        course,
        "Second",
        groups=["A", "B"],
        dates={"A": Dates(None, at(3, 1, 12)), "B": Dates(None, at(3, 3, 12))},
        minutes=9,
        room_code="old",
    )
    add_column(*homework.staff, course.id, "Exam", 40)
    grading = Grading(True, Scale.PASS, [50], {"Home": Category(3, 1)})
    set_scheme(*homework.staff, course.id, grading, {homework.key: Weighting(2, "Home")})
    limit_colleague(*homework.staff, course.id, course.ta.id, ["A"])
    copy = copy_course(*homework.staff, course.id, "Autumn", date(2031, 9, 1))  # 210 days on
    syllabus = syllabus_of(*homework.staff, copy.id)
    _, first, second, exam = (each.record for each in syllabus.items)
    assert (first.opens_at, first.due_at, second.due_at) == (at(9, 1, 9), at(11, 3, 23), at(9, 27, 12))
    assert (second.groups, second.group_dates) == (None, None) and second.room_code not in ("", "old")
    assert (syllabus.scheme, first.weight, first.category, exam.max_points) == (grading, 2, "Home", 40)
    assert open_course(database, course.ta.id, copy.id).groups == ["A"]


def test_a_tas_backlog_counts_only_their_groups(course):
    limit_colleague(*course.as_instructor, course.id, course.ta.id, ["B"])
    for student in range(3):
        course.submit({"M_R": "1"}, student, marked=False)
    waiting = [
        backlog(course.database, each.id).unmarked[0].waiting for each in (course.instructor, course.ta)
    ]
    assert waiting == [3, 1]
