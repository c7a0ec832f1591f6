"""A student's pages."""

from collections.abc import Mapping, Sequence

from flask import (
    Blueprint,
    Response,
    flash,
    get_flashed_messages,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import generate_csrf

from gradebook.acceptance.defences import waiting_defences
from gradebook.access import NotFound
from gradebook.answering import appeals, attachments, drafts, held, submitting
from gradebook.answering.disclosure import released_key
from gradebook.answering.practice import offers_practice
from gradebook.grades.reading import own_term
from gradebook.people import students
from gradebook.records.student_problem import Status, StudentProblem
from gradebook.reports.documents import attempt_rows
from gradebook.tables import Draft, now
from gradebook.timed.sitting import is_running, why_not_startable
from grader.messages import Message, Refusal
from sheets.figures.svg import as_svg
from sheets.solution import own_diagrams, worked_solution
from sheets.statement import statement_of
from sheets.translation import _, current_language, translate
from web.downloads import feedback_download
from web.first_tries import arrived_at, first_tried_at, received_at
from web.forms import field, flash_all
from web.forms.answers import answer_form, preview_of, side_by_side, with_chosen_reading
from web.forms.drafts import draft_state, posted_edit, posted_language, saved_text
from web.hooks.once import repeatable
from web.service import database, service
from web.sessions import current_student, start_session
from web.student_home import due_next, listed_assignments, shown_terms, to_come

blueprint = Blueprint("student", __name__)
blueprint.add_app_template_filter(shown_terms)
blueprint.add_app_template_global(
    lambda work: submitting.problems_beside(database(), work), "problems_beside"
)
blueprint.add_app_template_global(
    lambda: waiting_defences(database(), current_student().id), "waiting_defences"
)


@blueprint.get("/s/<token>")
def enter(token: str) -> ResponseReturnValue:
    start_session(student := students.student_by_link(database(), token))
    return _to_the_next_thing(student.id)


@blueprint.get("/work/next")
def landing() -> ResponseReturnValue:
    return _to_the_next_thing(current_student().id)


def _to_the_next_thing(student_id: int) -> ResponseReturnValue:
    """Straight to the form when there is only one thing to do."""
    everything = submitting.own_work(database(), student_id)
    for work_id in waiting_defences(database(), student_id):
        if any(each.id == work_id for each in everything):
            return redirect(url_for("own_defence.answer", work_id=work_id))
    tests = [each for each in everything if is_running(each)]
    to_start = {
        each.assignment.id: each
        for each in everything[::-1]
        if each.terms.awaits_start and not why_not_startable(each, now())
    }
    candidates = (
        tests[:1] or [*to_start.values(), *(each for each in everything if each.is_open)] or everything
    )
    return redirect(url_for(".work", work_id=candidates[0].id) if len(candidates) == 1 else url_for(".home"))


@blueprint.get("/work")
def home() -> ResponseReturnValue:
    everything = submitting.own_work(database(), current_student().id)
    coming = to_come(everything)
    shown = [each for each in everything if all(each.assignment.id != x.assignment.id for x in coming)]
    saved = {each.id: drafts.own_saved(database(), each) for each in shown}
    answered = appeals.all_answered(database(), current_student().id)
    term, defended = (
        own_term(database(), current_student(), everything),
        waiting_defences(database(), current_student().id),
    )
    return render_template(
        "student/home.html",
        assignments=listed_assignments(shown, saved, answered, term),
        coming=coming,
        term=term,
        due_next=due_next(everything),
        defences=[each for each in everything if each.id in defended],
    )


def own(work_id: int) -> StudentProblem:
    return submitting.open_work(database(), current_student().id, work_id)


@blueprint.get("/work/<id:work_id>")
def work(work_id: int) -> ResponseReturnValue:
    return _form(own(work_id), None, ())


@blueprint.post("/work/<id:work_id>")
@repeatable
def submit(work_id: int) -> ResponseReturnValue:
    try:
        receipt = submitting.submit(
            database(),
            current_student().id,
            work_id,
            request.form,
            posted_language(),
            posted_edit(),
            arrived_at(),
            first_tried_at(),
        )
    except held.AnswersHeld:
        return redirect(url_for(".question", work_id=work_id), 303)
    except Refusal as refusal:
        return form_again(work_id, refusal.messages), 422
    response = redirect(url_for(".attempt", work_id=work_id, number=receipt.attempt), 303)
    get_flashed_messages()  # those of a first click, whose page was never shown
    if request.form.get("attached-file"):
        flash(_("The file that you chose was not attached. Choose it again and press “Attach”."), "warning")
    if not receipt.is_repeat:
        service().wake_worker(receipt.submission_id)
    elif not posted_edit().came_before(receipt.attempt):  # or it is the second click of the one that used it
        flash(_("These answers were already received, so no attempt was used."))
    return response


@blueprint.get("/work/<id:work_id>/question")
def question(work_id: int) -> ResponseReturnValue:
    """Which answers are meant, after Submit on a page that had missed others."""
    shown = own(work_id)
    saved = drafts.own_saved(database(), shown)
    asked = held.question_on(shown, saved)
    if asked is None:
        return redirect(url_for(".work", work_id=work_id))
    return render_template(
        "student/question.html",
        work=shown,
        question=asked,
        rows=side_by_side(
            shown.variant, [each.typed for each in (asked.held, asked.draft, asked.attempt) if each]
        ),
        draft=draft_state(shown, saved.draft, None),
    )


@blueprint.post("/work/<id:work_id>/question/discard")
@repeatable
def discard(work_id: int) -> ResponseReturnValue:
    try:
        held.discard_held(database(), current_student().id, work_id, request.args.get("stamp", ""))
    except Refusal as refusal:
        flash_all(refusal.messages, "fault")
    return redirect(url_for(".work", work_id=work_id), 303)


@blueprint.get("/work/<id:work_id>/draft")
def draft_token(work_id: int) -> ResponseReturnValue:
    """Lets a form that has stayed open carry on after the student has signed in again."""
    own(work_id)
    return {"csrf_token": generate_csrf()}


@blueprint.post("/work/<id:work_id>/draft")
@repeatable
def save_draft(work_id: int) -> ResponseReturnValue:
    """For the button, and for the script that saves as the student types."""
    is_script = request.accept_mimetypes.best == "application/json"
    try:
        draft = save_posted_draft(work_id)
    except drafts.NewerDraft:
        return ({}, 409) if is_script else (form_again(work_id, ()), 409)
    except Refusal as refusal:
        if is_script:
            return {"text": translate(refusal.messages[0])}, 422
        return form_again(work_id, refusal.messages), 422
    if is_script:
        return {"stamp": draft.stamp, "text": saved_text(draft, current_student().course.time_zone)}
    return redirect(url_for(".work", work_id=work_id, _anchor="draft"), 303)


def save_posted_draft(work_id: int) -> Draft:
    return drafts.save_draft(
        database(),
        current_student().id,
        work_id,
        request.form,
        current_language(),
        posted_edit(),
        received_at(),
    )


@blueprint.post("/work/<id:work_id>/reading")
@repeatable
def choose_reading(work_id: int) -> ResponseReturnValue:
    """Shows the form with the answers that are posted, as after a tap on one reading of a number without JavaScript."""
    note = Message("Nothing is submitted yet. Check your answers, then submit them.")
    return _form(own(work_id), with_chosen_reading(request.form), [note])


@blueprint.post("/work/<id:work_id>/preview")
@repeatable
def preview(work_id: int) -> ResponseReturnValue:
    """How the answers are read, and the diagrams that they make. It changes nothing, and never sees the key."""
    shown = own(work_id)
    if shown.is_early:
        raise NotFound
    return preview_of(shown.variant, request.form)


def form_again(work_id: int, faults: Sequence[Message]) -> str:
    return _form(own(work_id), request.form, faults)


def page_with_file_faults(work_id: int, faults: Sequence[Message]) -> str:
    """The page that a file was sent from."""
    shown = own(work_id)
    if number := request.form.get("receipt-number", type=int):
        return _receipt(shown, number, file_faults=faults)
    return _form(shown, request.form if "draft-seen" in request.form else None, (), faults)


def files_of(shown: StudentProblem) -> dict[str, object]:
    return {
        "files": attachments.attachments_of(database(), shown),
        "takes_files": attachments.why_no_files(shown) is None,
    }


def _form(
    shown: StudentProblem,
    posted: Mapping[str, str] | None,
    faults: Sequence[Message],
    file_faults: Sequence[Message] = (),
) -> str:
    if shown.is_early:
        return render_template("student/early.html", work=shown)
    last = shown.latest
    saved = drafts.own_saved(database(), shown)
    draft = saved.draft
    typed = drafts.answers_to_continue(shown, draft) if posted is None else posted
    return render_template(
        "student/work.html",
        work=shown,
        statement=statement_of(shown.variant),
        form=answer_form(
            shown.variant,
            typed,
            attempt_rows(shown, last, None),
            last.typed if last else {},
            student=shown.student.name + shown.student.code,
        ),
        faults=faults,
        # After a test, the form still sends what the browser had to keep while it was offline.
        shows_form=shown.is_open
        or bool(shown.terms.ends_at and drafts.keeps_drafts(shown))
        or posted is not None
        or bool(draft and draft.is_unsent),
        draft=draft_state(shown, draft, posted),
        has_question=held.question_on(shown, saved) is not None,
        queries=appeals.queries_on(database(), shown),
        offers_practice=offers_practice(shown),
        file_faults=file_faults,
        **files_of(shown),
    )


@blueprint.get("/work/<id:work_id>/attempts/<id:number>")
def attempt(work_id: int, number: int) -> ResponseReturnValue:
    return _receipt(own(work_id), number)


@blueprint.get("/work/<id:work_id>/attempts/<id:number>/marks")
def marks(work_id: int, number: int) -> ResponseReturnValue:
    """The part of the receipt that the page fetches until the marks are in."""
    shown = own(work_id)
    if shown.attempt(number).status is Status.WAITING:
        return render_template(
            "student/waiting.html"
        )  # kept light: the busier we are, the more it is asked for
    return _attempt_page("student/marks.html", shown, number)


@blueprint.post("/work/<id:work_id>/attempts/<id:number>/query")
def query(work_id: int, number: int) -> ResponseReturnValue:
    try:
        appeals.ask(database(), current_student().id, work_id, number, field("step"), field("question"))
    except Refusal as refusal:
        return _receipt(own(work_id), number, refusal.messages), 422
    return redirect(url_for(".attempt", work_id=work_id, number=number, _anchor="queries"), 303)


def _receipt(
    shown: StudentProblem, number: int, faults: Sequence[Message] = (), file_faults: Sequence[Message] = ()
) -> str:
    return _attempt_page(
        "student/attempt.html", shown, number, faults, file_faults=file_faults, **files_of(shown)
    )


def _attempt_page(
    template: str, shown: StudentProblem, number: int, faults: Sequence[Message] = (), **more: object
) -> str:
    sent = shown.attempt(number)
    rows = attempt_rows(shown, sent, released_key(shown, sent))
    asked = [] if sent.status is Status.WAITING else appeals.queries_on(database(), shown)
    return render_template(
        template,
        work=shown,
        attempt=sent,
        rows=rows,
        diagrams=own_diagrams(sent.kept_variant or shown.variant, rows) if sent.marks else None,
        faults=faults,
        queries=[each for each in asked if each.attempt.number == number],
        offers_practice=offers_practice(shown),
        **more,
    )


@blueprint.get("/work/<id:work_id>/attempts/<id:number>/diagrams.svg")
def diagrams(work_id: int, number: int) -> ResponseReturnValue:
    """Apart from the receipt, since they take longer than all the rest of it."""
    shown = own(work_id)
    sent = shown.attempt(number)
    found = own_diagrams(sent.kept_variant or shown.variant, attempt_rows(shown, sent, None))
    if found is None:
        raise NotFound
    return Response(as_svg(found.drawn().scene), mimetype="image/svg+xml")


@blueprint.get("/work/<id:work_id>/attempts/<id:number>/feedback.pdf")
def feedback(work_id: int, number: int) -> ResponseReturnValue:
    return feedback_download(own(work_id), number)


@blueprint.get("/work/<id:work_id>/solution")
def solution(work_id: int) -> ResponseReturnValue:
    shown = own(work_id)
    key = released_key(shown, shown.counted)
    if key is None:
        raise NotFound
    return render_template(
        "student/solution.html",
        work=shown,
        statement=statement_of(shown.variant),
        solution=worked_solution(key, attempt_rows(shown, shown.counted, key)),
    )
