"""An assignment's variants, with their keys."""

import math

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.teaching import parts
from grader.solving import Variant, solve
from sheets.answers import printer_of
from sheets.key_tables import key_tables
from sheets.pdf.key_booklet import key_booklet_pdf
from sheets.solution import worked_solution
from sheets.spreadsheets import as_xlsx
from sheets.statement import statement_of
from sheets.translation import _
from variants.adapting.schemes import built_in_schemes, in_schemes
from variants.adapting.sketched import free_to_sketch
from variants.vetting import vet_all
from web.downloads import download
from web.sessions import as_staff, member_of

blueprint = Blueprint("variants", __name__, url_prefix="/parts/<id:part_id>")
VARIANTS_PER_PAGE = 40


@blueprint.get("/variants")
def index(part_id: int) -> ResponseReturnValue:
    table = parts.part_table(*as_staff(part_id))
    vetted = list(
        zip(range(1, len(table.variants) + 1), table.variants, vet_all(table.variants), strict=True)
    )
    doubtful = [each for each in vetted if each[2]]
    listed = doubtful if doubtful and "warnings" in request.args else vetted
    pages = math.ceil(len(listed) / VARIANTS_PER_PAGE)
    page = min(max(request.args.get("page", 1, type=int), 1), pages)
    return render_template(
        "review/variants.html",
        member=member_of(table.assignment.course_id),
        table=table,
        built_in_schemes=built_in_schemes(table.variants),
        can_define_schemes=bool(free_to_sketch(in_schemes(table.variants[0].problem))),
        part_id=part_id,
        page=page,
        pages=pages,
        doubtful=len(doubtful),
        cards=[
            (number, variant, statement_of(variant), _keys(variant), warnings)
            for number, variant, warnings in listed[(page - 1) * VARIANTS_PER_PAGE :][:VARIANTS_PER_PAGE]
        ],
    )


def _keys(variant: Variant) -> dict[str, list[str]]:
    """For each step the exact value, then the rounded one if it differs and counts."""
    keys = [solve(variant, convention) for convention in variant.conventions[:2]]
    return {
        step.id: list(dict.fromkeys(printer_of(step).amount(key.answer(step)) for key in keys))
        for step in variant.layout.asked
    }


@blueprint.get("/variants/<id:number>")
def show(part_id: int, number: int) -> ResponseReturnValue:
    table = parts.part_table(*as_staff(part_id))
    if not 1 <= number <= len(table.variants):
        raise NotFound
    shown = table.variants[number - 1]
    return render_template(
        "review/variant.html",
        member=member_of(table.assignment.course_id),
        assignment=table.assignment,
        part_id=part_id,
        variant=shown,
        statement=statement_of(shown),
        solution=worked_solution(solve(shown, shown.conventions[0])),
    )


@blueprint.get("/variants.<any(xlsx, pdf):extension>")
def keys(part_id: int, extension: str) -> ResponseReturnValue:
    table = parts.part_table(*as_staff(part_id))
    heading = f"{table.assignment.course.title}  ·  {table.assignment.title}"
    content = (
        key_booklet_pdf(heading, table.variants, paper=table.assignment.course.paper)
        if extension == "pdf"
        else as_xlsx(*key_tables(table.variants))
    )
    return download(
        content, _("variants and keys {problem}", problem=table.variants[0].problem.id), extension
    )
