"""The area that strength requires, where every part's area is a multiple of one step."""

from collections.abc import Sequence

from grader.messages import wording
from variants.structures.algebra import Expression, call, named
from variants.structures.writing import Question, Writing

_HEADING = wording("Areas by strength")


def area_question(allowed: Expression) -> Question:
    label = wording("Least area that strength allows")
    return Question("A_min", _HEADING, label, "A_min", "cm^2", reads=[allowed])


def write_area(writing: Writing, multiples: Sequence[Expression], allowed: Expression) -> None:
    writing.heading = _HEADING
    by_largest = [named("N_max") / each / allowed for each in dict.fromkeys(multiples)]
    if not by_largest[1:]:
        writing.answer("A_min", by_largest[0])
        return
    writing.explain(
        wording(
            "No segment may be overstressed. Divide each part's largest force by its multiple of that area: "
            "the largest result decides."
        )
    )
    largest = call("max", *(named(f"N_max{n}") / each for n, each in enumerate(multiples, 1)))
    writing.answer("A_min", largest / allowed, mistakes={"area-of-another-segment": by_largest})
