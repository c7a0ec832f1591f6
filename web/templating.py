"""What templates may call."""

from functools import lru_cache
from typing import Any

from flask import Flask, before_render_template, g
from jinja2 import StrictUndefined
from markupsafe import Markup

from gradebook.acceptance.decisions import stage_message
from gradebook.access import is_limited
from gradebook.clock import local, local_field
from gradebook.lti.links import is_linked
from gradebook.records.terms import class_terms
from gradebook.reports import documents, term_report
from gradebook.reports.bundles import printing_notes
from gradebook.reports.class_report import acceptance_name, status_name
from gradebook.tables import now
from sheets import feedback, text, translation
from sheets.figures.svg import as_svg
from sheets.maths.mathml import as_mathml
from sheets.symbols import textbook_symbol
from sheets.translation import _
from web.addresses import form_page
from web.service import address_is_local, came_in_the_clear, database, service
from web.static_files import inline_url, static_url


def install(app: Flask) -> None:
    before_render_template.connect(_note_archive, app)
    environment = app.jinja_env
    environment.undefined = StrictUndefined
    environment.trim_blocks = environment.lstrip_blocks = True
    # These return plain strings, so autoescaping covers translations and their values alike.
    environment.globals.update(
        _=_,
        ngettext=translation.ngettext,
        current_language=translation.current_language,
        sentence_gap=translation.sentence_gap,
        score_notes=documents.score_notes,
        correction_text=documents.correction_text,
        printing_notes=lambda summary: printing_notes(database(), summary),
        receipt_text=documents.receipt_text,
        follow_through_note=feedback.follow_through_note,
        language_names=translation.LANGUAGE_NAMES,
        address_is_local=address_is_local,
        now=now,
        points_text=feedback.points_text,
        status_text=term_report.status_text,
        class_terms=class_terms,
        form_page=form_page,
        is_archived=lambda: g.get("is_archived", False),
        static_url=static_url,
        inline_url=inline_url,
        came_in_the_clear=came_in_the_clear,
        sends_mail=lambda: service().sends_mail,
        is_linked=lambda course_id: is_linked(database(), course_id),
        is_limited=is_limited,
        is_demo=lambda: service().demo is not None,
    )
    environment.filters.update(
        translate=translation.translate,
        translated=translation.translated,
        number=translation.format_number,
        percent=translation.format_percent,
        time=translation.format_time,
        day=translation.format_day,
        local_day=lambda moment, zone: translation.format_day(local(moment, zone).date()),
        clock=lambda moment, zone: f"{local(moment, zone):%H:%M}",
        unit=text.unit_text,
        value=text.value_text,
        status=status_name,
        group_names=lambda names: ", ".join(name or _("No group") for name in names),
        acceptance=acceptance_name,
        stage=lambda stage: translation.translate(stage_message(stage)),
        outcome=term_report.outcome_text,
        points=lambda points: translation.format_number(feedback.rounded_points(points), 10),
        attempt_score=documents.attempt_score,
        work_score=documents.work_score,
        terms=documents.terms_text,
        local_field=local_field,
        pool=text.pool_text,
        bare=_bare,
        names=lambda names: translation.list_separator().join(names),
        numbered=enumerate,
        # These escape the text that they are given.
        rich=lambda runs: Markup(text.as_html(runs)),
        label=lambda quantity: _label(translation.translated(quantity.label), translation.current_language()),
        symbol=lambda quantity: _symbol(textbook_symbol(quantity), translation.current_language()),
        svg=lambda scene, zoom=1.2: Markup(as_svg(scene, zoom)),
        mathml=lambda math: Markup(as_mathml(math)),
    )


def _note_archive(_app: Flask, template: object, context: dict[str, Any]) -> None:
    """So that no form of an archived course is offered, whichever template it is in."""
    if member := context.get("member"):
        g.is_archived = member.course.archived_at is not None


# A class's pages all have the same labels and symbols.
@lru_cache(maxsize=4096)
def _label(label: str, _language: str) -> Markup:
    return Markup(text.as_html(text.with_symbols(label)))


@lru_cache(maxsize=4096)
def _symbol(notation: str, _language: str) -> Markup:
    return Markup(text.as_html(text.symbol(notation)))


@lru_cache(maxsize=4096)
def _bare(html: Markup) -> str:
    return html.striptags()
