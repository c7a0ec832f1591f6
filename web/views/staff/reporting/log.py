"""The log of who changed what in a course."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.people import courses
from gradebook.records.log import read_log
from gradebook.teaching.assignments import assignments_of
from web.addresses import whole_argument
from web.sessions import as_staff

blueprint = Blueprint("log", __name__)


@blueprint.get("/courses/<id:course_id>/log")
def index(course_id: int) -> ResponseReturnValue:
    asker = as_staff(course_id)
    assignment_id, search = whole_argument("assignment"), request.args.get("student", "")
    return render_template(
        "log/index.html",
        member=courses.open_course(*asker),
        assignments=assignments_of(*asker),
        page=read_log(*asker, assignment_id, search, whole_argument("before")),
        assignment_id=assignment_id,
        search=search,
    )
