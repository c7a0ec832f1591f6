"""Pages for what goes wrong. A student's answers are shown back whatever the cause."""

import logging
import math

from flask import Flask, Response, flash, g, make_response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from sqlalchemy.exc import DBAPIError, OperationalError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from gradebook.access import AdminsOnly, InstructorsOnly, NotFound
from gradebook.answering.attachments import MAX_MEGABYTES
from gradebook.lti.claims import LaunchRefused
from gradebook.people.tries import TooManyTries
from gradebook.upkeep.checks import Fault, fault_behind
from grader.messages import Message
from sheets.translation import _, ngettext, sentence_gap, translate
from variants.importing.grid import MAX_BYTES
from web import first_tries
from web.addresses import page_above
from web.hooks import once
from web.hooks.limits import count_wrong_link
from web.launching import refusal_page
from web.request_sizes import MAX_FORM_BYTES, MAX_REQUEST_BYTES
from web.sessions import PersonalLinkNeeded, StaffSignInNeeded, launched_courses
from web.views.student.pages import form_again

# The routes that the answer form is posted to.
_WITH_ANSWERS = (
    "student.submit",
    "student.save_draft",
    "student.choose_reading",
    "attachments.attach",
    "attachments.remove",
)
# Other forms of students. Their pages bring back what was typed, where scripts run.
_WITH_TEXT = ("student.query", "practice.check", "own_defence.answer")
log = logging.getLogger(__name__)


def install(app: Flask) -> None:
    app.register_error_handler(StaffSignInNeeded, _sign_in)
    app.register_error_handler(PersonalLinkNeeded, _link_needed)
    app.register_error_handler(NotFound, _not_found)
    app.register_error_handler(InstructorsOnly, _instructors_only)
    app.register_error_handler(AdminsOnly, _admins_only)
    app.register_error_handler(LaunchRefused, refusal_page)
    app.register_error_handler(TooManyTries, _too_many)
    app.register_error_handler(CSRFError, _stale_form)
    app.register_error_handler(OperationalError, _outage)
    app.register_error_handler(HTTPException, _http_error)


def _page(
    status: int, title: str, advice: str, *, back_to_form: str = "", offers_link: bool = False
) -> Response:
    has_typed = request.endpoint in (*_WITH_ANSWERS, *_WITH_TEXT) and status != 413
    typed = first_tries.typed_answers() if has_typed else {}
    is_our_fault = status >= 500
    first_try = first_tries.signed_try() if is_our_fault else None
    page = render_template(
        "error.html",
        title=title,
        advice=advice,
        typed=typed,
        has_answers=request.endpoint in _WITH_ANSWERS,
        back_to_form=back_to_form,
        offers_link=offers_link,
        is_our_fault=is_our_fault,
        first_try=first_try,
        first_try_days=first_tries.GOOD_FOR.days,
        may_resend=is_our_fault and request.endpoint in ("student.submit", "student.save_draft"),
    )
    response = make_response(page, status)
    return first_tries.remember_try(response) if is_our_fault else response


def _outage(error: DBAPIError) -> ResponseReturnValue:
    fault = fault_behind(error)
    if fault is not Fault.BUSY:
        log.warning("%s %s", fault.message.key, error.orig)
    if (request.content_length or 0) > (request.max_content_length or 0):
        return _http_error(RequestEntityTooLarge())
    response = _page(
        503, _("The server cannot do this now"), translate(fault.message) + sentence_gap() + _what_now()
    )
    response.headers["Retry-After"] = "5"
    return response


def _what_now() -> str:
    if request.method != "POST":
        return _("Reload this page in a minute.")
    if request.endpoint in _WITH_ANSWERS:
        return _("Try again in a minute.")
    return _("Go back and try again in a minute.")


def _sign_in(error: Exception) -> ResponseReturnValue:
    return redirect(url_for("accounts.sign_in", next=request.path if request.method == "GET" else None))


def _link_needed(error: Exception) -> ResponseReturnValue:
    if request.endpoint in (*_WITH_ANSWERS, *_WITH_TEXT) and request.view_args:
        advice = _(
            "You are signed out. Open your personal link in another tab, then come back to this one and go on."
        )
        form = url_for("student.choose_reading", work_id=request.view_args["work_id"])
        return _page(
            403,
            _("Open your personal link"),
            advice,
            back_to_form=form if request.endpoint in _WITH_ANSWERS else "",
            offers_link=True,
        )
    advice = _(
        "Scan the code on your handout, or type its link. If it is lost, ask your instructor for a new one."
    )
    return _page(403, _("Open your personal link"), advice, offers_link=True)


def _not_found(error: Exception) -> ResponseReturnValue:
    if request.endpoint in ("student.enter", "accounts.invitation"):
        try:
            count_wrong_link()
        except TooManyTries as too_many:
            return _too_many(too_many)
        advice = _(
            "Check it for a typing slip. It may also have been replaced: ask your instructor for the new one."
        )
        return _page(404, _("This link does not work"), advice, offers_link=request.blueprint == "student")
    if g.get("student") and request.endpoint in ("student.work", *_WITH_ANSWERS, *_WITH_TEXT):
        advice = _(
            "Your instructor may have withdrawn the assignment or taken back the retake, "
            "or the variant is someone else's. Your list of assignments has all that is yours now."
        )
        elsewhere = _(
            "If it is in another of your courses, open that course in another tab, and then reload this page."
        )
        return _page(404, _("You do not have this variant"), advice + sentence_gap() + elsewhere)
    if request.method == "POST" and g.get("account") and "form-page" in request.form:
        advice = _("What this form is about has been removed since its page was opened. Nothing was changed.")
        return _page(404, _("The page was out of date"), advice)
    if g.get("account") and launched_courses() is not None:
        advice = _("You came from your LMS, so only the courses that you have opened from it can be reached.")
        return _page(404, _("Page not found"), advice)
    return _page(404, _("Page not found"), _("There is no such page, or it belongs to someone else."))


def _too_many(error: TooManyTries) -> ResponseReturnValue:
    minutes = math.ceil(error.seconds / 60)
    if request.endpoint in ("student.enter", "accounts.invitation", "accounts.setup"):
        title = _("This link does not work")
        advice = _(
            "Many wrong links have been tried from your network. The right one still works: check yours."
        )
    elif minutes > 90:
        title, advice = _("Too many tries"), _("Try again tomorrow, or ask your instructor.")
    else:
        title = _("Too many tries")
        advice = ngettext(
            "Go back and try again in {count} minute.", "Go back and try again in {count} minutes.", minutes
        )
    response = _page(429, title, advice)
    response.headers["Retry-After"] = str(error.seconds)
    return response


def _instructors_only(error: Exception) -> ResponseReturnValue:
    return _page(403, _("For instructors only"), _("Ask the course's instructor to do this."))


def _admins_only(error: Exception) -> ResponseReturnValue:
    advice = _("This is for whoever administers Twistmark, signed in with their password.")
    return _page(403, _("For administrators only"), advice)


def _stale_form(error: Exception) -> ResponseReturnValue:
    # The first of two clicks may have begun or ended a session, and with it the form's token.
    if reply := once.first_reply():
        return reply
    if request.endpoint == "accounts.sign_out" and not (g.account or g.student):
        flash(_("You are signed out."))
        return redirect(url_for("accounts.sign_in"))
    if request.endpoint in _WITH_ANSWERS and request.view_args:
        if not g.student:
            return _link_needed(error)
        try:
            cause = Message(
                "The page was out of date, so nothing was submitted. Check your answers and submit again."
            )
            if "draft-seen" in request.form or request.blueprint == "student":
                return form_again(request.view_args["work_id"], [cause]), 400
        except NotFound:
            return _not_found(error)
    return _page(
        400, _("The page was out of date"), _("Nothing was changed. Go back, reload the page and try again.")
    )


def _http_error(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    if status == 404:
        return _not_found(error)
    if status == 405 and request.method == "GET":
        return redirect(page_above(request.path))
    if status == 413 and request.endpoint == "problem_file.picture":
        limit = MAX_REQUEST_BYTES // 10**6
        return _page(
            status, _("Too large"), _("Nothing was saved. Send up to {limit} MB at a time.", limit=limit)
        )
    if status == 413:
        return _page(
            status,
            _("Too large"),
            _(
                "Nothing was saved. A file may have {file} MB, and typed text {text} kB.",
                file=MAX_MEGABYTES if request.blueprint == "attachments" else MAX_BYTES // 10**6,
                text=MAX_FORM_BYTES // 1000,
            ),
        )
    if status >= 500:
        return _page(status, _("Something went wrong on our side"), _what_now())
    return _page(
        status,
        _("That request was not understood"),
        _("Nothing was changed. Go back, reload the page and try again."),
    )
