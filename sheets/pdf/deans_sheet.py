"""The term's grades to print and sign, and the list of those who owe work. Each group begins a page."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from reportlab.platypus import Flowable, PageBreak, Spacer

from sheets.pdf.document import WIDTH, build_pdf, table
from sheets.pdf.fonts import width_of
from sheets.pdf.grade_sheet import stand_in_note
from sheets.pdf.names import printable
from sheets.pdf.paragraphs import BODY, CELL, GREY, NOTE, TITLE, Style, paragraph
from sheets.term_report import ReportColumn, TermReport, TermRow
from sheets.translation import _, format_number, format_time

MOST_COLUMNS = 6  # beside the total; more would leave no room for names
_NARROWEST = 27
_GRID = (
    ("GRID", (0, 0), (-1, -1), 0.5, GREY),
    ("LEFTPADDING", (0, 0), (-1, -1), 3),
    ("RIGHTPADDING", (0, 0), (-1, -1), 2),
)
_SMALL, _HEAD = Style(size=8), Style("bold", 7.5)


def deans_sheet_pdf(report: TermReport, made_at: datetime, paper: str) -> bytes:
    typed = [place for place in report.on_paper if report.columns[place].max_points]
    shown = report.on_paper if len(report.on_paper) <= MOST_COLUMNS else typed[-MOST_COLUMNS + 1 :]
    counts_missing = shown != report.on_paper
    titles = [printable(_with_unit(report.columns[place])) for place in shown]
    numbers = [str(number) for number in range(1, len(shown) + 1)]
    widths = [
        max([_NARROWEST, *(width_of(word, "bold", _HEAD.size) + 6 for word in each.split())])
        for each in titles
    ]
    # Titles that would crowd the names out go under the table.
    are_named = sum(widths) <= MOST_COLUMNS * _NARROWEST + 20 and all(len(each) < 40 for each in titles)
    legend = (
        [] if are_named else [f"{number} – {title}" for number, title in zip(numbers, titles, strict=True)]
    )

    def body(rows: Sequence[TermRow]) -> list[Flowable]:
        counts = Counter(row.grade_in_words for row in rows if not row.grade_in_words[-1].isdigit())
        tally = [
            _("Students: {count}", count=len(rows)),
            *(f"{words}: {count}" for words, count in sorted(counts.items())),
        ]
        return [
            _grades(
                rows,
                dict(zip(shown, titles if are_named else numbers, strict=True)),
                widths if are_named else [_NARROWEST] * len(shown),
                counts_missing,
            ),
            Spacer(0, 5),
            *([paragraph(printable("; ".join(legend)), NOTE)] if legend else []),
            paragraph(
                _(
                    "A dash is missing work, which counts as zero in the total. An empty cell has no mark yet."
                ),
                NOTE,
            ),
            paragraph("; ".join(tally), Style(size=8.8, before=4)),
        ]

    return _by_group(report, _("Grade sheet of the term"), report.rows, body, made_at, paper)


def resit_sheet_pdf(report: TermReport, made_at: datetime, paper: str) -> bytes:
    def body(rows: Sequence[TermRow]) -> list[Flowable]:
        if not rows:
            return [paragraph(_("Nobody owes work."), BODY)]
        titles = (_("No."), _name_title(rows), _("Student id"), _("Owes"), _("Grade"), _("Signature"))
        cells = [
            [*_person(number, row), printable("; ".join(row.owed)), "", ""]
            for number, row in enumerate(rows, 1)
        ]
        return [_table(titles, cells, [24, 125, 62, WIDTH - 321, 55, 55])]

    return _by_group(report, _("Resit sheet"), [row for row in report.rows if row.owed], body, made_at, paper)


def _by_group(
    report: TermReport,
    title: str,
    rows: Sequence[TermRow],
    body: Callable[[Sequence[TermRow]], list[Flowable]],
    made_at: datetime,
    paper: str,
) -> bytes:
    groups = replace(report, rows=[row for row in rows if not row.has_left]).groups or {"": []}

    def story() -> list[Flowable]:
        pages: list[Flowable] = []
        for group, own in groups.items():
            signing = (
                _("Examiner: {line}", line="_" * 22),
                _("Dean: {line}", line="_" * 22),
                _("Date: {line}", line="_" * 12),
            )
            pages += [
                paragraph(printable(report.course), Style(size=10.5, after=2)),
                paragraph(title, TITLE),
                *([paragraph(_("Group: {name}", name=group), BODY)] if printable(group) else []),
                Spacer(0, 4),
                *body(own),
                *stand_in_note(row.name for row in own),
                Spacer(0, 20),
                table(
                    [[paragraph(each, CELL) for each in signing]], [WIDTH * 0.4, WIDTH * 0.36, WIDTH * 0.24]
                ),
                PageBreak(),
            ]
        return pages[:-1]

    footer = _("Grades as of {time}", time=format_time(made_at, report.time_zone, seconds=False))
    return build_pdf(f"{title}: {report.course}", footer, story, paper)


def _with_unit(column: ReportColumn) -> str:
    if column.max_points:
        return _("{title}, out of {most}", title=column.title, most=column.max_points)
    return f"{column.title.removesuffix(', %')}, %"


def _name_title(rows: Sequence[TermRow]) -> str:
    """It stands on every page, so one that a group runs on to can be told."""
    group = printable(rows[0].group) if rows else ""
    return _("{place} ({detail})", place=_("Name"), detail=group) if group else _("Name")


def _person(number: int, row: TermRow) -> list[str]:
    return [str(number), printable(row.name) or printable(row.code), printable(row.code)]


def _grades(
    rows: Sequence[TermRow], shown: Mapping[int, str], widths: Sequence[float], counts_missing: bool
) -> Flowable:
    def figure(value: float | None) -> str:
        return "" if value is None else format_number(value, 5)

    titles = [
        _("No."),
        _name_title(rows),
        _("Student id"),
        *shown.values(),
        *[_("Missing")] * counts_missing,
        _("Total, %"),
        _("Grade"),
        _("Signature"),
    ]
    cells = [
        [
            *_person(number, row),
            *(row.signs[at] or figure(row.figures[at]) for at in shown),
            *[str(len(row.missing) or "")] * counts_missing,
            figure(row.total),
            row.grade_in_words,
            "",
        ]
        for number, row in enumerate(rows, 1)
    ]
    others = [58, *widths, *[38] * counts_missing, 34, 76, 46]
    return _table(titles, cells, [22, WIDTH - 22 - sum(others), *others])


def _table(titles: Sequence[str], cells: Sequence[Sequence[str]], widths: Sequence[float]) -> Flowable:
    rows = [
        [paragraph(each, _HEAD) for each in titles],
        *([paragraph(_breakable(*each), _SMALL) for each in zip(row, widths, strict=True)] for row in cells),
    ]
    return table(rows, widths, *_GRID, padding=2.5, header=True)


def _breakable(text: str, width: float) -> str:
    """A double surname that is too long breaks at its hyphen."""
    if "-" not in text:
        return text
    words = text.split(" ")
    return " ".join(
        each.replace("-", "- ") if width_of(each, "text", _SMALL.size) > width - 6 else each for each in words
    )
