"""An assignment's settings, issue, release and terms."""

from datetime import timedelta

from gradebook.answering import drafts
from gradebook.tables import now
from gradebook.teaching import allowances, assignments, issuing, withdrawing
from gradebook.teaching.allowances import Whom
from tests.support.answering import change_assignment
from tests.support.clicks import Click, case
from tests.support.courses import RIGHT
from tests.support.retakes import give_retake


def opened(scene, **options):
    course = scene.course(**options)
    return course, scene.staff(course.instructor), f"/assignments/{course.assignment.id}"


def of_assignment(course):
    return *course.as_instructor, course.assignment.id


def save_draft(course, student=0):
    student_id = course.students[student].id
    work = course.results.standings[student].rounds[0][-1]
    drafts.save_draft(course.database, student_id, work.id, RIGHT, "en", drafts.Edit())


@case("assignments.settings")
def dates(scene):
    _, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/settings",
        "Save",
        {"attempt_limit": "5"},
        meanwhile=lambda: instructor.press(f"{page}/settings", "Save", {"opens_at": "2090-01-02T09:00"}),
        refused="Opens: was none, now 2090-01-02 09:00.",
    )


@case("marking_rules.edit")
def tolerance(scene):
    course, instructor, page = opened(scene)
    points = {f"points-{course.work().part_id}-T1": "3"}
    return Click(
        instructor,
        f"{page}/marking",
        "Save",
        {"tolerance": "2"},
        meanwhile=lambda: instructor.press(f"{page}/marking", "Save", points),
        refused="Points for T1: was 1, now 3.",
    )


@case("assignments.issue")
def issue(scene):
    course, instructor, page = opened(scene, issued=False)

    def issue_and_withdraw():
        course.issue()
        save_draft(course)
        withdrawing.withdraw_assignment(*of_assignment(course))

    return Click(
        instructor, page, "Issue to 3", meanwhile=issue_and_withdraw, refused="was Draft, now Withdrawn"
    )


@case("assignments.delete")
def delete(scene):
    _, instructor, page = opened(scene, issued=False)
    part = {"problem": "hollow-shaft-check", "source": "random", "count": "2"}
    return Click(
        instructor,
        page,
        "Delete draft",
        meanwhile=lambda: instructor.post(f"{page}/parts/new", part),
        refused="Problems: was",
    )


@case("assignments.withdraw")
def withdraw(scene):
    course, instructor, page = opened(scene)
    return Click(instructor, page, "Withdraw", meanwhile=lambda: save_draft(course), refused=None)


@case("assignments.restore")
def restore(scene):
    course, instructor, page = opened(scene)
    save_draft(course)
    withdrawing.withdraw_assignment(*of_assignment(course))
    renamed = assignments.AssignmentSettings("Do not issue")
    return Click(
        instructor,
        page,
        "Give it back",
        meanwhile=lambda: assignments.update_assignment(*of_assignment(course), renamed),
        refused="Title: was Homework, now Do not issue.",
    )


@case("assignments.release")
def to_everyone(scene):
    course, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/release",
        "Release solutions",
        meanwhile=lambda: give_retake(*of_assignment(course), Whom(course.students[0].id)),
        refused="Retake for Sam Sample: was none, now Variant 3.",
    )


@case("assignments.release")
def to_the_finished(scene):
    course, instructor, page = opened(scene)
    change_assignment(course, due_at=now() - timedelta(days=1))
    later = now() + timedelta(days=1)
    allowances.grant(*of_assignment(course), Whom(group_name="B"), later)
    return Click(
        instructor,
        f"{page}/release",
        "Release to those",
        meanwhile=lambda: allowances.grant(*of_assignment(course), Whom(course.students[0].id), later),
        refused="More time or attempts for Sam Sample: was none",
    )


@case("assignments.make_handouts")
def handouts(scene):
    people = "".join(f"{number},Sample Student {number}\n" for number in range(100, 161))
    course, instructor, page = opened(scene, roster=f"id,name\n{people}".encode())

    def late_student():
        course.enrol(b"id,name\n999,Late Sample\n")
        issuing.issue(*of_assignment(course))

    return Click(
        instructor, f"{page}/handouts.pdf", "Make the handouts", meanwhile=late_student, refused=None
    )


@case("allowances.grant")
def extra_attempts(scene):
    course, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/extensions/new?whom=group:B&extra_attempts=2",
        "Grant",
        meanwhile=lambda: allowances.grant(*of_assignment(course), Whom(group_name="B"), None, 2),
        refused="Attempts: 5, now No deadline. Attempts: 7.",
    )


@case("allowances.revoke")
def revoke(scene):
    course, instructor, page = opened(scene)
    allowances.grant(*of_assignment(course), Whom(group_name="B"), None, 2)
    address = instructor.get(f"{page}/extensions").link("Revoke")
    return Click(
        instructor,
        address,
        "Revoke",
        meanwhile=lambda: instructor.press(address, "Revoke"),
        refused="has been removed",
    )


@case("allowances.retake")
def retake(scene):
    course, instructor, page = opened(scene)

    def retake_with_a_draft():
        give_retake(*of_assignment(course), Whom(group_name="B"))
        save_draft(course, 2)

    address = f"{page}/retakes?retake_whom=group:B"
    return Click(
        instructor, address, "Give a fresh", meanwhile=retake_with_a_draft, refused="Has a draft that is not"
    )


@case("allowances.take_back")
def take_back(scene):
    course, instructor, page = opened(scene)
    give_retake(*of_assignment(course), Whom(group_name="B"))
    return Click(
        instructor,
        f"{page}/extensions",
        "Take back",
        meanwhile=lambda: save_draft(course, 2),
        refused="Unsent draft: was no, now yes.",
    )
