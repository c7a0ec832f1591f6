"""Finds variants whose answers are so alike that one student could hand in another's."""

import math
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from grader.asking.pruning import read_for
from grader.formulas.evaluation import as_number
from grader.messages import Message
from grader.problem import Problem, ResolvedProblem
from grader.quantities import Step
from grader.solving import Solution
from variants.vetting.soundness import Doubt

# Of the asked numbers. Below this, a copied sheet has enough strange answers to be noticed.
SHARE_ALIKE = 0.5


class _Shelves:
    """One step's values, sorted into narrow ranges. A set of variants is a number with a bit for each."""

    def __init__(self) -> None:
        self._edges: list[float] = []
        self._holders: dict[float, int] = {}

    def add(self, value: float, member: int) -> None:
        edge = _edge_below(value)
        if edge not in self._holders:
            insort(self._edges, edge)
        self._holders[edge] = self._holders.get(edge, 0) | member

    def near(self, value: float, band: float) -> int:
        """All that are within the band, and a few more."""
        reach, found = band * 1.001, 0
        first = bisect_left(self._edges, _edge_below(value - reach))
        for edge in self._edges[first : bisect_right(self._edges, value + reach)]:
            found |= self._holders[edge]
        return found


def _edge_below(value: float) -> float:
    """Ranges are 0.8% to 1.6% wide."""
    fraction, exponent = math.frexp(value)
    return math.ldexp(math.floor(fraction * 128) / 128, exponent) if abs(value) < 1e300 else value


class Crowd:
    """The variants accepted so far. A new one is compared only with the few that come near it in many steps."""

    def __init__(self, problem: Problem) -> None:
        ids = (
            step.id for layout in problem.layouts for step in layout.steps.values() if step.kind.is_askable
        )
        self._rows = {id: row for row, id in enumerate(dict.fromkeys(ids))}
        self._values = np.full((len(self._rows), 1), np.nan)
        self._shelves: dict[str, _Shelves] = defaultdict(_Shelves)
        self._labels: list[str] = []

    def add(self, key: Solution) -> None:
        place = len(self._labels)
        if place == self._values.shape[1]:
            self._values = np.hstack([self._values, np.full_like(self._values, np.nan)])
        member = 1 << place
        for step in key.variant.layout.order:
            if step.id in self._rows and step.kind.is_askable:
                self._values[self._rows[step.id], place] = value = as_number(key.values[step.id])
                self._shelves[step.id].add(value, member)
        self._labels.append(key.variant.label)

    def doubts_about(self, key: Solution) -> Iterator[Doubt]:
        layout = key.variant.layout
        steps = _telling_steps(layout)
        if match := self._nearest(steps, key, int(SHARE_ALIKE * len(steps)) + 1):
            yield Doubt(Message("The answers are nearly those of variant {label}.", label=match[0]), match[1])
        elif layout.distinct:
            telling = [layout.steps[id] for id in layout.distinct]
            if match := self._nearest(telling, key, len(telling)):
                message = Message(
                    "Variant {label} has the same {steps}.", label=match[0], steps=", ".join(layout.distinct)
                )
                yield Doubt(message, layout.distinct)

    def _nearest(
        self, steps: Sequence[Step], key: Solution, least: int
    ) -> tuple[str, tuple[str, ...]] | None:
        """The first variant with the most values that would pass for this one's, and those steps."""
        values = [as_number(key.values[step.id]) for step in steps]
        bands = [step.kind.band(step, key) for step in steps]
        near = [self._shelves[s.id].near(*each) for s, *each in zip(steps, values, bands, strict=True)]
        if not (candidates := _in_at_least(least, near)):
            return None
        places = _places_in(candidates)
        theirs = self._values[:, places][[self._rows[step.id] for step in steps]]
        alike = np.abs(theirs - np.array(values)[:, None]) <= np.array(bands)[:, None]
        best = int(alike.sum(axis=0).argmax())
        shared = tuple(step.id for step, same in zip(steps, alike[:, best], strict=True) if same)
        return (self._labels[places[best]], shared) if len(shared) >= least else None


@lru_cache(maxsize=1024)
def _telling_steps(layout: ResolvedProblem) -> list[Step]:
    """Answers in letters are meant to be alike, and so are the numbers beside them that no varied given changes."""
    steps = [x for x in layout.order if x.kind.is_continuous and x.id in (*layout.checked, *layout.distinct)]
    if not layout.asking.letters:
        return steps
    varied = {id for id, given in layout.givens.items() if given.is_varied and not given.is_letter}
    return [step for step in steps if not step.is_letter and varied & read_for([step.id], layout.steps)]


def _in_at_least(least: int, sets: Sequence[int]) -> int:
    """Counts for all variants at once, in binary. Each count starts so many short of overflowing."""
    digits = [-((-least >> place) & 1) for place in range(least.bit_length())]
    found = 0
    for carry in sets:
        for place, digit in enumerate(digits):
            digits[place], carry = digit ^ carry, digit & carry
        found |= carry
    return found


def _places_in(members: int) -> NDArray[np.intp]:
    packed = np.frombuffer(members.to_bytes((members.bit_length() + 7) // 8, "little"), np.uint8)
    return np.flatnonzero(np.unpackbits(packed, bitorder="little"))
