"""Grade reports. An empty score means that nothing was marked; it is never a zero."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from zoneinfo import ZoneInfo

from grader.marking import Marks
from grader.problem import Problem
from sheets.feedback import rounded_points, verdict_text
from sheets.spreadsheets import Cell, Spreadsheet
from sheets.translation import _, percent, translate


@dataclass(frozen=True)
class ProblemResult:
    """The variant that counts. `marks` and what follows are of the attempt that counts."""

    variant: str
    attempts: int
    points: float | None
    drawing_points: float | None
    total_reason: str  # where staff have set the total
    marks: Marks | None = None
    received_at: datetime | None = None
    penalty: float = 0
    typed: Mapping[str, str] = field(default_factory=dict)
    step_reasons: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class StudentResult:
    code: str
    name: str
    email: str
    group: str
    status: str
    is_settled: bool  # no submission that could change the score is still to be marked
    points: float | None
    max_points: float | None
    problems: Sequence[ProblemResult | None]
    notes: Sequence[str]


@dataclass(frozen=True)
class ClassReport:
    course: str
    assignment: str
    time_zone: str
    problems: Sequence[Problem]
    students: Sequence[StudentResult]  # in the roster's order
    groups: Mapping[str, Sequence[StudentResult]]


def workbook(report: ClassReport) -> list[Spreadsheet]:
    """Everyone, every step of everyone, and then each group."""
    sheets = [grades(report), _steps(report)]
    if any(report.groups):
        sheets += [_grades(report, name or _("No group"), listed) for name, listed in report.groups.items()]
    return sheets


def grades(report: ClassReport) -> Spreadsheet:
    return _grades(report, _("Grades"), report.students)


def _grades(report: ClassReport, name: str, students: Sequence[StudentResult]) -> Spreadsheet:
    header = [_("Student id"), _("Name"), _("Group"), _("Status"), _("Score, %"), _("Points"), _("Out of")]
    is_single, widths = len(report.problems) == 1, []
    for number, problem in enumerate(report.problems, 1):
        titles = [
            *([] if is_single else [_("Points")]),
            _("Variant"),
            _("Attempts"),
            _("Submitted ({zone})", zone=report.time_zone),
            *problem.asked_ids,
            _("Late penalty, %"),
            _("Hand-drawn work"),
            _("Reason for a total set by staff"),
        ]
        header += titles if is_single else [f"{number}: {title}" for title in titles]
        widths.append(len(titles))

    rows = []
    for student in students:
        cells: list[Cell] = [student.code, student.name, student.group, student.status]
        cells += _totals(student.points, student.max_points)
        for problem, result, width in zip(report.problems, student.problems, widths, strict=True):
            if result is None:
                cells += [None] * width
                continue
            cells += [
                *([] if is_single else [_points(result.points)]),
                result.variant,
                result.attempts,
                result.received_at and result.received_at.astimezone(ZoneInfo(report.time_zone)),
                *_step_points(problem, result.marks),
                percent(result.penalty) if result.penalty else None,
                _points(result.drawing_points),
                result.total_reason or None,
            ]
        rows.append([*cells, "; ".join(student.notes) or None])
    return Spreadsheet(name, [*header, _("Notes")], rows)


def _steps(report: ClassReport) -> Spreadsheet:
    header = [_("Student id"), _("Name"), _("Group"), _("Problem"), _("Step"), _("Answer"), _("Verdict")]
    header += [_("Points"), _("Out of"), _("Mistake"), _("Reason")]

    def rows(student: StudentResult) -> Iterator[list[Cell]]:
        for number, (problem, result) in enumerate(zip(report.problems, student.problems, strict=True), 1):
            if result is None or result.marks is None:
                continue
            for id, mark in result.marks.steps.items():
                known = [problem.mistakes[each] for each in mark.mistakes if each in problem.mistakes]
                yield [
                    *(student.code, student.name, student.group, number, id),
                    result.typed.get(id) or None,
                    verdict_text(mark, by_staff=id in result.step_reasons),
                    *map(_points, (mark.points, mark.out_of)),
                    "; ".join(translate(mistake.title) for mistake in known) or None,
                    result.step_reasons.get(id),
                ]

    return Spreadsheet(_("Steps"), header, [row for student in report.students for row in rows(student)])


def paper_report(problem: Problem, results: Sequence[tuple[str, str, Marks]]) -> Spreadsheet:
    """For answers marked from a file: each result is a student's id, their variant and their marks."""
    header = [_("Student id"), _("Variant"), _("Score, %"), _("Points"), _("Out of"), *problem.asked_ids]
    rows = [
        [student, variant, *_totals(marks.points, marks.max_points), *_step_points(problem, marks)]
        for student, variant, marks in results
    ]
    return Spreadsheet(_("Grades"), header, rows)


def _points(points: float | None) -> float | None:
    return None if points is None else rounded_points(points)


def _totals(points: float | None, max_points: float | None) -> list[Cell]:
    share = None if points is None or not max_points else percent(points / max_points)
    return [share, _points(points), _points(max_points)]


def _step_points(problem: Problem, marks: Marks | None) -> list[Cell]:
    steps = marks.steps if marks else {}
    return [_points(steps[id].points) if id in steps else None for id in problem.asked_ids]
