"""The tasks that can be ticked for a problem, and why another cannot."""

from dataclasses import dataclass
from functools import lru_cache

from grader.messages import Message, Refusal
from grader.problem import Problem
from variants.adapting.tasks.plan import ask_rule, kind_in
from variants.adapting.tasks.writing import planned, without_tasks, words_in
from variants.problem_files.rewriting import contents_of

_SECTIONS = {
    "i-beam": Message("Choose an I-beam from a table"),
    "round": Message("Choose a round section"),
    "rectangle": Message("Choose a rectangular section"),
    "bending-check": Message("Check a given I-beam"),
}
# A problem has one of these at most.
STRENGTH = {
    "beam": _SECTIONS,
    "frame": _SECTIONS,
    "shaft": {
        "diameter": Message("Choose the diameter by strength"),
        "stiff-diameter": Message("Choose the diameter by strength and stiffness"),
        "torsion-check": Message("Check a given diameter"),
    },
    "bar": {"area": Message("Choose the area"), "axial-check": Message("Check a given area")},
}
_FURTHER = {
    "shear": Message("Check the strength in shear"),
    "deflections": Message("Slopes and deflections"),
    "initial": Message("The initial parameters"),
    "coefficients": Message("The coefficients of the force method"),
    "angle": Message("The angle of the principal axes"),
    "radii": Message("The radii of gyration"),
    "moduli": Message("The section moduli"),
}


@dataclass(frozen=True)
class Offer:
    kind: str  # of the structure, if the problem has one
    strength: dict[str, Message]
    further: dict[str, Message]
    barred: dict[str, Message]  # with the reason


@lru_cache(maxsize=32)
def offer_for(problem: Problem) -> Offer:
    contents = contents_of(problem.source)
    if not (kind := kind_in(contents)):
        return Offer("", {}, {}, {})
    words = [*["shear"] * (kind == "beam"), *ask_rule(kind).words]
    strength, own, barred = STRENGTH.get(kind, {}), without_tasks(contents), {}
    for word in (each for each in (*strength, *words) if each not in words_in(contents)):
        try:
            planned(problem, own, [word], lambda id: None)
        except Refusal as refusal:
            barred[word] = refusal.messages[0]
    if "deflections" in barred:
        barred["initial"] = barred["deflections"]
    return Offer(kind, strength, {word: name for word, name in _FURTHER.items() if word in words}, barred)
