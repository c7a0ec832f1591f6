"""Finds variants whose answers are so alike that one student could hand in another's."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from grader.formulas.evaluation import as_number
from grader.marking.bands import band_of
from grader.messages import Message
from grader.problem import Kind, Problem, Step
from grader.solving import Solution
from variants.vetting.soundness import Doubt

# Of the asked numbers. Below this, a copied sheet has enough strange answers to be noticed.
SHARE_ALIKE = 0.5


class Crowd:
    """The variants accepted so far."""

    def __init__(self, problem: Problem, capacity: int) -> None:
        ids = (step.id for layout in problem.layouts for step in layout.order if step.kind.is_askable)
        self._rows = {id: row for row, id in enumerate(dict.fromkeys(ids))}
        self._values = np.full((len(self._rows), capacity), np.nan)
        self._labels: list[str] = []

    def add(self, key: Solution) -> None:
        for step in key.variant.layout.order:
            if step.kind.is_askable:
                self._values[self._rows[step.id], len(self._labels)] = as_number(key.values[step.id])
        self._labels.append(key.variant.label)

    def doubts_about(self, key: Solution) -> Iterator[Doubt]:
        layout = key.variant.layout
        steps = [s for s in layout.order if s.kind is Kind.NUMBER and (s.points or s.id in layout.distinct)]
        if not self._labels:
            return
        alike = self._alike(steps, key)

        counts = alike.sum(axis=0, dtype=np.uint16)
        nearest = int(counts.argmax())
        if counts[nearest] > SHARE_ALIKE * len(steps):
            shared = tuple(step.id for step, same in zip(steps, alike[:, nearest], strict=True) if same)
            message = Message("The answers are nearly those of variant {label}.", label=self._labels[nearest])
            yield Doubt(message, shared)
        elif layout.distinct:
            twins = self._alike([layout.steps[id] for id in layout.distinct], key).all(axis=0)
            if twins.any():
                message = Message(
                    "Variant {label} has the same {steps}.",
                    label=self._labels[int(twins.argmax())],
                    steps=", ".join(layout.distinct),
                )
                yield Doubt(message, layout.distinct)

    def _alike(self, steps: Sequence[Step], key: Solution) -> NDArray[np.bool_]:
        """By step and earlier variant: whether that variant's value would pass for this one's."""
        alike = np.empty((len(steps), len(self._labels)), dtype=bool)
        # A row at a time stays in the processor's cache, which a large class's whole table does not.
        for step, row in zip(steps, alike, strict=True):
            earlier = self._values[self._rows[step.id], : len(self._labels)]
            distances = earlier - as_number(key.values[step.id])
            np.less_equal(np.abs(distances, out=distances), band_of(step, key), out=row)
        return alike
