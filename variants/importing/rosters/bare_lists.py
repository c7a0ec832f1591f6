"""A list of students with no header, as it is pasted from a document or a message."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from grader.messages import Message, excerpt
from variants.importing.corrections import Question
from variants.importing.grid import Cell, Grid, Row, column_letters
from variants.importing.headers.titles import Schema
from variants.importing.retyping import cell_question
from variants.importing.rosters.name_columns import joined, name_columns
from variants.importing.rosters.pasted_lines import CODE, EMAIL, NUMBERING, has_mixed_cells, in_columns
from variants.importing.rosters.study_status import standing_of
from variants.importing.rosters.words import HEADING_WORD, TITLE

_NUMBER, _EMAIL, _ID, _NAME = "No.", "Email", "Student ID", "Name"
_KINDS = {
    _NUMBER: re.compile(r"[0-9]{1,3}[.)]?"),
    _EMAIL: EMAIL,
    _ID: CODE,
    _NAME: re.compile(rf"({NUMBERING.pattern})?[^\W\d][^\d:：@]*"),
}
# WeBWorK's class lists have no header, and always these columns.
_WEBWORK = (
    _ID,
    "Last name",
    "First name",
    "Status",
    "Comment",
    "Section",
    "Recitation",
    _EMAIL,
    "Username",
    "Password",
    "Permission",
)


@dataclass
class BareList:
    """Titles each column by what it holds. A grid that may have titles of its own is left as it is."""

    retyped: Collection[str]  # the addresses of the cells that the user has answered for
    in_any_file: bool = False  # and not only in text
    warnings: list[Message] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def with_header(self, grid: Grid, schema: Schema) -> Grid:
        if not (grid.delimiter or self.in_any_file):
            return grid
        if _is_webwork(grid):
            rows = [replace(row, width=None) for row in grid.rows if not row.text.startswith("#")]
            return _headed(grid, _WEBWORK[: max(len(row.cells) for row in rows)], [], rows)
        has_titles = any(
            "name" in id
            for row in grid.rows[:30]
            for match in filter(None, map(schema.match, row.filled.values()))
            for id in match.ids
        )
        is_narrow = grid.delimiter == " " or all(len(row.filled) == 1 for row in grid.rows)
        if has_titles and not is_narrow:
            return grid
        titles = {row.number for row in grid.rows if _is_title(row, schema)}
        lines = replace(grid, rows=tuple(row for row in grid.rows if row.number not in titles))
        if lines.rows and has_mixed_cells(lines):
            return self._titled(in_columns(grid, titles), grid, titles) or grid
        return grid if has_titles else self._titled(grid, grid, titles, schema) or grid

    def _titled(
        self, grid: Grid, source: Grid, titles: set[int], schema: Schema | None = None
    ) -> Grid | None:
        listed = [
            row for row in grid.rows if row.number not in titles and _NAME in map(_kind, row.filled.values())
        ]
        if not listed or (schema and schema.count_titles(list(listed[0].filled.values()))):
            return None
        kinds = _kinds(listed[1:] or listed)
        # Words where the others have ids are a header in an unknown language.
        if any(
            kind in (_ID, _EMAIL) and _kind(listed[0].cell(at).text) == _NAME for at, kind in kinds.items()
        ):
            return None
        while len(listed) > 1 and self._is_passed_over(listed, source):
            del listed[0]
        kinds = _kinds(listed)
        start = grid.rows.index(listed[0])
        for row in grid.rows[:start]:
            cause = Message("This row was not read as data: “{text}”.", text=excerpt(row.text, 80))
            self.warnings.append(cause.at(grid.place(row)))
        if not (_is_numbered(listed[0]) or {_ID, _EMAIL} & set(kinds.values())):
            cause = Message(
                "The first student is “{name}”. If that is a title, remove it.", name=excerpt(listed[0].text)
            )
            self.warnings.append(cause.at(grid.place(listed[0])))
        name = name_columns(listed, [at for at, kind in kinds.items() if kind == _NAME])
        codes = [at for at, kind in kinds.items() if kind == _ID]
        ids = [at for at in codes if _is_varied(_values(listed, at))] or codes
        firsts = {kind: at for at, kind in reversed(kinds.items()) if kind in (_NUMBER, _EMAIL)}
        named = {at: kind for kind, at in firsts.items()}
        named |= dict.fromkeys(ids, _ID) | dict.fromkeys(name[1:], "") | dict.fromkeys(name[:1], _NAME)
        width = max(len(row.cells) for row in listed)
        header = [named.get(at, column_letters(at) if at in kinds else "") for at in range(width)]
        rows = [joined(row, name) for row in grid.rows[start:]]
        return _headed(grid, header, grid.rows[:start], rows)

    def _is_passed_over(self, listed: Sequence[Row], source: Grid) -> bool:
        """Whether the first row is a title. If that is not clear, the user is asked."""
        row = next(row for row in source.rows if row.number == listed[0].number)
        answered = {address.rpartition("!")[2].upper() for address in self.retyped}
        if said := [at for at in range(len(row.cells)) if f"{column_letters(at)}{row.number}" in answered]:
            return not row.cell(said[0]).text
        if _is_numbered(listed[1]) and not _is_numbered(listed[0]):
            return True
        if _stands_out(listed[0], listed[1:]):
            cause = Message(
                "“{text}” may be a title or a student. Answer “-” for a title, or repeat the name for a student.",
                text=excerpt(row.text),
            )
            at = min(row.filled)
            options = {
                "-": Message("- (a title)"),
                row.filled[at]: Message("{name} (a student)", name=excerpt(row.text)),
            }
            self.questions.append(
                replace(cell_question(source, row, at, cause.at(source.place(row))), options=options)
            )
        return False


def _headed(grid: Grid, titles: Sequence[str], above: Sequence[Row], rows: Sequence[Row]) -> Grid:
    width = rows[0].width and max(rows[0].width, len(titles))
    header = Row(rows[0].number, tuple(map(Cell, titles)), width)
    return replace(grid, rows=(*above, header, *rows), is_headless=True)


def _is_webwork(grid: Grid) -> bool:
    rows = [row for row in grid.rows if not row.text.startswith("#")]
    statuses = [row.cell(3).text for row in rows]
    return (
        bool(rows)
        and all(8 < (row.width or len(row.cells)) < 12 and row.cell(8).text for row in rows)
        and all("@" in (row.cell(7).text or "@") and "@" not in row.cell(2).text for row in rows)
        and 2 * sum(bool(standing_of(status, is_titled=True)) for status in statuses) > len(rows)
    )


def _is_title(row: Row, schema: Schema) -> bool:
    """A line that names the list, or that has nothing but the words that headers are made of."""
    text = " ".join(row.filled.values())[:200]
    if NUMBERING.match(text) or "@" in text or re.search(r"\d{6}", text):
        return False
    rest = re.sub(r"[\W_]|\b(of|the|and|и|và|de|des|du|y|der|und)\b", "", HEADING_WORD.sub("", text))
    return bool(TITLE.match(text) or not rest or schema.count_titles(text.split()[:10]) > 2)


def _kind(text: str) -> str:
    return next((title for title, pattern in _KINDS.items() if pattern.fullmatch(text)), "")


def _values(rows: Sequence[Row], index: int) -> list[str]:
    return [text for row in rows if (text := row.cell(index).text)]


def _kinds(rows: Sequence[Row]) -> dict[int, str]:
    """What most of each column holds."""
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for row in rows:
        for index, text in row.filled.items():
            counts[index][_kind(text)] += 1
    return {index: counts[index].most_common(1)[0][0] for index in sorted(counts)}


def _is_varied(values: Sequence[str]) -> bool:
    return 2 * len(set(values)) > len(values)


def _is_numbered(row: Row) -> bool:
    first = next(iter(row.filled.values()))
    return bool(NUMBERING.match(first)) or _kind(first) == _NUMBER


def _script(text: str) -> str:
    return next((unicodedata.name(char, "").partition(" ")[0] for char in text if char.isalpha()), "")


def _stands_out(first: Row, others: Sequence[Row]) -> bool:
    """Whether all the other rows have something in common that the first lacks."""

    script = _script(next(text for text in others[0].filled.values() if _kind(text) == _NAME))

    def traits(row: Row) -> tuple[bool, ...]:
        texts = list(row.filled.values())
        name = NUMBERING.sub(
            "", " ".join(text for text in texts if _kind(text) == _NAME and not standing_of(text))
        )
        return (
            any(_kind(text) in (_ID, _EMAIL) for text in texts),
            " " in name or (len(name) < 5 and name >= "\u3400"),
            not any(word.islower() and len(word) > 3 for word in name.split()) and not name[:1].islower(),
            not name.isupper(),
            not HEADING_WORD.search(name),
            not re.search(r"\b20[2-4]\d\b", row.text),
            len(others) < 3 or _script(name) == script,
        )

    theirs = [traits(row) for row in others[:100]]
    lacks = any(
        not own and 5 * sum(each) >= 4 * len(each) for own, *each in zip(traits(first), *theirs, strict=True)
    )
    has_gap = others[0].number > first.number + 1 and others[-1].number - others[0].number == len(others) - 1
    return lacks or (has_gap and len(others) > 1)
