"""Previewing a regrade and applying it. Both mark the whole class, so both run as jobs."""

from collections.abc import Sequence

from sqlalchemy import delete, insert, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.mail.queueing import tell_of_new_givens
from gradebook.records.scores import rescore
from gradebook.regrading.describing import changes_in
from gradebook.regrading.effects import Effect, outcome_of
from gradebook.regrading.planning import Planner
from gradebook.regrading.proposing import OUT_OF_DATE, is_out_of_date, staff_regrade
from gradebook.regrading.remarking import Counting, Remarker
from gradebook.regrading.staging import stage, staging, store_staged, with_new_givens
from gradebook.tables import (
    Assignment,
    IssuedVariant,
    MarkingJob,
    Part,
    Regrade,
    RegradeEffect,
    Score,
    Student,
    Submission,
    now,
)
from gradebook.teaching.marking_rules import hold_submissions
from gradebook.teaching.parts import parts_of, rows_of
from grader.messages import Message, Refusal
from variants.problem_files.kept_steps import with_writings

# So many students' work may be marked while submissions are held up. With more, they are marked first and it is tried again.
LATECOMERS = 25
MAX_ROUNDS = 10


def preview_regrade(database: Database, account_id: int, regrade_id: int, counting: Counting = iter) -> None:
    with database.reading() as session:
        regrade, assignment = staff_regrade(session, account_id, regrade_id)
        if regrade.applied_at:
            return
        if is_out_of_date(session, assignment, regrade):
            raise Refusal(OUT_OF_DATE)
        remarker = Remarker(regrade)
        effects = outcome_of(*remarker.look(session, counting), remarker.after).effects
    with database.writing() as session:
        regrade, assignment = staff_regrade(session, account_id, regrade_id, lock=True)
        if not regrade.applied_at:
            _store_effects(session, assignment, regrade, effects)
            regrade.previewed_at = now()


def apply_regrade(
    database: Database,
    account_id: int,
    regrade_id: int,
    may_fall: bool,
    previewed: str,
    counting: Counting = iter,
) -> None:
    """All or nothing, and safe to run twice. `previewed` is the stamp of the preview that was seen."""
    planner = None
    with staging(database) as staged:
        for rounds_left in reversed(range(MAX_ROUNDS)):
            with database.reading() as session:
                regrade, assignment = staff_regrade(session, account_id, regrade_id)
                if regrade.applied_at:
                    return
                _check_preview(session, assignment, regrade, previewed)
                planner, changes = planner or Planner(session, regrade, may_fall), changes_in(regrade)
                if not planner.knows_terms(session, assignment):
                    planner.learn_terms(session, assignment)
                students = planner.unplanned(session)
                rows = planner.plan(session, students, counting)
            staged.exec_driver_sql("BEGIN")
            stage(staged, students, rows)
            staged.commit()
            if len(students) > 10 * LATECOMERS and rounds_left:
                continue  # that took long enough for many to have submitted

            with database.writing(staged) as session:
                regrade, assignment = staff_regrade(session, account_id, regrade_id, lock=True)
                if regrade.applied_at:
                    return
                _check_preview(session, assignment, regrade, previewed)
                _hold_work(session, assignment)
                students = planner.unplanned(session)
                if planner.knows_terms(session, assignment) and len(students) <= LATECOMERS:
                    stage(staged, students, planner.plan(session, students))
                    store_staged(staged, regrade.id)
                    tell_of_new_givens(session, assignment.id, with_new_givens(session))
                    rescore(session, Score.assignment_id == assignment.id)
                    _rest_on(session, assignment, planner)
                    regrade.applied_at, regrade.may_fall = now(), may_fall
                    _record(session, account_id, assignment, regrade, changes, len(planner.changed_marks))
                    return
    raise Refusal("Answers are arriving too fast, so nothing was applied. Try again in a few minutes.")


def _check_preview(session: Session, assignment: Assignment, regrade: Regrade, previewed: str) -> None:
    if is_out_of_date(session, assignment, regrade):
        raise Refusal(OUT_OF_DATE)
    if regrade.previewed_at is None or previewed != regrade.previewed_at.isoformat():
        raise Refusal("This is not the latest preview, so nothing was applied. Look at it again.")


def _hold_work(session: Session, assignment: Assignment) -> None:
    hold_submissions(session, assignment.id)
    # A worker that is marking one of these waits here, and then finds its job gone and stores nothing.
    waiting = select(MarkingJob.submission_id).join(Submission).join(IssuedVariant).join(Part)
    session.execute(waiting.where(Part.assignment_id == assignment.id).with_for_update(of=MarkingJob))


def _record(
    session: Session,
    account_id: int,
    assignment: Assignment,
    regrade: Regrade,
    changes: Sequence[Message],
    changed: int,
) -> None:
    if regrade.undoes_id:
        session.get_one(Regrade, regrade.undoes_id).undone_at = regrade.applied_at
    for change in changes:
        audit.record(session, account_id, assignment, change)
    what = (
        Message("Undid a regrade. Marks changed: {count}.", count=changed)
        if regrade.undoes_id
        else Message("Regraded. Marks changed: {count}.", count=changed)
    )
    audit.record(session, account_id, assignment, what)


def _store_effects(
    session: Session, assignment: Assignment, regrade: Regrade, effects: Sequence[Effect]
) -> None:
    enrolled = set(session.scalars(select(Student.id).where(Student.course_id == assignment.course_id)))
    session.execute(delete(RegradeEffect).where(RegradeEffect.regrade_id == regrade.id))
    rows = [
        {"regrade_id": regrade.id, "student_id": each.student.id, "scores": each.stored}
        for each in effects
        if each.student.id in enrolled
    ]
    if rows:
        session.execute(insert(RegradeEffect), rows)


def _rest_on(session: Session, assignment: Assignment, planner: Planner) -> None:
    basis = planner.basis
    for part in parts_of(session, assignment.id):
        if assignment.issued_at:
            part.kept_steps = with_writings(part.kept_steps, planner.writings[part.id])
        wanted = basis.parts[part.id]
        if wanted.rows:
            part.table_version = new_stamp()
            for row in rows_of(session, part, wanted.rows):
                row.givens = dict(wanted.rows[row.label])
        if part.stock and wanted.sources:
            part.table_version = new_stamp()
            sources = [
                row | {"givens": dict(wanted.sources.get(row["label"], row["givens"]))}
                for row in part.stock["rows"]
            ]
            part.stock = part.stock | {"rows": sources}
        part.definition, part.drawing_points = wanted.definition, wanted.drawing_points
    assignment.rules, assignment.marking_edition = basis.rules, basis.edition
