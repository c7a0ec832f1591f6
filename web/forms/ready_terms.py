"""The forms that start a course from a plan, and move and issue its assignments together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

from gradebook.ready_terms.drafting import PlanChoice
from gradebook.ready_terms.issuing_together import Pending, Preview
from gradebook.ready_terms.moving import DatedDrafts
from gradebook.ready_terms.scheduling import TermDays
from gradebook.tables import Course, now
from grader.messages import Message, Refusal
from sheets.translation import _
from variants.catalogue.plans import Plan, plans
from web.forms.base import StaffForm, Subject, Texts, digest
from web.forms.fields import Day, Radio, Ticks


class PlanFields(StaffForm[Subject]):
    plan = Radio(Message("Assignments"), options=lambda: dict.fromkeys(("", *plans()), ""))

    @property
    def plans(self) -> Mapping[str, Plan]:
        return plans()

    @property
    def longest(self) -> Plan:
        return max(plans().values(), key=lambda each: len(each.terms))

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        yield from super().more_fields()
        for term in range(len(self.longest.terms)):
            yield f"first-day-{term}", Day(Message("First day"))
            yield f"last-day-{term}", Day(Message("Last day"))

    def initial(self) -> Texts:
        today = now().date()
        return {"plan": "", "first-day-0": (today + timedelta(days=-today.weekday() % 7)).isoformat()}

    @property
    def choice(self) -> PlanChoice | None:
        if not self.plan.value:
            return None
        plan = plans()[self.plan.value]
        days = [
            TermDays(self.value_of(f"first-day-{term}"), self.value_of(f"last-day-{term}"))
            for term in range(len(plan.terms))
        ]
        return PlanChoice(plan, days)


class PlanForm(PlanFields[Course]):
    def facts(self) -> dict[str, str]:
        return {_("Time zone"): self.subject.time_zone, _("Language"): self.subject.language}


class IssueForm(StaffForm[Preview]):
    chosen = Ticks()

    def prepare(self) -> None:
        self.chosen.offer({each.assignment.id: each.assignment.title for each in self.subject.assignments})

    def initial(self) -> Texts:
        return {"chosen": [str(each.assignment.id) for each in self.subject.assignments if each.is_suggested]}

    def facts(self) -> dict[str, str]:
        listed, states = self.subject.assignments, defaultdict(list)  # two may have one title
        for each in listed:
            states[each.assignment.title].append((each.version, bool(each.assignment.solutions_released_at)))
        counts = {
            _("Students"): str(sum(self.subject.groups.values())),
            _("Groups"): digest(repr(self.subject.groups)),
            _("Assignments to issue"): str(sum(bool(each.students) for each in listed)),
        }
        return counts | {f"“{title}”": digest(repr(state)) for title, state in states.items()}

    @property
    def ticked(self) -> list[Pending]:
        ticked = [x for x in self.subject.assignments if x.assignment.id in self.chosen.value and x.students]
        if not ticked:
            raise Refusal("Tick at least one assignment.")
        return ticked


class MoveForm(StaffForm[DatedDrafts]):
    begins = Day(Message("The first date of the drafts"), required=True)

    def stored(self) -> Texts:
        return {"begins": str(self.subject.first_day or "")}

    def facts(self) -> dict[str, str]:
        listed = [(each.id, each.all_dates) for each in self.subject.assignments]
        return {_("Time zone"): self.subject.course.time_zone, _("Assignments"): digest(repr(listed))}
