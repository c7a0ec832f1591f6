"""The grade sheet to print and sign. Each group begins a page."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from reportlab.platypus import Flowable, PageBreak, Spacer

from sheets.feedback import rounded_points
from sheets.pdf.document import RULE, WIDTH, build_pdf, table
from sheets.pdf.names import is_printable, printable
from sheets.pdf.paragraphs import BODY, CELL, NOTE, STRONG_CELL, TITLE, paragraph
from sheets.reports import ClassReport, StudentResult
from sheets.translation import _, format_number, format_percent, format_time

_WIDTHS = (26, 76, WIDTH - 364, 46, 46, 46, 124)


def grade_sheet_pdf(report: ClassReport, made_at: datetime, paper: str) -> bytes:
    def story() -> list[Flowable]:
        pages: list[Flowable] = []
        for group, students in (report.groups or {"": []}).items():
            pages += [
                paragraph(printable(report.course), NOTE),
                paragraph(printable(report.assignment), TITLE),
                *([paragraph(_("Group: {name}", name=group), BODY)] if printable(group) else []),
                Spacer(0, 4),
                _grades(students),
                Spacer(0, 6),
                paragraph(_("A dash means that there is no score. It is not a zero."), NOTE),
                *stand_in_note(student.name for student in students),
                Spacer(0, 22),
                paragraph(_("Signature: {line}", line="_" * 36), BODY),
                PageBreak(),
            ]
        return pages[:-1]

    footer = _("Grades as of {time}", time=format_time(made_at, report.time_zone, seconds=False))
    return build_pdf(_("grades {title}", title=report.assignment), footer, story, paper)


def _grades(students: Sequence[StudentResult]) -> Flowable:
    titles = (_("No."), _("Student id"), _("Name"), _("Points"), _("Out of"), _("Score"), _("Notes"))
    rows = [[paragraph(title, STRONG_CELL) for title in titles]]
    for number, student in enumerate(students, 1):
        points, most = student.points, student.max_points
        score = "–" if points is None or not most else format_percent(points / most)
        notes = (
            [student.status, *student.notes] if points is None or not student.is_settled else student.notes
        )
        code = printable(student.code)
        cells = (str(number), code, printable(student.name) or code, _points(points), _points(most), score)
        rows.append([*(paragraph(text, CELL) for text in cells), paragraph("; ".join(notes), NOTE)])
    return table(rows, _WIDTHS, ("LINEBELOW", (0, 0), (-1, -1), 0.5, RULE), padding=3, header=True)


def stand_in_note(names: Iterable[str]) -> list[Flowable]:
    if all(map(is_printable, names)):
        return []
    return [paragraph(_("Where a name cannot be printed, the student id stands in for it."), NOTE)]


def _points(points: float | None) -> str:
    return "–" if points is None else format_number(rounded_points(points), digits=10)
