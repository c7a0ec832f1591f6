"""Grade reports. An empty score means that nothing was marked; it is never a zero."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from grader.marking import Marks
from grader.problem import Problem
from sheets.spreadsheets import Cell, Spreadsheet
from sheets.translation import _, percent


@dataclass(frozen=True)
class ProblemResult:
    variant: str
    attempts: int
    received_at: datetime | None
    marks: Marks | None


@dataclass(frozen=True)
class StudentResult:
    code: str
    name: str
    group: str
    status: str
    points: float | None
    max_points: float | None
    problems: Sequence[ProblemResult | None]


def class_report(
    problems: Sequence[Problem], students: Sequence[StudentResult], time_zone: str
) -> Spreadsheet:
    header = [_("Student id"), _("Name"), _("Group"), _("Status"), _("Score, %"), _("Points"), _("Out of")]
    for number, problem in enumerate(problems, 1):
        titles = [_("Variant"), _("Attempts"), _("Submitted ({zone})", zone=time_zone), *problem.asked_ids]
        header += titles if len(problems) == 1 else [f"{number}: {title}" for title in titles]

    rows = []
    for student in students:
        cells: list[Cell] = [student.code, student.name, student.group, student.status]
        cells += _totals(student.points, student.max_points)
        for problem, result in zip(problems, student.problems, strict=True):
            if result is None:
                cells += [None] * (3 + len(problem.asked_ids))
                continue
            received_at = result.received_at and result.received_at.astimezone(ZoneInfo(time_zone))
            cells += [result.variant, result.attempts, received_at, *_step_points(problem, result.marks)]
        rows.append(cells)
    return Spreadsheet(_("Grades"), header, rows)


def paper_report(problem: Problem, results: Sequence[tuple[str, str, Marks]]) -> Spreadsheet:
    """For answers marked from a file: each result is a student's id, their variant and their marks."""
    header = [_("Student id"), _("Variant"), _("Score, %"), _("Points"), _("Out of"), *problem.asked_ids]
    rows = [
        [student, variant, *_totals(marks.points, marks.max_points), *_step_points(problem, marks)]
        for student, variant, marks in results
    ]
    return Spreadsheet(_("Grades"), header, rows)


def _totals(points: float | None, max_points: float | None) -> list[Cell]:
    return [None if points is None or not max_points else percent(points / max_points), points, max_points]


def _step_points(problem: Problem, marks: Marks | None) -> list[Cell]:
    return [marks.steps[id].points if marks and id in marks.steps else None for id in problem.asked_ids]
