"""The life of an errand to an LMS or a mail server. It is stored with its cause, and tried until it is done."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, delete, select, update
from sqlalchemy.orm import Session

from gradebook.audit import message_from, stored_message
from gradebook.database import Database
from gradebook.tables import Errand, LmsCall, Mail, now
from grader.messages import Message

MAIL_LANE = "mail"
LEASE = timedelta(minutes=5)  # after which a try is taken for dead
LONGEST_WAIT = 3600
KEPT = timedelta(days=30)
_MAIL_PATIENCE = timedelta(days=3)
_PATIENCE: dict[str, timedelta | None] = {
    LmsCall.REGISTRATION: timedelta(minutes=10),
    LmsCall.ROSTER: timedelta(minutes=10),
    LmsCall.COLUMN: timedelta(days=30),
    LmsCall.SCORE: None,
    LmsCall.KEYS: None,
}
_TOO_OLD = Message("It could not be sent in time.")


class Undelivered(Exception):
    def __init__(
        self, cause: Message, *, is_outage: bool = False, is_final: bool = False, wait: float = 0
    ) -> None:
        """In an outage the rest of the lane would fail too. `wait` is the seconds that the other side asks for."""
        super().__init__(str(cause))
        self.cause, self.is_outage, self.is_final = cause, is_outage, is_final
        self.wait = min(wait, LONGEST_WAIT)


def new_errand(kind: LmsCall | Mail, **about: Any) -> Errand:
    lane = MAIL_LANE if isinstance(kind, Mail) else f"{kind} {about['platform_id']}"
    return Errand(kind=kind.value, lane=lane, due_at=now(), give_up_at=_give_up_at(kind), **about)


def _give_up_at(kind: str) -> datetime | None:
    patience = _PATIENCE.get(kind, _MAIL_PATIENCE)
    return now() + patience if patience else None


def cause_of(errand: Errand) -> Message | None:
    return message_from(errand.cause, "UTC") if errand.cause else None


def lanes_with_work(database: Database) -> Sequence[str]:
    return database.scalars(select(Errand.lane).where(Errand.due_at <= now()).distinct())


def claim_next(database: Database, lane: str) -> Errand | None:
    """One that keeps failing goes last, so that it holds up no other."""
    is_due = (Errand.lane == lane) & (Errand.due_at <= now())
    if not database.has_any(is_due):
        return None
    first = select(Errand).where(is_due).order_by(Errand.is_urgent.desc(), Errand.tries, Errand.id).limit(1)
    with database.writing() as session:
        errand = session.scalar(first.with_for_update(skip_locked=True))
        if errand:
            errand.tries, errand.due_at = errand.tries + 1, now() + LEASE
        return errand


def _this_try(errand: Errand) -> ColumnElement[bool]:
    return (Errand.id == errand.id) & (Errand.tries == errand.tries)


def drop(session: Session, errand: Errand) -> None:
    session.execute(delete(Errand).where(_this_try(errand)))


def note_done(session: Session, errand: Errand, *, was_sent: bool) -> None:
    """For mail, whose limits rest on the errands that there have been."""
    kept = {name: value for name, value in errand.details.items() if name != "token"}
    session.execute(
        update(Errand)
        .where(_this_try(errand))
        .values(due_at=None, done_at=now() if was_sent else None, cause=None, details=kept)
    )


def repeat(session: Session, errand: Errand, after: timedelta) -> None:
    session.execute(update(Errand).where(_this_try(errand)).values(due_at=now() + after, tries=0, cause=None))


def note_failure(database: Database, errand: Errand, failure: Undelivered) -> None:
    wait = max(failure.wait, min(2 ** min(errand.tries, 20), LONGEST_WAIT))
    due_at = now() + timedelta(seconds=wait)
    is_final = failure.is_final or (errand.give_up_at is not None and errand.give_up_at < due_at)
    with database.writing() as session:
        session.execute(
            update(Errand)
            .where(_this_try(errand))
            .values(due_at=None if is_final else due_at, cause=stored_message(failure.cause))
        )


def try_again(session: Session, *conditions: ColumnElement[bool]) -> None:
    """Those that have failed, given up or not."""
    failed = session.scalars(select(Errand).where(Errand.cause.is_not(None), *conditions)).all()
    for errand in failed:
        errand.due_at, errand.give_up_at, errand.cause = now(), _give_up_at(errand.kind), None


def resume_errands(database: Database) -> None:
    """At a start: a try that was under way has ended with its process, and the settings may have been mended."""
    if database.has_any(is_later := Errand.due_at > now()):
        with database.writing() as session:
            session.execute(update(Errand).where(is_later).values(due_at=now()))


def tidy_outbox(database: Database) -> None:
    is_expired = (Errand.due_at <= now()) & (Errand.give_up_at < now())
    is_old = Errand.due_at.is_(None) & (Errand.give_up_at < now() - KEPT)
    if database.has_any(is_expired | is_old):
        with database.writing() as session:
            session.execute(delete(Errand).where(is_old))
            session.execute(
                update(Errand).where(is_expired).values(due_at=None, cause=stored_message(_TOO_OLD))
            )
