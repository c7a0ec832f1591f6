"""The corrections that lead to a regrade, and applying it."""

from collections.abc import Callable, Iterator
from typing import Any

from gradebook.regrading.correcting_rows import OpenedRow
from gradebook.regrading.describing import RegradeReport
from gradebook.regrading.proposing import listed_routes
from gradebook.tables import Part
from grader.messages import Message
from grader.problem import SCHEME
from grader.quantities import Stated
from sheets.translation import _, format_number, use_language
from variants.problem_files.folding import folded, unfolded
from variants.problem_files.rewriting import contents_of
from web.forms.base import StaffForm, Texts, digest
from web.forms.fields import Text, TextLine


class RowForm(StaffForm[OpenedRow]):
    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for id in self._shown():
            yield f"given-{id}", TextLine(_("Scheme") if id == SCHEME else id)

    def stored(self) -> Texts:
        return {f"given-{id}": text for id, text in self._shown().items()}

    def _shown(self) -> dict[str, str]:
        row = self.subject
        problem, known = row.variant.problem, {**row.variant.givens, **row.printed}
        # Another scheme may need givens that this one does not.
        ids = [*([SCHEME] if problem.schemes else []), *problem.givens]
        return {
            id: _written(known[id]) if id in known else "" for id in ids if id in known or not row.is_source
        }

    @property
    def language(self) -> str:
        """That its numbers are written in."""
        return self._language

    @property
    def corrected(self) -> dict[str, str]:
        with use_language(self._language):
            shown = self._shown()
        return {id: text for id, was in shown.items() if (text := self[f"given-{id}"].data) != was}


def _written(value: Stated) -> str:
    if isinstance(value, str):
        return value
    return "; ".join(format_number(each, 12) for each in (value if isinstance(value, tuple) else (value,)))


class FormulaForm(StaffForm[Part]):
    formula = Text(Message("Formula"), required=True)
    routes = Text(
        Message("Other right ways to the same value"),
        Message("One on each line. They earn marks too, so correct them as well."),
    )

    def __init__(self, read: Callable[[], Part], step_id: str) -> None:
        self._step_id = step_id
        super().__init__(read)

    def stored(self) -> Texts:
        written = contents_of(self.subject.definition).get("steps", {}).get(self._step_id, {})
        return {"formula": written.get("formula", ""), "routes": "\n".join(listed_routes(written))}

    @property
    def listed_routes(self) -> list[str]:
        return [line.strip() for line in self.routes.value.splitlines() if line.strip()]


class DefinitionForm(StaffForm[Part]):
    text = Text(Message("This assignment's copy of the problem"), required=True)

    def stored(self) -> Texts:
        return {"text": folded(self.subject.definition)}

    @property
    def definition(self) -> str:
        return unfolded(self.text.value, self.subject.definition)


class ApplyForm(StaffForm[RegradeReport]):
    marks = TextLine(Message("May a mark fall?"))
    previewed = TextLine()  # for the job, which may run much later

    def facts(self) -> dict[str, str]:
        regrade = self.subject.regrade
        return {
            _("Preview of the regrade"): digest(str(regrade.previewed_at)),
            _("Applied"): _("yes") if regrade.applied_at else _("no"),
        }
