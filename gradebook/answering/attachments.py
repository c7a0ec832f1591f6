"""Photos and PDFs of hand-drawn work."""

import hashlib
import io
from collections.abc import Sequence

from PIL import Image
from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from gradebook.access import NotFound
from gradebook.database import Database
from gradebook.entries import one_line
from gradebook.records.loading import lock_work
from gradebook.records.work import Work
from gradebook.tables import Attachment, now
from grader.messages import Message, Refusal, excerpt

MAX_FILES = 5
MAX_MEGABYTES = 10
MAX_FILE_BYTES = MAX_MEGABYTES * 10**6
EXTENSIONS = {
    "image/jpeg": "jpg",
    "image/png": "png",
    "image/webp": "webp",
    "image/heic": "heic",
    "application/pdf": "pdf",
}
# Those that every browser shows.
PICTURES = ("image/jpeg", "image/png", "image/webp")
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis")


def attach(database: Database, student_id: int, work_id: int, content: bytes, name: str) -> None:
    """The same file twice is kept once."""
    attached_at, name = now(), excerpt(one_line(name), 80)
    if len(content) > MAX_FILE_BYTES:
        cause = Message("This file is larger than {limit} MB. Take a smaller photo.", limit=MAX_MEGABYTES)
        raise Refusal(cause.at(name))
    media_type = _media_type(content)
    if media_type is None:
        cause = Message("This is not a photo (JPEG, PNG, WebP or HEIC) or a PDF, or it is damaged.")
        raise Refusal(cause.at(name))
    digest = hashlib.sha256(content).hexdigest()
    with database.writing() as session:
        work = lock_work(session, work_id, student_id)
        attached = _attached(session, work_id)
        if any(each.digest == digest for each in attached):
            return
        if why_closed := work.why_closed(attached_at):
            raise Refusal(why_closed)
        if len(attached) >= MAX_FILES:
            raise Refusal(Message("The limit on files is {limit}. Remove one first.", limit=MAX_FILES))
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
    with database.reading() as session:
        return _attached(session, work.id)


def open_attachment(database: Database, work: Work, attachment_id: int) -> Attachment:
    with database.reading() as session:
        found = session.get(Attachment, attachment_id, options=[undefer(Attachment.content)])
    if found is None or found.issued_variant_id != work.id:
        raise NotFound
    return found


def _attached(session: Session, work_id: int) -> Sequence[Attachment]:
    own = select(Attachment).where(Attachment.issued_variant_id == work_id)
    return session.scalars(own.order_by(Attachment.id)).all()


def _media_type(content: bytes) -> str | None:
    if content.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"%PDF-"):
        return "application/pdf" if b"%%EOF" in content else None
    if content[4:8] == b"ftyp":
        return "image/heic" if any(brand in content[8:40] for brand in _HEIC_BRANDS) else None
    try:
        # Only the structure is read: no picture is ever decoded on the server.
        with Image.open(io.BytesIO(content), formats=("JPEG", "PNG", "WEBP")) as picture:
            picture.verify()
            # Many phones write MPO, which is a JPEG with further frames.
            return {"PNG": "image/png", "WEBP": "image/webp"}.get(picture.format or "", "image/jpeg")
    except (OSError, SyntaxError, ValueError, IndexError, Image.DecompressionBombError):
        return None
