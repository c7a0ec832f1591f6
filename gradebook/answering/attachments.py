"""Photos and PDFs of hand-drawn work."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from sqlalchemy import bindparam, func, null, select
from sqlalchemy.orm import Session, undefer

from gradebook.access import NotFound
from gradebook.answering.media_types import media_type_of
from gradebook.database import Database
from gradebook.entries import one_line
from gradebook.records.loading import lock_work
from gradebook.records.work import Work
from gradebook.tables import Attachment, IssuedVariant, has_happened_since, now
from gradebook.tables.copies import columns_of, copy_of
from gradebook.upkeep import QUOTA_MEGABYTES
from gradebook.upkeep.disk import MEGABYTE, NEARLY_FULL, has_room_for
from grader.messages import Message, Refusal, excerpt

MAX_FILES = 5
MAX_MEGABYTES = 10
MAX_FILE_BYTES = MAX_MEGABYTES * MEGABYTE
EXTENSIONS = {
    "image/jpeg": "jpg",
    "image/png": "png",
    "image/webp": "webp",
    "image/heic": "heic",
    "application/pdf": "pdf",
}
# Those that every browser shows.
PICTURES = ("image/jpeg", "image/png", "image/webp")
_LISTED = (
    select(*(null() if each.name == "content" else each for each in columns_of(Attachment)))
    .where(Attachment.issued_variant_id == bindparam("work_id"))
    .order_by(Attachment.id)
)


class NoRoom(Refusal):
    """The server's fault, not the student's."""


def attach(
    database: Database,
    student_id: int,
    work_id: int,
    content: bytes,
    name: str,
    received_at: datetime | None = None,
    quota_megabytes: int = QUOTA_MEGABYTES,
) -> None:
    """The same file twice is kept once."""
    attached_at, name = received_at or now(), excerpt(one_line(name), 80)
    if len(content) > MAX_FILE_BYTES:
        cause = Message("This file is larger than {limit} MB. Take a smaller photo.", limit=MAX_MEGABYTES)
        raise Refusal(cause.at(name))
    media_type = media_type_of(content)
    if media_type is None:
        cause = Message("This is not a photo (JPEG, PNG, WebP or HEIC) or a PDF, or it is damaged.")
        raise Refusal(cause.at(name))
    digest = hashlib.sha256(content).hexdigest()
    has_room = has_room_for(database, len(content))
    with database.writing() as session:
        work = lock_work(session, work_id, student_id, with_marks=False)
        attached = _attached(session, work_id)
        if any(each.digest == digest for each in attached):
            return
        # A submission goes ahead of a file that came before it, and may have used the last attempt.
        earlier = tuple(
            each for each in work.attempts if not has_happened_since(attached_at, each.received_at)
        )
        if why_closed := replace(work, attempts=earlier).why_closed(attached_at):
            raise Refusal(why_closed)
        if len(attached) >= MAX_FILES:
            raise Refusal(Message("The limit on files is {limit}. Remove one first.", limit=MAX_FILES))
        if (used := _bytes_used(session, student_id)) + len(content) > quota_megabytes * MEGABYTE:
            cause = Message(
                "Your files in this course may take {limit} MB in all, and take {used} MB already. "
                "Remove one, or send a smaller one.",
                limit=quota_megabytes,
                used=round(used / MEGABYTE, 1),
            )
            raise Refusal(cause.at(name))
        if not has_room:
            raise NoRoom(NEARLY_FULL)
        session.add(
            Attachment(
                issued_variant_id=work_id,
                name=name,
                media_type=media_type,
                size=len(content),
                digest=digest,
                attached_at=attached_at,
                content=content,
            )
        )


def detach(database: Database, student_id: int, work_id: int, attachment_id: int) -> None:
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        if why_closed := work.why_closed():
            raise Refusal(why_closed)
        for each in _attached(session, work_id):
            if each.id == attachment_id:
                session.delete(each)


def attachments_of(database: Database, work: Work) -> Sequence[Attachment]:
    """Without their content. For a work that its student or staff have opened."""
    return [copy_of(Attachment, iter(row)) for row in database.rows(_LISTED, work_id=work.id)]


def open_attachment(database: Database, work: Work, attachment_id: int) -> Attachment:
    with database.reading() as session:
        found = session.get(Attachment, attachment_id, options=[undefer(Attachment.content)])
    if found is None or found.issued_variant_id != work.id:
        raise NotFound
    return found


def _bytes_used(session: Session, student_id: int) -> int:
    own = select(func.sum(Attachment.size)).join(IssuedVariant).where(IssuedVariant.student_id == student_id)
    return session.scalar(own) or 0


def _attached(session: Session, work_id: int) -> Sequence[Attachment]:
    own = select(Attachment).where(Attachment.issued_variant_id == work_id)
    return session.scalars(own.order_by(Attachment.id)).all()
