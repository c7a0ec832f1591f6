"""The marking desk: a student's pictures beside their key."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering.attachments import attachments_of
from gradebook.marking import desk
from gradebook.marking.by_hand import mark_drawing
from gradebook.marking.rubrics import rubric_of, save_comment, set_rubric
from gradebook.records.results import review_work
from gradebook.records.selection import class_summary
from gradebook.records.standing import State
from gradebook.records.student_problem import key_of
from gradebook.reports.documents import as_marked, attempt_rows
from gradebook.teaching.assignments import open_assignment
from grader.messages import Refusal
from sheets.figures.drawing import solution_drawings
from sheets.statement import statement_of
from sheets.translation import _
from web.addresses import whole_argument
from web.class_view import asked_group, group_choices
from web.forms import flash_all
from web.forms.base import NewForm
from web.forms.desk import DeskForm, DeskSheet, RubricForm
from web.service import database
from web.sessions import as_staff, member_of

blueprint = Blueprint("desk", __name__)


@blueprint.get("/assignments/<id:assignment_id>/desk")
def index(assignment_id: int) -> ResponseReturnValue:
    summary = class_summary(*as_staff(assignment_id))
    return render_template(
        "desk/index.html",
        member=summary.member,
        assignment=summary.assignment,
        parts=[part for part in summary.parts if part.drawing_points],
        groups=group_choices(summary.tally.groups),
        queue=desk.queue_of(*as_staff(assignment_id), asked_group()),
        unmarked=summary.tally.of(asked_group()).states[State.DRAWING],
    )


@blueprint.post("/assignments/<id:assignment_id>/desk/next")
def take_next(assignment_id: int) -> ResponseReturnValue:
    open_assignment(*as_staff(assignment_id))
    back = url_for(".index", assignment_id=assignment_id, group=request.args.get("group"))
    return NewForm().press(lambda: _to_the_next(assignment_id, whole_argument("after")), back)


def _to_the_next(assignment_id: int, after: int | None) -> ResponseReturnValue:
    work_id, group = (
        desk.claim_next(*as_staff(assignment_id), asked_group(), after),
        request.args.get("group"),
    )
    if work_id is None:
        return redirect(url_for(".index", assignment_id=assignment_id, group=group), 303)
    return redirect(url_for(".sheet", work_id=work_id, group=group, last=after), 303)


def _read(work_id: int) -> DeskSheet:
    work = review_work(*as_staff(work_id))
    return DeskSheet(work, rubric_of(*as_staff(work.part_id)), attachments_of(database(), work))


@blueprint.route("/review/<id:work_id>/desk", methods=["GET", "POST"])
def sheet(work_id: int) -> ResponseReturnValue:
    form = DeskForm(lambda: _read(work_id))
    assignment = form.subject.work.assignment

    def save() -> ResponseReturnValue:
        mark_drawing(*as_staff(work_id), *form.mark)
        flash(
            _(
                "Saved for {name}: {points} of {out_of}.",
                name=form.subject.work.student.name,
                points=float(form.mark[0]),
                out_of=form.subject.work.drawing_points,
            )
        )
        try:
            if form.keeps_comment.value:
                save_comment(*as_staff(assignment.course_id), form.comment.value)
        except Refusal as refusal:
            flash_all(refusal.messages, "warning")
        return _to_the_next(assignment.id, work_id)

    return form.submit(save) or _sheet_page(form)


def _sheet_page(form: DeskForm) -> ResponseReturnValue:
    work = form.subject.work
    attempt = work.counted or work.latest
    shown = as_marked(work, attempt)
    key = key_of(shown, attempt)
    rows = attempt_rows(shown, attempt, key)
    return form.page(
        "desk/sheet.html",
        member=member_of(work.assignment.course_id),
        work=shown,
        files=form.subject.files,
        rubric=form.subject.rubric,
        statement=statement_of(shown.variant),
        drawings=solution_drawings(key),
        rows=rows,
        queue=desk.queue_of(*as_staff(work.assignment.id), asked_group()),
        last=whole_argument("last"),
        other_marker=desk.other_marker(*as_staff(work)),
    )


@blueprint.route("/parts/<id:part_id>/rubric", methods=["GET", "POST"])
def rubric(part_id: int) -> ResponseReturnValue:
    form = RubricForm(lambda: rubric_of(*as_staff(part_id)))
    part, back = form.subject.part, whole_argument("sheet")

    def save() -> ResponseReturnValue:
        set_rubric(*as_staff(part_id), *form.wanted)
        flash(_("Saved."))
        if back:
            return redirect(url_for(".sheet", work_id=back, group=request.args.get("group")))
        return redirect(url_for(".index", assignment_id=part.assignment_id))

    return form.submit(save) or form.page(
        "desk/rubric.html", member=member_of(part.assignment.course_id), assignment=part.assignment, part=part
    )
