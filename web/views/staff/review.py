"""What all staff see: the class, and each submission beside its key."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.marking.granting import grant_follow_through
from gradebook.marking.marking_jobs import retry_marking
from gradebook.records import results
from gradebook.records.selection import ClassSummary, neighbours
from gradebook.records.standing import Standing
from gradebook.records.student_problem import Attempt, StudentProblem, key_of
from gradebook.reports.documents import as_marked, attempt_rows
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching import parts
from grader.marking import count_fitting
from grader.reading.answers import read_sheet
from grader.solving import solve
from sheets.answers import printer_of
from sheets.solution import worked_solution
from sheets.statement import statement_of
from sheets.translation import _
from variants.vetting import vet_all
from web.class_view import arguments_of, asked_selection, class_view
from web.downloads import feedback_download
from web.forms.base import StaffForm
from web.forms.marks import GrantForm, SheetForms
from web.service import database, service
from web.sessions import as_staff, current_account, member_of

blueprint = Blueprint("review", __name__)


@blueprint.get("/assignments/<id:assignment_id>")
def assignment(assignment_id: int) -> ResponseReturnValue:
    account, view = current_account(), class_view(assignment_id)
    shown = view.page.summary
    doubtful = {
        part.id: sum(map(bool, vet_all(parts.part_table(database(), account.id, part.id).variants)))
        for part in shown.parts
        if not shown.assignment.issued_at and not part.is_drawn
    }
    return render_template(
        "assignments/show.html", results=shown, member=shown.member, doubtful=doubtful, view=view
    )


@blueprint.app_template_global()
def dates_by_group(summary: ClassSummary) -> dict[Dates, list[str]]:
    """No group is named where all have the assignment's own."""
    assignment, sharing = summary.assignment, defaultdict(list)
    if assignment.groups or assignment.group_dates:
        for group in filter(assignment.is_for, summary.tally.groups):
            sharing[assignment.dates_for(group)].append(group)
    return sharing or {Dates(assignment.opens_at, assignment.due_at): []}


@blueprint.get("/review/<id:work_id>")
@blueprint.get("/review/<id:work_id>/attempts/<id:number>")
def work(work_id: int, number: int | None = None) -> ResponseReturnValue:
    return work_page(work_id, number)


def work_url(work_id: int, number: int | None) -> str:
    """It keeps the selection that the class view made."""
    return url_for("review.work", work_id=work_id, number=number, **arguments_of(asked_selection()))


def reader(work_id: int) -> Callable[[], StudentProblem]:
    return partial(results.review_work, *as_staff(work_id))


def press(
    form: StaffForm[StudentProblem], number: int | None, change: Callable[[], None]
) -> ResponseReturnValue:
    """For a button on a sheet. Either way it leads back to that sheet."""
    back = work_url(form.subject.id, _unless_withdrawn(form.subject, number))

    def save() -> ResponseReturnValue:
        change()
        return redirect(back, 303)

    return form.press(save, back)


def _unless_withdrawn(shown: StudentProblem, number: int | None) -> int | None:
    return None if any(each.attempt.number == number for each in shown.withdrawn) else number


def work_page(
    work_id: int,
    number: int | None,
    refused: StaffForm[StudentProblem] | None = None,
    refused_decision: StaffForm[Standing] | None = None,
) -> ResponseReturnValue:
    shown = results.review_work(*as_staff(work_id))
    if refused:
        number = _unless_withdrawn(shown, number)
    attempt = (shown.counted or shown.latest) if number is None else shown.attempt(number)
    forms = SheetForms(shown, attempt, refused)
    shown = as_marked(shown, attempt)
    key = key_of(shown, attempt)
    rows = attempt_rows(shown, attempt, key)
    selection = asked_selection()
    page = render_template(
        "review/work.html",
        member=member_of(shown.assignment.course_id),
        work=shown,
        attempt=attempt,
        statement=statement_of(shown.variant),
        rows=rows,
        solution=worked_solution(key, rows),
        key_is_rounded=bool(key.convention),
        evidence=_evidence(shown, attempt) if attempt else None,
        standing=results.standing_behind(*as_staff(shown)),
        selection_arguments=arguments_of(selection),
        neighbours=neighbours(*as_staff(shown), selection),
        forms=forms,
        refused_decision=refused_decision,
    )
    return page, form.status if (form := refused or refused_decision) else 200


def _evidence(shown: StudentProblem, attempt: Attempt) -> dict[str, object] | None:
    """For a sheet that fits another variant: who has that variant, and its key for the telling steps."""
    if attempt.resemblance is None or attempt.marks is None:
        return None
    table = parts.part_table(*as_staff(shown.part_id))
    other = next((each for each in table.variants if each.label == attempt.resemblance.variant), None)
    if other is None:
        return None
    sheet = read_sheet(other.layout, attempt.typed, attempt.language)
    keys = (solve(other, convention) for convention in other.conventions)
    key = max(keys, key=lambda each: count_fitting(sheet, each))
    fitting = set(attempt.resemblance.steps)
    telling = [step for step in other.layout.asked if not fitting.isdisjoint((step.id, *step.kind.absorbs))]
    return {
        "label": other.label,
        "holders": table.holders.get(other.label, []),
        "key": {step.id: printer_of(step).amount(key.answer(step)) for step in telling},
    }


@blueprint.get("/review/<id:work_id>/attempts/<id:number>/feedback.pdf")
def feedback(work_id: int, number: int) -> ResponseReturnValue:
    return feedback_download(results.review_work(*as_staff(work_id)), number)


@blueprint.post("/review/<id:work_id>/attempts/<id:number>/grant")
def grant(work_id: int, number: int) -> ResponseReturnValue:
    form = GrantForm(reader(work_id), number)

    def save() -> None:
        grant_follow_through(*as_staff(work_id), number)
        flash(_("The follow-through is granted."))

    return press(form, number, save)


@blueprint.post("/review/<id:work_id>/retry")
def retry(work_id: int) -> ResponseReturnValue:
    waiting = retry_marking(*as_staff(work_id))
    flash(_("It will be marked again in a few seconds.") if waiting else _("It has been marked meanwhile."))
    for submission_id in waiting:
        service().wake_worker(submission_id)
    return redirect(work_url(work_id, None), 303)
