"""Finds the givens that a variant may lack, because students need not see their values."""

from dataclasses import replace

from grader.asking.spare_givens import spare_givens, stand_in_for
from grader.problem import ResolvedProblem


def with_stand_ins(outline: ResolvedProblem, has_unasked_steps: bool) -> ResolvedProblem:
    if not has_unasked_steps:
        return outline
    made_up = {id: stand_in_for(given, at) for at, (id, given) in enumerate(outline.givens.items())}
    # One shape speaks for all. Should another need such a given after all, its statement gives the stand-in.
    sample = outline
    if outline.shaped:
        sample = outline.shaped({id: outline.givens[id].to_si(each) for id, each in made_up.items()})
    spare = () if sample.fault else spare_givens(sample, sample.steps)
    givens = {
        id: replace(given, stand_in=made_up[id]) if id in spare and given.is_required else given
        for id, given in outline.givens.items()
    }
    return replace(outline, givens=givens) if spare else outline
