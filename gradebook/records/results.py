"""What staff see of the class's work."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from sqlalchemy.orm import Session

from gradebook.access import membership, staff_assignment, taught_student
from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.records.loading import load_one_work, load_work
from gradebook.records.pending import with_open_query, with_unsent_draft
from gradebook.records.work import Attempt, Status, Work, counted_round, most_urgent
from gradebook.tables import Assignment, IssuedVariant, Membership, Student
from gradebook.teaching.parts import PartSummary, part_summaries, parts_of


@dataclass(frozen=True)
class Standing:
    """One student in one assignment."""

    student: Student
    rounds: list[list[Work]]  # by part: none until issued, and more than one after a retake

    @cached_property
    def work(self) -> list[Work | None]:
        """By part, the variant that counts."""
        return [counted_round(rounds) if rounds else None for rounds in self.rounds]

    @property
    def all_work(self) -> list[Work]:
        return [work for rounds in self.rounds for work in rounds]

    @property
    def attempts(self) -> list[Attempt]:
        return [attempt for rounds in self.rounds for work in rounds for attempt in work.attempts]

    @cached_property
    def status(self) -> Status:
        return most_urgent([work.status for rounds in self.rounds for work in rounds] or [Status.NOT_ISSUED])

    @cached_property
    def points(self) -> float | None:
        """None, not zero, while nothing is marked."""
        marked = [points for work in self.work if work and (points := work.points) is not None]
        return math.fsum(marked) if marked else None

    @cached_property
    def max_points(self) -> float | None:
        return math.fsum(work.max_points for work in self.work if work) or None

    @property
    def score(self) -> float | None:
        points, max_points = self.points, self.max_points
        return None if points is None or max_points is None else points / max_points


@dataclass(frozen=True)
class ClassResults:
    member: Membership
    assignment: Assignment
    parts: list[PartSummary]
    standings: list[Standing]
    drafted: set[int]  # the ids of work with an unsent draft
    queried: set[int]  # and with an open query

    def count(self, status: Status) -> int:
        return sum(standing.status == status for standing in self.standings)

    @property
    def has_unreleased(self) -> bool:
        return any(
            not work.is_released for each in self.standings for rounds in each.rounds for work in rounds
        )

    @property
    def mean_score(self) -> float | None:
        scores = [score for standing in self.standings if (score := standing.score) is not None]
        return math.fsum(scores) / len(scores) if scores else None


def class_results(
    database: Database, account_id: int, assignment_id: int, *, instructor: bool = False
) -> ClassResults:
    with database.reading() as session:
        return read_results(session, account_id, assignment_id, instructor=instructor)


def read_results(
    session: Session, account_id: int, assignment_id: int, *, instructor: bool = False
) -> ClassResults:
    assignment = staff_assignment(session, account_id, assignment_id, instructor=instructor)
    parts = part_summaries(session, assignment_id)
    part_ids = [part.id for part in parts]
    by_student: dict[tuple[int, int], list[Work]] = defaultdict(list)
    for work in load_work(session, IssuedVariant.part_id.in_(part_ids)):
        by_student[work.student.id, work.part_id].append(work)
    standings = [
        Standing(student, [by_student[student.id, id] for id in part_ids])
        for student in roster(session, assignment.course_id)
    ]
    standings = [
        each for each in standings if not each.student.left_at or each.attempts or each.points is not None
    ]
    return ClassResults(
        membership(session, account_id, assignment.course_id),
        assignment,
        parts,
        standings,
        with_unsent_draft(session, part_ids),
        with_open_query(session, part_ids),
    )


def standing_behind(database: Database, account_id: int, work: Work) -> Standing:
    """All that this work's student has in its assignment."""
    with database.reading() as session:
        staff_assignment(session, account_id, work.assignment.id)
        part_ids = [part.id for part in parts_of(session, work.assignment.id)]
        own = load_work(
            session, IssuedVariant.student_id == work.student.id, IssuedVariant.part_id.in_(part_ids)
        )
    return Standing(work.student, [[each for each in own if each.part_id == id] for id in part_ids])


def review_work(database: Database, account_id: int, work_id: int) -> Work:
    with database.reading() as session:
        work = load_one_work(session, work_id)
        membership(session, account_id, work.assignment.course_id)
        return work


def work_to_print(database: Database, account_id: int, student_id: int) -> list[Work]:
    """With what has not opened yet."""
    with database.reading() as session:
        taught_student(session, account_id, student_id)
        return [
            work
            for work in load_work(session, IssuedVariant.student_id == student_id)
            if not (work.is_superseded or work.assignment.withdrawn_at)
        ]
