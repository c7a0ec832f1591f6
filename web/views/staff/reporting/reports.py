"""Grade reports."""

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.records import results
from gradebook.records.selection import class_summary
from gradebook.reports.class_report import class_report
from gradebook.tables import now
from sheets.pdf.grade_sheet import grade_sheet_pdf
from sheets.reports import grades, workbook
from sheets.spreadsheets import as_csv, as_xlsx
from sheets.translation import _
from web.class_view import group_choices
from web.downloads import download
from web.forms.exports import FeedbackSheetsForm
from web.jobs import start_job
from web.sessions import as_staff
from worker.jobs import feedback_sheets

blueprint = Blueprint("reports", __name__, url_prefix="/assignments/<id:assignment_id>")


@blueprint.get("/reports")
def index(assignment_id: int) -> ResponseReturnValue:
    shown = class_summary(*as_staff(assignment_id))
    return render_template(
        "reports/index.html",
        member=shown.member,
        assignment=shown.assignment,
        results=shown,
        groups=group_choices(shown.tally.groups),
    )


@blueprint.get("/report.<any(csv, xlsx, pdf):extension>")
def report(assignment_id: int, extension: str) -> ResponseReturnValue:
    shown = results.class_results(*as_staff(assignment_id))
    made = class_report(shown)
    if extension == "csv":
        content = as_csv(grades(made), semicolons=request.args.get("separator") == "semicolon")
    elif extension == "xlsx":
        content = as_xlsx(*workbook(made))
    else:
        content = grade_sheet_pdf(made, now(), shown.assignment.course.paper)
    return download(content, _("grades {title}", title=made.assignment), extension)


@blueprint.post("/feedback-sheets")
def make_feedback_sheets(assignment_id: int) -> ResponseReturnValue:
    form = FeedbackSheetsForm()
    return form.press(
        lambda: start_job(feedback_sheets, assignment_id, _("Feedback sheets"), group=form.group_name),
        url_for(".index", assignment_id=assignment_id),
    )
