"""The plans of ready terms, from plans.toml: which problems are set in which weeks."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from variants.catalogue import FOLDER

PLANS_FILE = FOLDER / "plans.toml"


@dataclass(frozen=True)
class PlannedAssignment:
    title: str
    weeks: Sequence[int]  # its first and its last, from 1
    weight: float
    problems: Sequence[str]


@dataclass(frozen=True)
class PlannedTerm:
    title: str  # empty where the plan has no other
    assignments: Sequence[PlannedAssignment]

    @property
    def weeks(self) -> int:
        return max(each.weeks[1] for each in self.assignments)


@dataclass(frozen=True)
class Plan:
    title: str
    summary: str
    terms: Sequence[PlannedTerm]

    @property
    def assignments(self) -> list[PlannedAssignment]:
        return [each for term in self.terms for each in term.assignments]

    @property
    def texts(self) -> list[str]:
        """Those to translate."""
        titles = [*(term.title for term in self.terms), *(each.title for each in self.assignments)]
        return [self.title, self.summary, *filter(None, titles)]


@cache
def plans() -> Mapping[str, Plan]:
    return {
        id: Plan(
            plan["title"],
            plan["summary"],
            [
                PlannedTerm(term.get("title", ""), [PlannedAssignment(**row) for row in term["assignments"]])
                for term in plan["terms"]
            ],
        )
        for id, plan in tomllib.loads(PLANS_FILE.read_text(encoding="utf-8")).items()
    }
