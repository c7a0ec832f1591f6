"""Sheets that try for follow-through without any work."""

import math
import random
from collections.abc import Iterator, Mapping
from contextlib import suppress

from grader.conventions import EXACT
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.marking.routes import routes_in
from grader.messages import Refusal
from grader.problem import ResolvedProblem
from grader.quantities import Step
from grader.solving import Variant
from variants.simulated_students import typed_sheet


def idle_sheets(variant: Variant, chance: random.Random) -> Iterator[dict[str, str]]:
    """Sheets with no arithmetic, by someone who knows the formulas: ones, and numbers from the page or the sheet."""
    layout = variant.layout
    printed = [given.from_si(variant.values[id]) for id, given in layout.givens.items()]
    on_the_page = [number for each in printed for number in (each if isinstance(each, tuple) else [each])]
    for invented in ([1.0], [1000.0], on_the_page):
        values = dict(variant.values)
        for step in layout.order:
            with suppress(Refusal, KeyError):
                values[step.id] = step.formula.value(values, EXACT)
            if step.points and step.kind.is_continuous and not _only_repeats(layout, step, values):
                values[step.id] = step.unit.to_si(chance.choice(invented))
        yield typed_sheet(layout, values)


def _only_repeats(layout: ResolvedProblem, step: Step, values: Mapping[str, Value]) -> bool:
    """Whether the step comes to a number that it is worked from, because all the others are ones."""
    route = routes_in(layout)[step.id].right[0]
    if step.id not in values or route.adds:
        return False
    sources = [layout.quantities[name].from_si(values[name]) for name in route.names if name in values]
    written = abs(as_number(step.from_si(values[step.id])))
    return any(math.isclose(written, abs(each)) for each in sources if not isinstance(each, tuple))
