"""What staff see of the class's work."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import select

from gradebook.access import member_for, membership, staff_assignment, taught_student
from gradebook.database import Database
from gradebook.records.loading import load_one_work, load_standing, load_work
from gradebook.records.standing import Standing, standings_of
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Assignment, IssuedVariant, Membership, Score, Student
from gradebook.teaching.parts import PartSummary, part_summaries


@dataclass(frozen=True)
class ClassResults:
    """All of a class's work, for what needs every step of it."""

    member: Membership
    assignment: Assignment
    parts: list[PartSummary]
    standings: list[Standing]
    scores: Mapping[int, Score]  # by student, but for stale ones

    def score_of(self, standing: Standing) -> Score | Standing:
        return self.scores.get(standing.student.id, standing)


def class_results(
    database: Database,
    account_id: int,
    assignment_id: int,
    *,
    instructor: bool = False,
    group: str | None = None,
) -> ClassResults:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=instructor)
        parts = part_summaries(session, assignment_id)
        part_ids = [part.id for part in parts]
        member = membership(session, account_id, assignment.course_id)
        chosen = select(Student).where(
            member.reach, *([] if group is None else [Student.group_name == group])
        )
        theirs = IssuedVariant.student_id.in_(chosen.with_only_columns(Student.id).correlate(None))
        work = load_work(session, IssuedVariant.part_id.in_(part_ids), theirs)
        standings = standings_of(session.scalars(chosen.order_by(Student.position)), work, part_ids)
        scores = session.scalars(select(Score).filter_by(assignment_id=assignment_id, stale_stamp=None))
        return ClassResults(
            member,
            assignment,
            parts,
            [
                each
                for each in standings
                if not each.student.left_at or each.attempts or each.points is not None
                if each.current or assignment.is_for(each.student.group_name)
            ],
            {score.student_id: score for score in scores},
        )


def standing_behind(database: Database, account_id: int, work: StudentProblem) -> Standing:
    """All that this work's student has in its assignment."""
    with database.reading() as session:
        member_for(session, account_id, work.student)
        return load_standing(session, work.assignment.id, work.student.id)


def review_work(database: Database, account_id: int, work_id: int) -> StudentProblem:
    with database.reading() as session:
        work = load_one_work(session, work_id)
        member_for(session, account_id, work.student)
        return work


def work_to_print(database: Database, account_id: int, student_id: int) -> list[StudentProblem]:
    """With what has not opened yet, but for tests."""
    with database.reading() as session:
        taught_student(session, account_id, student_id)
        return [
            work
            for work in load_work(session, IssuedVariant.student_id == student_id)
            if not (work.is_superseded or work.assignment.withdrawn_at or work.awaits_test_close)
        ]
