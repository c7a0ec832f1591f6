"""The figures of rods in words, for those who cannot see them."""

from collections.abc import Iterator

from sheets.figures.rods.parts import is_slanted
from sheets.figures.settings import FigureSettings
from sheets.figures.springs.parts import listed, stated
from sheets.text import Text, as_plain
from sheets.translation import _, join_sentences


def describe_beam(settings: FigureSettings) -> str:
    return join_sentences(_beam_sentences(settings))


def _beam_sentences(settings: FigureSettings) -> Iterator[str]:
    spans = listed([row.equation("length") for row in settings.rows("spans")])
    yield _("A level rigid beam. Its spans, from the left: {spans}.", spans=spans)
    if settings.has("hinge"):
        yield _("The hinge O is {distance} from the left end.", distance=settings.distance("hinge"))
    for number, row in enumerate(settings.rows("rods"), 1):
        yield _(
            "Rod {number} is fastened {distance} from the left end, and runs {direction}. It has {measures}.",
            number=number,
            distance=row.distance("at"),
            direction=_direction(row),
            measures=listed(stated(row, "length", "area", "d")),
        )
        if row.has("misfit"):
            yield (
                _("It was made too long by {misfit}.", misfit=row.in_words("misfit"))
                if row.number("misfit") > 0
                else _("It was made too short by {misfit}.", misfit=row.in_words("misfit"))
            )
        if row.has("heating"):
            yield (
                _("It is heated by {change}.", change=row.in_words("heating"))
                if row.number("heating") > 0
                else _("It is cooled by {change}.", change=row.in_words("heating"))
            )
    for row in settings.rows("forces"):
        yield _(
            "The force {force} acts {direction}, {distance} from the left end.",
            force=row.in_words("value"),
            direction=_named("up" if row.number("value") > 0 else "down"),
            distance=row.distance("at"),
        )
    for row in settings.rows("distributed"):
        yield _(
            "The uniform load {load} acts {direction}, between {start} and {end} from the left end.",
            load=row.in_words("value"),
            direction=_named("up" if row.number("value") > 0 else "down"),
            start=row.distance("start"),
            end=row.distance("end"),
        )
    for row in settings.rows("points"):
        name = as_plain(row.text("name"))
        yield _("Point {name} is {distance} from the left end.", name=name, distance=row.distance("at"))


def describe_displaced_beam(settings: FigureSettings) -> str:
    return _(
        "The beam stays straight. The rods' ends move away from their anchors by {stretches}.",
        stretches=listed([_stretch(row) for row in settings.rows("rods")]),
    )


def describe_truss(settings: FigureSettings) -> str:
    distance = settings.in_words("distance")
    sentences = [
        {
            "ceiling": _("Bars join the joint C to a ceiling, {distance} above it.", distance=distance),
            "floor": _("Bars join the joint C to a floor, {distance} below it.", distance=distance),
            "left-wall": _("Bars join the joint C to a wall, {distance} to its left.", distance=distance),
            "right-wall": _("Bars join the joint C to a wall, {distance} to its right.", distance=distance),
        }[settings.word("support")]
    ]
    for number, row in enumerate(settings.rows("bars"), 1):
        sentences.append(
            _("From C, bar {number} runs {direction}.", number=number, direction=_direction(row))
        )
    for row in settings.rows("forces"):
        force, direction = row.in_words("value"), _direction(row, is_reversed=row.number("value") < 0)
        sentences.append(_("At C the force {force} acts {direction}.", force=force, direction=direction))
    if settings.has("mass"):
        sentences.append(_("The mass {mass} hangs from C.", mass=settings.in_words("mass")))
    return join_sentences(sentences)


def describe_displaced_joint(settings: FigureSettings) -> str:
    return _(
        "From C, {stretches} are laid off along the bars. The perpendiculars at their ends meet in C′.",
        stretches=listed([_stretch(row) for row in settings.rows("bars")]),
    )


def _stretch(row: FigureSettings) -> Text:
    """With its sign, which the drawing shows by a direction."""
    if row.has("text"):
        return row.text("text")
    return row.measured("stretch").signed


def _direction(row: FigureSettings, is_reversed: bool = False) -> str:
    opposites = {"up": "down", "down": "up", "left": "right", "right": "left"}
    named = _named(
        "-".join(opposites[each] if is_reversed else each for each in row.word("toward").split("-"))
    )
    if is_slanted(row):
        return _("{direction}, at {angle} to the horizontal", direction=named, angle=row.in_words("angle"))
    return named


def _named(toward: str) -> str:
    return {
        "up": _("straight up"),
        "down": _("straight down"),
        "left": _("straight to the left"),
        "right": _("straight to the right"),
        "up-left": _("up and to the left"),
        "up-right": _("up and to the right"),
        "down-left": _("down and to the left"),
        "down-right": _("down and to the right"),
    }[toward]
