"""Bounds on the work that a problem can ask for. Work is counted in the parts of formulas."""

from dataclasses import dataclass
from itertools import islice

from grader.formulas.functions import FUNCTIONS
from grader.formulas.tree import Call, Negation, Node, Operation, walk
from grader.marking.routes import mistaken_formulas
from grader.messages import Refusal, located
from grader.problem import ResolvedProblem, dependency_order

MAX_SCHEME_PARTS = 6000
MAX_FILE_PARTS = 200_000
MAX_MARKING = 300_000
# The solution and the mistakes write out a function's arguments several times, at each level.
MAX_NESTED_FUNCTIONS = 4
_VALUES_PER_PART = 4


@dataclass
class EffortBudget:
    left: int

    def spend(self, amount: int) -> None:
        self.left -= amount
        if self.left < 0:
            raise Refusal(
                "The problem is too large to mark quickly. "
                "Use fewer or shorter formulas, routes, mistakes or schemes."
            )

    def spend_on_entries(self, table: object) -> None:
        """Every scheme reads the file's entries anew, formulas or not."""
        self.spend(_count_values(table) // _VALUES_PER_PART)

    def spend_on(self, tree: Node) -> int:
        size = sum(1 for _ in islice(walk(tree), self.left + 1))
        self.spend(size)
        return size


def _count_values(node: object) -> int:
    inner = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return 1 + sum(map(_count_values, inner))


def check_nesting(node: Node, levels_left: int = MAX_NESTED_FUNCTIONS) -> None:
    inner: tuple[Node, ...] = ()
    match node:
        case Negation(operand):
            inner = (operand,)
        case Operation(_, left, right):
            inner = (left, right)
        case Call(name, inner):
            levels_left -= bool(FUNCTIONS[name].written or FUNCTIONS[name].mistakes)
    if levels_left < 0:
        raise Refusal(
            "Functions may nest at most {limit} deep. Use a further step.", limit=MAX_NESTED_FUNCTIONS
        )
    for each in inner:
        check_nesting(each, levels_left)


def check_marking(layout: ResolvedProblem, budget: EffortBudget) -> None:
    """An estimate from above for a sheet on which every answer is wrong. A structure has its own limits."""
    sizes: dict[str, int] = {}
    forms: dict[str, int] = {}
    behind: dict[str, set[str]] = {}  # the step itself, and the unasked ones that lead to it
    marking = EffortBudget(MAX_MARKING)
    own = dependency_order(step for step in layout.steps.values() if step.id not in layout.written)
    for step in own:
        with located(f"steps.{step.id}"):
            others = [*step.routes, *(each for listed in mistaken_formulas(step).values() for each in listed)]
            sizes[step.id] = max(budget.spend_on(formula.tree) for formula in (step.formula, *others))
            forms[step.id] = 1 + len(others)
            read = [layout.steps[id] for each in step.formulas for id in each.names if id in behind]
            behind[step.id] = {step.id}.union(*(behind[each.id] for each in read if not each.points))
            if step.points:
                stages = [layout.steps[id] for id in behind[step.id]]
                inputs = {id for each in stages for id in each.formula.names if id in layout.steps}
                routes, size = sum(forms[each.id] for each in stages), sum(sizes[each.id] for each in stages)
                marking.spend(
                    routes * size * (1 + len(inputs - behind[step.id])) * 2 ** len(layout.shortcuts)
                )
