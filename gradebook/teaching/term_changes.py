"""What a change of deadlines or attempts would leave each student with, so that it is seen before it is saved."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.records.loading import issued_for, load_work
from gradebook.records.student_problem import StudentProblem
from gradebook.records.terms import Terms, terms_for
from gradebook.tables import Allowance, Assignment, Feedback, IssuedVariant, Student
from grader.messages import Message, Refusal

_DECIDING = ("due_at", "late_work", "attempt_limit", "groups", "group_dates", "minutes", "needs_acceptance")


@dataclass(frozen=True)
class Whom:
    """One of the two."""

    student_id: int | None = None
    group_name: str | None = None

    def students(self, session: Session, assignment: Assignment) -> list[Student]:
        found = [
            student
            for student in roster(session, assignment.course_id)
            if student.id == self.student_id
            or (self.group_name and student.group_name == self.group_name and not student.left_at)
        ]
        if not found:
            raise Refusal("Choose one from the list.").at(Message("Student or group"))
        return found

    def work_in(self, assignment: Assignment) -> ColumnElement[bool]:
        own = Student.id == self.student_id if self.student_id else Student.group_name == self.group_name
        return issued_for(assignment.id) & IssuedVariant.student_id.in_(
            select(Student.id).where(own).correlate(None)
        )


@dataclass(frozen=True)
class TermChange:
    student: Student
    work: StudentProblem | None  # None until they are issued the assignment
    before: Terms
    after: Terms

    @property
    def is_idle(self) -> bool:
        return (self.before.due_at, self.before.attempt_limit) == (
            self.after.due_at,
            self.after.attempt_limit,
        )

    @property
    def attempts_left(self) -> int:
        return replace(self.work, terms=self.after).attempts_left if self.work else self.after.attempt_limit

    @property
    def more_late(self) -> int:
        """How many attempts become late. It is negative where they are late no longer."""
        work = self.work
        times = [work.counts_from(attempt.received_at) for attempt in work.attempts] if work else []
        return sum(map(self.after.is_late, times)) - sum(map(self.before.is_late, times))

    @property
    def reopens_after_hints(self) -> bool:
        """Hints wait until a variant is closed, because they can give its answers away."""
        work = self.work
        return (
            work is not None
            and _tells_once_closed(work.assignment)
            and any(attempt.marks is None or attempt.marks.score < 1 for attempt in work.attempts)
            and not (work.may_yet_submit or work.awaits_test_close)
            and replace(work, terms=self.after).may_yet_submit
        )


def _tells_once_closed(assignment: Assignment) -> bool:
    """A test keeps back even the score until then."""
    return (
        assignment.feedback != Feedback.RECEIPT
        if assignment.minutes
        else assignment.feedback == Feedback.VERDICTS
    )


def allowances_in(session: Session, assignment: Assignment) -> Sequence[Allowance]:
    listed = select(Allowance).filter_by(assignment_id=assignment.id)
    return session.scalars(listed.order_by(Allowance.id.desc())).all()


def changes_by_grants(
    session: Session, assignment: Assignment, whom: Whom, allowances: Sequence[Allowance]
) -> list[TermChange]:
    """If these were all the assignment's grants. A replaced variant is listed only where it is reached."""
    by_student = defaultdict(list)
    for change in _changes(session, whom.work_in(assignment), assignment, allowances):
        if not (change.is_idle and change.work and change.work.is_superseded):
            by_student[change.student.id].append(change)
    both = (allowances_in(session, assignment), allowances)
    return [
        change
        for student in whom.students(session, assignment)
        for change in by_student[student.id]
        or [TermChange(student, None, *(terms_for(assignment, student, each) for each in both))]
    ]


def reopened_after_hints(
    database: Database, account_id: int, assignment_id: int, settings: Mapping[str, object]
) -> set[int]:
    """The students for whom these settings would do that."""
    with database.reading() as session:
        present = staff_assignment(session, account_id, assignment_id, instructor=True)
        old = {name: getattr(present, name) for name in _DECIDING}
        new = {name: settings.get(name, value) for name, value in old.items()}
        new["minutes"] = new["minutes"] or None
        if not _tells_once_closed(present) or new == old:
            return set()
        changed = Assignment(
            id=present.id, course=present.course, opens_at=settings.get("opens_at", present.opens_at), **new
        )
        changes = _changes(session, issued_for(present.id), changed, allowances_in(session, present))
        return {change.student.id for change in changes if change.reopens_after_hints}


def _changes(
    session: Session, condition: ColumnElement[bool], assignment: Assignment, allowances: Sequence[Allowance]
) -> list[TermChange]:
    loaded = load_work(session, condition)
    differs = (
        (IssuedVariant.round > 1)
        | IssuedVariant.started_at.is_not(None)
        | IssuedVariant.former_group.is_not(None)
    )
    issued = {each.id: each for each in session.scalars(select(IssuedVariant).where(condition, differs))}
    return [
        TermChange(
            work.student,
            work,
            work.terms,
            terms_for(
                assignment, work.student, allowances, issued.get(work.id), work.successor_id, work.decisions
            ),
        )
        for work in loaded
    ]
