"""A shaft's figure in words, for those who cannot see it."""

from collections.abc import Iterator

from sheets.figures.settings import FigureSettings
from sheets.figures.shafts.loads import intensities, turns_counterclockwise
from sheets.figures.shafts.outline import sizes_of
from sheets.text import as_plain
from sheets.translation import _, join_sentences


def describe(settings: FigureSettings) -> str:
    supports = {
        "left": _("A shaft fixed at its left end."),
        "right": _("A shaft fixed at its right end."),
        "both": _("A shaft fixed at both ends."),
        "none": _("A shaft that is free to turn."),
    }
    segments = settings.rows("segments")
    lengths = "; ".join(_stated(segment, "length") for segment in segments)
    sentences = [
        supports[settings.word("fixed")],
        _("Its segments, from the left: {lengths}.", lengths=lengths),
    ]
    for number, segment in enumerate(segments, 1):
        if features := "; ".join(_features(segment)):
            sentences.append(_("Segment {number}: {features}.", number=number, features=features))
    for row in settings.rows("sections"):
        name, distance = as_plain(row.text("name")), row.distance("at")
        sentences.append(_("Section {name} is {distance} from the left.", name=name, distance=distance))
    sentences += map(_torque, settings.rows("torques"))
    sentences += (sentence for row in settings.rows("distributed") for sentence in _distributed(row))
    sentences += map(_pulley, settings.rows("pulleys"))
    if settings.rows("bearings"):
        sentences.append(_("It runs in bearings."))
    return join_sentences(sentences)


def _stated(row: FigureSettings, key: str) -> str:
    return row.in_words(key)


def _load(row: FigureSettings, key: str) -> str:
    return as_plain(row.text("text")) if row.has("text") else _stated(row, key)


def _features(segment: FigureSettings) -> Iterator[str]:
    is_known = not segment.has("unknown_size")
    if is_known and segment.has("d"):
        yield _("diameter {size}", size=_stated(segment, "d"))
    if segment.has("d_end"):
        yield _("tapering to {size}", size=_stated(segment, "d_end")) if is_known else _("tapered")
    if sizes_of(segment).bore > 0:
        yield _("bore {size}", size=_stated(segment, "bore")) if is_known else _("hollow")
    if segment.has("text"):
        yield as_plain(segment.text("text"))


def _torque(row: FigureSettings) -> str:
    values = {"torque": _load(row, "value"), "distance": row.distance("at")}
    if turns_counterclockwise(row.number("value"), row.variant.signs):
        return _("At {distance} from the left, {torque}, counterclockwise seen from the right.", **values)
    return _("At {distance} from the left, {torque}, clockwise seen from the right.", **values)


def _distributed(row: FigureSettings) -> Iterator[str]:
    first, last = intensities(row)
    span = {"start": row.distance("start"), "end": row.distance("end")}
    if first.value == last.value:
        yield _(
            "From {start} to {end}, a uniform distributed torque {intensity}.",
            intensity=_load(row, "from"),
            **span,
        )
    else:
        yield _(
            "From {start} to {end}, a distributed torque that changes linearly from {first} to {last}.",
            first=_load(row, "from") if first.value else "0",
            last=_load(row, "to") if last.value else "0",
            **span,
        )
    if turns_counterclockwise(first.value or last.value, row.variant.signs):
        yield _("It turns counterclockwise seen from the right.")
    else:
        yield _("It turns clockwise seen from the right.")
    if first.value * last.value < 0:
        yield _("Past its zero it turns the other way.")


def _pulley(row: FigureSettings) -> str:
    distance = row.distance("at")
    if not row.has("power"):
        if row.has("text"):
            text = as_plain(row.text("text"))
            return _("At {distance} from the left, a pulley marked {text}.", distance=distance, text=text)
        return _("At {distance} from the left, an idle pulley.", distance=distance)
    values = {"power": _load(row, "power"), "distance": distance}
    if row.number("power") > 0:
        return _("At {distance} from the left, a pulley puts in {power}.", **values)
    return _("At {distance} from the left, a pulley takes off {power}.", **values)
