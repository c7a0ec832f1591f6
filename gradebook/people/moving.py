"""A student who changes group takes its dates only where that costs them nothing and undoes nothing."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.records.loading import load_work
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Allowance, Assignment, Course, IssuedVariant, Membership, Part, Student, now
from grader.messages import Message


def move_students(session: Session, account_id: int, course: Course, moves: Mapping[Student, str]) -> None:
    """`moves` has each one's new group."""
    moves = {student: group for student, group in moves.items() if student.group_name != group}
    if not moves:
        return
    renamed = _renamed(session.scalars(select(Student).filter_by(course_id=course.id)).all(), moves)
    others = {each.id: each.group_name for each in moves if each.group_name not in renamed}
    has_group_grant = exists().where(
        Allowance.assignment_id == Assignment.id, Allowance.group_name.is_not(None)
    )
    by_group = Assignment.groups.is_not(None) | Assignment.group_dates.is_not(None) | has_group_grant
    parts = select(Part.id).join(Assignment).where(Assignment.course_id == course.id, by_group)
    theirs = (IssuedVariant.part_id.in_(parts.correlate(None)), IssuedVariant.student_id.in_(others))
    before = {work.id: work for work in load_work(session, *theirs)} if others else {}
    issued = {each.id: each for each in session.scalars(select(IssuedVariant).where(*theirs))}
    former = {
        id: others[each.student_id] if each.former_group is None else each.former_group
        for id, each in issued.items()
    }
    for old, new in renamed.items():
        _rename(session, course.id, old, new)
    for student, group in moves.items():
        student.group_name = group
    for each in issued.values():
        each.former_group = None
    session.flush()
    after = load_work(session, *theirs) if issued else []
    staying = {(work.assignment, work.student.id) for work in after if not _may_follow(before[work.id], work)}
    for work in after:
        if (work.assignment, work.student.id) in staying and former[work.id] != work.student.group_name:
            session.get_one(IssuedVariant, work.id).former_group = renamed.get(
                former[work.id], former[work.id]
            )
    for assignment, student_id in staying:
        what = Message("The student has changed group, and keeps the dates that they had.")
        audit.record(session, account_id, assignment, what, student_id)


def _may_follow(before: StudentProblem, after: StudentProblem) -> bool:
    old, new, moment = before.terms, after.terms, now()
    if not after.assignment.is_for(after.student.group_name) or new.attempt_limit < old.attempt_limit:
        return False
    if (old.opens_at, old.due_at) == (new.opens_at, new.due_at):
        return True
    if old.is_late(moment) or old.started_at or (old.due_at and not new.due_at):
        return False
    if old.is_timed:  # they sit it with the new group if that is yet to
        return new.is_early(moment)
    if old.is_early(moment):
        return not new.is_late(moment)
    return not new.is_early(moment) and (new.due_at is None or bool(old.due_at and new.due_at >= old.due_at))


def _renamed(students: Sequence[Student], moves: Mapping[Student, str]) -> dict[str, str]:
    """The groups whose students all go to one that had none."""
    targets = defaultdict(set)
    for each in students:
        if not each.left_at or each in moves:
            targets[each.group_name].add(moves.get(each, each.group_name))
    sources = Counter(group for own in targets.values() for group in own)
    return {
        old: new
        for old, (new, *more) in targets.items()
        if not more and new not in targets and sources[new] == 1
    }


def _rename(session: Session, course_id: int, old: str, new: str) -> None:
    """Its assignments, dates, extensions and TAs go with it."""
    assignments = session.scalars(select(Assignment).filter_by(course_id=course_id)).all()
    staff = session.scalars(select(Membership).filter_by(course_id=course_id)).all()
    choosers: list[Assignment | Membership] = [*assignments, *staff]
    for chooser in choosers:
        if chooser.groups and old in chooser.groups:
            chooser.groups = list(dict.fromkeys(new if name == old else name for name in chooser.groups))
    for assignment in assignments:
        if old in (dates := assignment.own_dates):
            dates[new] = dates.pop(old)
            assignment.own_dates = dates
    ids = [each.id for each in assignments]
    for allowance in session.scalars(
        select(Allowance).where(Allowance.assignment_id.in_(ids), Allowance.group_name == old)
    ):
        allowance.group_name = new
    for each in session.scalars(
        select(IssuedVariant).join(Part).where(Part.assignment_id.in_(ids), IssuedVariant.former_group == old)
    ):
        each.former_group = new
    for left in session.scalars(
        select(Student).filter_by(course_id=course_id, group_name=old).where(Student.left_at.is_not(None))
    ):
        left.group_name = new
