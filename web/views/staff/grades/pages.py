"""The gradebook's page, its files, and one student's term."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.grades.excusals import excusals_of, set_excused
from gradebook.grades.reading import CourseGrades, Listing, course_grades
from gradebook.grades.totals import EntryStatus
from gradebook.reports.term_report import owed_texts, term_report
from gradebook.tables import now
from gradebook.teaching.groups import groups_in
from sheets.pdf.deans_sheet import deans_sheet_pdf, resit_sheet_pdf
from sheets.spreadsheets import as_csv, as_xlsx
from sheets.term_report import term_sheet, term_workbook
from sheets.translation import _
from web.addresses import whole_argument
from web.class_view import asked_group, group_choices
from web.downloads import download
from web.forms.grades import ExcusalsForm
from web.sessions import as_staff

blueprint = Blueprint("grades", __name__)


@blueprint.get("/courses/<id:course_id>/gradebook")
def index(course_id: int) -> ResponseReturnValue:
    listing = Listing(asked_group(), request.args.get("search", "")[:200].strip(), "owing" in request.args)
    grades = course_grades(*as_staff(course_id), listing, whole_argument("page") or 1)
    return render_template(
        "grades/index.html",
        member=grades.member,
        grades=grades,
        listing=listing,
        groups=group_choices(groups_in(*as_staff(course_id))),
        arguments={
            name: request.args[name] for name in ("group", "search", "owing") if request.args.get(name)
        },
    )


@blueprint.get("/courses/<id:course_id>/gradebook.<any(csv, xlsx, pdf):extension>")
def file(course_id: int, extension: str) -> ResponseReturnValue:
    grades = course_grades(*as_staff(course_id), Listing(asked_group()))
    report = term_report(grades)
    if extension == "csv":
        content = as_csv(term_sheet(report), semicolons=request.args.get("separator") == "semicolon")
    elif extension == "xlsx":
        content = as_xlsx(*term_workbook(report))
    else:
        content = deans_sheet_pdf(report, now(), grades.member.course.paper)
    return download(
        content, _("gradebook {title}", title=f"{report.course} {asked_group() or ''}"), extension
    )


@blueprint.get("/courses/<id:course_id>/resits.pdf")
def resits(course_id: int) -> ResponseReturnValue:
    grades = course_grades(*as_staff(course_id), Listing(asked_group()))
    content = resit_sheet_pdf(term_report(grades), now(), grades.member.course.paper)
    return download(
        content, _("resits {title}", title=f"{grades.member.course.title} {asked_group() or ''}"), "pdf"
    )


def _term_of(course_id: int, student_id: int) -> CourseGrades:
    grades = course_grades(*as_staff(course_id), Listing(student_id=student_id))
    if not grades.lines:
        raise NotFound
    return grades


@blueprint.get("/courses/<id:course_id>/gradebook/students/<id:student_id>")
def student(course_id: int, student_id: int, form: ExcusalsForm | None = None) -> ResponseReturnValue:
    grades = _term_of(course_id, student_id)
    (line,) = grades.lines
    form = form or ExcusalsForm.of(
        {item: entry.status is EntryStatus.EXCUSED for item, entry in line.term.entries.items()}
    )
    return form.page(
        "grades/student.html",
        member=grades.member,
        student=line.student,
        term=line.term,
        owed=owed_texts(line.term),
    )


@blueprint.post("/courses/<id:course_id>/gradebook/students/<id:student_id>")
def excuse(course_id: int, student_id: int) -> ResponseReturnValue:
    _term_of(course_id, student_id)
    form = ExcusalsForm(lambda: excusals_of(*as_staff(student_id)))

    def save() -> ResponseReturnValue:
        set_excused(*as_staff(student_id), form.excused.value)
        flash(_("Saved."))
        return redirect(url_for(".student", course_id=course_id, student_id=student_id))

    return form.submit(save) or student(course_id, student_id, form)
