"""A bar's figure in words: the notes under its parts, and the whole for those who cannot see it."""

from collections.abc import Iterator

from sheets.figures.beams.description import describe_distributed
from sheets.figures.settings import FigureSettings
from sheets.text import Text, as_plain, plain
from sheets.translation import _, format_number, join_sentences


def notes_on(part: FigureSettings) -> Iterator[Text]:
    if part.has("area_text"):
        factor = part.number("factor") if part.has("factor") else 1
        yield plain("" if factor == 1 else format_number(factor)) + part.text("area_text")
    elif part.has("area"):
        yield part.equation("area")
    if part.has("text"):
        yield part.text("text")
    yield from (part.equation(key) for key in ("E", "alpha", "unit_weight") if part.has(key))
    if part.has("heating_text"):
        yield part.text("heating_text")
    elif part.has("heating") and (heating := part.number("heating")):
        change = part.measured("heating").amount
        yield plain(
            _("heated by {change}", change=change) if heating > 0 else _("cooled by {change}", change=change)
        )


def load_text(row: FigureSettings, key: str) -> Text:
    return row.text("text") if row.has("text") else row.equation(key)


def describe(settings: FigureSettings) -> str:
    return join_sentences(_sentences(settings))


def _sentences(settings: FigureSettings) -> Iterator[str]:
    yield {
        "left": _("A bar, fixed at its left end."),
        "right": _("A bar, fixed at its right end."),
        "both": _("A bar between two walls."),
    }[settings.word("fixed")]
    if settings.has("gap"):
        yield _("Before the right wall there is a gap, {gap}.", gap=settings.in_words("gap"))
    for number, part in enumerate(settings.rows("parts"), 1):
        notes = "; ".join([part.in_words("length"), *map(as_plain, notes_on(part))])
        yield _("Part {number} from the left: {notes}.", number=number, notes=notes)
    lengths = "; ".join(row.in_words("length") for row in settings.rows("segments"))
    yield _("Its numbered segments, from the left: {lengths}.", lengths=lengths)
    for row in settings.rows("forces"):
        yield _(
            "At {distance} from the left, the force {load}.",
            distance=row.distance("at"),
            load=_directed(row, "value"),
        )
    yield from describe_distributed(settings, _directed)
    if settings.word("gravity") != "none":
        is_rightward = settings.word("gravity") == "right"
        yield _("Gravity acts to the right.") if is_rightward else _("Gravity acts to the left.")


def _directed(row: FigureSettings, key: str) -> str:
    if not (value := row.number(key)):
        return "0"
    load = as_plain(load_text(row, key))
    return _("{load} to the right", load=load) if value > 0 else _("{load} to the left", load=load)
