"""Reads how a file wants its steps asked: which givens stay letters, and which diagrams are drawn or written."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from grader.asking import as_asked
from grader.asking.diagram_steps import diagram_kinds, is_diagram_step, with_diagram_steps
from grader.asking.spare_givens import spare_givens, stand_in_for
from grader.messages import Refusal, excerpt, located, require_within
from grader.problem import Asking, Problem, ResolvedProblem
from variants.problem_files.fields import Fields
from variants.problem_files.steps import MAX_POINTS

LETTERS = "letters"
ASKING_KEYS = (LETTERS, *diagram_kinds())


def read_asking(document: Fields) -> tuple[Asking, Fields]:
    """With the rest of the file: all but the entries that change a diagram's steps."""
    diagrams = {key: ids for key in diagram_kinds() if (ids := document.texts(key))}
    letters, changes, steps = set(document.texts(LETTERS)), {}, {}
    for id, table in document.table("steps").items():
        with located(f"steps.{excerpt(id)}"):
            if "formula" not in table and is_diagram_step(id, diagrams.items()):
                changes[id] = _changes(Fields(table, ("label", "symbol", "heading", "points")))
            else:
                letters.update(Fields(table).texts("symbols"))
                steps[id] = table
    return Asking(frozenset(letters), diagrams, changes), Fields({**document.raw, "steps": steps})


def _changes(fields: Fields) -> Mapping[str, Any]:
    changes: dict[str, Any] = {key: fields.text(key) for key in fields.raw if key != "points"}
    if "points" in fields.raw:
        changes["points"] = fields.number("points")
        require_within(changes["points"], 0, MAX_POINTS, "points")
    return changes


def asked_outline(outline: ResolvedProblem, has_idle_steps: bool) -> ResolvedProblem:
    """With the diagrams' steps, and a stand-in for each given whose value students need not see."""
    asking = outline.asking
    if not (has_idle_steps or asking.letters or asking.diagrams):
        return outline
    made_up = {id: stand_in_for(given, at) for at, (id, given) in enumerate(outline.givens.items())}
    # One shape speaks for all. Should another need such a given after all, its statement gives the stand-in.
    sample = outline
    if outline.shaped:
        sample = outline.shaped({id: outline.givens[id].to_si(each) for id, each in made_up.items()})
    spare = set(asking.letters)
    if not sample.fault:
        if fault := as_asked(sample, frozenset()).fault:
            raise Refusal(fault)
        spare |= spare_givens(with_diagram_steps(sample), sample.steps)
    givens = {
        id: replace(given, stand_in=made_up[id]) if id in spare and given.is_required else given
        for id, given in outline.givens.items()
    }
    plain = replace(outline, givens=givens)
    if not asking.diagrams:
        return plain
    return replace(with_diagram_steps(plain), shaped=plain.shaped or (lambda values: plain))


def check_asking(problem: Problem) -> None:
    """A scheme may lack what is listed, but not every scheme."""
    layouts = problem.layouts
    diagrams = {each.id for layout in layouts for each in (*layout.diagrams, *layout.cross_diagrams)}
    numbers = {id for id, given in problem.givens.items() if given.is_number}
    for layout in layouts:
        listed = [(LETTERS, sorted(layout.asking.letters), numbers)]
        listed += ((key, list(ids), diagrams) for key, ids in layout.asking.diagrams.items())
        for key, ids, known in listed:
            if unknown := [id for id in ids if id not in known]:
                options = ", ".join(sorted(known)) or "–"
                raise Refusal(
                    "“{text}” is none of these: {options}.", text=excerpt(unknown[0]), options=options
                ).at(key)
