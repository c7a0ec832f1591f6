"""A list of students."""

import re
from dataclasses import dataclass

from grader.messages import Message, Refusal, located
from variants.tables.columns import Wanted, read_table

_COLUMNS = (
    Wanted("id", ("student id", "student number", "MSSV", "学号")),
    Wanted("name", ("full name", "student name", "ФИО", "Họ và tên", "姓名")),
    Wanted("email", ("email address",), required=False),
    Wanted("group", ("section", "class", "Группа", "Lớp", "班级"), required=False),
)


@dataclass(frozen=True)
class RosterEntry:
    code: str  # the student's id: text, with its leading zeros
    name: str
    email: str | None = None  # None where the file has no such column
    group: str | None = None


@dataclass(frozen=True)
class Roster:
    entries: tuple[RosterEntry, ...]
    warnings: tuple[Message, ...] = ()


def check_student_id(code: str) -> None:
    if re.fullmatch(r"\d[.,]\d+E\+\d+", code, re.IGNORECASE):
        raise Refusal(
            Message(
                "A spreadsheet has shortened this id to {id}. Format the column as text and enter it again.",
                id=code,
            )
        )


def read_roster(content: bytes, file_name: str) -> Roster:
    with located(file_name):
        table = read_table(content, _COLUMNS)
        first_rows: dict[str, int] = {}
        entries = []
        for row in table.rows:
            cells: dict[str, str] = {}
            for column in _COLUMNS:
                with table.checking(row, column.id):
                    if column.required or table.cell(row, column.id):
                        cells[column.id] = table.filled_cell(row, column.id)
                    elif column.id in table.columns:
                        cells[column.id] = ""
            code = cells.get("id", "")
            with table.checking(row, "id"):
                check_student_id(code)
                if code and (first := first_rows.setdefault(code.casefold(), row.number)) != row.number:
                    raise Refusal(Message("“{value}” is already in row {row}.", value=code, row=first))
            entries.append(RosterEntry(code, cells.get("name", ""), cells.get("email"), cells.get("group")))
        table.refuse_if_faulty()
    return Roster(tuple(entries), tuple(warning.at(file_name) for warning in table.warnings))
