"""What was understood of a table of variants, before anything is saved."""

from contextlib import suppress

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.authoring.offer import offer_named, offered_problem, problems_on_offer
from gradebook.importing import uploads
from gradebook.importing.uploads import UploadKind
from gradebook.tables import Assignment, Upload
from gradebook.teaching import assignments, parts
from grader.messages import Message, Refusal
from grader.problem import SCHEME, Problem
from grader.solving import Variant
from sheets.figures.drawing import Drawing, statement_drawings
from sheets.key_tables import listed_givens
from sheets.text import as_plain, label_of, symbol_of
from sheets.translation import _, translated
from variants.assigning.rules import Rule, rules_for
from variants.importing.corrections import TableRefusal, Understanding
from variants.importing.digit_table import LetterCountNeeded
from variants.importing.variant_table import VariantTable, read_variant_table
from variants.importing.vocabulary import MATERIALS
from variants.sampling import sample_variant
from variants.vetting import vet_all
from web.forms.corrections import corrections_from
from web.forms.previews import TableForm, TablePreview, TableReading
from web.service import database
from web.sessions import current_account, member_of
from web.uploaded_files import file_is_gone, show_again

blueprint = Blueprint("table_preview", __name__, url_prefix="/imports/tables/<id:table_upload_id>")
blueprint.register_error_handler(NotFound, file_is_gone)


@blueprint.get("")
def show(table_upload_id: int) -> ResponseReturnValue:
    return _page(_form(table_upload_id))


@blueprint.post("")
def submit(table_upload_id: int) -> ResponseReturnValue:
    form = _form(table_upload_id)
    upload, table = form.subject.upload, form.subject.reading.table
    if form.is_discarded:
        uploads.discard_upload(database(), upload)
        return redirect(url_for("courses.show", course_id=upload.course_id))

    def save() -> ResponseReturnValue:
        if form.save.value and form.reads_as_shown() and table:
            return _save(form, upload, table)
        return show_again(form, form.to_remember, url_for(".show", table_upload_id=upload.id))

    return form.submit(save) or _page(form)


def _form(upload_id: int) -> TableForm:
    def opened() -> Upload:
        return uploads.open_upload(database(), current_account().id, UploadKind.TABLE, upload_id)

    reading = _read(opened())

    def read() -> TablePreview:
        upload = opened()
        offer = offer_named(
            database(), upload.account_id, upload.course_id, upload.choices.get("problem", "")
        )
        return TablePreview(
            upload, reading, offer, (_draft(upload) or member_of(upload.course_id).course).signs
        )

    return TableForm(read)


def _draft(upload: Upload) -> Assignment | None:
    if upload.assignment_id is None:
        return None
    return assignments.open_assignment(database(), upload.account_id, upload.assignment_id)


def _read(upload: Upload) -> TableReading:
    member, draft, choices = member_of(upload.course_id), _draft(upload), upload.choices
    try:
        problem = offered_problem(
            database(), member.account_id, member.course_id, choices.get("problem", ""), draft
        )
    except Refusal as refusal:
        return TableReading(None, Understanding(), refusal.messages)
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
            schemes_apart=bool(choices.get("schemes_apart")),
        )
    except TableRefusal as refusal:
        return TableReading(
            None, refusal.understood, faults or refusal.messages, isinstance(refusal, LetterCountNeeded)
        )
    return TableReading(
        None if faults else table,
        table.understood,
        faults,
        bool(table.stock.places) and not table.stock.name_letters,
    )


def _save(form: TableForm, upload: Upload, table: VariantTable) -> ResponseReturnValue:
    stock = table.stock
    rule = next((each for each in rules_for(stock) if each == form.rule.value), None)
    if assignment_id := upload.assignment_id:
        parts.add_part(database(), upload.account_id, assignment_id, stock, None, rule)
        flash(_("The problem is added."))
    else:
        title = form.title.value.strip() or translated(stock.problem.title)
        assignment_id = assignments.create_assignment(
            database(), upload.account_id, upload.course_id, title, form.attempts.value, stock, None, rule
        ).id
    uploads.discard_upload(database(), upload)
    return redirect(url_for("review.assignment", assignment_id=assignment_id))


def _page(form: TableForm) -> ResponseReturnValue:
    upload, reading, offer = form.subject.upload, form.subject.reading, form.subject.offer
    member = member_of(upload.course_id)
    stock = reading.table and reading.table.stock
    rows = stock.rows if stock else ()
    rules: list[Rule] = rules_for(stock) if stock else []
    return form.page(
        "importing/table.html",
        member=member,
        upload=upload,
        chapters=problems_on_offer(database(), member.account_id, member.course_id),
        offer=offer,
        reading=reading,
        faults=reading.faults,
        column_names=_column_names(offer.problem) if offer else {},
        stock=stock,
        givens=listed_givens(rows) if rows else [],
        doubts=vet_all(rows) if stock and not stock.needs_combining else [[] for _row in rows],
        figures=_figures(reading.table) if reading.table else {},
        rules=rules,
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
