"""An instructor tries a problem as a student would. Nothing is stored: the address says which variant it is."""

import zlib
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.answering.practice import Practice
from gradebook.authoring.offer import offer_named
from gradebook.people import courses
from gradebook.tables import Membership
from gradebook.teaching import parts
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.reading.answers import read_sheet, typed_in, unreadable
from grader.solving import Variant
from sheets.translation import current_language
from variants.sampling import draw_unlike, sample_variant
from web.addresses import whole_argument
from web.edited_problem import PREFIX, open_edited
from web.exercise import exercise
from web.forms.answers import preview_of, with_chosen_reading
from web.hooks.once import repeatable
from web.sessions import as_staff

blueprint = Blueprint("problem_trial", __name__)


@blueprint.route(f"{PREFIX}/try", methods=["GET", "POST"])
@repeatable
def show(edited: str, edited_id: int) -> ResponseReturnValue:
    subject = open_edited(edited, edited_id)
    table = parts.part_table(*as_staff(edited_id)).variants if subject.part else ()
    back = subject.url("problem_settings.edit")
    return _trial(subject.member, subject.problem, table, back=back, assignment=subject.assignment)


@blueprint.route("/courses/<id:course_id>/problems/<problem_id>/try", methods=["GET", "POST"])
@repeatable
def offered(course_id: int, problem_id: str) -> ResponseReturnValue:
    member = courses.open_course(*as_staff(course_id), instructor=True)
    if (offer := offer_named(*as_staff(course_id), problem_id)) is None:
        raise NotFound
    back = url_for("gallery.problem", course_id=course_id, problem_id=problem_id)
    return _trial(member, offer.problem, (), back=back, assignment=None)


def _trial(
    member: Membership, problem: Problem, table: Sequence[Variant], **values: object
) -> ResponseReturnValue:
    """`table` has an assignment's own variants, which carry its marking rules."""
    schemes = sorted({each.scheme for each in table if each.scheme} if table else problem.schemes)
    scheme, turn = whole_argument("scheme"), whole_argument("turn") or 0
    scheme = scheme if scheme in schemes else next(iter(schemes), None)
    rows = [each for each in table if each.scheme == scheme]
    page = partial(
        render_template,
        "authoring/trial.html",
        member=member,
        problem=problem,
        schemes=schemes,
        scheme=scheme,
        turn=turn,
        has_others=len(rows) != 1,
        **values,
    )
    try:
        variant = rows[turn % len(rows)] if rows else _sample(member, problem, scheme, turn)
    except Refusal as refusal:
        return page(statement=None, faults=refusal.messages), 200 if request.method == "GET" else 422
    # The problem may be edited in another tab, and answers to other numbers would be marked wrong.
    number = zlib.crc32(repr(sorted(variant.values.items())).encode())
    is_current = request.method != "POST" or request.form.get("practice-number", type=int) == number
    if "preview" in request.args:
        return preview_of(variant, request.form) if is_current else ({}, 422)
    typed, language = typed_in(with_chosen_reading(request.form), variant.layout.asked), current_language()
    faults = []
    if not is_current:
        faults.append(Message("The problem's numbers have changed, so your answers were not checked."))
    elif unreadable(read_sheet(variant.layout, typed, language)):
        faults.append(Message("Correct the answers marked below."))
    with_solution = request.method == "POST" and not faults
    shown = exercise(Practice(number, variant, typed, language), faults, with_solution)
    return page(label=variant.label if rows else "", **shown), 422 if faults else 200


def _sample(member: Membership, problem: Problem, scheme: int | None, turn: int) -> Variant:
    drawn = draw_unlike(problem, f"trial|{turn}", scheme=scheme) if turn else None
    variant = drawn if drawn and drawn.scheme == scheme else sample_variant(problem, scheme)
    return replace(variant, signs=member.course.signs)
