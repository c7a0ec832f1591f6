"""A problem's statement, numbers and steps, and a draft's sign convention."""

import re

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.authoring.draft_problems import set_signs
from gradebook.entries import required_line
from gradebook.people import courses
from gradebook.teaching import assignments
from grader.messages import Message, Refusal, located
from grader.problem import Given
from grader.reading.numbers import read_number
from grader.topics import TopicSettings
from sheets.text import GIVEN_DIGITS
from sheets.translation import _, current_language, format_number, translated
from variants.adapting.settings import (
    GivenValues,
    ProblemSettings,
    ranged_by_scheme,
    settings_of,
    with_settings,
)
from variants.problem_files.editing import askable_steps
from variants.problem_files.saved_files import tidied
from web.edited_problem import PREFIX, Edited, open_edited
from web.forms import chosen, field
from web.service import database
from web.sessions import current_account
from web.views.instructor.assignments import act_on

blueprint = Blueprint("problem_settings", __name__)
_SPAN = ("from", "to", "step")


@blueprint.route(PREFIX, methods=["GET", "POST"])
def edit(edited: str, edited_id: int) -> ResponseReturnValue:
    subject = open_edited(edited, edited_id)
    present = settings_of(subject.problem)
    if request.method == "GET":
        return _page(subject, present)
    try:
        return subject.save(
            with_settings(subject.problem, _submitted(subject, present)), subject.url(".edit")
        )
    except Refusal as refusal:
        return _page(subject, present, refusal)


def _submitted(subject: Edited, present: ProblemSettings) -> ProblemSettings:
    def text(typed: str, stored: str) -> str:
        """An untouched translation stays the text that every language has one for."""
        return stored if typed == translated(stored) else typed

    title = text(required_line(field("title"), Message("Title")), present.title)
    statements = {}
    for number, stored in present.statements.items():
        statements[number] = text(tidied(field(f"statement-{number}")).strip(), stored)
        if not statements[number]:
            raise Refusal(Message("Fill this in.").at(Message("Statement")))
    givens = {}
    for id, given in subject.problem.givens.items():
        if any(field(name) != shown for name, shown in _fields(id, present.givens[id]).items()):
            with located(id):
                givens[id] = _submitted_values(given)
    return ProblemSettings(title, statements, givens, request.form.getlist("asked"))


def _submitted_values(given: Given) -> GivenValues:
    def number(text: str) -> float:
        return read_number(text, given.unit, current_language())

    def numbers(text: str) -> tuple[float, ...]:
        if re.fullmatch(r"\d+,\d+", text):
            raise Refusal(
                Message("“{text}” may be one number or two. Separate a list with semicolons.", text=text)
            )
        return tuple(number(item) for item in re.split(r"[;\s]+", re.sub(r",\s", " ", text)) if item)

    default, choices, *span = (field(f"{key}-{given.id}").strip() for key in ("default", "choices", *_SPAN))
    if given.is_list:
        if not numbers(default):
            raise Refusal(Message("Fill this in."))
        return GivenValues(numbers(default))
    if any(span) and not all(span):
        raise Refusal(Message("A range needs its first value, its last value and its step."))
    return GivenValues(
        number(default) if default else None, tuple(map(number, filter(None, span))), numbers(choices)
    )


def _fields(id: str, values: GivenValues) -> dict[str, str]:
    def shown(numbers: float | tuple[float, ...] | None) -> str:
        listed = numbers if isinstance(numbers, tuple) else () if numbers is None else (numbers,)
        return "; ".join(format_number(each, GIVEN_DIGITS) for each in listed)

    span = {f"{key}-{id}": shown(values.span[index : index + 1]) for index, key in enumerate(_SPAN)}
    return {f"default-{id}": shown(values.default), f"choices-{id}": shown(values.choices), **span}


def _page(subject: Edited, present: ProblemSettings, refusal: Refusal | None = None) -> ResponseReturnValue:
    return subject.page(
        "settings",
        refusal,
        present=present,
        shown={
            name: text for id, values in present.givens.items() for name, text in _fields(id, values).items()
        },
        ranged_by_scheme=ranged_by_scheme(subject.problem),
        steps=askable_steps(subject.problem),
        asked=request.form.getlist("asked") if refusal else present.asked,
    )


@blueprint.route("/assignments/<id:assignment_id>/signs", methods=["GET", "POST"])
def signs(assignment_id: int) -> ResponseReturnValue:
    account_id = current_account().id
    assignment = assignments.open_assignment(database(), account_id, assignment_id, instructor=True)
    faults: tuple[Message, ...] = ()
    if request.method == "POST":
        try:
            rule = TopicSettings(
                chosen("positive_sense", assignment.signs.sense),
                chosen("cut_side", assignment.signs.cut_side),
            )
            set_signs(database(), account_id, assignment_id, rule)
            return act_on(assignment_id, lambda: _("Saved."))
        except Refusal as refusal:
            faults = refusal.messages
    member = courses.open_course(database(), account_id, assignment.course_id)
    html = render_template("authoring/signs.html", member=member, assignment=assignment, faults=faults)
    return html, 422 if faults else 200
