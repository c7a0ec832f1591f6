"""The form on the sheet of a problem's schemes."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from grader.messages import Refusal
from grader.problem import Problem
from sheets.translation import _
from variants.adapting.schemes import (
    MAX_NUMBER,
    as_problem,
    copy_scheme,
    free_number,
    in_schemes,
    numbers_in,
    own_numbers,
    remove_schemes,
    renumber_schemes,
)
from variants.adapting.sketched import Sketching, free_to_sketch
from variants.problem_files.rewriting import Contents
from web.edited_problem import EditorForm
from web.forms.base import Texts, digest
from web.forms.fields import TextLine, Whole


class SchemesForm(EditorForm):
    """Each of its buttons sends one action."""

    action = TextLine()

    @cached_property
    def contents(self) -> Contents:
        return in_schemes(self.subject.problem)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for number in numbers_in(self.contents):
            label = _("New number of scheme {scheme}", scheme=number)
            yield f"number-{number}", Whole(label, low=1, high=MAX_NUMBER)

    def initial(self) -> Texts:
        return {f"number-{number}": str(number) for number in numbers_in(self.contents)}

    def facts(self) -> dict[str, str]:
        return super().facts() | {_("Schemes"): digest(repr(in_schemes(self.subject.problem)["schemes"]))}

    def changed(self) -> tuple[Problem, int | None]:
        """With the number of the scheme that it has gained."""
        problem, contents = self.subject.problem, in_schemes(self.subject.problem)
        verb, _, named = self.action.value.partition(" ")
        numbers, copy = numbers_in(contents), free_number(contents)
        number = next((each for each in numbers if str(each) == named), None)
        if verb == "renumber":
            renumber_schemes(contents, {each: self.value_of(f"number-{each}") for each in numbers})
        elif verb == "keep-own":
            remove_schemes(contents, set(numbers) - set(own_numbers(contents)))
        elif number is None or verb not in ("remove", "copy", "mirror"):
            raise Refusal("Choose one from the list.")
        elif verb == "remove":
            remove_schemes(contents, [number])
        elif verb == "copy" and number not in free_to_sketch(contents):
            copy_scheme(contents, number, copy)
            return as_problem(problem, contents), copy
        else:
            sketching = Sketching(problem, number, self.subject.signs)
            sketch = sketching.stored()
            if verb == "mirror":
                sketching.sketcher.mirror(sketch)
            return sketching.saved_as(sketch, copy), copy
        return as_problem(problem, contents), None
