"""What was understood of a table of variants, before anything is saved."""

from contextlib import suppress
from dataclasses import dataclass

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring.offer import offer_named, offered_problem, problems_on_offer
from gradebook.importing import uploads
from gradebook.importing.uploads import UploadKind
from gradebook.people import courses
from gradebook.tables import Membership, Upload
from gradebook.teaching import assignments, parts
from grader.messages import Message, Refusal
from grader.problem import SCHEME, Problem
from grader.solving import Variant
from sheets.figures.drawing import Drawing, statement_drawings
from sheets.key_tables import listed_givens
from sheets.text import as_plain, label_of, symbol_of
from sheets.translation import _, translated
from variants.assigning.rules import RULE_NAMES, Rule, rules_for
from variants.drawing import sample_variant
from variants.tables.corrections import TableRefusal, Understanding
from variants.tables.digit_table import LetterCountNeeded
from variants.tables.variant_table import VariantTable, read_variant_table
from variants.tables.vocabulary import MATERIALS
from variants.vetting import vet_all
from web.forms.corrections import corrections_from, encoding_names, reads_alike, submitted_choices
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("table_preview", __name__, url_prefix="/imports/tables/<id:table_upload_id>")
_READING_FIELDS = ("problem", "letter_count", "schemes_apart")


@dataclass(frozen=True)
class _Reading:
    table: VariantTable | None
    understood: Understanding
    faults: tuple[Message, ...] = ()
    asks_for_letters: bool = False


@blueprint.get("")
def show(table_upload_id: int) -> ResponseReturnValue:
    return _page(*_opened(table_upload_id))


@blueprint.post("")
def submit(table_upload_id: int) -> ResponseReturnValue:
    member, upload = _opened(table_upload_id)
    if "discard" in request.form:
        uploads.discard_upload(database(), upload)
        return redirect(url_for("courses.show", course_id=member.course_id))
    choices = submitted_choices(upload.choices, (*_READING_FIELDS, "title", "attempts", "rule"))
    is_as_shown = reads_alike(upload.choices, choices, _READING_FIELDS)
    uploads.remember_choices(database(), upload, choices)
    upload.choices = choices
    if "save" in request.form:
        if not is_as_shown:
            flash(_("Nothing is saved yet. Check the preview with your corrections, then save."), "warning")
        elif table := _read(member, upload).table:
            try:
                return _save(upload, table)
            except Refusal as refusal:
                return _page(member, upload, refusal), 422
    return redirect(url_for(".show", table_upload_id=upload.id))


def _opened(upload_id: int) -> tuple[Membership, Upload]:
    upload = uploads.open_upload(database(), current_account().id, UploadKind.TABLE, upload_id)
    return courses.open_course(database(), upload.account_id, upload.course_id), upload


def _read(member: Membership, upload: Upload) -> _Reading:
    asker, choices = (database(), member.account_id), upload.choices
    draft = assignments.open_assignment(*asker, upload.assignment_id) if upload.assignment_id else None
    try:
        problem = offered_problem(*asker, member.course_id, choices.get("problem", ""), draft)
    except Refusal as refusal:
        return _Reading(None, Understanding(), refusal.messages)
    faults: tuple[Message, ...] = ()
    try:
        corrections = corrections_from(choices, problem.givens)
    except Refusal as refusal:
        faults = refusal.messages
        corrections = corrections_from({name: choices.get(name, "") for name in ("sheet", "encoding")})
    try:
        table = read_variant_table(
            upload.content,
            upload.file_name,
            problem,
            (draft or member.course).signs,
            corrections,
            schemes_apart="schemes_apart" in choices,
        )
    except TableRefusal as refusal:
        return _Reading(
            None, refusal.understood, faults or refusal.messages, isinstance(refusal, LetterCountNeeded)
        )
    return _Reading(
        None if faults else table,
        table.understood,
        faults,
        bool(table.stock.places) and not table.stock.name_letters,
    )


def _save(upload: Upload, table: VariantTable) -> ResponseReturnValue:
    choices, stock = upload.choices, table.stock
    rule = next((each for each in rules_for(stock) if each == choices.get("rule")), None)
    if assignment_id := upload.assignment_id:
        parts.add_part(database(), upload.account_id, assignment_id, stock, None, rule)
        flash(_("The problem is added."))
    else:
        title = choices.get("title") or translated(stock.problem.title)
        attempts = request.form.get("attempts", 0, type=int)
        assignment_id = assignments.create_assignment(
            database(), upload.account_id, upload.course_id, title, attempts, stock, None, rule
        ).id
    uploads.discard_upload(database(), upload)
    return redirect(url_for("review.assignment", assignment_id=assignment_id))


def _page(member: Membership, upload: Upload, refusal: Refusal | None = None) -> str:
    reader = (database(), member.account_id, member.course_id)
    reading, offer = _read(member, upload), offer_named(*reader, upload.choices.get("problem", ""))
    stock = reading.table and reading.table.stock
    rows = stock.rows if stock else ()
    rules: list[Rule] = rules_for(stock) if stock else []
    return render_template(
        "importing/table.html",
        member=member,
        upload=upload,
        choices=upload.choices,
        topics=problems_on_offer(*reader),
        offer=offer,
        reading=reading,
        faults=refusal.messages if refusal else reading.faults,
        encodings=encoding_names(),
        column_names=_column_names(offer.problem) if offer else {},
        stock=stock,
        givens=listed_givens(rows) if rows else [],
        doubts=vet_all(rows) if stock and not stock.needs_combining else [[] for _row in rows],
        figures=_figures(reading.table) if reading.table else {},
        rules={rule.value: translated(RULE_NAMES[rule].key) for rule in rules},
        default_attempts=assignments.DEFAULT_ATTEMPTS,
        max_attempts=assignments.MAX_ATTEMPTS,
    )


def _column_names(problem: Problem) -> dict[str, str]:
    givens = {
        id: " · ".join(filter(None, (as_plain(symbol_of(given)) or id, as_plain(label_of(given)))))
        for id, given in problem.givens.items()
    }
    keys = {"variant": _("Variant")} | ({SCHEME: _("Scheme")} if problem.schemes else {})
    materials = zip((each.id for each in MATERIALS), (_("Material"), _("Second material")), strict=True)
    return keys | givens | {id: name for id, name in materials if id not in givens}


def _figures(table: VariantTable) -> dict[int, list[Drawing]]:
    """By scheme, with the table's own values where it has a variant on that scheme. 0 stands for no scheme."""
    problem = table.stock.problem
    shown: dict[int, Variant] = {variant.scheme or 0: variant for variant in reversed(table.variants)}
    for scheme in problem.schemes:
        is_used = table.stock.lacks_schemes or any(row.scheme == scheme for row in table.stock.rows)
        if scheme not in shown and is_used:
            with suppress(Refusal):  # a problem may have no ranges to draw a sample from
                shown[scheme] = sample_variant(problem, scheme)
    return {scheme: statement_drawings(shown[scheme]) for scheme in sorted(shown)}
