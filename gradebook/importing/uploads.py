"""Files that wait in a preview. Only whoever sent one can open it."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from enum import StrEnum

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session, undefer

from gradebook.access import NotFound, membership
from gradebook.database import Database
from gradebook.entries import one_line
from gradebook.tables import Upload, now

KEPT_HOURS = 24
MAX_UPLOADS = 10  # for each account


class UploadKind(StrEnum):
    TABLE = "table"
    ROSTER = "roster"


def keep_upload(
    database: Database,
    account_id: int,
    course_id: int,
    kind: UploadKind,
    file: tuple[bytes, str],
    choices: Mapping[str, str],
    assignment_id: int | None = None,
) -> Upload:
    with database.writing() as session:
        upload = add_upload(session, account_id, course_id, kind, file, choices)
        upload.assignment_id = assignment_id
        return upload


def add_upload(
    session: Session,
    account_id: int,
    course_id: int,
    kind: UploadKind,
    file: tuple[bytes, str],
    choices: Mapping[str, str],
) -> Upload:
    membership(session, account_id, course_id, instructor=True)
    own = select(Upload.id).where(Upload.account_id == account_id).order_by(Upload.id.desc())
    session.execute(delete(Upload).where(Upload.id.in_(session.scalars(own).all()[MAX_UPLOADS - 1 :])))
    upload = Upload(
        account_id=account_id,
        course_id=course_id,
        kind=kind.value,
        content=file[0],
        file_name=one_line(file[1]),
        choices=dict(choices),
    )
    session.add(upload)
    return upload


def open_upload(database: Database, account_id: int, kind: UploadKind, upload_id: int) -> Upload:
    with database.reading() as session:
        return _own(session, account_id, _kept(account_id, kind).options(undefer(Upload.content)), upload_id)


def waiting_uploads(
    database: Database, account_id: int, course_id: int, kind: UploadKind
) -> Sequence[Upload]:
    with database.reading() as session:
        query = _kept(account_id, kind).where(Upload.course_id == course_id)
        return session.scalars(query.order_by(Upload.id.desc())).all()


def remember_choices(database: Database, upload: Upload, choices: Mapping[str, str]) -> None:
    with database.writing() as session:
        query = _kept(upload.account_id, UploadKind(upload.kind))
        _own(session, upload.account_id, query, upload.id).choices = dict(choices)


def discard_upload(database: Database, upload: Upload) -> None:
    with database.writing() as session:
        session.execute(delete(Upload).where(Upload.id == upload.id))


def discard_old_uploads(database: Database) -> None:
    is_old = Upload.created_at <= now() - timedelta(hours=KEPT_HOURS)
    if database.has_any(is_old):
        with database.writing() as session:
            session.execute(delete(Upload).where(is_old))


def _kept(account_id: int, kind: UploadKind) -> Select[Upload]:
    return select(Upload).where(
        Upload.account_id == account_id,
        Upload.kind == kind.value,
        Upload.created_at > now() - timedelta(hours=KEPT_HOURS),
    )


def _own(session: Session, account_id: int, query: Select[Upload], upload_id: int) -> Upload:
    upload = session.scalar(query.where(Upload.id == upload_id))
    if upload is None:
        raise NotFound
    membership(session, account_id, upload.course_id, instructor=True)
    return upload
