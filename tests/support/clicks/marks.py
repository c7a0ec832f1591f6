"""A student's sheet: marks by hand, grants, replies, paper and unsent drafts."""

from datetime import timedelta

from sqlalchemy import update

from gradebook.answering import appeals
from gradebook.marking import by_hand, granting
from gradebook.marking.marking_jobs import mark_submission
from gradebook.records.scores import rescore_submissions
from gradebook.records.student_problem import MAX_RETRIES
from gradebook.tables import Counted, MarkingJob, now
from tests.support.clicks import Click, case
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.grading import INVENTED, allow_drawing, change_terms, leave_draft

PAPER = {**ONE_SLIP, "handed-in": "2020-03-02T10:15"}


class Sheet:
    """The first student's, as the TA has it open."""

    def __init__(self, scene, *answers):
        self.course = course = scene.course()
        change_terms(course, counted=Counted.LAST)
        for each in answers:
            course.submit(each)
        self.ta, self.page = scene.staff(course.ta), f"/review/{course.work().id}"
        self.as_colleague = (*course.as_instructor, course.work().id)

    def click(self, button, typed=None, within="main", at="", **options):
        return Click(self.ta, self.page + at, button, typed or {}, within, **options)


@case("marks_by_hand.step")
def step(scene):
    sheet = Sheet(scene, ONE_SLIP)
    return sheet.click(
        "Save the mark",
        {"step": "phi4", "step-points": "1", "step-reason": "Right method"},
        "#mark-step",
        meanwhile=lambda: by_hand.mark_step(*sheet.as_colleague, 1, "phi4", 0.5, "Half"),
        refused="Step phi4: was none, now 0.5 (Half).",
    )


@case("marks_by_hand.step")
def step_taken_back(scene):
    sheet = Sheet(scene, ONE_SLIP)
    by_hand.mark_step(*sheet.as_colleague, 1, "phi4", 0.5, "Half")
    return sheet.click(
        "Take back",
        meanwhile=lambda: by_hand.mark_step(*sheet.as_colleague, 1, "phi4", 1, "Whole"),
        refused="Step phi4: was 0.5 (Half), now 1 (Whole).",
    )


@case("marks_by_hand.drawing")
def drawing(scene):
    sheet = Sheet(scene, ONE_SLIP)
    allow_drawing(sheet.course, 4)
    return sheet.click(
        "Save the mark",
        {"drawing-points": "1"},
        "#mark-drawing",
        meanwhile=lambda: by_hand.mark_drawing(*sheet.as_colleague, 3, ""),
        refused="Points, out of 4: was none, now 3.",
    )


@case("marks_by_hand.drawing")
def drawing_taken_back(scene):
    sheet = Sheet(scene, ONE_SLIP)
    allow_drawing(sheet.course, 4)
    by_hand.mark_drawing(*sheet.as_colleague, 1, "")
    return sheet.click(
        "Take back",
        meanwhile=lambda: by_hand.mark_drawing(*sheet.as_colleague, 3, ""),
        refused="Hand-drawn work: was 1, now 3.",
    )


@case("marks_by_hand.total")
def total(scene):
    sheet = Sheet(scene, ONE_SLIP)
    return sheet.click(
        "Save the mark",
        {"total-points": "19.5", "total-reason": "Oral defence"},
        "#set-total",
        meanwhile=lambda: sheet.course.submit(RIGHT),
        refused="Points without a total by hand: was 19, now 20.",
    )


@case("marks_by_hand.total")
def total_taken_back(scene):
    sheet = Sheet(scene, ONE_SLIP)
    by_hand.set_total(*sheet.as_colleague, 0, "Copied")
    return sheet.click(
        "Take back",
        meanwhile=lambda: by_hand.set_total(*sheet.as_colleague, 12, "Defended"),
        refused="Total by hand: was 0 (Copied), now 12 (Defended).",
    )


@case("review.grant")
def grant(scene):
    sheet = Sheet(scene, INVENTED)
    return sheet.click(
        "Grant the follow-through",
        meanwhile=lambda: by_hand.mark_step(*sheet.as_colleague, 1, "d_min", 0, "Copied"),
        refused="Follow-through withheld: was T_max, d_min, d_strength, now T_max, d_strength.",
    )


@case("marks_by_hand.take_back_grant")
def grant_taken_back(scene):
    sheet = Sheet(scene, INVENTED)
    granting.grant_follow_through(*sheet.as_colleague, 1)
    return sheet.click(
        "Take back",
        meanwhile=lambda: granting.take_back_grant(*sheet.as_colleague, 1),
        refused="Follow-through: was granted, now none.",
    )


@case("marks_by_hand.settle")
def settle(scene):
    sheet = Sheet(scene, ONE_SLIP)
    by_hand.mark_step(*sheet.as_colleague, 1, "phi4", 0.5, "Half")
    sheet.course.submit({**ONE_SLIP, "phi4": "0.888"})
    return sheet.click(
        "Give the same mark",
        meanwhile=lambda: by_hand.leave_automatic(*sheet.as_colleague, 2, "phi4"),
        refused="Mark by hand to review: was 0.5 (Half), now none.",
    )


@case("review.retry")
def retry(scene):
    sheet = Sheet(scene)
    id = sheet.course.submit(ONE_SLIP, marked=False).submission_id
    with scene.database.writing() as session:
        session.execute(update(MarkingJob).filter_by(submission_id=id).values(retries=MAX_RETRIES))
        rescore_submissions(session, [id])
    return sheet.click(
        "Mark again", meanwhile=lambda: mark_submission(scene.database, id), refused="marked meanwhile"
    )


@case("queries.reply")
def reply(scene):
    sheet = Sheet(scene, ONE_SLIP)
    work = sheet.course.work()
    appeals.ask(scene.database, work.student.id, work.id, 1, "phi4", "Why?")
    (query,) = appeals.queries_on(scene.database, work)
    return sheet.click(
        "Send reply",
        {"reply": "See the sum."},
        meanwhile=lambda: appeals.reply(*sheet.as_colleague, query.stored.id, "See the sign."),
        refused="answered already",
    )


@case("unsent.accept")
def accept(scene):
    sheet = Sheet(scene)
    leave_draft(sheet.course, ONE_SLIP, now() - timedelta(days=1))
    return Click(
        scene.staff(sheet.course.instructor),
        f"/assignments/{sheet.course.assignment.id}/drafts",
        "Accept all",
        meanwhile=lambda: sheet.ta.press(f"{sheet.page}/paper", "Enter the answers", PAPER | RIGHT),
        refused="as attempt 1, now Sam Sample",
    )


@case("paper.enter_sheet")
def paper(scene):
    sheet = Sheet(scene)
    return sheet.click(
        "Enter the answers",
        PAPER,
        at="/paper",
        meanwhile=lambda: sheet.course.submit(RIGHT),
        refused="Attempts: was none, now 1.",
    )


@case("paper.choose_reading")
def reading(scene):
    sheet = Sheet(scene)
    page = sheet.ta.press(f"{sheet.page}/paper", "Enter the answers", PAPER | {"T1": "1,100"})
    return Click(
        sheet.ta,
        page,
        page.html.select_one("button.reading").text,
        meanwhile=lambda: sheet.course.submit(RIGHT),
        refused="Attempts: was none, now 1.",
    )


@case("paper.preview")
def preview(scene):
    sheet = Sheet(scene)
    return sheet.click(
        "Enter the answers",
        PAPER,
        at="/paper",
        script=f"{sheet.page}/paper/preview",
        meanwhile=lambda: sheet.course.submit(RIGHT),
        refused=None,
    )


@case("paper.withdraw")
def withdraw(scene):
    sheet = Sheet(scene)
    sheet.ta.press(f"{sheet.page}/paper", "Enter the answers", PAPER)
    mark_submission(scene.database, sheet.course.work().attempts[0].submission_id)
    return sheet.click(
        "Withdraw the attempt",
        {"withdrawal-reason": "Another student's"},
        meanwhile=lambda: by_hand.mark_step(*sheet.as_colleague, 1, "phi4", 1, "Right method"),
        refused="Attempt 1: was 19 of 20 points (95%), now 20 of 20 points (100%).",
    )
