"""What the service notes about itself: its storage, and what its processes must all know."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record


class Upkeep(StrEnum):
    PROBED = "probed"  # a check wrote here, to see that it can
    ERASED = "erased"
    SCRUBBED = "scrubbed"  # what was erased before this is gone from the files
    MAIL = "mail"  # the service was started with a mail server, and has not been started without one since


class UpkeepNote(Record):
    """When something last happened. The migration makes one row for each."""

    __tablename__ = "upkeep_notes"
    name: Mapped[str] = mapped_column(primary_key=True)
    noted_at: Mapped[datetime | None]
    filler: Mapped[bytes | None] = mapped_column(deferred=True)


class EndedSession(Record):
    """A session that was signed out. It is kept until any copy of its cookie has expired."""

    __tablename__ = "ended_sessions"
    id: Mapped[str] = mapped_column(primary_key=True)
    forget_at: Mapped[datetime] = mapped_column(index=True)


class TryCount(Record):
    """Failed tries at a password or a link."""

    __tablename__ = "try_counts"
    # A digest, since a username may be a mistyped password.
    key: Mapped[str] = mapped_column(primary_key=True)
    tries: Mapped[int]
    forget_at: Mapped[datetime] = mapped_column(index=True)


class SentForm(Record):
    """A form that has been acted on, so that it is not acted on again."""

    __tablename__ = "sent_forms"
    key: Mapped[str] = mapped_column(primary_key=True)
    reply: Mapped[str | None]  # once it is made. Only the form itself decrypts it
    forget_at: Mapped[datetime] = mapped_column(index=True)
