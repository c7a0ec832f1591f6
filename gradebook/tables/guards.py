"""What every web process must know in order to keep strangers out, and to act only once."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record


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
