"""The sentences of a statement that follow what is asked of a structure, and how."""

from collections.abc import Iterable, Iterator, Sequence

from grader.messages import wording
from grader.problem import Diagram, Passage, ResolvedProblem
from grader.quantities import Quantity, Step
from sheets.symbols import textbook_symbol
from sheets.translation import _, join_sentences, list_separator, translated

# One of these stands in each structure's own statement, word for word in every language.
OPEN_REQUESTS = (
    wording("Find the values that are asked, and draw the diagrams."),
    wording("Find the values that are asked."),
)


def open_request_in(text: str, layout: ResolvedProblem) -> str:
    """The sentence that gives way to `all_requests`. An author who edits the rest may keep it."""
    forms = (form for each in OPEN_REQUESTS for form in (translated(each), each))
    return next((each for each in forms if each in text), "") if layout.asking.opening else ""


def all_requests(layout: ResolvedProblem) -> str:
    opening = [each for each in (layout.asking.opening,) if each and _is_whole(each, layout)]
    tasks = [each for each in layout.asking.tasks.values() if each.text]
    told = {id for each in (*opening, *tasks) for id in each.steps}
    written = layout.asking.diagrams.get("write", ())  # such a diagram's extrema are still typed
    told.update(id for each in layout.diagrams if each.id not in written for id in each.replaces)

    def requests(steps: Sequence[Step]) -> Iterator[str]:
        yield from (translated(x.text) for x in opening if any(step.id in x.steps for step in steps))
        yield from _diagram_requests([*layout.diagrams, *layout.cross_diagrams], steps)
        yield from listed([step for step in steps if step.id not in told and not step.kind.diagram])

    # A choice, such as that of a size, comes before what rests on it.
    choices = [each for each in tasks if each.conditions]
    chosen = (at for at, step in enumerate(layout.asked) if any(step.id in x.steps for x in choices))
    at = next(chosen, len(layout.asked))
    sentences = (
        *requests(layout.asked[:at]),
        *_task_requests(layout, choices),
        *requests(layout.asked[at:]),
        *_task_requests(layout, [each for each in tasks if each not in choices]),
    )
    return join_sentences(filter(None, sentences))


def added_requests(layout: ResolvedProblem, are_listed: bool) -> str:
    """What follows an author's own statement. If that lists the asked steps already, only their conditions."""
    tasks = layout.asking.tasks
    if are_listed:
        sentences = [translated(each.conditions) for each in tasks.values()]
    else:
        diagrams = [each for each in layout.diagrams if each.id in tasks]
        sentences = [*_task_requests(layout, tasks.values()), *_diagram_requests(diagrams, layout.asked)]
    return join_sentences(filter(None, sentences))


def listed(steps: Sequence[Step]) -> Iterator[str]:
    spelt_out = [step for step in steps if not step.symbol and step.label.endswith("?")]
    if values := [name_of(step) for step in steps if step not in spelt_out]:
        yield _("Find: {steps}.", steps=list_separator().join(values))
    yield from (translated(step.label) for step in spelt_out)


def name_of(quantity: Quantity) -> str:
    return f"${textbook_symbol(quantity)}$" if quantity.symbol else translated(quantity.label)


def _is_whole(passage: Passage, layout: ResolvedProblem) -> bool:
    held = [step for id, step in layout.steps.items() if id in passage.steps and step.label]
    return (
        bool(held)
        and all(step.points for step in held)
        and passage.steps.isdisjoint((*layout.dropped, *layout.left_out))
    )


def _task_requests(layout: ResolvedProblem, tasks: Iterable[Passage]) -> Iterator[str]:
    for passage in (each for each in tasks if each.text):
        if _is_whole(passage, layout):
            yield translated(passage.text)
        else:
            yield translated(passage.conditions)
            yield from listed([step for step in layout.asked if step.id in passage.steps])


def _diagram_requests(diagrams: Sequence[Diagram], steps: Sequence[Step]) -> Iterator[str]:
    def asked(key: str) -> list[Diagram]:
        ids = {x.kind.diagram.id for x in steps if x.kind.diagram and x.kind.file_key == key}
        return [each for each in diagrams if each.id in ids]

    typed = [each for each in diagrams if any(step.id in each.replaces for step in steps)]
    if written := asked("write"):
        yield _("Write the expression on each segment for: {diagrams}.", diagrams=_names(written))
    if typed := [each for each in typed if each not in written]:
        yield _("Draw these diagrams, and give their ordinates: {diagrams}.", diagrams=_names(typed))
    if drawn := asked("draw"):
        yield _("Draw the diagrams: {diagrams}.", diagrams=_names(drawn))
    if critical := asked("critical"):
        yield _("Mark the critical section by: {diagrams}.", diagrams=_names(critical))


def _names(diagrams: Iterable[Diagram]) -> str:
    return list_separator().join(f"${textbook_symbol(each)}$" for each in diagrams)
