"""Which row of an LMS's gradebook is whose, and what goes into it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from grader.messages import Message, Refusal, require_within
from sheets.feedback import rounded_points
from sheets.lms.gradebook_file import GradebookFile
from sheets.reports import StudentResult
from variants.importing.rosters.student_ids import Register
from variants.importing.rosters.words import ID_TITLES

MAX_SCALE = 10_000
# Canvas's own number for a user can equal another student's id by chance.
_INTERNAL_IDS = ("ID",)


class Fate(StrEnum):
    FILLED = "filled"
    NO_SCORE = "no_score"
    UNSETTLED = "unsettled"  # a submission is not marked yet
    EXCUSED = "excused"
    REPEATED = "repeated"  # the student has several rows
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Line:
    row: int
    label: str  # how the file names the person
    student: StudentResult | None
    fate: Fate
    old: str
    new: float | None = None


@dataclass(frozen=True)
class Filling:
    lines: Sequence[Line]
    absent: Sequence[StudentResult]  # from the file

    @property
    def values(self) -> dict[int, float]:
        return {line.row: line.new for line in self.lines if line.new is not None}

    @property
    def replaced(self) -> int:
        """How many of the cells to fill hold something already."""
        return sum(line.fate is Fate.FILLED and line.old not in ("", "-") for line in self.lines)


def _register(students: Sequence[StudentResult]) -> Register[StudentResult]:
    return Register(students, lambda student: (student.code, student.email))


def likely_id_column(file: GradebookFile, students: Sequence[StudentResult]) -> int | None:
    """The one that names the most students. None where two would pair the rows with students differently."""
    register = _register(students)
    graded = file.grade_columns if len(file.grade_columns) < len(file.titles) else []
    pairings = {
        column: {
            (row, student.code)
            for row in file.student_rows
            if (student := register.find(text := file.cell(row, column)))
            # Only under an id's title is 7 taken for 007: elsewhere it may be a grade or a row's number.
            if register.exactly(text) or ID_TITLES.match(title)
        }
        for column, title in enumerate(file.titles)
        if column not in graded and not (graded and title in _INTERNAL_IDS)
    }
    counts = {column: len({code for _, code in pairs}) for column, pairs in pairings.items()}
    most = max(counts.values(), default=0)
    best = [column for column, count in counts.items() if count == most]
    # Ids and email addresses may each name only some, and still agree.
    together = set().union(*(pairings[column] for column in best))
    agree = len(together) == len(dict(together)) == len({code for _, code in together})
    alike = all(pairings[column] == together for column in best)
    return best[0] if most and (alike or agree) else None


def _student_of(
    file: GradebookFile, row: int, id_column: int, register: Register[StudentResult]
) -> StudentResult | None:
    """By email address where the file or the roster has no id for them."""
    text = file.cell(row, id_column)
    if register.fitting(text):
        return register.find(text)
    cells = (file.cell(row, column) for column in range(len(file.titles)))
    found = {student.code: student for cell in cells if "@" in cell and (student := register.find(cell))}
    student = next(iter(found.values())) if len(found) == 1 else None
    return student if student and (not text or "@" in student.code) else None


def plan_filling(
    file: GradebookFile,
    students: Sequence[StudentResult],
    id_column: int,
    column: int,
    scale: float,
    zero_for_nothing: bool = False,
) -> Filling:
    """`scale` is what full marks are worth."""
    if column == id_column:
        raise Refusal("The column to fill cannot be the one that names the students.")
    require_within(scale, 0.01, MAX_SCALE, Message("Full marks are worth"))
    register = _register(students)
    found = {row: _student_of(file, row, id_column, register) for row in file.student_rows}
    rows_of = Counter(student.code for student in found.values() if student)
    lines = []
    for row, student in found.items():
        old, new = file.cell(row, column), None
        if student is None:
            fate = Fate.UNKNOWN
        elif rows_of[student.code] > 1:
            fate = Fate.REPEATED
        elif old.upper() == "EX":
            fate = Fate.EXCUSED
        elif not student.is_settled:
            fate = Fate.UNSETTLED
        elif student.points is not None and student.max_points:
            fate, new = Fate.FILLED, rounded_points(student.points * (scale / student.max_points))
        elif zero_for_nothing and student.max_points:
            fate, new = Fate.FILLED, 0.0
        else:
            fate = Fate.NO_SCORE
        names = (file.cell(row, each) for each in dict.fromkeys((0, 1, id_column)) if each != column)
        lines.append(Line(row, " · ".join(filter(None, names)), student, fate, old, new))
    return Filling(lines, [student for student in students if student.code not in rows_of])


def likely_title(column_title: str, titles: Sequence[str]) -> str | None:
    """The longest that the column's title holds as whole words: an LMS adds to it, as in “Quiz: Test 1 (Real)”."""
    held = [
        each
        for each in titles
        if re.search(rf"(?<!\w){re.escape(each)}(?![.,]?\w| \d)", column_title, re.IGNORECASE)
    ]
    best = max(held, key=len, default=None)
    return best if best and titles.count(best) == 1 else None
