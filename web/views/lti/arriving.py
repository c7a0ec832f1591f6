"""Where a launch that has passed its checks leads."""

from flask import Blueprint, flash, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.answering.submitting import own_work
from gradebook.lti import deep_linking, teachers
from gradebook.lti.claims import LaunchRefused, LmsRole
from gradebook.lti.launches import USED, Arrival
from gradebook.lti.students import NOT_LINKED, enter_as_student
from gradebook.tables import Account, LmsCourse
from sheets.translation import _
from web import sessions
from web.forms.accounts import SignInForm
from web.forms.lms import LinkCourseForm, PickForm
from web.launching import bare_page, forget_login, own_arrival
from web.service import database, public_address

blueprint = Blueprint("arriving", __name__, url_prefix="/lti/launches/<token>")


@blueprint.get("")
def enter(token: str) -> ResponseReturnValue:
    arrival = own_arrival(token)
    return _as_staff(arrival) if arrival.launch.is_staff else _as_student(arrival)


def _as_student(arrival: Arrival) -> ResponseReturnValue:
    entry = enter_as_student(database(), arrival)
    forget_login(arrival.nonce)
    if entry.student is None:
        sessions.sign_out()
        return bare_page("lti/waiting.html", 202, person=arrival.launch.person)
    sessions.start_session(entry.student)
    if entry.assignment is None:
        return redirect(url_for("student.landing"))
    theirs = [
        each
        for each in own_work(database(), entry.student.id)
        if each.assignment.id == entry.assignment.id and not each.is_superseded
    ]
    if not theirs:
        flash(
            _("You have no variant of this assignment yet. It appears here once your instructor issues it."),
            "warning",
        )
        return redirect(url_for("student.home"))
    first = next((each for each in theirs if each.may_yet_submit and not each.attempts), theirs[0])
    return redirect(url_for("student.work", work_id=first.id))


def _as_staff(arrival: Arrival) -> ResponseReturnValue:
    launch, token = arrival.launch, arrival.nonce
    if launch.role != LmsRole.INSTRUCTOR and teachers.linked_course(database(), arrival) is None:
        raise LaunchRefused(403, NOT_LINKED)
    if teachers.account_of(database(), arrival) is None:
        return redirect(url_for(".account", token=token))
    if arrival.is_entered:
        account = _signed_in(arrival)
    else:
        sessions.start_launched_session(account := teachers.enter_as_staff(database(), arrival))
    admitted = teachers.admit_staff(database(), arrival, account.id)
    if admitted.link is None:
        return redirect(url_for(".link", token=token))
    sessions.open_to_session(admitted.link.course_id)
    if launch.return_url:
        return redirect(url_for(".pick", token=token))
    if admitted.assignment:
        return redirect(url_for("review.assignment", assignment_id=admitted.assignment.id))
    if launch.link_key or launch.line_item_url:
        flash(
            _(
                "This activity names no assignment of this course, so it gets no scores. "
                "Edit it in the LMS, and select its content."
            ),
            "warning",
        )
    return redirect(url_for("courses.show", course_id=admitted.link.course_id))


def _signed_in(arrival: Arrival) -> Account:
    """Once the launch has signed them in, signing out ends it."""
    account = teachers.account_of(database(), arrival) if arrival.launch.is_staff else None
    if not (account and arrival.is_entered and g.account and g.account.id == account.id):
        raise LaunchRefused(403, USED)
    return account


@blueprint.route("/account", methods=["GET", "POST"])
def account(token: str) -> ResponseReturnValue:
    arrival, form = own_arrival(token), SignInForm()
    if arrival.is_entered or not arrival.launch.is_staff or teachers.account_of(database(), arrival):
        _signed_in(arrival)
    onward = redirect(url_for(".enter", token=token))
    if "without" in request.form and not arrival.is_entered:
        sessions.start_launched_session(teachers.enter_as_staff(database(), arrival))
        return onward

    def adopt() -> ResponseReturnValue:
        teachers.adopt_account(database(), arrival, own := form.account())
        sessions.admit(own)
        return onward

    return form.submit(adopt) or form.page("lti/account.html", arrival=arrival)


@blueprint.route("/course", methods=["GET", "POST"])
def link(token: str) -> ResponseReturnValue:
    arrival = own_arrival(token)
    account_id, onward = _signed_in(arrival).id, redirect(url_for(".enter", token=token))
    if request.method == "GET" and teachers.linked_course(database(), arrival):
        return onward
    form = LinkCourseForm(teachers.linkable_courses(database(), account_id), arrival.launch.title)

    def save() -> ResponseReturnValue:
        teachers.link_course(database(), arrival, account_id, form.chosen)
        flash(_("The course is linked. Fetch its students under “LMS”, so that their scores can go back."))
        return onward

    return form.submit(save) or form.page("lti/link.html", arrival=arrival)


def _picking(token: str) -> tuple[Arrival, int, LmsCourse]:
    arrival = own_arrival(token)
    account_id, linked = _signed_in(arrival).id, teachers.linked_course(database(), arrival)
    if not (linked and arrival.launch.return_url):
        raise LaunchRefused(403, USED)
    return arrival, account_id, linked


@blueprint.route("/assignments", methods=["GET", "POST"])
def pick(token: str) -> ResponseReturnValue:
    arrival, account_id, linked = _picking(token)
    of_link = (database(), account_id, linked.id)
    form = PickForm(deep_linking.offered_assignments(*of_link), arrival.launch.takes_several)

    def save() -> ResponseReturnValue:
        deep_linking.expect_columns(*of_link, form.picked)
        return redirect(url_for(".back", token=token, picked=form.picked))

    return form.submit(save) or form.page("lti/pick.html", course=linked.course, token=token)


@blueprint.get("/back")
def back(token: str) -> ResponseReturnValue:
    """With nothing picked, it only closes the LMS's dialogue."""
    arrival, account_id, linked = _picking(token)
    picked, launch_url = request.args.getlist("picked", int), public_address() + url_for("lti.launch")
    message = deep_linking.picked_message(database(), account_id, linked.id, arrival, picked, launch_url)
    return bare_page("lti/back.html", return_url=arrival.launch.return_url, message=message)
