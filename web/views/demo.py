"""Sign-in without a password. This blueprint exists only under `twistmark demo`."""

import hmac

from flask import Blueprint, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.people.accounts import account_by_id
from gradebook.people.students import student_with_link
from web.service import database, service
from web.sessions import start_session

blueprint = Blueprint("demo", __name__)


@blueprint.get("/demo/<token>/<any(instructor, ta, student):role>")
def enter(token: str, role: str) -> ResponseReturnValue:
    doors = service().demo
    if doors is None or not hmac.compare_digest(token.encode(), doors.token.encode()):
        raise NotFound
    student = student_with_link(database(), doors.instructor_id, doors.student_id)
    if role == "student":
        start_session(student)
        return redirect(url_for("student.landing"))
    account = account_by_id(database(), doors.instructor_id if role == "instructor" else doors.ta_id)
    start_session(account)
    return redirect(url_for("courses.show", course_id=student.course_id))
