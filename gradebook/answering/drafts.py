"""Answers that are typed but not submitted."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.records.loading import lock_work
from gradebook.records.work import Work
from gradebook.tables import Draft, now
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet

_LATEST = (
    select(Draft).where(Draft.issued_variant_id == bindparam("work_id")).order_by(Draft.id.desc()).limit(1)
)


class NewerDraft(Refusal):
    def __init__(self) -> None:
        super().__init__(Message("Other answers were saved from another tab or device."))


@dataclass(frozen=True)
class Edit:
    """Where a page's answers come from, so that an older page cannot replace newer work unasked."""

    # The stamp that the page loaded, and those it has sent since: a reply may have been lost.
    # None replaces whatever is saved.
    seen: Collection[str] | None = None
    stamp: str = ""

    def has_missed(self, draft: Draft) -> bool:
        return self.seen is not None and draft.stamp not in self.seen


def asked_of(work: Work, form: Mapping[str, str]) -> dict[str, str]:
    return {step.id: form.get(step.id, "") for step in work.variant.layout.asked}


def latest_draft(session: Session, work_id: int) -> Draft | None:
    return session.scalar(_LATEST, {"work_id": work_id})


def own_draft(database: Database, work: Work) -> Draft | None:
    """For a work that its student has opened."""
    with database.reading() as session:
        return latest_draft(session, work.id)


def with_draft(database: Database, own: Collection[Work]) -> set[int]:
    """The ids of those that have an unsent draft."""
    with database.reading() as session:
        return {work.id for work in own if (draft := latest_draft(session, work.id)) and draft.is_unsent}


def answers_to_continue(work: Work, draft: Draft | None) -> Mapping[str, str]:
    last = work.latest
    if draft and (draft.is_unsent or last is None or draft.saved_at >= last.received_at):
        return draft.typed
    return last.typed if last else {}


def keeps_drafts(work: Work) -> bool:
    """Also past the deadline and the last attempt, since either may yet be extended."""
    return not (work.is_released or work.is_superseded or work.is_early or work.assignment.course.archived_at)


def save_draft(
    database: Database, student_id: int, work_id: int, form: Mapping[str, str], language: str, edit: Edit
) -> Draft:
    saved_at = now()
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        if not keeps_drafts(work):
            raise Refusal(work.why_closed() or Message("This assignment is not open yet."))
        return store_draft(session, work, asked_of(work, form), language, saved_at, edit)


def store_draft(
    session: Session, work: Work, typed: dict[str, str], language: str, saved_at: datetime, edit: Edit
) -> Draft:
    """For a work that this transaction has locked."""
    draft = latest_draft(session, work.id)
    if draft and draft.typed != typed and edit.has_missed(draft):
        raise NewerDraft
    stored = _replacing(draft, work, typed, language, saved_at, edit.stamp)
    session.add(stored)
    return stored


def _replacing(
    draft: Draft | None, work: Work, typed: dict[str, str], language: str, saved_at: datetime, stamp: str = ""
) -> Draft:
    if draft and draft.typed == typed:
        return draft
    if draft is None or (work.terms.is_late(saved_at) and not work.terms.is_late(draft.saved_at)):
        draft = Draft(issued_variant_id=work.id)
    draft.typed, draft.language, draft.saved_at = typed, language, saved_at
    draft.stamp = stamp or new_stamp()
    draft.is_unsent = _is_unsent(work, typed, language)
    return draft


def settle_draft(
    session: Session, work: Work, typed: dict[str, str], language: str, received_at: datetime, edit: Edit
) -> None:
    """These answers are submitted. Unsent ones that the submitting page never saw are kept."""
    draft = latest_draft(session, work.id)
    if draft and draft.is_unsent and draft.typed != typed and edit.has_missed(draft):
        return
    draft = _replacing(draft, work, typed, language, received_at)
    session.add(draft)
    # A draft from before the deadline is still one that staff may accept in place of late work.
    if work.terms.is_late(draft.saved_at) == work.terms.is_late(received_at):
        draft.is_unsent = False
    elif draft.is_unsent:
        session.add(
            Draft(
                issued_variant_id=work.id,
                typed=typed,
                language=language,
                saved_at=received_at,
                stamp=draft.stamp,
                is_unsent=False,
            )
        )


def _is_unsent(work: Work, typed: Mapping[str, str], language: str) -> bool:
    layout = work.variant.layout
    sheet = read_sheet(layout, typed, language)
    if all(answer is None for answer in sheet.values()):
        return False
    last = work.latest
    return last is None or sheet != read_sheet(layout, last.typed, last.language)
