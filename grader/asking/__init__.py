"""From a problem's steps to what one student is told and asked."""

from functools import lru_cache

from grader.asking.spare_givens import without_spare_givens
from grader.problem import ResolvedProblem


def as_asked(layout: ResolvedProblem, lacking: frozenset[str]) -> ResolvedProblem:
    """`lacking` are the givens that have only a stand-in."""
    return _as_asked(layout, lacking) if (lacking or layout.dropped) and not layout.fault else layout


@lru_cache(maxsize=1024)
def _as_asked(layout: ResolvedProblem, lacking: frozenset[str]) -> ResolvedProblem:
    return without_spare_givens(layout, lacking)
