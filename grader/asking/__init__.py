"""From a problem's steps to what one student is told and asked."""

from dataclasses import replace
from functools import lru_cache

from grader.asking.accepted_answers import with_conditions_written_out
from grader.asking.diagram_steps import with_diagram_steps
from grader.asking.in_numbers import with_numbers
from grader.asking.letters import with_letters
from grader.asking.spare_givens import without_spare_givens
from grader.messages import Refusal
from grader.problem import ResolvedProblem


@lru_cache(maxsize=4096)
def as_asked(layout: ResolvedProblem, lacking: frozenset[str]) -> ResolvedProblem:
    """`lacking` are the givens that have only a stand-in."""
    if layout.fault:
        return layout
    try:
        whole = with_diagram_steps(with_conditions_written_out(layout))
        asked = with_letters(without_spare_givens(whole, lacking))
        if not asked.asked:
            raise Refusal("At least one step must carry points.").at("steps")
    except Refusal as refusal:
        return replace(layout, fault=refusal.messages[0])
    return with_numbers(asked)
