"""The problem that an editor works on: a course's own, the copy in a draft, or one that is not stored yet."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property

from flask import flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring import draft_problems, own_problems
from gradebook.authoring.offer import own_value
from gradebook.people import courses
from gradebook.records.stored import problem_of
from gradebook.tables import Assignment, Membership, Part
from gradebook.teaching import parts
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.topics import TopicSettings
from sheets.problem_check import Findings, check_problem
from sheets.translation import _
from variants.adapting.schemes import in_schemes
from variants.adapting.settings import GivenValues
from variants.adapting.sketched import free_to_sketch
from variants.problem_files.loading import FORMAT, trusted_problem
from variants.problem_files.rewriting import written_afresh
from web.forms import flash_all
from web.forms.base import StaffForm, digest
from web.service import database
from web.sessions import current_account

PREFIX = "/edit/<any(problem, part):edited>/<id:edited_id>"
# For the editors that a problem can be begun in. The id of a new one is its course's.
PREFIX_OR_NEW = PREFIX.replace("part", "part, new")
BLANK = Message("New problem")


@dataclass(frozen=True)
class Edited:
    id: int
    problem: Problem
    member: Membership
    part: Part | None  # None for a course's own problem
    is_new: bool = False

    @property
    def assignment(self) -> Assignment | None:
        return self.part.assignment if self.part else None

    @property
    def signs(self) -> TopicSettings:
        return (self.assignment or self.member.course).signs

    @cached_property
    def tabulated(self) -> set[str]:
        """The givens that the instructor's table has a value of for every variant."""
        if self.part is None or self.part.seed is not None:
            return set()
        variants = parts.part_table(database(), self.member.account_id, self.id).variants
        return {
            id
            for id in self.problem.givens
            if (held := [id in each.givens for each in variants if id in each.layout.givens]) and all(held)
        }

    @property
    def has_sketches(self) -> bool:
        return bool(self.problem.schemes and free_to_sketch(in_schemes(self.problem)))

    @property
    def offer_value(self) -> str:
        return own_value(self.id)

    def url(self, endpoint: str, number: int | None = None) -> str:
        kind = "new" if self.is_new else "part" if self.assignment else "problem"
        return url_for(endpoint, edited=kind, edited_id=self.id, number=number)

    def require_effect(self, id: str, old: GivenValues, new: GivenValues) -> None:
        """Refuses a constant that would be saved and then not used."""
        if new.default is None:
            return
        is_changed = new.default != old.default
        if is_changed and id in self.tabulated:
            raise Refusal("Your table gives this value, so a constant would not be used.")
        # A file may have both: its constant then serves the tables that lack the column.
        serves_table = (
            self.part is not None and self.part.seed is None and old.is_drawn and old.default is not None
        )
        if new.is_drawn and (is_changed or not old.is_drawn) and not serves_table:
            raise Refusal(
                "A constant beside a range or a list would not be used. Clear the one that you do not want."
            )

    def tried(self, changed: Problem) -> Findings:
        if self.assignment:
            return check_problem(changed, self._revision(changed).variants)
        findings = check_problem(changed)
        findings.samples = [replace(variant, signs=self.signs) for variant in findings.samples]
        return findings

    def save(
        self, changed: Problem, then: "str | Callable[[Edited], str]", schemes: Collection[int] | None = None
    ) -> ResponseReturnValue:
        """`then` may be worked out from what was stored. With `schemes`, only those are tried again."""
        revision = self._revision(changed) if self.assignment else None
        findings = check_problem(changed, revision.variants if revision else (), schemes)
        findings.require_sound()
        stored = self
        if revision:
            draft_problems.revise_part(database(), self.member.account_id, revision)
        elif self.is_new:
            added = own_problems.add_problem(database(), self.member.account_id, self.id, changed)
            stored = replace(self, id=added, is_new=False)
        else:
            own_problems.replace_problem(database(), self.member.account_id, self.id, self.problem, changed)
        flash(
            _("Saved, and the variants are drawn again.") if revision and revision.is_redrawn else _("Saved.")
        )
        flash_all(tuple(findings.warnings), "warning")
        flash(request.path, "saved-page")  # its unsent text need no longer be kept in the browser
        return redirect(then if isinstance(then, str) else then(stored))

    def _revision(self, changed: Problem) -> draft_problems.Revision:
        return draft_problems.revision_of(database(), self.member.account_id, self.id, changed)


class EditorForm(StaffForm[Edited]):
    def facts(self) -> dict[str, str]:
        return identity_of(self.subject.part) if self.subject.part else {}

    def editor(self, name: str, **values: object) -> ResponseReturnValue:
        return self.page(f"authoring/{name}.html", member=self.subject.member, edited=self.subject, **values)


def identity_of(part: Part) -> dict[str, str]:
    """A fact for a form about the part: SQLite gives a removed part's id to the next one."""
    return {_("Problem"): digest(part.shuffle_seed)}


def open_edited(kind: str, id: int) -> Edited:
    account_id = current_account().id
    if kind == "new":
        member = courses.open_course(database(), account_id, id, instructor=True)
        blank = written_afresh({"format": FORMAT, "id": "problem", "title": BLANK.key})
        return Edited(id, trusted_problem(blank), member, None, is_new=True)
    if kind == "problem":
        return Edited(id, *own_problems.open_problem(database(), account_id, id), None)
    part = parts.open_part(database(), account_id, id, instructor=True)
    member = courses.open_course(database(), account_id, part.assignment.course_id)
    return Edited(id, problem_of(part), member, part)
