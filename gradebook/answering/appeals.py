"""A student's question about a mark, and the reply of staff."""

from dataclasses import dataclass

from sqlalchemy import bindparam, func, select

from gradebook import audit
from gradebook.access import NotFound, membership
from gradebook.answering.disclosure import as_student_sees
from gradebook.database import Database
from gradebook.entries import checked_text
from gradebook.mail.queueing import tell_student
from gradebook.marking.by_hand import staff_work
from gradebook.records.loading import load_work, lock_work
from gradebook.records.student_problem import Attempt, StudentProblem
from gradebook.tables import IssuedVariant, Mail, MarkQuery, Student, now
from grader.messages import Message, Refusal
from grader.quantities import Step

MAX_QUERIES = 30  # on one work
_ASKED_ON = (
    select(MarkQuery).where(MarkQuery.issued_variant_id == bindparam("work_id")).order_by(MarkQuery.id)
)


@dataclass(frozen=True)
class Query:
    work: StudentProblem
    stored: MarkQuery

    @property
    def attempt(self) -> Attempt:
        attempts = (*self.work.attempts, *(each.attempt for each in self.work.withdrawn))
        return next(each for each in attempts if each.submission_id == self.stored.submission_id)

    @property
    def step(self) -> Step | None:
        return self.work.variant.layout.steps.get(self.stored.step or "")


def ask(database: Database, student_id: int, work_id: int, number: int, step: str, question: str) -> None:
    """An empty `step` queries the score. The same question twice is kept once."""
    with database.writing() as session:
        work = as_student_sees(lock_work(session, work_id, student_id))
        attempt = work.attempt(number)
        if work.assignment.course.archived_at:
            raise Refusal("This course is over.")
        if attempt.marks is None or (step and step not in attempt.marks.steps):
            raise Refusal("You can query a mark once you can see it.")
        asked = (attempt.submission_id, step or None, checked_text(question))
        earlier = session.scalars(_ASKED_ON, {"work_id": work_id}).all()
        if any((each.submission_id, each.step, each.question) == asked for each in earlier):
            return
        if len(earlier) >= MAX_QUERIES:
            raise Refusal("The limit on queries is {limit}. Speak to your instructor.", limit=MAX_QUERIES)
        session.add(
            MarkQuery(issued_variant_id=work_id, submission_id=asked[0], step=asked[1], question=asked[2])
        )


def reply(database: Database, account_id: int, work_id: int, query_id: int, text: str) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        query = session.get(MarkQuery, query_id)
        if query is None or query.issued_variant_id != work_id:
            raise NotFound
        text = checked_text(text)
        if query.reply == text:
            return
        if query.reply is not None:
            raise Refusal("This query has been answered already, so your reply was not sent.")
        query.reply, query.replied_by, query.replied_at = text, account_id, now()
        what = Message("Replied to a query on attempt {number}.", number=Query(work, query).attempt.number)
        audit.record(session, account_id, work.assignment, what, work.student.id)
        tell_student(
            session, Mail.REPLY, work.student, work.assignment.id, work_id=work_id, query_id=query_id
        )


def queries_on(database: Database, work: StudentProblem) -> list[Query]:
    """For a work that its student or staff have opened."""
    known = {attempt.submission_id for attempt in work.attempts}
    known.update(each.attempt.submission_id for each in work.withdrawn)
    asked = database.scalars(_ASKED_ON, work_id=work.id)
    return [Query(work, each) for each in asked if each.submission_id in known]


def all_answered(database: Database, student_id: int) -> dict[int, bool]:
    """For each of the student's works that is queried: whether every query has its reply."""
    with database.reading() as session:
        counts = (
            select(MarkQuery.issued_variant_id, func.count(), func.count(MarkQuery.reply))
            .join(IssuedVariant)
            .where(IssuedVariant.student_id == student_id)
            .group_by(MarkQuery.issued_variant_id)
        )
        return {id: asked == answered for id, asked, answered in session.execute(counts)}


def open_queries(database: Database, account_id: int, course_id: int) -> list[Query]:
    """The longest waiting first."""
    with database.reading() as session:
        member = membership(session, account_id, course_id)
        waiting = session.scalars(
            select(MarkQuery)
            .join(IssuedVariant)
            .join(Student)
            .where(member.reach, MarkQuery.reply.is_(None))
            .order_by(MarkQuery.id)
        ).all()
        queried = IssuedVariant.id.in_({each.issued_variant_id for each in waiting})
        work = {each.id: each for each in load_work(session, queried)}
        return [Query(work[each.issued_variant_id], each) for each in waiting]
