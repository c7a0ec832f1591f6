"""Chooses dimensions that place every part, from its edges and never from a centroid that is to be found."""

from collections.abc import Iterator, Sequence

from variants.structures.algebra import ZERO, Expression
from variants.structures.section.parts import Part, middle_of

Span = tuple[Expression, Expression]


def spans_along(parts: Sequence[Part], axis: int) -> Iterator[Span]:
    """Each part in turn is tied to what is known by the simplest length, and then gets its size."""
    middle, known, waiting = middle_of(parts, axis), [ZERO], list(parts)
    diameters: set[tuple[str, Expression]] = set()  # equal holes have theirs written once
    while waiting:
        ties = (
            (part, start, mark) for part in waiting for mark in _marks(part, axis, middle) for start in known
        )
        part, start, mark = min(ties, key=lambda each: _awkwardness(each[2] - each[1]))
        waiting.remove(part)
        if mark != start:
            yield start, mark
        if "d" in part.row:
            is_across = axis == 0 if part.shape == "circle" else part.is_even_along(axis)
            needs_size = is_across and (part.shape, part.width) not in diameters
            diameters.add((part.shape, part.width))
        else:
            needs_size = not part.profile
        if needs_size and not {*part.edges(axis)} <= {*known, mark}:
            yield part.edges(axis)
        known += _marks(part, axis, middle)


def _marks(part: Part, axis: int, middle: Expression | None) -> list[Expression]:
    """The edges and centre lines that a reader can line up with others."""
    (low, high), centre = part.edges(axis), part.centroid(axis)
    if part.shape == "circle":
        return [centre]
    if not part.is_even_along(axis):
        flat_side = low if part.pose.source_of(axis)[1] > 0 else high
        return [flat_side] if part.shape == "half-circle" else [low, high]
    has_centre_line = centre == middle or part.profile or part.shape == "half-circle"
    return [low, high, centre] if has_centre_line else [low, high]


def _awkwardness(length: Expression) -> tuple[int, int, int]:
    text = str(length.magnitude)
    return len(length), text.count(".") + text.count("/"), len(text)
