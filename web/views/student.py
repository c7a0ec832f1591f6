"""A student's pages."""

from collections.abc import Mapping, Sequence
from functools import partial

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook import students, submitting
from gradebook.access import NotFound
from gradebook.work import Work
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet
from sheets.feedback import answer_rows
from sheets.solution import worked_solution
from sheets.statement import statement_of
from sheets.translation import _, current_language
from web.downloads import feedback_download
from web.service import database, service
from web.sessions import current_student, start_session

blueprint = Blueprint("student", __name__)


@blueprint.get("/s/<token>")
def enter(token: str) -> ResponseReturnValue:
    start_session(students.student_by_link(database(), token))
    return redirect(url_for(".landing"))


@blueprint.get("/work/next")
def landing() -> ResponseReturnValue:
    """Straight to the form when there is only one thing to do."""
    everything = submitting.own_work(database(), current_student().id)
    candidates = [each for each in everything if each.is_open] or everything
    return redirect(url_for(".work", work_id=candidates[0].id) if len(candidates) == 1 else url_for(".home"))


@blueprint.get("/work")
def home() -> ResponseReturnValue:
    everything = submitting.own_work(database(), current_student().id)
    return render_template(
        "student/home.html", all_work=sorted(everything, key=lambda each: -each.assignment.id)
    )


def _own(work_id: int) -> Work:
    return submitting.open_work(database(), current_student().id, work_id)


@blueprint.get("/work/<id:work_id>")
def work(work_id: int) -> ResponseReturnValue:
    shown = _own(work_id)
    return _form(shown, shown.attempts[-1].typed if shown.attempts else {}, (), {})


@blueprint.post("/work/<id:work_id>")
def submit(work_id: int) -> ResponseReturnValue:
    try:
        receipt = submitting.submit(
            database(), current_student().id, work_id, request.form, current_language()
        )
    except submitting.UnreadableAnswers as refusal:
        return _form(_own(work_id), request.form, refusal.messages, refusal.causes), 422
    except Refusal as refusal:
        return form_again(work_id, refusal.messages), 422
    response = redirect(url_for(".attempt", work_id=work_id, number=receipt.attempt), 303)
    if receipt.is_repeat:
        flash(_("These answers were already received, so no attempt was used."))
    else:
        # After the receipt has left, so that a slow broker cannot delay it.
        response.call_on_close(partial(service().wake_worker, receipt.submission_id))
    return response


def form_again(work_id: int, faults: Sequence[Message]) -> str:
    return _form(_own(work_id), request.form, faults, {})


def _form(
    shown: Work, typed: Mapping[str, str], faults: Sequence[Message], causes: Mapping[str, Message]
) -> str:
    last = shown.attempts[-1] if shown.attempts else None
    verdicts = {}
    if last and last.marks:
        verdicts = {
            id: step.verdict
            for id, step in last.marks.steps.items()
            if typed.get(id) and typed[id] == last.typed[id]
        }
    return render_template(
        "student/work.html",
        work=shown,
        statement=statement_of(shown.variant),
        typed=typed,
        read=read_sheet(shown.variant.layout, typed, current_language()),
        verdicts=verdicts,
        faults=faults,
        causes=causes,
    )


@blueprint.get("/work/<id:work_id>/attempts/<id:number>")
def attempt(work_id: int, number: int) -> ResponseReturnValue:
    return _attempt_page("student/attempt.html", work_id, number)


@blueprint.get("/work/<id:work_id>/attempts/<id:number>/marks")
def marks(work_id: int, number: int) -> ResponseReturnValue:
    """The part of the receipt that the page fetches until the marks are in."""
    return _attempt_page("student/marks.html", work_id, number)


def _attempt_page(template: str, work_id: int, number: int) -> str:
    shown = _own(work_id)
    sent = shown.attempt(number)
    rows = answer_rows(
        shown.variant, sent.typed, sent.language, sent.marks, submitting.released_key(shown, sent)
    )
    return render_template(template, work=shown, attempt=sent, rows=rows)


@blueprint.get("/work/<id:work_id>/attempts/<id:number>/feedback.pdf")
def feedback(work_id: int, number: int) -> ResponseReturnValue:
    shown = _own(work_id)
    sent = shown.attempt(number)
    return feedback_download(shown, sent, submitting.released_key(shown, sent))


@blueprint.get("/work/<id:work_id>/solution")
def solution(work_id: int) -> ResponseReturnValue:
    shown = _own(work_id)
    key = submitting.released_key(shown, shown.counted)
    if key is None:
        raise NotFound
    return render_template(
        "student/solution.html",
        work=shown,
        statement=statement_of(shown.variant),
        solution=worked_solution(key),
    )
