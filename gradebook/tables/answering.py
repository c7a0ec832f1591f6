"""What a student keeps beside their submissions: drafts, attachments, practice and queries."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, LargeBinary, false
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record, now

_WORK = "issued_variants.id"


class Draft(Record):
    """A work's latest row is its draft. An earlier row is the draft as it stood at a deadline."""

    __tablename__ = "drafts"
    id: Mapped[int] = mapped_column(primary_key=True)
    issued_variant_id: Mapped[int] = mapped_column(ForeignKey(_WORK, ondelete="CASCADE"), index=True)
    typed: Mapped[dict[str, Any]]
    language: Mapped[str]
    saved_at: Mapped[datetime]
    stamp: Mapped[str]  # a page that has not seen it may not replace this draft
    is_unsent: Mapped[bool]  # it holds answers, and they are not those of the last attempt
    # Not the draft, but answers sent from a page that had missed others. They wait for the student's choice.
    is_held: Mapped[bool] = mapped_column(server_default=false())
    # In a timed test: when to look whether its time is up, and it is to be submitted.
    collect_at: Mapped[datetime | None] = mapped_column(index=True)

    @property
    def answer_count(self) -> int:
        return sum(bool(text.strip()) for text in self.typed.values())


class Attachment(Record):
    """A photo or PDF of hand-drawn work."""

    __tablename__ = "attachments"
    id: Mapped[int] = mapped_column(primary_key=True)
    issued_variant_id: Mapped[int] = mapped_column(ForeignKey(_WORK, ondelete="CASCADE"), index=True)
    name: Mapped[str]
    media_type: Mapped[str]  # found from the content
    size: Mapped[int]
    digest: Mapped[str]
    attached_at: Mapped[datetime] = mapped_column(default=now)
    content: Mapped[bytes] = mapped_column(LargeBinary, deferred=True)


class PracticeVariant(Record):
    """The one that a student is practising on, beside their issued variant. It is never graded."""

    __tablename__ = "practice_variants"
    issued_variant_id: Mapped[int] = mapped_column(ForeignKey(_WORK, ondelete="CASCADE"), primary_key=True)
    number: Mapped[int]
    givens: Mapped[dict[str, Any]]
    table_version: Mapped[str]  # of the table that it was found to differ from
    typed: Mapped[dict[str, Any]]
    language: Mapped[str]


class MarkQuery(Record):
    """A student's question about a mark. It is open until it has a reply."""

    __tablename__ = "mark_queries"
    id: Mapped[int] = mapped_column(primary_key=True)
    issued_variant_id: Mapped[int] = mapped_column(ForeignKey(_WORK, ondelete="CASCADE"), index=True)
    submission_id: Mapped[int] = mapped_column(ForeignKey("submissions.id", ondelete="CASCADE"))
    step: Mapped[str | None]  # None for the score as a whole
    question: Mapped[str]
    asked_at: Mapped[datetime] = mapped_column(default=now)
    reply: Mapped[str | None]
    replied_by: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    replied_at: Mapped[datetime | None]
