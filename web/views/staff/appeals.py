"""Students' queries, as staff answer them."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.answering import appeals
from gradebook.records.results import review_work
from gradebook.records.student_problem import StudentProblem, key_of
from gradebook.reports.documents import attempt_rows
from sheets.feedback import AnswerRow
from sheets.translation import _
from web.forms.replies import ReplyForm
from web.service import database
from web.sessions import as_staff, member_of

blueprint = Blueprint("queries", __name__)


@blueprint.app_template_global()
def queries_on(work: StudentProblem) -> list[appeals.Query]:
    return appeals.queries_on(database(), work)


@blueprint.app_template_global()
def queried_rows(query: appeals.Query) -> list[AnswerRow]:
    """For staff: the queried step beside its key."""
    if query.step is None:
        return []
    rows = attempt_rows(query.work, query.attempt, key_of(query.work, query.attempt))
    return [row for row in rows if row.step.id == query.step.id]


@blueprint.app_template_global()
def blank_reply(query: appeals.Query) -> ReplyForm:
    return ReplyForm(lambda: query)


@blueprint.get("/courses/<id:course_id>/queries")
def index(course_id: int) -> ResponseReturnValue:
    return render_template(
        "queries/index.html",
        member=member_of(course_id),
        queries=appeals.open_queries(*as_staff(course_id)),
    )


@blueprint.post("/review/<id:work_id>/queries/<id:query_id>")
def reply(work_id: int, query_id: int) -> ResponseReturnValue:

    def read() -> appeals.Query:
        for query in queries_on(review_work(*as_staff(work_id))):
            if query.stored.id == query_id:
                return query
        raise NotFound

    form = ReplyForm(read)
    course_id = form.subject.work.assignment.course_id

    def save() -> ResponseReturnValue:
        appeals.reply(*as_staff(work_id), query_id, form.reply.value)
        flash(_("The student can now read your reply."))
        if form.from_list.value:
            return redirect(url_for(".index", course_id=course_id), 303)
        return redirect(url_for("review.work", work_id=work_id), 303)

    return form.submit(save) or form.page("queries/refused.html", member=member_of(course_id))
