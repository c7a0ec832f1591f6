"""Givens that no asked step needs. A step that is dropped takes its own with it."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from grader.asking.pruning import pruned, read_for
from grader.problem import ResolvedProblem
from grader.quantities import Given, Stated


def spare_givens(layout: ResolvedProblem, unasked: Iterable[str]) -> set[str]:
    """Those that these steps rest on, and no asked one."""
    needed = read_for((step.id for step in layout.asked), layout.steps)
    return (read_for(unasked, layout.steps) - needed) & layout.givens.keys()


def without_spare_givens(layout: ResolvedProblem, lacking: Collection[str]) -> ResolvedProblem:
    """A step that never had points keeps its givens, if the variant has them: it may be drawn by hand."""
    if not (lacking or layout.dropped):
        return layout
    gone = spare_givens(layout, layout.dropped) | spare_givens(layout, layout.steps).intersection(lacking)
    if not gone:
        return layout
    givens = {id: replace(each, is_letter=True) if id in gone else each for id, each in layout.givens.items()}
    return replace(pruned(layout, gone), givens=givens, unstated=frozenset(gone))


def stand_in_for(given: Given, position: int) -> Stated:
    """From its range if it has one. `position` keeps givens of one range apart, so that loads do not cancel."""
    if given.default is not None:
        return given.default
    if given.pool:
        return given.pool[int(len(given.pool) * (0.3 + 0.4 * (position * 0.618 % 1)))]
    return max(given.above or 0, given.at_least or 0) + 1 + round(position * 0.618 % 1, 3)
