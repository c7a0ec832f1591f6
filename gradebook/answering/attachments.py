"""Photos and PDFs of hand-drawn work."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import bindparam, delete, exists, func, select
from sqlalchemy.orm import Session, undefer

from gradebook.access import NotFound
from gradebook.answering.media_types import media_type_of
from gradebook.answering.submitting import note_correction
from gradebook.database import Database
from gradebook.entries import one_line
from gradebook.records.loading import lock_work
from gradebook.records.scores import rescore_work
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Attachment, IssuedVariant, Manual, ManualMark, now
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
ON_ITS_WAY = timedelta(minutes=10)
_IS_MARKED = exists().where(
    ManualMark.issued_variant_id == Attachment.issued_variant_id,
    ManualMark.kind != Manual.WITHDRAWAL.value,
    ManualMark.made_at >= Attachment.attached_at,
)
_COLUMNS: list[Any] = [
    Attachment.id,
    Attachment.name,
    Attachment.media_type,
    Attachment.digest,
    Attachment.attached_at,
    _IS_MARKED,
]
_LISTED = (
    select(*_COLUMNS).where(Attachment.issued_variant_id == bindparam("work_id")).order_by(Attachment.id)
)


class NoRoom(Refusal):
    """The server's fault, not the student's."""


@dataclass(frozen=True)
class AttachedFile:
    id: int
    name: str
    media_type: str
    digest: str
    attached_at: datetime
    is_marked: bool  # staff have given a mark by hand since it came, so it stays


def why_no_files(work: StudentProblem, moment: datetime | None = None) -> Message | None:
    """Unlike answers, files can be added and removed after the last attempt too."""
    return replace(work, attempts=()).why_closed(moment)


def _follows_answers(work: StudentProblem, moment: datetime) -> bool:
    """On a slow link a file arrives after the answers that it was sent with. Staff see that it was late."""
    is_only_late = not (
        work.assignment.course.archived_at or work.is_superseded or work.was_released_by(moment)
    )
    return is_only_late and any(
        not each.is_late and each.received_at <= moment <= each.received_at + ON_ITS_WAY
        for each in work.attempts
    )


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
        raise Refusal("This is not a photo (JPEG, PNG, WebP or HEIC) or a PDF, or it is damaged.").at(name)
    digest = hashlib.sha256(content).hexdigest()
    has_room = has_room_for(database, len(content))
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        attached = _attached(session, work_id)
        if any(each.digest == digest for each in attached):
            return
        if (why_closed := why_no_files(work, attached_at)) and not _follows_answers(work, attached_at):
            raise Refusal(why_closed)
        if len(attached) >= MAX_FILES:
            raise Refusal("The limit on files is {limit}. Remove one first.", limit=MAX_FILES)
        if (used := _bytes_used(session, student_id)) + len(content) > quota_megabytes * MEGABYTE:
            raise Refusal(
                "Your files in this course may take {limit} MB in all, and take {used} MB already. "
                "Remove one, or send a smaller one.",
                limit=quota_megabytes,
                used=round(used / MEGABYTE, 1),
            ).at(name)
        if not has_room:
            raise NoRoom(NEARLY_FULL)
        note_correction(session, work)
        _note_change(session, work)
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


def detach(database: Database, student_id: int, work_id: int, attachment_id: int, digest: str = "") -> None:
    """`digest` is how the file's begins: SQLite may have given a removed file's id to a newer one."""
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        if why_closed := why_no_files(work):
            raise Refusal(why_closed)
        for each in _attached(session, work_id):
            if each.id == attachment_id and each.digest.startswith(digest):
                if each.is_marked:
                    raise Refusal("Staff have marked this file, so it cannot be removed.").at(each.name)
                session.execute(delete(Attachment).where(Attachment.id == each.id))
                _note_change(session, work)


def _note_change(session: Session, work: StudentProblem) -> None:
    if work.drawing_points and not work.attempts:  # a file alone is work to mark
        rescore_work(session, [work.id])


def attachments_of(database: Database, work: StudentProblem) -> Sequence[AttachedFile]:
    """For a work that its student or staff have opened."""
    return database.read_without_transaction(lambda session: _attached(session, work.id))


def open_attachment(database: Database, work: StudentProblem, attachment_id: int) -> Attachment:
    with database.reading() as session:
        found = session.get(Attachment, attachment_id, options=[undefer(Attachment.content)])
    if found is None or found.issued_variant_id != work.id:
        raise NotFound
    return found


def _bytes_used(session: Session, student_id: int) -> int:
    own = select(func.sum(Attachment.size)).join(IssuedVariant).where(IssuedVariant.student_id == student_id)
    return session.scalar(own) or 0


def _attached(session: Session, work_id: int) -> Sequence[AttachedFile]:
    return [AttachedFile(*row) for row in session.execute(_LISTED, {"work_id": work_id})]
