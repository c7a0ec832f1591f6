"""A list of students."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from grader.messages import Message, Refusal, excerpt
from variants.tables.bare_lists import NUMBERING, with_header
from variants.tables.corrections import NO_CORRECTIONS, Corrections, Understanding
from variants.tables.finding import read_table
from variants.tables.grid import plain_digits
from variants.tables.headers.titles import Schema
from variants.tables.labels import plain_label
from variants.tables.records import Record, Table
from variants.tables.vocabulary import ROSTER_COLUMNS

_NAME_PARTS = ("name", "family_name", "given_name")
_GROUP_IN_TITLE = re.compile(
    r"(?:\b(?:групп[аы]|group|class|section|lớp)\b|班级)[\s:：,№]*((?=[\w/-]*\d)\w[\w/-]*)", re.IGNORECASE
)
_CANVAS_ROWS = re.compile(r"Points Possible.*|((Manual Posting|Muted)(, )?)+")


@dataclass(frozen=True)
class RosterEntry:
    code: str  # the student's id: text, with its leading zeros. Empty in a list without ids
    name: str
    email: str | None = None  # None where the file has no such column
    group: str | None = None
    variant: str | None = None
    number: int | None = None  # as the list prints it


@dataclass(frozen=True)
class Roster:
    entries: tuple[RosterEntry, ...]
    warnings: tuple[Message, ...] = ()
    understood: Understanding = field(default_factory=Understanding)


def student_id(record: Record, id: str) -> str:
    code = plain_digits(record.filled_text(id))
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", code, re.IGNORECASE):
        raise Refusal(
            Message(
                "A spreadsheet has shortened this id to {id}. Format the column as text and enter it again.",
                id=code,
            )
        )
    # A spreadsheet that takes an id for an amount adds decimals, or groups its digits.
    code = re.sub(r"^([\d ,]+)[.,]00?$", r"\1", code)
    return re.sub("[ ,]", "", code) if re.fullmatch(r"[1-9]\d{0,2}([ ,]\d{3})+", code) else code


def read_roster(content: bytes, file_name: str, corrections: Corrections = NO_CORRECTIONS) -> Roster:
    schema = Schema(ROSTER_COLUMNS, needs=[_NAME_PARTS])
    table = read_table(content, file_name, schema, corrections, _is_note, with_header)
    key = next((id for id in ("id", "email") if any(record.cell(id).text for record in table.records)), None)
    if key == "email":
        table.warnings.append(Message("There are no student ids, so email addresses stand in for them."))
    elif key is None:
        table.warnings.append(Message("There are no student ids, so students are told apart by their names."))
    groups = _groups_in_notes(table)
    first_rows: dict[object, Record] = {}
    entries = []
    for record in table.records:
        code = name = ""
        with table.checking(record, key):
            if key:
                code = student_id(record, key) if key == "id" else record.filled_text(key).lower()
                if (first := first_rows.setdefault(code.casefold(), record)) is not record:
                    raise Refusal(
                        Message("“{value}” is already in {place}.", value=code, place=first.place())
                    )
        with table.checking(record, next(id for id in _NAME_PARTS if id in record.header.columns)):
            name = _name(table, record)
        number = plain_label(record.cell("position").text.rstrip(")"))
        if numbering := NUMBERING.match(name):
            name, number = name[numbering.end() :], numbering[1]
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
        if not key and (first := first_rows.setdefault((name, optional["group"]), record)) is not record:
            cause = Message("“{value}” is already in {place}.", value=name, place=first.place())
            table.warnings.append(cause.at(record.place()))
        entries.append(
            RosterEntry(
                code, name, **optional, number=int(number) if re.fullmatch("[0-9]{1,4}", number) else None
            )
        )
    table.refuse_if_faulty()
    if not table.has("group") and (named := dict.fromkeys(entry.group for entry in entries if entry.group)):
        table.warnings.append(Message("The group was taken from a title: {groups}.", groups=", ".join(named)))
    _warn_of_lost_zeros(table)
    return Roster(tuple(entries), table.located_warnings(), table.understood)


def list_numbers(entries: Sequence[RosterEntry]) -> list[int]:
    """Each one's position in their group: as printed, if the group is numbered from 1, and else as counted."""
    groups: dict[str, list[int]] = defaultdict(list)
    for index, entry in enumerate(entries):
        groups[(entry.group or "").casefold()].append(index)
    numbers: dict[int, int] = {}
    for indexes in groups.values():
        printed = [entries[index].number or 0 for index in indexes]
        is_sound = (
            min(printed) == 1 and len(set(printed)) == len(printed) and max(printed) <= 2 * len(printed)
        )
        numbers |= dict(zip(indexes, printed if is_sound else range(1, len(indexes) + 1), strict=True))
    return [numbers[index] for index in range(len(entries))]


def _is_note(record: Record) -> bool:
    """A row with only a name or only an id is a student with something missing, and no note."""
    code = record.cell("id").text or record.cell("email").text
    names = [text for id in _NAME_PARTS if (text := record.cell(id).text)]
    text = record.row.text
    if _CANVAS_ROWS.fullmatch(text) or (names in (["Student, Test"], ["Test Student"]) and not code):
        return True
    if names and re.search(r"[\d@]", code) and ":" not in text:
        return False
    if len(record.row.filled) == 1 and re.fullmatch(r"\d+\.?", record.cell("position").text):
        return True  # a numbered line that is left blank
    if record.starts_as_a_footer and not (names and code):
        return True
    if len(record.row.filled) == 1:
        is_sentence = bool(code) and len(code.split()) > 2 and not re.search(r"\d{3}", code)
        is_aside = not (code or names) and not record.row.has_numbers
        return is_sentence or is_aside or bool(re.search("[:：]", text) or _GROUP_IN_TITLE.search(text))
    return not (code or names) and not record.cell("group").text


def _name(table: Table, record: Record) -> str:
    columns = record.header.columns
    whole, family, given, middle = (record.text(id) for id in (*_NAME_PARTS, "middle_name"))
    if "name" in columns and ("family_name" in columns) != ("given_name" in columns):
        # “Name” beside “Surname” is the given name, and “Họ tên” beside “Tên” all but it.
        if not set((family or given).split()) <= set(whole.replace(",", " ").split()) or given == whole:
            family, given, whole = family or whole, given or whole, ""
    elif whole and (rest := _untitled_rest(record)):
        table.warnings.append(Message("The untitled column after the names was read as part of them."))
        whole = f"{whole} {rest}"
    if not (whole or family or given):
        raise Refusal(Message("The cell is empty."))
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


def _untitled_rest(record: Record) -> str:
    """Vietnamese lists merge one title over two columns of the name."""
    name = record.header.columns["name"]
    beside = record.header.all.get(name.index + 1)
    text = record.row.cell(name.index + 1).text
    is_untitled = beside and not beside.title and beside not in record.header.columns.values()
    return text if is_untitled and text.isalpha() and len(text) < 20 else ""


def _groups_in_notes(table: Table) -> list[str | None]:
    """For each number of notes, the last group that they name."""
    groups: list[str | None] = [None]
    for note in table.notes:
        named = _GROUP_IN_TITLE.findall(note)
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
