"""All that is stored about one student. It is found by foreign keys, so a new table is covered by itself."""

import io
import json
import re
import zipfile
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Table, delete, or_, select, text
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import taught_student
from gradebook.database import Database
from gradebook.entries import one_line
from gradebook.lti.known_people import forget_unmatched
from gradebook.records.loading import load_work
from gradebook.tables import IssuedVariant, Job, Record, Student, Upload
from gradebook.upkeep.scrubbing import note_erasure, scrub_now
from grader.messages import Message, Refusal

FORMAT = 1
_SECRETS = ("link_token", "session_stamp")


def rows_about(student_id: int) -> dict[Table, ColumnElement[bool]]:
    """Each table that refers to students, directly or not, with the condition for this one's rows. Parents first."""
    students = Record.metadata.tables[Student.__tablename__]
    found: dict[Table, ColumnElement[bool]] = {students: students.c.id == student_id}
    for table in Record.metadata.sorted_tables:
        links = [
            key.parent.in_(select(key.column).where(found[key.column.table]))
            for key in table.foreign_keys
            if key.column.table in found
        ]
        if links:
            found[table] = or_(*links)
    return found


def export_student(database: Database, account_id: int, student_id: int) -> tuple[Student, bytes]:
    """A ZIP of `student.json` and the files that it names."""
    output = io.BytesIO()
    with database.reading() as session, zipfile.ZipFile(output, "w") as archive:
        student = taught_student(session, account_id, student_id)

        def exported(table: Table, row: Any, number: int) -> dict[str, object]:
            values = {name: value for name, value in row.items() if name not in _SECRETS}
            for column, value in values.items():
                if isinstance(value, bytes):
                    kind = re.sub(r"\W", "", row.get("media_type", "bin").rpartition("/")[2])
                    values[column] = path = f"{table.name}/{number}.{kind}"
                    archive.writestr(path, value)
            return values

        records = {
            table.name: [
                exported(table, row, number)
                for number, row in enumerate(
                    session.execute(select(table).where(own).order_by(*table.primary_key)).mappings(), 1
                )
            ]
            for table, own in rows_about(student_id).items()
        }
        document = {
            "format": FORMAT,
            "course": student.course.title,
            "scores": _scores(session, student_id),
            "records": records,
        }
        content = json.dumps(document, ensure_ascii=False, indent=2, default=datetime.isoformat)
        archive.writestr("student.json", content, zipfile.ZIP_DEFLATED)
    return student, output.getvalue()


def _scores(session: Session, student_id: int) -> list[dict[str, object]]:
    return [
        {
            "issued_variant_id": work.id,
            "assignment": work.assignment.title,
            "problem": work.variant.problem.title,
            "variant": work.variant.label,
            "points": work.points,
            "max_points": work.max_points,
        }
        for work in load_work(session, IssuedVariant.student_id == student_id)
    ]


def erase_student(database: Database, account_id: int, student_id: int, typed_code: str) -> bool:
    """Returns whether they are gone from the database's files already. `typed_code` is their id, typed to confirm."""
    with database.writing() as session:
        student = taught_student(session, account_id, student_id, even_archived=True)
        if one_line(typed_code).casefold() != student.code.casefold():
            raise Refusal("That is not this student's id, so nothing was erased.")
        if database.is_sqlite:
            session.execute(text("PRAGMA secure_delete=ON"))
        own_work = select(IssuedVariant.id).where(IssuedVariant.student_id == student_id)
        session.execute(own_work.with_for_update())
        # Any of the course's prepared files and waiting uploads may name them.
        session.execute(delete(Job).where(Job.course_id == student.course_id))
        session.execute(delete(Upload).where(Upload.course_id == student.course_id))
        forget_unmatched(session, student)
        for table, own in reversed(rows_about(student_id).items()):
            session.execute(delete(table).where(own))
        audit.record(session, account_id, student.course, Message("Erased a student, with all their work."))
        note_erasure(session)
    return scrub_now(database)
