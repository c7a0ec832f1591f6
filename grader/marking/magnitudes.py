"""Steps that ask for a magnitude. The value with its true sign is right there too."""

from collections.abc import Mapping
from functools import cache, lru_cache

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.tree import Call, Name, Node, Operation, Value
from grader.messages import Refusal
from grader.problem import ResolvedProblem


def is_truly_negative(layout: ResolvedProblem, step_id: str, values: Mapping[str, Value]) -> bool:
    """Whether the scheme gives it a minus, or it is the size of a negative ordinate, or in proportion to one."""

    @cache
    def of_step(id: str) -> bool:
        return id in layout.steps and id not in layout.fellow_ordinates and of(layout.steps[id].formula.tree)

    def of(node: Node) -> bool:
        match node:
            case Call("abs", (Name(id),)) if id in layout.fellow_ordinates:
                return as_number(values[id]) < 0
            case Call("max", arguments):
                return of(max(arguments, key=lambda each: Formula(each).number(values, EXACT)))
            case Operation("*", left, right):
                return of(left) != of(right)
            case Operation("/", left, _):
                return of(left)
            case Name(id):
                return of_step(id)
        return False

    try:
        return step_id in layout.opposing or of_step(step_id)
    except Refusal:
        return False


@lru_cache(maxsize=1024)
def magnitudes_in(layout: ResolvedProblem) -> frozenset[str]:
    """The steps that lose a sign."""
    lists = {id: given.default for id, given in layout.givens.items() if isinstance(given.default, tuple)}
    values: dict[str, Value] = {**dict.fromkeys(layout.quantities, 1.0), **lists}
    values |= dict.fromkeys(layout.fellow_ordinates, -1.0)
    return frozenset(step.id for step in layout.asked if is_truly_negative(layout, step.id, values))
