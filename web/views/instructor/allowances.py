"""Extensions, extra attempts and retakes."""

from collections.abc import Callable

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.people import courses, students
from gradebook.records import results
from gradebook.tables import Assignment
from gradebook.teaching import allowances, assignments, retakes
from gradebook.teaching.allowances import Whom
from grader.messages import Message, Refusal
from sheets.translation import _, ngettext
from web.forms import field, flash_all, local_time
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("allowances", __name__)


@blueprint.get("/assignments/<id:assignment_id>/extensions")
def index(assignment_id: int) -> ResponseReturnValue:
    return _page(assignment_id)


def _page(assignment_id: int, refusal: Refusal | None = None) -> str:
    reader = (database(), current_account().id, assignment_id)
    assignment = assignments.open_assignment(*reader, instructor=True)
    enrolled = students.students_of(database(), current_account().id, assignment.course_id)
    groups = sorted({student.group_name for student in enrolled} - {""})
    return render_template(
        "term/allowances.html",
        member=courses.open_course(database(), current_account().id, assignment.course_id),
        assignment=assignment,
        whom={"": _("Choose…")}
        | {f"group:{name}": _("Group {group}", group=name) for name in groups}
        | {
            f"student:{each.id}": f"{each.name} · {each.code}"
            for each in sorted(enrolled, key=lambda each: each.name.casefold())
        },
        parts=retakes.parts_to_retake(*reader),
        allowances=allowances.allowances_of(*reader),
        retakes=[(work, retakes.can_take_back(work)) for work in retakes.retakes_of(*reader)],
        max_attempts=assignments.MAX_ATTEMPTS,
        faults=refusal.messages if refusal else (),
    )


def _whom(name: str) -> Whom:
    kind, _, value = field(name).partition(":")
    if kind == "student" and value.isascii() and value.isdigit() and len(value) < 10:
        return Whom(student_id=int(value))
    return Whom(group_name=value if kind == "group" else None)


def _give(assignment_id: int, action: Callable[[Assignment], None]) -> ResponseReturnValue:
    try:
        action(assignments.open_assignment(database(), current_account().id, assignment_id, instructor=True))
    except Refusal as refusal:
        return _page(assignment_id, refusal), 422
    return redirect(url_for(".index", assignment_id=assignment_id))


@blueprint.post("/assignments/<id:assignment_id>/extensions")
def grant(assignment_id: int) -> ResponseReturnValue:
    def action(assignment: Assignment) -> None:
        due_at = local_time("due_at", Message("New deadline"), assignment.course.time_zone)
        extra = request.form.get("extra_attempts", -1, type=int) if field("extra_attempts").strip() else 0
        closed = allowances.grant(
            database(), current_account().id, assignment_id, _whom("whom"), due_at, extra
        )
        flash(_("It is granted."))
        if closed:
            warning = ngettext(
                "{count} student has seen their solution, so cannot submit to that variant. Give a retake instead.",
                "{count} students have seen their solutions, so cannot submit to those variants. Give a retake instead.",
                closed,
            )
            flash(warning, "warning")

    return _give(assignment_id, action)


@blueprint.post("/extensions/<id:allowance_id>/revoke")
def revoke(allowance_id: int) -> ResponseReturnValue:
    assignment_id = allowances.revoke(database(), current_account().id, allowance_id)
    flash(_("It is revoked."))
    return redirect(url_for(".index", assignment_id=assignment_id))


@blueprint.post("/assignments/<id:assignment_id>/retakes")
def retake(assignment_id: int) -> ResponseReturnValue:
    def action(assignment: Assignment) -> None:
        given = retakes.give_retake(
            database(),
            current_account().id,
            assignment_id,
            _whom("retake_whom"),
            request.form.get("part", type=int),
            local_time("retake_due_at", Message("Deadline of the retake"), assignment.course.time_zone),
        )
        flash(
            ngettext(
                "{count} student has a fresh variant.",
                "{count} students have a fresh variant.",
                given.students,
            )
        )
        if given.drawn:
            flash(
                _(
                    "The table had too few unseen variants. Drawn at random and added to it: {count}.",
                    count=given.drawn,
                )
            )
        if given.exposed:
            flash(
                _("Variants whose solution another student has seen: {count}.", count=given.exposed),
                "warning",
            )

    return _give(assignment_id, action)


@blueprint.post("/retakes/<id:work_id>/take-back")
def take_back(work_id: int) -> ResponseReturnValue:
    assignment = results.review_work(database(), current_account().id, work_id).assignment
    try:
        retakes.take_back_retake(database(), current_account().id, work_id)
        flash(_("The retake is taken back."))
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
    return redirect(url_for(".index", assignment_id=assignment.id))
