"""Answers that are typed but not submitted."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, bindparam, insert, select, update

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.records.loading import lock_work
from gradebook.records.work import Work
from gradebook.tables import Draft, now
from gradebook.tables.copies import columns_of, copy_of
from gradebook.tables.prepared import run_prepared
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet, reads_as

_LATEST = (
    select(*columns_of(Draft))
    .where(Draft.issued_variant_id == bindparam("work_id"))
    .order_by(Draft.id.desc())
    .limit(1)
)
_ADD = insert(Draft).returning(Draft.id)
_CHANGE = update(Draft).where(Draft.id == bindparam("draft_id"))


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


def _latest(connection: Connection, work: Work) -> Draft | None:
    found = run_prepared(connection, _LATEST, work_id=work.id)
    return copy_of(Draft, iter(found[0])) if found else None


def own_draft(database: Database, work: Work) -> Draft | None:
    """For a work that its student has opened."""
    return database.glance(lambda connection: _latest(connection, work))


def with_draft(database: Database, own: Collection[Work]) -> set[int]:
    """The ids of those that have an unsent draft."""
    return {work.id for work in own if (draft := own_draft(database, work)) and draft.is_unsent}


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
    with database.writing_directly() as connection:
        work = lock_work(connection, work_id, student_id, with_marks=False)
        if not keeps_drafts(work):
            raise Refusal(work.why_closed() or Message("This assignment is not open yet."))
        return store_draft(connection, work, asked_of(work, form), language, saved_at, edit)


def store_draft(
    connection: Connection, work: Work, typed: dict[str, str], language: str, saved_at: datetime, edit: Edit
) -> Draft:
    """For a work that this transaction has locked."""
    draft = _latest(connection, work)
    if draft and draft.typed == typed:
        return draft
    if draft and edit.has_missed(draft):
        raise NewerDraft
    columns = _columns(typed, language, saved_at, edit.stamp, _is_unsent(work, typed, language))
    return Draft(id=_replace(connection, work, draft, columns), **columns)


def settle_draft(
    connection: Connection,
    work: Work,
    typed: dict[str, str],
    language: str,
    received_at: datetime,
    edit: Edit,
) -> None:
    """These answers are submitted. Unsent ones that the submitting page never saw are kept."""
    draft = _latest(connection, work)
    if draft is None or draft.typed != typed:
        if not (draft and draft.is_unsent and edit.has_missed(draft)):
            _replace(connection, work, draft, _columns(typed, language, received_at))
    elif draft.is_unsent and work.terms.is_late(draft.saved_at) == work.terms.is_late(received_at):
        run_prepared(connection, _CHANGE, draft_id=draft.id, is_unsent=False)
    elif draft.is_unsent:
        # A draft from before the deadline is still one that staff may accept in place of late work.
        _replace(connection, work, None, _columns(typed, language, received_at, draft.stamp))


def _columns(
    typed: dict[str, str], language: str, saved_at: datetime, stamp: str = "", is_unsent: bool = False
) -> dict[str, Any]:
    return {
        "typed": typed,
        "language": language,
        "saved_at": saved_at,
        "stamp": stamp or new_stamp(),
        "is_unsent": is_unsent,
    }


def _replace(connection: Connection, work: Work, old: Draft | None, new: dict[str, Any]) -> int:
    """Returns the new draft's id. The draft as it stood at the deadline is kept."""
    if old is None or (work.terms.is_late(new["saved_at"]) and not work.terms.is_late(old.saved_at)):
        return int(run_prepared(connection, _ADD, issued_variant_id=work.id, **new)[0][0])
    run_prepared(connection, _CHANGE, draft_id=old.id, **new)
    return old.id


def _is_unsent(work: Work, typed: Mapping[str, str], language: str) -> bool:
    layout = work.variant.layout
    sheet = read_sheet(layout, typed, language)
    if all(answer is None for answer in sheet.values()):
        return False
    last = work.latest
    return last is None or not reads_as(sheet, layout, last.typed, last.language)
