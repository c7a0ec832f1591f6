"""A roster's columns whose titles are not known, but whose values matter."""

from collections.abc import Callable

from grader.messages import Message, excerpt
from variants.importing.corrections import Asked, Corrections, Question
from variants.importing.headers.columns import Column
from variants.importing.headers.titles import Schema
from variants.importing.labels import is_date
from variants.importing.records import Table
from variants.importing.rosters.pasted_lines import CODE, EMAIL
from variants.importing.rosters.student_ids import plain_id
from variants.importing.rosters.study_status import StudyStatus, standing_of
from variants.importing.rosters.words import ASIDE, ID_TITLES, REMARK


def _values(table: Table, column: Column) -> list[str]:
    return [cell.text for cell in table.cells_in(table.headers[0], column) if cell.text]


def _are_emails(values: list[str]) -> bool:
    return all(map(EMAIL.fullmatch, values))


def _are_standings(values: list[str]) -> bool:
    return {standing_of(text) for text in values} == set(StudyStatus) and not {"yes", "none"} & set(
        map(str.lower, values)
    )


def _are_ids(values: list[str]) -> bool:
    codes = {code for code in map(plain_id, values) if CODE.fullmatch(code) and not is_date(code)}
    return 5 * len(codes) > 3 * len(values)


def told_by_values(table: Table, corrections: Corrections) -> dict[str, int]:
    """Email addresses, and words such as Student and Teacher, are plain enough to be read under any title."""
    header = table.headers[0]
    found: dict[str, int] = {}
    spare = [column for column in header.unused if column.index + 1 not in corrections.ignored]
    # A login that is an address stands where the id is looked for.
    logins = [header.columns["id"]] if "id" in header.columns and "id" not in corrections.columns else []
    wanted: list[tuple[str, list[Column], Callable[[list[str]], bool]]] = [
        ("email", [*logins, *(column for column in spare if column.match or not column.title)], _are_emails),
        ("role", [column for column in spare if not column.match], _are_standings),
        ("status", [column for column in spare if not column.match], _are_standings),
    ]
    for id, columns, fits in wanted:
        if id not in header.columns and id not in corrections.columns:
            for column in columns:
                if (
                    column.index + 1 not in found.values()
                    and (values := _values(table, column))
                    and fits(values)
                ):
                    found[id] = column.index + 1
                    break
    return found


def ask_about_ids(table: Table, corrections: Corrections) -> None:
    """Variants may go by the id, so no login or address stands in for it while another column may hold it."""
    header = table.headers[0]
    taken = header.columns.get("id")
    values = _values(table, taken) if taken else []
    is_named = taken and ID_TITLES.match(taken.title)
    if "id" in corrections.columns or (values and (is_named or all(text.isdigit() for text in values))):
        return
    asides = Schema([ASIDE, REMARK], needs=())
    for column in header.unused:
        is_other = asides.match(column.title) or (column.match and "id" not in column.match.ids)
        own = _values(table, column)
        if not is_other and 2 * len(own) >= len(table.records) / len(table.headers) and _are_ids(own):
            cause = Message(
                "This column may hold the student ids, such as {example}. Say whether it holds {name}.",
                name="id",
                example=excerpt(own[0]),
            )
            is_open = column.index + 1 not in corrections.ignored
            table.ask(Question(Asked.COLUMN, str(column.index + 1), cause.at(header.place(column)), is_open))
