"""Extensions, retakes and release, in sequence."""

from datetime import timedelta
from urllib.parse import urlencode

import pytest

from gradebook.answering import submitting
from gradebook.clock import local_field
from gradebook.tables import now
from gradebook.teaching import allowances, retakes
from gradebook.teaching.allowances import Whom
from tests.support.answering import change_assignment
from tests.support.booklets import numbered_table
from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse
from tests.support.retakes import give_retake

TODAY = now().replace(second=0, microsecond=0)


def day(number):
    return TODAY + timedelta(days=number)


def grant(course, due_at=None, extra=0, whom=None):
    allowances.grant(
        *course.as_instructor, course.assignment.id, whom or Whom(course.students[0].id), due_at, extra
    )


def retake(course, due_at=None, whom=None):
    give_retake(
        *course.as_instructor, course.assignment.id, whom or Whom(course.students[0].id), None, due_at
    )


def newest(course, student=0):
    return course.results.standings[student].rounds[0][-1]


def ask(instructor, course, form, **typed):
    """Fills in a form of the page “Extensions and retakes”."""
    page = instructor.get(f"/assignments/{course.assignment.id}/extensions")
    selector = f"form:has([name={form}])"
    action, fields = page.html.select_one(selector)["action"], page.fields(selector) | typed
    fields[form] = fields[form] or f"student:{course.students[0].id}"
    if page.html.select_one(selector).get("method") == "post":
        return instructor.post(action, fields)
    return instructor.get(f"{action}?{urlencode(fields)}")


def test_a_retake_without_a_deadline_does_not_take_a_later_extensions(course):
    change_assignment(course, due_at=day(-9), late_work="flat", late_penalty=0.2)
    retake(course)
    grant(course, day(1), whom=Whom(group_name="A"))
    assert [newest(course, student).terms.due_at for student in (0, 1)] == [None, day(1)]


def test_revoking_an_extension_leaves_a_retake_its_deadline(course):
    change_assignment(course, due_at=day(-9))
    grant(course, day(5))
    retake(course)
    [(allowance, _)] = allowances.allowances_of(*course.as_instructor, course.assignment.id)
    allowances.revoke(*course.as_instructor, allowance.id)
    assert newest(course).terms.due_at == day(5)


def test_a_retake_starts_afresh_and_later_grants_reach_only_it(course):
    change_assignment(course, due_at=day(-9), late_work="flat", late_penalty=0.2)
    course.submit(RIGHT)
    grant(course, day(-5), 2)
    retake(course, day(3))
    assert newest(course).attempts_left == 3
    grant(course, day(6), 1)
    assert (newest(course).terms.due_at, newest(course).attempts_left) == (day(6), 4)
    assert course.work().points == 16


def test_a_retakes_deadline_may_be_before_an_earlier_extension(course):
    change_assignment(course, due_at=day(1))
    grant(course, day(20))
    retake(course, day(3))
    assert newest(course).terms.due_at == day(3)


def test_an_extension_that_changes_nothing_says_so(instructor, course):
    change_assignment(course, due_at=day(1))
    grant(course, day(20))
    page = ask(instructor, course, "whom", due_at=local_field(day(3), "UTC"))
    assert page.status == 422 and "would change nothing" in page.text
    assert page.fields("#grant")["due_at"] == local_field(day(3), "UTC")


def test_each_students_deadline_is_shown_before_it_is_saved(instructor, course):
    change_assignment(course, due_at=day(1))
    grant(course, day(20).replace(year=2090, month=1, day=20))
    preview = ask(instructor, course, "whom", whom="group:A", due_at="2090-01-03T23:59")
    assert newest(course, 1).terms.due_at == day(1)
    kept, extended = (each.text for each in preview.html.select(".outcomes li"))
    assert "Jan 20, 2090" in kept and "Unchanged" in kept and "Jan 3, 2090, 23:59" in extended

    listed = instructor.press(preview, "Grant")
    assert local_field(newest(course, 1).terms.due_at, "UTC") == "2090-01-03T23:59"
    assert "Until now: Jan 3, 2090" in instructor.get(listed.link("Revoke")).text
    assert "Jan 20, 2090" in ask(instructor, course, "retake_whom").html.select_one(".outcomes").text


@pytest.mark.parametrize(("choice", "rounds"), [({}, [2, 1]), ({"after_hints": "same"}, [1, 1])])
def test_after_hints_an_extension_gives_a_fresh_variant_by_default(instructor, course, choice, rounds):
    course.submit(ONE_SLIP)
    change_assignment(course, due_at=day(-1))
    preview = ask(instructor, course, "whom", whom="group:A", due_at=local_field(day(2), "UTC"))
    assert "Has seen hints" in preview.text
    instructor.press(preview, "Grant", choice)
    both = [newest(course, student) for student in (0, 1)]
    assert [work.round for work in both] == rounds
    assert [(work.terms.due_at, work.attempts_left, work.is_open) for work in both] == [
        (day(2), 2, True),
        (day(2), 3, True),
    ]


def test_a_later_deadline_for_everyone_asks_before_it_reopens_after_hints(instructor, course):
    course.submit(ONE_SLIP)
    change_assignment(course, due_at=day(-1))
    settings = f"/assignments/{course.assignment.id}/settings"
    asked = instructor.press(settings, "Save", {"due_at": local_field(day(2), "UTC")})
    assert not course.work().is_open and "seen hints on a variant that this would reopen: 1" in asked.text
    instructor.press(asked, "Save", {"reopen": "y"})
    assert course.work().is_open


def test_a_groups_retakes_are_nobody_elses(database):
    people = "".join(f"{number},Sample {number},{'A' if number < 6 else 'B'}\n" for number in range(8))
    course = SampleCourse(database, roster=f"id,name,group\n{people}".encode(), issued=False)
    course.assignment = course.new_assignment("Ten rows", table=numbered_table(10).encode())
    course.issue()
    course.release()
    retake(course, whom=Whom(group_name="A"))
    given = [
        tuple(work.variant.givens.items()) for each in course.results.standings for work in each.all_work
    ]
    assert len(set(given)) == len(given) == 14


def test_release_to_the_finished_reaches_those_past_the_deadline_and_says_who(instructor, course):
    change_assignment(course, due_at=day(-1), late_work="flat", late_penalty=0.2)
    grant(course, day(2), whom=Whom(group_name="B"))
    page = instructor.post(f"/assignments/{course.assignment.id}/release", {"audience": "finished"})
    assert [course.work(student).is_released for student in range(3)] == [True, True, False]
    assert "released to 2 students" in page.text
    assert "Sam Sample" in page.html.select_one("#have").text and "Mẫu" in page.html.select_one("#lack").text


def test_a_release_to_nobody_says_so(instructor, course):
    page = instructor.post(f"/assignments/{course.assignment.id}/release", {"audience": "finished"})
    assert "Solutions are released" not in page.text and "No solution was released" in page.text


def test_an_assignment_is_tagged_released_only_while_every_variant_is(instructor, course):
    def is_tagged():
        return "Solutions released" in instructor.get(f"/courses/{course.id}").text

    course.release()
    assert is_tagged()
    retake(course)
    assert not is_tagged()
    retakes.take_back_retake(*course.as_instructor, newest(course).id)
    assert is_tagged()


def test_a_student_added_after_release_gets_a_variant_whose_solution_is_not_out(instructor, course):
    course.release()
    course.enrol(b"id,name,group\n010,Late Sample,C\n")
    seated = (
        instructor.get(f"/parts/{course.work().part_id}/rule")
        .html.select_one("[data-student='010'] strong")
        .text
    )
    instructor.press(f"/assignments/{course.assignment.id}", "Issue to 1 student")
    [late] = submitting.own_work(course.database, course.students[3].id)
    assert late.is_open and late.variant.label == seated
    assert all(late.variant.givens != course.work(student).variant.givens for student in range(3))
