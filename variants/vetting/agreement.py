"""Whether a problem's routes, balances and curves agree with its key."""

import math
from collections.abc import Iterator

from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.messages import Message, located
from grader.problem import Z
from grader.solving import Solution

_CLOSE = 1e-6


def disagreements(key: Solution) -> Iterator[Message]:
    layout, values = key.variant.layout, key.values
    for step in layout.order:
        place = f"steps.{step.id}"
        with located(place):
            for number, route in enumerate(
                filter(None, (*step.routes, step.backwards, *step.backward_routes)), 1
            ):
                found = route.value(values, key.convention)
                if isinstance(found, float):
                    found = step.kind.nearest_equivalent(found, as_number(values[step.id]))
                if not _agree(found, values[step.id], 1e-12):
                    yield Message(
                        "Route {number} gives {found}, but the formula gives {expected}.",
                        number=number,
                        found=step.from_si(found),
                        expected=step.from_si(values[step.id]),
                    ).at(place)
            if step.balance and not _agree(step.balance.value(values, key.convention), 0.0, 1e-7):
                yield Message("The balance does not come to zero.").at(place)
    yield from _curves_off_their_ends(key)


def _curves_off_their_ends(key: Solution) -> Iterator[Message]:
    layout = key.variant.layout
    for diagram in (*layout.diagrams, *layout.cross_diagrams):
        spans = layout.spans(key.values, diagram)
        for number, (piece, (left, right)) in enumerate(zip(diagram.pieces, spans, strict=True), 1):
            for end, share in zip(piece.ends, (1e-10, 1 - 1e-10), strict=True):
                with located(f"diagrams.{diagram.id}"):
                    inside = {**key.values, Z: left + (right - left) * share}
                    on_curve = (piece.curve or end).value(inside, key.convention)
                if not _agree(on_curve, end.value(key.values, key.convention), _CLOSE * diagram.unit.factor):
                    cause = Message("The curve of piece {number} misses its end.", number=number)
                    yield cause.at(f"diagrams.{diagram.id}")


def _agree(found: Value, expected: Value, floor: float) -> bool:
    if isinstance(found, tuple) or isinstance(expected, tuple):
        return found == expected
    return math.isclose(as_number(found), as_number(expected), rel_tol=_CLOSE, abs_tol=floor)
