"""The list of courses, a course's page and its settings."""

from calendar import Calendar

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import InstructorsOnly, is_admin
from gradebook.clock import local
from gradebook.lti.overview import lms_trouble
from gradebook.people import courses, students
from gradebook.ready_terms.drafting import create_planned_course
from gradebook.ready_terms.issuing_together import in_order_of_term, waiting_count
from gradebook.records.calendar import events_of
from gradebook.tables import now
from gradebook.teaching import assignments
from gradebook.teaching.groups import groups_in
from gradebook.teaching.time_zones import WhichTimes
from sheets.translation import _, current_language
from web.class_view import asked_group, group_choices
from web.forms.courses import CourseForm, NewCourseForm
from web.service import database
from web.sessions import as_staff, current_account, member_of
from web.views.instructor.ready_terms import after_plan

blueprint = Blueprint("courses", __name__, url_prefix="/courses")


@blueprint.get("")
def index() -> ResponseReturnValue:
    return render_template(
        "courses/index.html",
        memberships=courses.courses_of(database(), current_account().id),
        is_admin=is_admin(current_account()),
        may_create=courses.can_create_courses(database(), current_account()),
    )


@blueprint.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    if not courses.can_create_courses(database(), current_account()):
        raise InstructorsOnly
    form = NewCourseForm.of(courses.CourseSettings("", current_language()))

    def save() -> ResponseReturnValue:
        if choice := form.choice:
            return after_plan(create_planned_course(*as_staff(form.settings), choice).id)
        course = courses.create_course(*as_staff(form.settings))
        return redirect(url_for(".show", course_id=course.id))

    return form.submit(save) or form.page("courses/settings.html", member=None)


@blueprint.get("/<id:course_id>")
def show(course_id: int) -> ResponseReturnValue:
    reader, member = as_staff(course_id), member_of(course_id)
    return render_template(
        "courses/show.html",
        member=member,
        trouble=lms_trouble(database(), member),
        assignments=in_order_of_term(assignments.assignments_of(*reader)),
        waiting=waiting_count(*reader) if member.is_instructor else 0,
        student_count=len(students.students_of(*reader)),
    )


@blueprint.get("/<id:course_id>/calendar")
def calendar(course_id: int) -> ResponseReturnValue:
    member, groups, chosen = member_of(course_id), groups_in(*as_staff(course_id)), asked_group()
    listed = assignments.assignments_of(*as_staff(course_id))[::-1]
    events = events_of(listed, list(groups) if chosen is None else [chosen])
    dated = {event.assignment for day in events.values() for event in day}
    months = dict.fromkeys(day.replace(day=1) for day in events)
    return render_template(
        "courses/calendar.html",
        member=member,
        groups=group_choices(groups),
        events=events,
        months={first: list(Calendar().itermonthdates(first.year, first.month)) for first in months},
        undated=[
            each
            for each in listed
            if each not in dated and not each.withdrawn_at and not any(map(any, each.all_dates))
        ],
        today=local(now(), member.course.time_zone).date(),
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
