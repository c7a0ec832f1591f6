"""The problem that an editor works on: a course's own, or the copy in a draft."""

import hashlib
from dataclasses import dataclass, replace

from flask import flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from gradebook.authoring import draft_problems, own_problems
from gradebook.authoring.offer import own_value
from gradebook.people import courses
from gradebook.records.stored import problem_of
from gradebook.tables import Assignment, Membership
from gradebook.teaching import parts
from grader.messages import Refusal
from grader.problem import Problem
from grader.topics import TopicSettings
from sheets.examination import Findings, examine
from sheets.translation import _
from variants.adapting.schemes import schemes_of
from web.forms import flash_all
from web.service import database
from web.sessions import current_account

PREFIX = "/edit/<any(problem, part):edited>/<id:edited_id>"


@dataclass(frozen=True)
class Edited:
    id: int
    problem: Problem
    member: Membership
    assignment: Assignment | None  # None for a course's own problem

    @property
    def signs(self) -> TopicSettings:
        return (self.assignment or self.member.course).signs

    @property
    def stamp(self) -> str:
        return hashlib.sha256(self.problem.source.encode()).hexdigest()[:16]

    @property
    def has_scheme_editor(self) -> bool:
        return schemes_of(self.problem) is not None

    @property
    def offer_value(self) -> str:
        return own_value(self.id)

    def url(self, endpoint: str, number: int | None = None) -> str:
        return url_for(
            endpoint, edited="part" if self.assignment else "problem", edited_id=self.id, number=number
        )

    def page(self, name: str, refusal: Refusal | None = None, **values: object) -> ResponseReturnValue:
        html = render_template(
            f"authoring/{name}.html",
            member=self.member,
            edited=self,
            faults=refusal.messages if refusal else (),
            **values,
        )
        return html, 422 if refusal else 200

    def tried(self, changed: Problem) -> Findings:
        if self.assignment:
            return examine(changed, self._revision(changed).variants)
        findings = examine(changed)
        findings.samples = [replace(variant, signs=self.signs) for variant in findings.samples]
        return findings

    def save(self, changed: Problem, then: str, scheme: int | None = None) -> ResponseReturnValue:
        revision = self._revision(changed) if self.assignment else None
        findings = examine(changed, revision.variants if revision else (), scheme)
        findings.require_sound()
        if revision:
            draft_problems.revise_part(database(), self.member.account_id, revision)
        else:
            own_problems.replace_problem(database(), self.member.account_id, self.id, self.problem, changed)
        flash(
            _("Saved, and the variants are drawn again.") if revision and revision.is_redrawn else _("Saved.")
        )
        flash_all(tuple(findings.warnings), "warning")
        return redirect(then)

    def _revision(self, changed: Problem) -> draft_problems.Revision:
        return draft_problems.revision_of(database(), self.member.account_id, self.id, changed)


def open_edited(kind: str, id: int) -> Edited:
    account_id = current_account().id
    if kind == "problem":
        return Edited(id, *own_problems.open_problem(database(), account_id, id), None)
    part = parts.open_part(database(), account_id, id, instructor=True)
    member = courses.open_course(database(), account_id, part.assignment.course_id)
    return Edited(id, problem_of(part), member, part.assignment)
