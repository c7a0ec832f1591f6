"""The list of courses, a course's page and its settings."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import InstructorsOnly
from gradebook.people import courses, students
from gradebook.tables import Membership
from gradebook.teaching import assignments
from grader.conventions import CutSide, Sense, SignRule
from grader.messages import Refusal
from sheets.translation import LANGUAGE_NAMES, _, current_language
from web.forms import chosen, field
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("courses", __name__, url_prefix="/courses")


@blueprint.get("")
def index() -> ResponseReturnValue:
    return render_template(
        "courses/index.html", memberships=courses.courses_of(database(), current_account().id)
    )


@blueprint.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    account = current_account()
    if not account.may_create_courses:
        raise InstructorsOnly
    if request.method == "GET":
        return _settings_page(None)
    try:
        course = courses.create_course(database(), account.id, _submitted_settings())
    except Refusal as refusal:
        return _settings_page(None, refusal), 422
    return redirect(url_for(".show", course_id=course.id))


@blueprint.get("/<id:course_id>")
def show(course_id: int) -> ResponseReturnValue:
    reader = (database(), current_account().id, course_id)
    return render_template(
        "courses/show.html",
        member=courses.open_course(*reader),
        assignments=assignments.assignments_of(*reader),
        student_count=len(students.students_of(*reader)),
    )


@blueprint.route("/<id:course_id>/settings", methods=["GET", "POST"])
def settings(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id, instructor=True)
    if request.method == "GET":
        return _settings_page(member)
    try:
        courses.update_course(database(), member.account_id, course_id, _submitted_settings())
    except Refusal as refusal:
        return _settings_page(member, refusal), 422
    flash(_("The settings are saved."))
    return redirect(url_for(".show", course_id=course_id))


def _submitted_settings() -> courses.CourseSettings:
    signs = SignRule(chosen("positive_sense", Sense.COUNTERCLOCKWISE), chosen("cut_side", CutSide.RIGHT))
    return courses.CourseSettings(
        field("title"), field("language"), field("time_zone"), signs, field("paper") or "a4"
    )


def _settings_page(member: Membership | None, refusal: Refusal | None = None) -> str:
    return render_template(
        "courses/settings.html",
        member=member,
        current=member.course if member else courses.CourseSettings("", current_language()),
        languages=LANGUAGE_NAMES,
        time_zones={zone: zone for zone in courses.time_zones()},
        faults=refusal.messages if refusal else (),
    )
