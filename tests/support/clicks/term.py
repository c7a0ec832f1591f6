"""The gradebook, groups, acceptance, the marking desk and timed tests."""

from functools import partial

from gradebook.acceptance.defences import give_defence
from gradebook.grades.columns import add_column, enter_points, update_column
from gradebook.grades.excusals import set_excused
from gradebook.grades.scheme import Weighting, set_scheme
from gradebook.grades.totals import Grading
from gradebook.marking.desk import claim_next
from gradebook.marking.rubrics import set_rubric
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.groups import limit_colleague, set_groups
from gradebook.teaching.parts import set_worths
from gradebook.timed.sitting import finish_test
from tests.support.clicks import Click, case
from tests.support.term import Homework, hours, timed_test
from web.downloads import LARGEST_CLASS_AT_ONCE


def with_a_column(scene):
    course = scene.course()
    column_id = add_column(*course.as_instructor, course.id, "Exam", 40)
    return (
        course,
        column_id,
        lambda points: enter_points(*course.as_instructor, column_id, {course.students[0].id: points}),
    )


@case("scheme.edit")
def weights(scene):
    course = scene.course()
    key = f"a{course.assignment.id}"
    return Click(
        scene.staff(course.instructor),
        f"/courses/{course.id}/gradebook/scheme",
        "Save",
        {f"weight-{key}": "3"},
        meanwhile=lambda: set_scheme(*course.as_instructor, course.id, Grading(), {key: Weighting(2)}),
        refused="Homework: Relative weight: was 1, now 2.",
    )


@case("scheme.add_column")
def new_column(scene):
    course = scene.course()
    return Click(
        scene.staff(course.instructor),
        f"/courses/{course.id}/gradebook/columns/new",
        "Save",
        {"title": "Exam"},
        meanwhile=lambda: add_column(*course.as_instructor, course.id, "Lab", 5),
        refused=None,
    )


@case("scheme.edit_column")
def column_settings(scene):
    course, column_id, _ = with_a_column(scene)
    return Click(
        scene.staff(course.instructor),
        f"/columns/{column_id}/settings",
        "Save",
        {"title": "Final exam"},
        meanwhile=lambda: update_column(*course.as_instructor, column_id, "Exam", 50, True),
        refused="Out of: was 40, now 50.",
    )


@case("scheme.delete_column")
def column_deleted(scene):
    course, column_id, enter = with_a_column(scene)
    return Click(
        scene.staff(course.instructor),
        f"/columns/{column_id}/settings",
        "Delete the column",
        meanwhile=lambda: enter(30),
        refused="This column has points in it.",
    )


@case("columns.enter")
def typed_points(scene):
    course, column_id, enter = with_a_column(scene)
    return Click(
        scene.staff(course.ta),
        f"/columns/{column_id}",
        "Save",
        {f"points-{course.students[0].id}": "12"},
        meanwhile=lambda: enter(30),
        refused="Sam Sample: was none, now 30.",
    )


@case("columns.upload")
def uploaded_points(scene):
    course, column_id, enter = with_a_column(scene)
    ta = scene.staff(course.ta)
    preview = ta.press(f"/columns/{column_id}/upload", "Continue", {"pasted": "id,points\n007,25"})
    return Click(
        ta,
        preview,
        "Save the points",
        meanwhile=lambda: enter(30),
        refused="Something has changed since the preview.",
    )


@case("grades.excuse")
def excused(scene):
    course, column_id, _ = with_a_column(scene)
    student_id = course.students[0].id
    return Click(
        scene.staff(course.instructor),
        f"/courses/{course.id}/gradebook/students/{student_id}",
        "Save",
        {"excused": f"a{course.assignment.id}"},
        meanwhile=lambda: set_excused(*course.as_instructor, student_id, [f"c{column_id}"]),
        refused="Excused: was none, now Exam.",
    )


@case("course_lms.fill")
def many_columns(scene):
    course, _, enter = with_a_column(scene)
    ta = scene.staff(course.ta)
    enter(20)
    preview = ta.press(
        f"/courses/{course.id}/gradebook/lms", "Continue", {"file": (b"id,Exam\n007,\n", "lms.csv")}
    )
    return Click(
        ta,
        preview,
        "Download the filled file",
        meanwhile=lambda: enter(30),
        refused="The file would differ from the preview",
    )


@case("groups.of_assignment")
def assignment_groups(scene):
    course = scene.course()
    return Click(
        scene.staff(course.instructor),
        f"/assignments/{course.assignment.id}/groups",
        "Save",
        {"reach": "ticked"},
        meanwhile=lambda: set_groups(
            *course.as_instructor, course.assignment.id, None, {"A": Dates(None, hours(9))}
        ),
        refused="Group A: Deadline: was none",
    )


@case("groups.of_colleague")
def ta_groups(scene):
    course = scene.course()
    return Click(
        scene.staff(course.instructor),
        f"/courses/{course.id}/staff/{course.ta.id}/groups",
        "Save",
        {"reach": "ticked"},
        meanwhile=lambda: limit_colleague(*course.as_instructor, course.id, course.ta.id, ["A"]),
        refused="B: was yes, now no.",
    )


@case("parts.points")
def worths(scene):
    course = scene.course()
    part_id = course.work().part_id
    return Click(
        scene.staff(course.instructor),
        f"/assignments/{course.assignment.id}/points",
        "Save",
        {f"worth-{part_id}": "10"},
        meanwhile=lambda: set_worths(*course.as_instructor, course.assignment.id, {part_id: 5}),
        refused="was none, now 5.",
    )


@case("parts.move")
def order(scene):
    draft = Homework(scene.course(), problems=2, issued=False)
    return Click(
        scene.staff(draft.course.instructor),
        draft.url,
        "Move up",
        meanwhile=draft.issue,
        refused="Status: was Draft, now Issued.",
    )


def handed_in(scene):
    homework = Homework(scene.course(issued=False), needs_acceptance=True)
    homework.submit(12)
    return homework, scene.staff(homework.course.ta), f"/review/{homework.work().id}"


@case("acceptance.decide")
def accepted(scene):
    homework, ta, sheet = handed_in(scene)
    return Click(
        ta, sheet, "Accept the work", meanwhile=lambda: homework.submit(5), refused="Attempts: was 1, now 2."
    )


@case("acceptance.take_back")
def decision_taken_back(scene):
    homework, ta, sheet = handed_in(scene)
    homework.decide("to_defend")
    return Click(
        ta,
        sheet,
        "Take back the last decision",
        meanwhile=lambda: homework.decide("accepted"),
        refused="now Work accepted.",
    )


@case("acceptance.give")
def defence_given(scene):
    homework, ta, sheet = handed_in(scene)
    return Click(
        ta,
        sheet,
        "Give a defence",
        meanwhile=lambda: give_defence(*homework.staff, homework.work().id),
        refused="Defence: changed.",
    )


def defence_answered(homework, who, page):
    give = partial(give_defence, *homework.staff, homework.work().id)
    give()
    page = who.get(page)
    typed = {each["name"]: "1" for each in page.html.select("#answers input[type=text]")}
    return Click(who, page, "Submit answers", typed, meanwhile=give, refused="That defence has been replaced")


@case("acceptance.defence")
def defence_typed_by_staff(scene):
    homework, ta, sheet = handed_in(scene)
    return defence_answered(homework, ta, f"{sheet}/defence")


@case("own_defence.answer")
def own_defence(scene):
    homework, _, _ = handed_in(scene)
    return defence_answered(
        homework, scene.student(homework.course.students[0]), f"/work/{homework.work().id}/defence"
    )


def on_the_desk(scene):
    homework = Homework(scene.course(issued=False)).allow_drawing()
    homework.attach()
    return homework, scene.staff(homework.course.ta)


@case("desk.take_next")
def next_sheet(scene):
    homework, ta = on_the_desk(scene)
    return Click(
        ta,
        f"{homework.url}/desk",
        "Mark the next sheet",
        meanwhile=lambda: claim_next(*homework.staff, homework.id, None),
        refused="on a colleague's desk: 1.",
    )


@case("desk.sheet")
def marked_at_the_desk(scene):
    homework, ta = on_the_desk(scene)
    return Click(
        ta,
        f"/review/{homework.work().id}/desk",
        "Save, and take the next",
        meanwhile=lambda: homework.attach(shade=9),
        refused="Attached files: changed.",
    )


@case("desk.rubric")
def rubric(scene):
    homework, ta = on_the_desk(scene)
    return Click(
        ta,
        f"/parts/{homework.parts[0]}/rubric",
        "Save",
        {"fault-0": "No signs", "cost-0": "1"},
        meanwhile=lambda: set_rubric(*homework.staff, homework.parts[0], [("No units", 1)], []),
        refused="Fault 1: was none, now No units.",
    )


def sitting(scene):
    test = timed_test(scene.course(issued=False))
    return test, scene.student(test.course.students[0]), f"/work/{test.work().id}"


@case("sitting.start")
def started(scene):
    test, student, page = sitting(scene)
    return Click(student, page, "Start the test", meanwhile=test.start, refused=None)


@case("sitting.finish")
def finished(scene):
    test, student, page = sitting(scene)
    test.start()
    work = test.work()
    return Click(
        student,
        f"{page}/finish",
        "Finish the test",
        meanwhile=lambda: finish_test(test.database, work.student.id, work.id),
        refused=None,
    )


@case("supervising.index")
def extra_time(scene):
    test, _, _ = sitting(scene)
    return Click(
        scene.staff(test.course.ta),
        f"{test.url}/test",
        "Give the time",
        {"student": str(test.work().id), "minutes": "10"},
        meanwhile=test.start,
        refused=None,
    )


@case("supervising.accept")
def answers_that_came_late(scene):
    test, _, _ = sitting(scene)
    test.start()
    work = test.work()
    finish_test(test.database, work.student.id, work.id)
    test.draft(3)
    return Click(
        scene.staff(test.course.ta),
        f"{test.url}/test",
        "Submit them all the same",
        meanwhile=lambda: test.draft(20),
        refused="Answers: changed.",
    )


@case("supervising.make_papers")
def papers(scene):
    roster = "id,name\n" + "".join(
        f"{number},Sample {number}\n" for number in range(1, LARGEST_CLASS_AT_ONCE + 2)
    )
    test = timed_test(scene.course(issued=False, roster=roster.encode()))
    return Click(
        scene.staff(test.course.ta),
        f"{test.url}/papers.pdf",
        "Make the handouts",
        meanwhile=test.start,
        refused=None,
    )
