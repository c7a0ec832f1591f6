"""What staff see of the class's work."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import select

from gradebook.access import membership, staff_assignment, taught_student
from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.records.loading import load_one_work, load_work
from gradebook.records.standing import Standing, standings_of
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Assignment, IssuedVariant, Membership, Score
from gradebook.teaching.parts import PartSummary, part_summaries, parts_of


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
    database: Database, account_id: int, assignment_id: int, *, instructor: bool = False
) -> ClassResults:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=instructor)
        parts = part_summaries(session, assignment_id)
        part_ids = [part.id for part in parts]
        work = load_work(session, IssuedVariant.part_id.in_(part_ids))
        standings = standings_of(roster(session, assignment.course_id), work, part_ids)
        scores = session.scalars(select(Score).filter_by(assignment_id=assignment_id, stale_stamp=None))
        return ClassResults(
            membership(session, account_id, assignment.course_id),
            assignment,
            parts,
            [
                each
                for each in standings
                if not each.student.left_at or each.attempts or each.points is not None
            ],
            {score.student_id: score for score in scores},
        )


def standing_behind(database: Database, account_id: int, work: StudentProblem) -> Standing:
    """All that this work's student has in its assignment."""
    with database.reading() as session:
        staff_assignment(session, account_id, work.assignment.id)
        part_ids = [part.id for part in parts_of(session, work.assignment.id)]
        own = load_work(
            session, IssuedVariant.student_id == work.student.id, IssuedVariant.part_id.in_(part_ids)
        )
    return standings_of([work.student], own, part_ids)[0]


def review_work(database: Database, account_id: int, work_id: int) -> StudentProblem:
    with database.reading() as session:
        work = load_one_work(session, work_id)
        membership(session, account_id, work.assignment.course_id)
        return work


def work_to_print(database: Database, account_id: int, student_id: int) -> list[StudentProblem]:
    """With what has not opened yet."""
    with database.reading() as session:
        taught_student(session, account_id, student_id)
        return [
            work
            for work in load_work(session, IssuedVariant.student_id == student_id)
            if not (work.is_superseded or work.assignment.withdrawn_at)
        ]
