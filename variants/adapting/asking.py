"""What a problem asks, and how: in words, and step by step."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from statistics import median

from grader.asking.diagram_steps import diagram_kinds, is_diagram_step
from grader.formulas.evaluation import as_number
from grader.messages import Message, Refusal
from grader.problem import Diagram, Problem, ResolvedProblem
from grader.quantities import Step
from grader.solving import Variant, solve
from variants.adapting.tasks.offer import offer_for
from variants.adapting.tasks.plan import Plan, ask_rule
from variants.adapting.tasks.writing import with_tasks, without_tasks, words_in
from variants.problem_files.asking import ASKING_KEYS, LETTERS
from variants.problem_files.editing import askable_steps, with_points
from variants.problem_files.fields import Fields
from variants.problem_files.loading import load_problem, trusted_problem
from variants.problem_files.quantities import read_quantity
from variants.problem_files.rewriting import Contents, contents_of, rewritten, written_afresh
from variants.problem_files.tasks import PARTS, REACTIONS, TASKS, UNASKED, named_by
from variants.sampling import draw_variants
from variants.structures import structure_kinds

NOT_ASKED, TYPED = "none", "typed"
_WHOLE = ("write", "draw")  # a way of asking is one of the two above, or some of these joined by "+"
_SAMPLES = 9


@dataclass(frozen=True)
class Asked:
    words: frozenset[str] = frozenset()  # the reactions, and the tasks that go on from the diagrams
    diagrams: Mapping[str, str] = field(default_factory=dict)  # how each is asked
    critical: frozenset[str] = frozenset()
    letters: frozenset[str] = frozenset()


@dataclass(frozen=True)
class DiagramWays:
    diagram: Diagram
    ways: list[str]
    has_critical: bool


def asked_of(problem: Problem) -> Asked:
    contents, offer = contents_of(problem.source), offer_for(problem)
    words = {each for each in words_in(contents) if each not in PARTS}
    words.update(x for x in (REACTIONS, *offer.further) if x in PARTS and _is_asked(problem, x))
    diagrams = {
        id: "+".join(key for key in _WHOLE if id in contents.get(key, ()))
        or (TYPED if _is_asked(problem, id) else NOT_ASKED)
        for id in diagrams_of(problem)
    }
    critical, letters = (frozenset(contents.get(key, ())) for key in ("critical", LETTERS))
    return Asked(frozenset(words), diagrams, critical, letters)


def has_reactions(problem: Problem) -> bool:
    return any(named_by(REACTIONS, layout.written) for layout in problem.layouts)


def own_steps(problem: Problem) -> list[Step]:
    """Those to tick. A diagram's own come and go with its setting."""
    return [step for step in askable_steps(problem) if not step.kind.diagram]


@lru_cache(maxsize=32)
def diagrams_of(problem: Problem) -> dict[str, DiagramWays]:
    """With those that its structure writes only on request."""
    found: dict[str, DiagramWays] = {}
    layouts = problem.layouts
    for layout in layouts:
        for diagram in (x for x in (*layout.diagrams, *layout.cross_diagrams) if x.id not in found):
            keys = [key for key, kind in diagram_kinds().items() if kind.can_ask(diagram, layout)]
            has_ordinates = any(x.steps[id].label for x in layouts for id in _steps_of(x, diagram.id))
            found[diagram.id] = _ways(diagram, keys, has_ordinates)
    offer = offer_for(problem)
    for kind in structure_kinds([offer.kind]).values():
        for id, (label, unit) in kind.optional_diagrams.items():
            if id in found:
                found[id] = found.pop(id)  # in one order, whichever of them are asked
            elif id not in offer.barred:
                named = read_quantity(id, Fields({"label": label, "unit": unit}), {})
                found[id] = _ways(Diagram(**named, pieces=(), ordinates=()), diagram_kinds(), True)
    return found


def _ways(diagram: Diagram, keys: Collection[str], has_ordinates: bool) -> DiagramWays:
    whole = [way for way in (*_WHOLE[::-1], "+".join(_WHOLE)) if set(way.split("+")) <= set(keys)]
    return DiagramWays(diagram, [NOT_ASKED, *[TYPED] * has_ordinates, *whole], "critical" in keys)


def _steps_of(layout: ResolvedProblem, word: str) -> list[str]:
    """A diagram's ordinates, or the written steps that a word stands for."""
    diagram = next((each for each in (*layout.diagrams, *layout.cross_diagrams) if each.id == word), None)
    if diagram:
        return [id for id in diagram.replaces if id in layout.steps]
    return named_by(word, layout.written) if word in PARTS else []


def _asking(problem: Problem, word: str) -> list[bool]:
    return [any(x.steps[id].points for id in _steps_of(x, word)) for x in problem.layouts]


def _is_asked(problem: Problem, word: str) -> bool:
    # Points that only some schemes name leave the others' deflections still to be asked.
    return (all if word == "deflections" else any)(_asking(problem, word))


def with_asked(
    problem: Problem, wanted: Asked, rows: Sequence[Variant] = ()
) -> tuple[Problem, list[Message]]:
    """With notes on what stays behind. `rows` are the variants that a new given should suit."""
    present = asked_of(problem)
    if wanted == present:
        return problem, []
    was_on, is_on = _switches(present), _switches(wanted)
    before = contents_of(problem.source)
    words = _task_words(problem, before, is_on, was_on)
    contents, notes = with_tasks(problem, before, words, lambda id: _typical(problem, rows, id))
    lists = {key: [id for id, way in wanted.diagrams.items() if key in way.split("+")] for key in _WHOLE}
    lists |= {"critical": sorted(wanted.critical), LETTERS: sorted(wanted.letters)}
    lists[UNASKED] = [each for each in before.get(UNASKED, ()) if each not in is_on - was_on]
    if before.get(TASKS) != contents.get(TASKS):
        lists = _without_vanished(contents, lists)
    changed = _loaded(problem, _with_lists(contents, lists))
    # A task may bring a diagram with it, and single steps may have been ticked against the word.
    now = _switches(asked_of(changed))
    now.update(word for word in was_on - is_on if any(_asking(changed, word)))
    for word in sorted((now - is_on) | (is_on - was_on)):
        changed = _switched(changed, word, word in is_on)
    return changed, notes


def _switches(asked: Asked) -> set[str]:
    return {*asked.words, *(id for id, way in asked.diagrams.items() if way != NOT_ASKED)}


def _task_words(problem: Problem, contents: Contents, is_on: set[str], was_on: set[str]) -> set[str]:
    """Those that need entries of their own: the rest are in the author's structure already."""
    offer = offer_for(problem)
    if not offer.kind:
        return set()
    if "initial" in is_on - was_on and "deflections" not in is_on:
        raise Refusal("The initial parameters are asked only together with the deflections.")
    plan = Plan(problem, without_tasks(contents), lambda id: None)
    lacking = {word for word in ask_rule(offer.kind).words if not plan.asks(word)}
    lacking -= offer.barred.keys() & diagrams_of(problem).keys()  # the file draws these itself
    if all(each.get("points") for each in plan.members):
        lacking.discard("deflections")
    words = set(words_in(contents)) - (was_on - is_on)
    words |= (is_on - was_on) & {*offer.strength, "shear", *lacking}
    return words - {"initial"} if "deflections" in was_on - is_on else words


@lru_cache(maxsize=8)
def _samples(problem: Problem) -> list[Variant]:
    return draw_variants(problem, _SAMPLES, "typical")


def _typical(problem: Problem, rows: Sequence[Variant], id: str) -> float | None:
    with suppress(Refusal):
        keys = map(solve, rows[: 3 * _SAMPLES] or _samples(problem))
        if values := [as_number(key.values[id]) for key in keys if id in key.values]:
            return median(values)
    return None


def _without_vanished(contents: Contents, lists: dict[str, list[str]]) -> dict[str, list[str]]:
    """Forgets the ticks on steps, diagrams and givens that left with a task."""
    tables = [each["steps"] for each in (contents, *contents.get("schemes", {}).values()) if "steps" in each]
    ticks = [(x, id) for x in tables for id in x if x[id].keys() <= {"points", "schemes"}]
    ticks = [
        (x, id) for x, id in ticks if not is_diagram_step(id, [(key, lists[key]) for key in diagram_kinds()])
    ]
    bare = contents_of(written_afresh(contents))
    for table in (bare, *bare.get("schemes", {}).values()):
        table["steps"] = {
            id: x for id, x in table.get("steps", {}).items() if x.keys() - {"points", "schemes"}
        }
    held = {key: bare.pop(key) for key in (*ASKING_KEYS, UNASKED) if key in bare}
    if not (ticks or held or any(lists.values())):
        return lists
    layouts = trusted_problem(written_afresh(_with_lists(bare, {}))).layouts
    known = {
        x
        for each in layouts
        for x in (*each.quantities, *(d.id for d in (*each.diagrams, *each.cross_diagrams)))
    }
    for table, id in ticks:
        if id not in known:
            del table[id]
    for table in (contents, *contents.get("schemes", {}).values()):
        if table.get("steps") == {}:
            del table["steps"]
    return {
        key: [x for x in ids if x in known or (key == UNASKED and named_by(x, known))]
        for key, ids in lists.items()
    }


def _with_lists(contents: Contents, lists: Mapping[str, Sequence[str]]) -> Contents:
    for key, ids in lists.items():
        gone = (
            [(key, [id for id in contents.get(key, ()) if id not in ids])] if key in diagram_kinds() else []
        )
        if set(ids) != set(contents.get(key, ())):
            contents = {each: value for each, value in contents.items() if each != key}
            # A key that came after a table would belong to that table.
            plain = {each: value for each, value in contents.items() if not isinstance(value, dict)}
            contents = plain | ({key: list(ids)} if ids else {}) | contents
        for steps in (each.get("steps", {}) for each in (contents, *contents.get("schemes", {}).values())):
            for id in [id for id in steps if "formula" not in steps[id] and is_diagram_step(id, gone)]:
                del steps[id]
    return contents


def _loaded(problem: Problem, contents: Contents) -> Problem:
    return load_problem(rewritten(problem.source, contents), problem.id)


def _switched(problem: Problem, word: str, is_on: bool) -> Problem:
    """By its word if the structure writes it, so that schemes which come later follow too."""
    ids = {id for layout in problem.layouts for id in _steps_of(layout, word)}
    is_written = all(id in x.written for x in problem.layouts for id in _steps_of(x, word))
    if not is_on and word in PARTS and is_written:
        contents = contents_of(problem.source)
        unasked = dict.fromkeys([*contents.get(UNASKED, ()), word])
        problem = _loaded(problem, _with_lists(contents, {UNASKED: list(unasked)}))
    if not is_on:
        return with_steps(problem, (), ids)
    dropped = ids.intersection(id for layout in problem.layouts for id in layout.dropped)
    return with_steps(problem, dropped if dropped or any(_asking(problem, word)) else ids, ())


def with_steps(problem: Problem, ticked: Collection[str], cleared: Collection[str]) -> Problem:
    points = {x.id: 0 if x.id in cleared else x.points or int(x.id in ticked) for x in own_steps(problem)}
    source = with_points(problem.source, points)
    return problem if source == problem.source else load_problem(source, problem.id)
