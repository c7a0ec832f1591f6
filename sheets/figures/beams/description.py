"""A beam's figure in words, for those who cannot see it."""

from collections.abc import Callable, Iterator

from sheets.figures.settings import FigureSettings
from sheets.text import as_plain
from sheets.translation import _, join_sentences


def describe(settings: FigureSettings) -> str:
    return join_sentences(_sentences(settings))


def _sentences(settings: FigureSettings) -> Iterator[str]:
    lengths = "; ".join(row.in_words("length") for row in settings.rows("segments"))
    yield _("A beam. Its segments, from the left: {lengths}.", lengths=lengths)
    for row in settings.rows("supports"):
        where = {"name": as_plain(row.text("name")), "distance": row.distance("at")}
        yield {
            "pin": _("A pin {name} is {distance} from the left.", **where),
            "roller": _("A roller {name} is {distance} from the left.", **where),
            "fixed": _("A wall {name} holds it {distance} from the left.", **where),
        }[row.word("kind")]
    for row in settings.rows("hinges"):
        yield _("A hinge is {distance} from the left.", distance=row.distance("at"))
    for row in settings.rows("points"):
        yield _(
            "Section {name} is {distance} from the left.",
            name=as_plain(row.text("name")),
            distance=row.distance("at"),
        )
    for key in ("forces", "couples"):
        for row in settings.rows(key):
            load = {"load": _load(row, "value"), "distance": row.distance("at")}
            senses = {
                ("forces", True): _("At {distance} from the left, the force {load}, upward.", **load),
                ("forces", False): _("At {distance} from the left, the force {load}, downward.", **load),
                ("couples", True): _(
                    "At {distance} from the left, the couple {load}, counterclockwise.", **load
                ),
                ("couples", False): _("At {distance} from the left, the couple {load}, clockwise.", **load),
            }
            yield senses[key, row.number("value") > 0]
    yield from describe_distributed(settings, _intensity)


def describe_distributed(
    settings: FigureSettings, intensity: Callable[[FigureSettings, str], str]
) -> Iterator[str]:
    """`intensity` tells a load's size and direction."""
    for row in settings.rows("distributed"):
        span = {"start": row.distance("start"), "end": row.distance("end")}
        first, last = (intensity(row, key) for key in ("from", "to" if row.has("to") else "from"))
        if first == last:
            yield _("From {start} to {end}, a uniform load: {intensity}.", intensity=first, **span)
        else:
            yield _(
                "From {start} to {end}, a load that changes linearly from {first} to {last}.",
                first=first,
                last=last,
                **span,
            )


def _load(row: FigureSettings, key: str) -> str:
    return as_plain(row.text("text")) if row.has("text") else row.in_words(key)


def _intensity(row: FigureSettings, key: str) -> str:
    if not (value := row.number(key)):
        return "0"
    return (
        _("{load} upward", load=_load(row, key)) if value > 0 else _("{load} downward", load=_load(row, key))
    )
