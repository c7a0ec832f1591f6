"""Grade reports."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from gradebook.records import results
from gradebook.records.results import Standing
from gradebook.records.work import Work
from sheets.reports import ProblemResult, StudentResult, class_report
from sheets.spreadsheets import as_csv, as_xlsx
from sheets.translation import _
from web.downloads import download
from web.service import database
from web.sessions import current_account
from web.templating import status_name

blueprint = Blueprint("reports", __name__)


@blueprint.get("/assignments/<id:assignment_id>/report.<any(csv, xlsx):extension>")
def report(assignment_id: int, extension: str) -> ResponseReturnValue:
    shown = results.class_results(database(), current_account().id, assignment_id)
    problems = [part.problem for part in shown.parts]
    grades = class_report(
        problems, [_student_result(each) for each in shown.standings], shown.assignment.course.time_zone
    )
    semicolons = request.args.get("separator") == "semicolon"
    content = as_csv(grades, semicolons) if extension == "csv" else as_xlsx(grades)
    return download(content, _("grades {title}", title=shown.assignment.title), extension)


def _student_result(standing: Standing) -> StudentResult:
    student = standing.student
    problems = [_problem_result(each) if each else None for each in standing.work]
    status = status_name(standing.status)
    return StudentResult(
        student.code, student.name, student.group_name, status, standing.points, standing.max_points, problems
    )


def _problem_result(each: Work) -> ProblemResult:
    counted = each.counted
    if counted is None:
        return ProblemResult(each.variant.label, len(each.attempts), None, None)
    return ProblemResult(each.variant.label, len(each.attempts), counted.received_at, counted.marks)
