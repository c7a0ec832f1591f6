"""What staff see of the class's work."""

import math
from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import select, update

from gradebook.access import membership, staff_assignment, taught_student
from gradebook.assignments import PartSummary, part_summaries
from gradebook.database import Database
from gradebook.students import roster
from gradebook.tables import Assignment, IssuedVariant, MarkingJob, Membership, Student, Submission, now
from gradebook.work import Status, Work, load_one_work, load_work, most_urgent


@dataclass(frozen=True)
class Standing:
    """One student in one assignment."""

    student: Student
    work: list[Work | None]  # by part; None until issued

    @property
    def status(self) -> Status:
        return most_urgent([work.status if work else Status.NOT_ISSUED for work in self.work])

    @property
    def points(self) -> float | None:
        """None, not zero, while nothing is marked."""
        counted = [work.counted for work in self.work if work]
        marked = [attempt.marks.points for attempt in counted if attempt and attempt.marks]
        return math.fsum(marked) if marked else None

    @property
    def max_points(self) -> float | None:
        return math.fsum(work.variant.layout.max_points for work in self.work if work) or None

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

    def count(self, status: Status) -> int:
        return sum(standing.status == status for standing in self.standings)

    @property
    def mean_score(self) -> float | None:
        scores = [score for standing in self.standings if (score := standing.score) is not None]
        return math.fsum(scores) / len(scores) if scores else None


def class_results(
    database: Database, account_id: int, assignment_id: int, *, instructor: bool = False
) -> ClassResults:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=instructor)
        parts = part_summaries(session, assignment_id)
        by_student: dict[int, dict[int, Work]] = defaultdict(dict)
        for work in load_work(session, IssuedVariant.part_id.in_([part.id for part in parts])):
            by_student[work.student.id][work.part_id] = work
        standings = [
            Standing(student, [by_student[student.id].get(part.id) for part in parts])
            for student in roster(session, assignment.course_id)
        ]
        return ClassResults(
            membership(session, account_id, assignment.course_id), assignment, parts, standings
        )


def review_work(database: Database, account_id: int, work_id: int) -> Work:
    with database.reading() as session:
        work = load_one_work(session, IssuedVariant.id == work_id)
        membership(session, account_id, work.assignment.course_id)
        return work


def work_to_print(database: Database, account_id: int, student_id: int) -> list[Work]:
    with database.reading() as session:
        taught_student(session, account_id, student_id)
        return load_work(session, IssuedVariant.student_id == student_id)


def retry_marking(database: Database, account_id: int, work_id: int) -> None:
    """Hands this work's failed submissions back to the sweeper."""
    review_work(database, account_id, work_id)
    with database.writing() as session:
        submissions = select(Submission.id).where(Submission.issued_variant_id == work_id)
        jobs = update(MarkingJob).where(MarkingJob.submission_id.in_(submissions))
        session.execute(jobs.values(retries=0, resends=0, resend_at=now()))
