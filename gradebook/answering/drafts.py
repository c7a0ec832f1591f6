"""Answers that are typed but not submitted."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.records.loading import lock_work
from gradebook.records.scores import rescore_work
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Draft, has_happened_since, now
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet, reads_as, typed_in

_NEWEST_FIRST = (
    select(Draft)
    .where(Draft.issued_variant_id == bindparam("work_id"))
    .order_by(Draft.saved_at.desc(), Draft.id.desc())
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
    next_attempt: int | None = None  # as the page had it

    def has_missed(self, draft: Draft) -> bool:
        return self.seen is not None and draft.stamp not in self.seen

    def came_before(self, attempt: int) -> bool:
        return self.next_attempt is not None and self.next_attempt <= attempt


@dataclass(frozen=True)
class Saved:
    """A work's rows, the newest first."""

    drafts: list[Draft]
    all_held: list[Draft]

    @property
    def draft(self) -> Draft | None:
        return next(iter(self.drafts), None)

    @property
    def held(self) -> Draft | None:
        """Unless staff have accepted it."""
        return next((each for each in self.all_held if each.is_unsent), None)


def asked_of(work: StudentProblem, form: Mapping[str, str]) -> dict[str, str]:
    return typed_in(form, work.variant.layout.asked)


def read_saved(session: Session, work: StudentProblem) -> Saved:
    rows = session.scalars(_NEWEST_FIRST, {"work_id": work.id}).all()
    return Saved([each for each in rows if not each.is_held], [each for each in rows if each.is_held])


def own_saved(database: Database, work: StudentProblem) -> Saved:
    """For a work that its student has opened."""
    return database.read_without_transaction(lambda session: read_saved(session, work))


def answers_to_continue(work: StudentProblem, draft: Draft | None) -> Mapping[str, str]:
    last = work.latest
    if draft and (draft.is_unsent or last is None or draft.saved_at >= last.received_at):
        return draft.typed
    return last.typed if last else {}


def keeps_drafts(work: StudentProblem, moment: datetime | None = None) -> bool:
    """Also past the deadline and the last attempt, since either may yet be extended."""
    is_over = (
        work.was_released_by(moment or now()) or work.is_superseded or work.assignment.course.archived_at
    )
    return not (is_over or work.is_early)


def save_draft(
    database: Database,
    student_id: int,
    work_id: int,
    form: Mapping[str, str],
    language: str,
    edit: Edit,
    received_at: datetime | None = None,
) -> Draft:
    saved_at = received_at or now()
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        if not keeps_drafts(work, saved_at):
            raise Refusal(work.why_closed() or Message("This assignment is not open yet."))
        typed = asked_of(work, form)
        draft = store_draft(session, work, typed, language, saved_at, edit)
        if draft.typed != typed and edit.seen is None:
            draft = store_draft(session, work, typed, language, now(), edit)
    if draft.typed != typed:
        raise NewerDraft
    return draft


def store_draft(
    session: Session,
    work: StudentProblem,
    typed: dict[str, str],
    language: str,
    saved_at: datetime,
    edit: Edit,
) -> Draft:
    """For a work that this transaction has locked. Returns the draft that then stands."""
    drafts = read_saved(session, work).drafts
    draft = drafts[0] if drafts else None
    columns = _columns(typed, language, saved_at, edit.stamp, _is_unsent(work, typed, language))
    if draft and _is_overtaken(work, draft, saved_at):
        if work.terms.is_late(draft.saved_at) and not work.terms.is_late(saved_at):
            on_time = next((each for each in drafts if not work.terms.is_late(each.saved_at)), None)
            if on_time is None or (on_time.saved_at < saved_at and not edit.has_missed(on_time)):
                _replace(session, work, on_time, columns)
        return draft
    if draft and draft.typed == typed:
        return draft
    if draft and edit.has_missed(draft):
        raise NewerDraft
    return _replace(session, work, draft, columns)


def _is_overtaken(work: StudentProblem, draft: Draft, received_at: datetime) -> bool:
    """Whether later answers were stored first."""
    times = [draft.saved_at, *(attempt.received_at for attempt in work.attempts)]
    return any(has_happened_since(received_at, each) for each in times)


def settle_draft(
    session: Session,
    work: StudentProblem,
    draft: Draft | None,
    typed: dict[str, str],
    language: str,
    received_at: datetime,
    edit: Edit,
) -> None:
    """These answers are submitted. Unsent ones that the submitting page never saw are kept."""

    def is_newer(draft: Draft) -> bool:
        return has_happened_since(received_at, draft.saved_at)

    if draft is None or draft.typed != typed:
        if not (draft and (is_newer(draft) or (draft.is_unsent and edit.has_missed(draft)))):
            _replace(session, work, draft, _columns(typed, language, received_at))
    elif draft.is_unsent and (work.terms.is_late(draft.saved_at) or not work.terms.is_late(received_at)):
        draft.is_unsent = False
    elif draft.is_unsent:
        # A draft from before the deadline is still one that staff may accept in place of late work.
        _replace(session, work, None, _columns(typed, language, received_at, draft.stamp))


def hold(
    session: Session,
    work: StudentProblem,
    saved: Saved,
    typed: dict[str, str],
    language: str,
    sent_at: datetime,
) -> None:
    """Keeps answers beside the draft, with their time, until the student says whether they are meant."""
    drop_held(session, work, saved, sent_at)
    _replace(session, work, None, _columns(typed, language, sent_at, is_unsent=True) | {"is_held": True})


def drop_held(session: Session, work: StudentProblem, saved: Saved, sent_at: datetime) -> None:
    """Answers sent later take their place, but late ones never that of timely ones."""
    for each in saved.all_held:
        if each.is_unsent and (work.terms.is_late(each.saved_at) or not work.terms.is_late(sent_at)):
            session.delete(each)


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


def _replace(session: Session, work: StudentProblem, old: Draft | None, new: dict[str, Any]) -> Draft:
    """The draft as it stood at the deadline is kept."""
    if old is None or (work.terms.is_late(new["saved_at"]) and not work.terms.is_late(old.saved_at)):
        session.add(old := Draft(issued_variant_id=work.id))
    for name, value in new.items():
        setattr(old, name, value)
    is_in_a_test = work.terms.ends_at and not work.terms.is_late(old.saved_at)
    old.collect_at = work.terms.late_from if is_in_a_test and old.is_unsent else None
    if (
        old.is_unsent and not work.has_unsent_draft
    ):  # it may have been unsent all along, but behind an attempt
        rescore_work(session, [work.id])
    return old


def _is_unsent(work: StudentProblem, typed: Mapping[str, str], language: str) -> bool:
    layout = work.variant.layout
    sheet = read_sheet(layout, typed, language)
    if all(answer is None for answer in sheet.values()):
        return False
    last = work.latest
    return last is None or not reads_as(sheet, layout, last.typed, last.language)
