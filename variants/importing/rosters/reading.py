"""A list of students."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from grader.messages import Message, Refusal, excerpt
from variants.importing.corrections import NO_CORRECTIONS, Corrections, TableRefusal, Understanding
from variants.importing.finding import read_table
from variants.importing.headers.titles import Schema
from variants.importing.labels import plain_label
from variants.importing.records import DataRow, Table
from variants.importing.rosters.bare_lists import BareList
from variants.importing.rosters.columns import ask_about_ids, told_by_values
from variants.importing.rosters.pasted_lines import EMAIL, NUMBERING
from variants.importing.rosters.rows import GROUP_IN_TITLE, is_note, who_studies
from variants.importing.rosters.student_ids import student_id
from variants.importing.rosters.study_status import standing_of
from variants.importing.rosters.words import LOGIN, NAME_PARTS, ROSTER_COLUMNS

_NO_ID = re.compile(r"[-–—?]*|n/?a|none|нет|б/н|chưa có|无", re.IGNORECASE)


@dataclass(frozen=True)
class RosterEntry:
    code: str  # the student's id: text, with its leading zeros. Empty in a list without ids
    name: str
    email: str | None = None  # None where the file has no such column
    group: str | None = None
    variant: str | None = None
    number: int | None = None  # as the list prints it
    first_number: int = 1  # of those in the group who are not left out


@dataclass(frozen=True)
class Roster:
    entries: tuple[RosterEntry, ...]
    warnings: tuple[Message, ...] = ()
    understood: Understanding = field(default_factory=Understanding)


def read_roster(content: bytes, file_name: str, corrections: Corrections = NO_CORRECTIONS) -> Roster:
    table = _table(content, file_name, corrections)
    ask_about_ids(table, corrections)
    records = who_studies(table, corrections)
    groups = _groups_in_notes(table)
    key = next((id for id in ("id", "email") if any(_has(record, id) for record in records)), None)
    if key == "email":
        table.warnings.append(Message("There are no student ids, so email addresses stand in for them."))
    elif key is None:
        table.warnings.append(Message("There are no student ids, so students are told apart by their names."))
    shared_groups = {record.cell("group").text for record in records if _has(record, "id")} - {""}
    first_numbers = _first_numbers(table, records, groups)
    first_rows: dict[object, DataRow] = {}
    entries = []
    for record in records:
        code = name = ""
        with table.checking(record, key):
            code = _code(table, record, key, shared_groups) if key else ""
            if code and (first := first_rows.setdefault(code.casefold(), record)) is not record:
                raise Refusal("“{value}” is already in {place}.", value=code, place=first.place())
        parts = [id for id in (*NAME_PARTS, "middle_name") if id in record.header.columns]
        with table.checking(record, next((id for id in parts if record.cell(id).fault), parts[0])):
            name = _name(table, record)
        if numbering := NUMBERING.match(name):
            name = name[numbering.end() :]
        optional: dict[str, str | None] = {
            "email": None,
            "group": groups[record.notes_above],
            "variant": None,
        }
        for id in (id for id in optional if id in record.header.columns):
            with table.checking(record, id):
                optional[id] = plain_label(record.text(id, limit=40)) if id == "variant" else record.text(id)
        if optional["email"] and "@" not in optional["email"]:
            cause = Message("“{text}” is not an email address.", text=excerpt(optional["email"]))
            table.warnings.append(cause.at(record.place("email")))
        if not code and (first := first_rows.setdefault((name, optional["group"]), record)) is not record:
            cause = Message("“{value}” is already in {place}.", value=name, place=first.place())
            table.warnings.append(cause.at(record.place()))
        first_number = first_numbers[_group(record, groups)]
        entries.append(RosterEntry(code, name, **optional, number=_number(record), first_number=first_number))
    table.refuse_if_faulty()
    if not table.has("group") and (named := dict.fromkeys(entry.group for entry in entries if entry.group)):
        table.warnings.append(Message("The group was taken from a title: {groups}.", groups=", ".join(named)))
    _warn_of_lost_zeros(table)
    return Roster(tuple(entries), table.located_warnings(), table.understood)


def _table(content: bytes, file_name: str, corrections: Corrections) -> Table:
    def read(corrections: Corrections, in_any_file: bool) -> Table:
        bare, schema = BareList(corrections.cells, in_any_file), Schema(ROSTER_COLUMNS, needs=[NAME_PARTS])
        table = read_table(content, file_name, schema, corrections, is_note, bare.with_header)
        table.warnings += bare.warnings
        for question in bare.questions:
            table.ask(question)
        return table

    is_bare = False
    try:
        table = read(corrections, is_bare)
        # The user may have named the columns of a sheet that has no header.
        header = table.headers[0]
        is_bare = not header.section.grid.delimiter and not any(each.match for each in header.all.values())
    except TableRefusal as refusal:
        # A workbook's other sheets may look like bare lists, so those are looked for only now.
        columns = refusal.understood.columns
        is_bare = bool(refusal.understood.sheets and columns) and not any(
            each.holds in NAME_PARTS for each in columns
        )
        if not is_bare:
            raise
    if is_bare:
        table = read(corrections, is_bare)
    if told := told_by_values(table, corrections):
        table = read(replace(corrections, columns={**corrections.columns, **told}), is_bare)
        header = table.headers[0]
        for id in told:
            cause = Message("This column was taken for {name}.", name=id)
            table.warnings.append(cause.at(header.place(header.columns[id])))
    return table


def _has(record: DataRow, id: str) -> bool:
    return not _NO_ID.fullmatch(record.cell(id).text)


def _code(table: Table, record: DataRow, key: str, shared_groups: set[str]) -> str:
    """A row with nothing but a name may be a heading or a signature, and is refused."""
    if _has(record, key) or record.cell(key).fault:
        return student_id(record, key) if key == "id" else record.text(key).lower()
    titles = Schema([LOGIN], needs=())
    logins = [record.row.cell(each.index).text for each in record.header.unused if titles.match(each.title)]
    if email := next(filter(EMAIL.fullmatch, (record.text("email"), *logins)), ""):
        cause = Message("There is no student id, so the email address stands in for it.")
    elif (
        any(logins) or _number(record) or record.cell(key).text or record.cell("group").text in shared_groups
    ):
        cause = Message("There is no student id, so this student is known by name.")
    else:
        raise Refusal("The cell is empty.")
    table.warnings.append(cause.at(record.place(key)))
    return email.lower()


def _number(record: DataRow) -> int | None:
    numbering = NUMBERING.match(record.cell("name").text or record.cell("family_name").text)
    number = numbering[1] if numbering else plain_label(record.cell("position").text.rstrip(")"))
    return int(number) if re.fullmatch("[0-9]{1,4}", number) else None


def _group(record: DataRow, groups: Sequence[str | None]) -> str:
    return (record.cell("group").text or groups[record.notes_above] or "").casefold()


def _first_numbers(table: Table, kept: Sequence[DataRow], groups: Sequence[str | None]) -> dict[str, int]:
    """By group. The others keep their printed numbers when its first students are left out."""
    staying = set(map(id, kept))
    gone = {(_group(each, groups), _number(each)) for each in table.records if id(each) not in staying}
    return {
        group: next(number for number in count(1) if (group, number) not in gone)
        for group in {_group(record, groups) for record in kept}
    }


def list_numbers(entries: Sequence[RosterEntry]) -> list[int]:
    """Each one's position in their group: as printed, if the group is numbered from 1, and else as counted."""
    groups: dict[str, list[int]] = defaultdict(list)
    for index, entry in enumerate(entries):
        groups[(entry.group or "").casefold()].append(index)
    numbers: dict[int, int] = {}
    for indexes in groups.values():
        printed = [entries[index].number or 0 for index in indexes]
        first = entries[indexes[0]].first_number
        is_sound = (
            min(printed) == first
            and len(set(printed)) == len(printed)
            and max(printed) < first + 2 * len(printed)
        )
        numbers |= dict(zip(indexes, printed if is_sound else range(1, len(indexes) + 1), strict=True))
    return [numbers[index] for index in range(len(entries))]


def _name(table: Table, record: DataRow) -> str:
    columns = record.header.columns
    whole, family, given, middle = (record.text(id) for id in (*NAME_PARTS, "middle_name"))
    if "name" in columns and ("family_name" in columns) != ("given_name" in columns):
        # “Name” beside “Surname” is the given name, and “Họ tên” beside “Tên” all but it.
        if not set((family or given).split()) <= set(whole.replace(",", " ").split()) or given == whole:
            family, given, whole = family or whole, given or whole, ""
    elif whole and (rest := _untitled_rest(record)):
        table.warnings.append(Message("The untitled column after the names was read as part of them."))
        whole = f"{whole} {rest}"
    if not (whole or family or given):
        raise Refusal("The cell is empty.")
    # Only English headers put the given name first.
    is_english = "family_name" in columns and re.search("name", columns["family_name"].title, re.IGNORECASE)
    parts = (given, middle, family) if is_english else (family, given, middle)
    if "middle_name" in columns and columns["middle_name"].title.lower().startswith("t"):
        parts = (family, middle, given)  # “Tên đệm” and “Tên lót”
    name = whole or " ".join(filter(None, parts))
    if re.search(r"[?\ufffd]", name):
        cause = Message(
            "Letters of “{name}” were lost when the file was saved. Use XLSX or “CSV UTF-8”.", name=name
        )
        table.warnings.append(cause.at(record.place()))
    # Chinese lists pad a short name with a space.
    return name.replace(" ", "") if re.fullmatch(r"[\u3400-\u9fff ]+", name) else name


def _untitled_rest(record: DataRow) -> str:
    """Vietnamese lists merge one title over two columns of the name."""
    name = record.header.columns["name"]
    beside = record.header.all.get(name.index + 1)
    text = record.row.cell(name.index + 1).text
    is_untitled = beside and not beside.title and beside not in record.header.columns.values()
    is_mark = (len(text) == 1 and text < "À") or standing_of(text)
    return text if is_untitled and text.isalpha() and len(text) < 20 and not is_mark else ""


def _groups_in_notes(table: Table) -> list[str | None]:
    """For each number of notes, the last group that they name."""
    groups: list[str | None] = [None]
    for note in table.notes:
        named = GROUP_IN_TITLE.findall(note)
        groups.append(named[0][:200] if len(named) == 1 else groups[-1])
    return groups


def _warn_of_lost_zeros(table: Table) -> None:
    numbers = [record for record in table.records if record.cell("id").text.isdigit()]
    longest = max((len(record.cell("id").text) for record in numbers), default=0)
    for record in numbers:
        cell = record.cell("id")
        if cell.is_stored_number and len(cell.text) < longest > 3:
            cause = Message(
                "{id} is stored as a number and is shorter than other ids. Has it lost zeros?", id=cell.text
            )
            table.warnings.append(cause.at(record.place("id")))
            return
