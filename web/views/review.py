"""What all staff see: the class, the variants and their keys, submissions and reports."""

import math

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook import assignments, courses, results
from gradebook.access import NotFound
from gradebook.results import Standing
from gradebook.submitting import released_key
from gradebook.work import Work, key_of
from grader.conventions import EXACT, ROUNDED
from grader.solving import Variant, solve
from sheets.feedback import answer_rows
from sheets.reports import ProblemResult, StudentResult, class_report
from sheets.solution import worked_solution
from sheets.spreadsheets import as_csv, as_xlsx
from sheets.statement import statement_of
from sheets.text import value_text
from sheets.translation import _
from variants.vetting import vet
from web.downloads import download, feedback_download
from web.service import database
from web.sessions import current_account
from web.templating import status_name

blueprint = Blueprint("review", __name__)
VARIANTS_PER_PAGE = 40


@blueprint.get("/assignments/<id:assignment_id>")
def assignment(assignment_id: int) -> ResponseReturnValue:
    shown = results.class_results(database(), current_account().id, assignment_id)
    return render_template("assignments/show.html", results=shown, member=shown.member)


@blueprint.get("/parts/<id:part_id>/variants")
def variants(part_id: int) -> ResponseReturnValue:
    account = current_account()
    table = assignments.part_table(database(), account.id, part_id)
    pages = math.ceil(len(table.variants) / VARIANTS_PER_PAGE)
    page = min(max(request.args.get("page", 1, type=int), 1), pages)
    numbered = list(enumerate(table.variants, 1))[(page - 1) * VARIANTS_PER_PAGE :][:VARIANTS_PER_PAGE]
    return render_template(
        "review/variants.html",
        member=courses.open_course(database(), account.id, table.assignment.course_id),
        table=table,
        part_id=part_id,
        page=page,
        pages=pages,
        cards=[
            (number, variant, statement_of(variant), _keys(variant), vet(variant))
            for number, variant in numbered
        ],
    )


def _keys(variant: Variant) -> dict[str, list[str]]:
    """For each step the exact value, then the rounded one if it differs."""
    keys = [solve(variant, convention).answers for convention in (EXACT, ROUNDED)]
    return {id: list(dict.fromkeys(value_text(key[id]) for key in keys)) for id in keys[0]}


@blueprint.get("/parts/<id:part_id>/variants/<id:number>")
def variant(part_id: int, number: int) -> ResponseReturnValue:
    account = current_account()
    table = assignments.part_table(database(), account.id, part_id)
    if not 1 <= number <= len(table.variants):
        raise NotFound
    shown = table.variants[number - 1]
    return render_template(
        "review/variant.html",
        member=courses.open_course(database(), account.id, table.assignment.course_id),
        assignment=table.assignment,
        part_id=part_id,
        variant=shown,
        statement=statement_of(shown),
        solution=worked_solution(solve(shown)),
    )


@blueprint.get("/review/<id:work_id>")
@blueprint.get("/review/<id:work_id>/attempts/<id:number>")
def work(work_id: int, number: int | None = None) -> ResponseReturnValue:
    account = current_account()
    shown = results.review_work(database(), account.id, work_id)
    latest = shown.attempts[-1] if shown.attempts else None
    attempt = (shown.counted or latest) if number is None else shown.attempt(number)
    key = key_of(shown, attempt)
    typed, language, marks = (attempt.typed, attempt.language, attempt.marks) if attempt else ({}, "en", None)
    return render_template(
        "review/work.html",
        member=courses.open_course(database(), account.id, shown.assignment.course_id),
        work=shown,
        attempt=attempt,
        statement=statement_of(shown.variant),
        rows=answer_rows(shown.variant, typed, language, marks, key),
        solution=worked_solution(key),
        key_is_rounded=bool(key.convention),
    )


@blueprint.get("/review/<id:work_id>/attempts/<id:number>/feedback.pdf")
def feedback(work_id: int, number: int) -> ResponseReturnValue:
    shown = results.review_work(database(), current_account().id, work_id)
    attempt = shown.attempt(number)
    # It is the student's own sheet, so that passing it on gives nothing away.
    return feedback_download(shown, attempt, released_key(shown, attempt))


@blueprint.post("/review/<id:work_id>/retry")
def retry(work_id: int) -> ResponseReturnValue:
    results.retry_marking(database(), current_account().id, work_id)
    flash(_("It will be marked again in a few seconds."))
    return redirect(url_for(".work", work_id=work_id))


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
