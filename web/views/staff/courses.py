"""The list of courses, a course's page and its settings."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import InstructorsOnly
from gradebook.people import courses, students
from gradebook.teaching import assignments
from gradebook.teaching.time_zones import WhichTimes
from sheets.translation import _, current_language
from web.forms.courses import CourseForm, NewCourseForm
from web.service import database
from web.sessions import as_staff, current_account, member_of

blueprint = Blueprint("courses", __name__, url_prefix="/courses")


@blueprint.get("")
def index() -> ResponseReturnValue:
    return render_template(
        "courses/index.html",
        memberships=courses.courses_of(database(), current_account().id),
        may_create=courses.can_create_courses(database(), current_account()),
    )


@blueprint.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    if not courses.can_create_courses(database(), current_account()):
        raise InstructorsOnly
    form = NewCourseForm.of(courses.CourseSettings("", current_language()))

    def save() -> ResponseReturnValue:
        course = courses.create_course(*as_staff(form.settings))
        return redirect(url_for(".show", course_id=course.id))

    return form.submit(save) or form.page("courses/settings.html", member=None)


@blueprint.get("/<id:course_id>")
def show(course_id: int) -> ResponseReturnValue:
    reader = as_staff(course_id)
    return render_template(
        "courses/show.html",
        member=courses.open_course(*reader),
        assignments=assignments.assignments_of(*reader),
        student_count=len(students.students_of(*reader)),
    )


@blueprint.route("/<id:course_id>/settings", methods=["GET", "POST"])
def settings(course_id: int) -> ResponseReturnValue:
    form = CourseForm(lambda: member_of(course_id, instructor=True).course)

    def save() -> ResponseReturnValue:
        try:
            courses.update_course(*as_staff(course_id), form.settings, form.keeps_clock)
        except WhichTimes as question:
            form.ask(question)
            raise
        flash(_("The settings are saved."))
        return redirect(url_for(".show", course_id=course_id))

    return form.submit(save) or form.page("courses/settings.html", member=member_of(course_id))
