"""The stored scores. A transaction that changes what one rests on rewrites it before it commits.

So many that rewriting them would hold up submissions are only marked stale there. They are worked out just after it,
and before anyone reads them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Executable,
    bindparam,
    event,
    func,
    insert,
    inspect,
    or_,
    select,
    tuple_,
    update,
)
from sqlalchemy.orm import Session

from gradebook.entries import new_stamp
from gradebook.records.loading import issued_for, load_standing, load_work
from gradebook.records.standing import (
    Standing,
    State,
    band_of,
    findings_of,
    part_ids_in,
    standings_of,
    states_of,
)
from gradebook.tables import (
    Allowance,
    Assignment,
    Course,
    Draft,
    IssuedVariant,
    ManualMark,
    Marking,
    MarkQuery,
    Part,
    Score,
    Student,
    Submission,
    now,
)
from gradebook.tables.acceptance import Decision as Decision

AT_ONCE = 400  # variants
STATE_BITS = {state: 1 << place for place, state in enumerate(State)}
WAITS_FOR_STAFF = STATE_BITS[State.DRAWING] | STATE_BITS[State.LAPSED]
NOT_HANDED_IN = STATE_BITS[State.NOT_STARTED] | STATE_BITS[State.DRAFT]

_SETTINGS_IN_SCORES = (
    "due_at",
    "late_work",
    "late_penalty",
    "counted",
    "feedback",
    "groups",
    "group_dates",
    "minutes",
    "needs_acceptance",
)
_KEY = (Score.assignment_id, Score.student_id)
_IN_TURN = select(*_KEY).order_by(*_KEY).with_for_update(of=Score)  # locked in one order, against deadlocks
_OF_WORK = (
    select(Score)
    .join(IssuedVariant, IssuedVariant.student_id == Score.student_id)
    .join(Part, (Part.id == IssuedVariant.part_id) & (Part.assignment_id == Score.assignment_id))
    .order_by(*_KEY)
    .with_for_update(of=Score)
    .execution_options(populate_existing=True)
)
_BY_WORK = _OF_WORK.where(IssuedVariant.id.in_(bindparam("ids")))
_BY_SUBMISSION = _OF_WORK.join(Submission).where(Submission.id.in_(bindparam("ids")))
# Whoever has changed the score since it was read has changed the stamp too.
REPLACE_STALE = update(Score).where(
    Score.assignment_id == bindparam("assignment"),
    Score.student_id == bindparam("student"),
    Score.stale_stamp == bindparam("stamp"),
)


def state_bits(standing: Standing) -> int:
    return sum({STATE_BITS[state] for state, _ in states_of(standing)})


def score_columns(standing: Standing) -> dict[str, Any]:
    return {
        "points": standing.points,
        "max_points": standing.max_points,
        "band": band_of(standing.score),
        "status": standing.status.value,
        "states": state_bits(standing),
        "findings": " ".join(["", *(name for name, _ in findings_of(standing)), ""]),
        "late_from": standing.late_from,
        "hidden_until": standing.hidden_until,
        "stale_stamp": None,
    }


class ScoringSession(Session):
    """For writing. It sees the records that it flushes; a statement that goes round them calls `rescore…`."""

    def __init__(self, connection: Connection) -> None:
        noted: dict[str, object] = {"work": set(), "submissions": set(), "students": set(), "classes": []}
        super().__init__(connection, expire_on_commit=False, info={"writes": True, **noted})

    def rewrite_scores(self) -> bool:
        """Returns whether some are left stale."""
        self.flush()
        conditions, has_more = self.info["classes"], False
        if self.info["students"]:
            conditions.append(Score.student_id.in_(self.info["students"]))
        scores: set[Score] = set()
        if conditions:
            self.connection().execute(_to_look_at_again(or_(*conditions)))
            locked = _IN_TURN.where(or_(*conditions)).correlate(None)
            self.connection().execute(
                update(Score).where(tuple_(*_KEY).in_(locked)).values(stale_stamp=new_stamp())
            )
            first, has_more = _first_stale(self, or_(*conditions))
            scores.update([] if has_more else first)
        for query, ids in ((_BY_WORK, self.info["work"]), (_BY_SUBMISSION, self.info["submissions"])):
            if ids:
                scores.update(self.scalars(query, {"ids": list(ids)}))
        for score, columns in list(_computed(self, scores)):
            for name, value in columns.items():
                setattr(score, name, value)
        self.flush()
        return has_more or self.info.get("leaves_stale", False)


def _to_look_at_again(condition: ColumnElement[bool]) -> Executable:
    """What changes these scores may have moved the end of a test, and with it the moment to submit its drafts."""
    started = (
        select(IssuedVariant.id)
        .join(Part)
        .join(
            Score,
            (Score.assignment_id == Part.assignment_id) & (Score.student_id == IssuedVariant.student_id),
        )
        .where(condition, IssuedVariant.started_at.is_not(None))
    )
    return update(Draft).where(Draft.is_unsent, Draft.issued_variant_id.in_(started)).values(collect_at=now())


def rescore(session: Session, condition: ColumnElement[bool]) -> None:
    session.info["classes"].append(condition)


def rescore_work(session: Session, work_ids: Iterable[int]) -> None:
    session.info["work"].update(work_ids)


def rescore_submissions(session: Session, submission_ids: Iterable[int]) -> None:
    session.info["submissions"].update(submission_ids)


def add_scores(session: Session, assignment_id: int, student_ids: Collection[int]) -> None:
    """For students who are being issued the assignment."""
    if student_ids:
        new = insert(Score).values(assignment_id=assignment_id, stale_stamp=new_stamp())
        session.connection().execute(new, [{"student_id": id} for id in student_ids])
    if len(student_ids) == 1:
        rescore(session, (Score.assignment_id == assignment_id) & Score.student_id.in_(student_ids))
    elif student_ids:
        # A score needs its variants' steps, and structures take seconds to write those of even one group.
        session.info["leaves_stale"] = True


@event.listens_for(ScoringSession, "after_flush")
def _note_changes(session: Session, _context: object) -> None:
    added_or_deleted = {*session.new, *session.deleted}
    for record in (*added_or_deleted, *session.dirty):

        def has_changed(*names: str, record: Any = record) -> bool:
            return any(inspect(record).attrs[name].history.has_changes() for name in names)

        match record:
            case Submission() | ManualMark() | MarkQuery():
                rescore_work(session, [record.issued_variant_id])
            case Draft() if record in added_or_deleted or has_changed("is_unsent"):
                rescore_work(session, [record.issued_variant_id])
            case Marking():
                rescore_submissions(session, [record.submission_id])
            case IssuedVariant() if record not in added_or_deleted and has_changed(
                "started_at", "finished_at"
            ):
                rescore_work(session, [record.id])
            case Decision():
                theirs = Score.student_id == record.student_id
                rescore(session, (Score.assignment_id == record.assignment_id) & theirs)
            case IssuedVariant():
                session.info["students"].add(record.student_id)
            case Student() if has_changed("group_name"):
                session.info["students"].add(record.id)
            case Allowance():
                reached = (
                    Score.student_id == record.student_id
                    if record.student_id
                    else _has_terms_of(record.group_name)
                )
                rescore(session, (Score.assignment_id == record.assignment_id) & reached)
            case Assignment() if has_changed(*_SETTINGS_IN_SCORES):
                rescore(session, Score.assignment_id == record.id)
            case Part() if has_changed("definition", "drawing_points", "worth"):
                rescore(session, Score.assignment_id == record.assignment_id)
            case Course() if has_changed("time_zone"):
                rescore(
                    session, Score.assignment_id.in_(select(Assignment.id).filter_by(course_id=record.id))
                )


def _has_terms_of(group: str | None) -> ColumnElement[bool]:
    present = select(Student.id).where(Student.group_name == group).correlate(None)
    former = select(IssuedVariant.student_id).where(IssuedVariant.former_group == group).correlate(None)
    return Score.student_id.in_(present) | Score.student_id.in_(former)


def in_place_of_stale(session: Session, assignment_id: int | None) -> list[dict[str, Any]]:
    """For `REPLACE_STALE`: the next few, or none once all are fresh."""
    stale, _ = _first_stale(session, *([Score.assignment_id == assignment_id] if assignment_id else []))
    return [
        columns | {"assignment": score.assignment_id, "student": score.student_id, "stamp": score.stale_stamp}
        for score, columns in _computed(session, stale)
    ]


def _first_stale(session: Session, *conditions: ColumnElement[bool]) -> tuple[Sequence[Score], bool]:
    """And whether there are more."""
    problems = select(func.count()).where(Part.assignment_id == Score.assignment_id).scalar_subquery()
    query = select(Score, problems).where(Score.stale_stamp > "", *conditions).limit(AT_ONCE + 1)
    rows = session.execute(query.execution_options(populate_existing=True)).all()
    most = max(1, AT_ONCE // max((count for _, count in rows), default=1))
    return [score for score, _ in rows[:most]], len(rows) > most


def _computed(session: Session, scores: Iterable[Score]) -> Iterator[tuple[Score, dict[str, Any]]]:
    by_assignment: dict[int, dict[int, Score]] = defaultdict(dict)
    for score in scores:
        by_assignment[score.assignment_id][score.student_id] = score
    for assignment_id, own in by_assignment.items():
        if len(own) == 1:
            standings = [load_standing(session, assignment_id, min(own))]
        else:
            work = load_work(session, issued_for(assignment_id), IssuedVariant.student_id.in_(own))
            students = {each.student.id: each.student for each in work}
            standings = standings_of(students.values(), work, part_ids_in(work))
        for standing in standings:
            yield own[standing.student.id], score_columns(standing)
