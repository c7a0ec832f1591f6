"""A course's gradebook as plain values, and as spreadsheets. An empty cell is never a zero."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, groupby

from sheets.spreadsheets import Cell, Spreadsheet
from sheets.translation import _


@dataclass(frozen=True)
class ReportColumn:
    title: str
    max_points: float | None = None  # where it shows points, not percentages


@dataclass(frozen=True)
class TermRow:
    code: str
    name: str
    group: str
    has_left: bool
    figures: Sequence[float | None]  # by column
    signs: Sequence[str]  # by column: what a page or paper shows in place of a figure
    total: float | None
    is_admitted: bool | None
    grade: float | str | None
    grade_in_words: str  # or why there is none
    missing: Sequence[str]
    excused: Sequence[str]
    dropped: Sequence[str]
    owed: Sequence[str]  # empty unless they need a resit


@dataclass(frozen=True)
class TermReport:
    course: str
    time_zone: str
    columns: Sequence[ReportColumn]
    rows: Sequence[TermRow]  # group by group
    has_admission: bool
    on_paper: Sequence[int]  # the columns that the total is made of: the categories, then the works in none

    @property
    def groups(self) -> dict[str, list[TermRow]]:
        return {name: list(rows) for name, rows in groupby(self.rows, lambda row: row.group)}


def term_workbook(report: TermReport) -> list[Spreadsheet]:
    """Everyone, each group, and those who owe work."""
    groups = report.groups if len(report.groups) > 1 else {}
    header = [_("Student id"), _("Name"), _("Group"), _("Owes")]
    owing = [[row.code, row.name, row.group, "; ".join(row.owed)] for row in report.rows if row.owed]
    return [
        term_sheet(report),
        *(term_sheet(replace(report, rows=rows), name or _("No group")) for name, rows in groups.items()),
        Spreadsheet(_("Resits"), header, owing),
    ]


def term_sheet(report: TermReport, name: str = "") -> Spreadsheet:
    before = [_("Student id"), _("Name"), _("Group")]
    after = [_("Total, %"), *[_("Admitted")] * report.has_admission, _("Grade")]
    after += [_("Missing"), _("Excused"), _("Dropped"), _("Notes")]
    titles = [
        _("{title}, out of {most}", title=each.title, most=each.max_points) if each.max_points else each.title
        for each in report.columns
    ]

    def cells(row: TermRow) -> list[Cell]:
        admitted = [_("yes") if row.is_admitted else _("no")] * report.has_admission
        notes = [*[row.grade_in_words] * (row.grade is None), *[_("Has left")] * row.has_left]
        lists = ("; ".join(each) or None for each in (row.missing, row.excused, row.dropped, notes))
        return [row.code, row.name, row.group, *row.figures, row.total, *admitted, row.grade, *lists]

    header = [*before, *_distinct(titles, {*before, *after}), *after]
    return Spreadsheet(name or _("Gradebook"), header, [cells(row) for row in report.rows])


def _distinct(titles: Sequence[str], taken: set[str]) -> Iterator[str]:
    """A program that reads by title would lose one of two alike."""
    for title in titles:
        unused = next(
            each for each in chain([title], (f"{title} ({n})" for n in count(2))) if each not in taken
        )
        taken.add(unused)
        yield unused
