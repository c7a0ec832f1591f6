"""Which groups an assignment is for, their dates, and the groups that a TA is limited to."""

from collections.abc import Mapping, Sequence

from sqlalchemy import delete, func, select

from gradebook import audit
from gradebook.access import membership, staff_assignment
from gradebook.clock import local
from gradebook.database import Database
from gradebook.records.selection import group_order
from gradebook.tables import Job, Student
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.assignments import SETTING_NAMES
from gradebook.teaching.dates import ITS_GROUP, changing_dates, group_place
from gradebook.teaching.withdrawing import take_back_untouched
from grader.messages import Message, Refusal, excerpt


def groups_in(database: Database, account_id: int, course_id: int) -> dict[str, int]:
    """Those that this person reaches, in order, with their sizes. Students in no group are under ""."""
    with database.reading() as session:
        member = membership(session, account_id, course_id)
        counted = select(Student.group_name, func.count()).where(member.reach, Student.left_at.is_(None))
        sizes = dict(session.execute(counted.group_by(Student.group_name)).all())
    return {name: sizes[name] for name in sorted(sizes, key=group_order)}


def set_groups(
    database: Database,
    account_id: int,
    assignment_id: int,
    groups: Sequence[str] | None,
    dates: Mapping[str, Dates],
) -> None:
    """With None it is for every group, later ones too. A group that it is no longer for keeps only begun work."""
    if groups is not None and not groups:
        raise Refusal("Tick at least one group.")
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        zone, old = assignment.course.time_zone, assignment.own_dates
        of_groups = _groups_change(assignment.groups, groups)
        with changing_dates(session, assignment):
            assignment.groups, assignment.own_dates = None if groups is None else list(groups), dates
            if of_groups and groups is not None:
                take_back_untouched(session, assignment, ITS_GROUP.not_in(groups))
        new, changes = assignment.own_dates, [of_groups] if of_groups else []
        for group in old | new:
            for name, *times in zip(
                ("opens_at", "due_at"), old.get(group, Dates()), new.get(group, Dates()), strict=True
            ):
                if times[0] != times[1]:
                    what = audit.change(SETTING_NAMES[name], *(each and local(each, zone) for each in times))
                    changes.append(what.at(group_place(group)))
        for what in changes:
            audit.record(session, account_id, assignment, what)


def limit_colleague(
    database: Database, account_id: int, course_id: int, colleague_id: int, groups: Sequence[str] | None
) -> None:
    """With None they reach every group."""
    if groups is not None and not groups:
        raise Refusal("Tick at least one group.")
    with database.writing() as session:
        membership(session, account_id, course_id, instructor=True)
        colleague = membership(session, colleague_id, course_id)
        if colleague.is_instructor:
            raise Refusal("An instructor has every group.")
        if what := _groups_change(colleague.groups, groups):
            colleague.groups = None if groups is None else list(groups)
            # A file that was made for them may hold the groups that they lose.
            session.execute(delete(Job).filter_by(course_id=course_id, account_id=colleague_id))
            audit.record(session, account_id, colleague.course, what.at(colleague.account.name))


def _groups_change(old: Sequence[str] | None, new: Sequence[str] | None) -> Message | None:
    was, is_now = (
        Message("all") if each is None else excerpt(", ".join(name or "–" for name in each), 300)
        for each in (old, new)
    )
    is_same = (old is None) == (new is None) and set(old or ()) == set(new or ())
    return None if is_same else audit.change(Message("Groups"), was, is_now)
