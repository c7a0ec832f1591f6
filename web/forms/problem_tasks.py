"""The form that says what a problem asks, and how."""

from collections.abc import Iterator
from typing import Any

from gradebook.teaching import parts
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.solving import Variant
from sheets.text import as_plain, label_of, symbol_of
from variants.adapting.asking import (
    NOT_ASKED,
    TYPED,
    Asked,
    asked_of,
    diagrams_of,
    has_reactions,
    own_steps,
    with_asked,
    with_steps,
)
from variants.adapting.tasks.offer import offer_for
from variants.problem_files.tasks import REACTIONS
from web.edited_problem import EditorForm
from web.forms.base import Texts
from web.forms.fields import Choice, Radio, TextLine, Ticks
from web.service import database

_WAYS = {
    NOT_ASKED: Message("Not asked"),
    TYPED: Message("Ordinates typed"),
    "draw": Message("Drawn"),
    "write": Message("Written as expressions"),
    "write+draw": Message("Written and drawn"),
}


def asked_ids(problem: Problem) -> list[str]:
    return [step.id for step in own_steps(problem) if step.points]


class _StepTicks(Ticks):
    def read(self, texts: Any) -> list[str]:
        """Also of the steps that a task brings, which is not saved yet."""
        return list(texts)


class TasksForm(EditorForm):
    words = Ticks(Message("What is asked"))
    strength = Radio(Message("Strength"))
    critical = Ticks(Message("Critical section picked"))
    letters = Ticks(Message("Givens that stay letters"))
    asked = _StepTicks(Message("Steps that are asked"))
    # Those that the words alone asked when the page was made. The ticks count only where they differ from these.
    offered = TextLine()
    action = TextLine()

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        self.diagrams = diagrams_of(self.subject.problem)
        for id, each in self.diagrams.items():
            label = as_plain(label_of(each.diagram)) or id
            yield f"diagram-{id}", Choice(label, options={way: _WAYS[way] for way in each.ways})

    def prepare(self) -> None:
        problem = self.subject.problem
        self.tasks = offer_for(problem)
        reactions = {REACTIONS: Message("Support reactions")} if has_reactions(problem) else {}
        self.words.offer(reactions | self.tasks.further)
        self.strength.offer({NOT_ASKED: _WAYS[NOT_ASKED], **self.tasks.strength})
        self.critical.offer(
            {id: as_plain(symbol_of(each.diagram)) for id, each in self.diagrams.items() if each.has_critical}
        )
        self.letters.offer({id: id for id, given in problem.givens.items() if given.is_number})
        self.asked.offer({step.id: as_plain(symbol_of(step)) or step.id for step in own_steps(problem)})

    def initial(self) -> Texts:
        return {"offered": " ".join(asked_ids(self.subject.problem))}

    def stored(self) -> Texts:
        present, strength = asked_of(self.subject.problem), offer_for(self.subject.problem).strength
        return {
            "words": sorted(present.words - strength.keys()),
            "strength": next((word for word in strength if word in present.words), NOT_ASKED),
            "critical": sorted(present.critical),
            "letters": sorted(present.letters),
            "asked": asked_ids(self.subject.problem),
            **{f"diagram-{id}": way for id, way in present.diagrams.items()},
        }

    def rows(self) -> list[Variant]:
        """A draft's variants."""
        edited = self.subject
        return (
            list(parts.part_table(database(), edited.member.account_id, edited.id).variants)
            if edited.part
            else []
        )

    def in_words(self) -> tuple[Problem, list[Message]]:
        """The problem as the words make it, with notes."""
        present = asked_of(self.subject.problem).diagrams
        wanted = Asked(
            frozenset({*self.words.value, self.strength.value} - {NOT_ASKED, None}),
            {id: self.value_of(f"diagram-{id}") or present.get(id, NOT_ASKED) for id in self.diagrams},
            frozenset(self.critical.value),
            frozenset(self.letters.value),
        )
        changed, notes = with_asked(self.subject.problem, wanted, self.rows())
        for id in self.subject.problem.givens:
            if id not in changed.givens and id in self.subject.tabulated:
                raise Refusal("Your table gives “{name}”, which this would remove.", name=id)
        return changed, notes

    def with_ticks(self, problem: Problem) -> Problem:
        ticked, offered = set(self.asked.value), set(self.offered.value.split())
        return with_steps(problem, ticked - offered, offered - ticked)
