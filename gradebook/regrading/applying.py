"""Previewing a regrade and applying it. Both mark the whole class, so both run as jobs."""

from collections.abc import Mapping, Sequence

from sqlalchemy import delete, insert, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.records.basis import Basis, givens_from, printed_givens
from gradebook.records.stored import marking_columns, variant_of
from gradebook.regrading.describing import changes_in
from gradebook.regrading.effects import Effect, outcome_of
from gradebook.regrading.proposing import OUT_OF_DATE, check_solvable, is_out_of_date, staff_regrade
from gradebook.regrading.remarking import Counting, Remarked, Remarker
from gradebook.tables import (
    Assignment,
    FormerMarking,
    IssuedVariant,
    Marking,
    MarkingJob,
    Regrade,
    RegradeEffect,
    Student,
    Submission,
    now,
)
from gradebook.teaching.marking_rules import hold_submissions
from gradebook.teaching.parts import parts_of, rows_of
from grader.messages import Message, Refusal

# So many may be marked while submissions are held up. With more, they are marked first and it is tried again.
LATECOMERS = 25
MAX_ROUNDS = 10
_BATCH = 500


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
    remarker = None
    for _ in range(MAX_ROUNDS):
        with database.reading() as session:
            regrade, assignment = staff_regrade(session, account_id, regrade_id)
            if regrade.applied_at:
                return
            _check_preview(session, assignment, regrade, previewed)
            remarker = remarker or Remarker(regrade)
            tables = _table_versions(session, assignment)
            # The tables may have grown since the proposal.
            check_solvable(session, assignment.id, remarker.before, remarker.after)
            remarker.look(session, counting)

        with database.writing() as session:
            regrade, assignment = staff_regrade(session, account_id, regrade_id, lock=True)
            if regrade.applied_at:
                return
            _check_preview(session, assignment, regrade, previewed)
            hold_submissions(session, assignment.id)
            if tables == _table_versions(session, assignment) and remarker.latecomers(session) <= LATECOMERS:
                _apply(session, account_id, assignment, regrade, remarker, may_fall)
                return
    raise Refusal(
        Message("Answers are arriving too fast, so nothing was applied. Try again in a few minutes.")
    )


def _check_preview(session: Session, assignment: Assignment, regrade: Regrade, previewed: str) -> None:
    if is_out_of_date(session, assignment, regrade):
        raise Refusal(OUT_OF_DATE)
    if regrade.previewed_at is None or previewed != regrade.previewed_at.isoformat():
        raise Refusal(Message("This is not the latest preview, so nothing was applied. Look at it again."))


def _table_versions(session: Session, assignment: Assignment) -> list[str]:
    return [part.table_version for part in parts_of(session, assignment.id)]


def _apply(
    session: Session,
    account_id: int,
    assignment: Assignment,
    regrade: Regrade,
    remarker: Remarker,
    may_fall: bool,
) -> None:
    # A worker that is marking one of these waits here, and then finds its job gone and stores nothing.
    waiting = select(MarkingJob.submission_id).join(Submission).join(IssuedVariant)
    session.execute(
        waiting.where(IssuedVariant.part_id.in_(remarker.after.parts)).with_for_update(of=MarkingJob)
    )
    all_work, remarked = remarker.look(session)
    outcome = outcome_of(all_work, remarked, remarker.after)
    _refuse_unseen_falls(session, regrade, outcome.effects, may_fall)

    _store_markings(session, regrade, remarked, set() if may_fall else outcome.kept)
    _store_effects(session, assignment, regrade, outcome.effects)
    _rest_on(session, assignment, remarker.after, may_fall, is_undo=bool(regrade.undoes_id))
    regrade.applied_at, regrade.may_fall = now(), may_fall
    if regrade.undoes_id:
        session.get_one(Regrade, regrade.undoes_id).undone_at = regrade.applied_at
    for change in changes_in(regrade):
        audit.record(session, account_id, assignment, change)
    changed = sum(each.after(may_fall) != each.before for each in outcome.effects)
    what = (
        Message("Undid a regrade. Marks changed: {count}.", count=changed)
        if regrade.undoes_id
        else Message("Regraded. Marks changed: {count}.", count=changed)
    )
    audit.record(session, account_id, assignment, what)


def _refuse_unseen_falls(
    session: Session, regrade: Regrade, effects: Sequence[Effect], may_fall: bool
) -> None:
    """Work that came after the preview is regraded with the rest, unless that lowers a mark."""
    shown = select(RegradeEffect.student_id, RegradeEffect.scores).where(
        RegradeEffect.regrade_id == regrade.id
    )
    previewed = {row.student_id: row.scores for row in session.execute(shown)}
    for effect in effects:
        if effect.after(may_fall).is_below(effect.before):
            scores = previewed.get(effect.student.id)
            seen = Effect.from_stored(effect.student, scores) if scores else None
            if seen is None or (seen.before, seen.after(may_fall)) != (effect.before, effect.after(may_fall)):
                raise Refusal(
                    Message(
                        "A mark would fall that the preview did not show, so nothing was applied. Preview again."
                    )
                )


def _store_markings(
    session: Session, regrade: Regrade, remarked: Mapping[int, Remarked], kept: set[int]
) -> None:
    ids = list(remarked)
    for start in range(0, len(ids), _BATCH):
        for table in (MarkingJob, Marking):
            gone = delete(table).where(table.submission_id.in_(ids[start : start + _BATCH]))
            session.execute(gone, execution_options={"synchronize_session": False})
    if markings := [marking_columns(each.kept if id in kept else each.new) for id, each in remarked.items()]:
        session.execute(insert(Marking), markings)
    former = [
        marking_columns(each.old) | {"regrade_id": regrade.id, "was_granted": each.is_granted}
        for each in remarked.values()
        if each.old
    ]
    if former and not regrade.undoes_id:
        session.execute(insert(FormerMarking), former)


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


def _rest_on(session: Session, assignment: Assignment, basis: Basis, may_fall: bool, is_undo: bool) -> None:
    for part in parts_of(session, assignment.id):
        wanted = basis.parts[part.id]
        for issued in session.scalars(select(IssuedVariant).where(IssuedVariant.part_id == part.id)).all():
            present = variant_of(part, issued)
            corrected = basis.variant(part.id, present)
            if (former := printed_givens(present)) != printed_givens(corrected):
                issued.former_givens, issued.corrected_at = former, now()
                earlier = [] if may_fall and not is_undo else issued.counting_givens
                issued.counting_givens = [
                    givens
                    for givens in (earlier if may_fall else [*earlier, former])
                    if givens_from(givens) != printed_givens(corrected)
                ]
            if issued.label in wanted.rows:
                issued.givens = dict(corrected.givens)
        if wanted.rows:
            part.table_version = new_stamp()
            for row in rows_of(session, part):
                row.givens = dict(wanted.rows.get(row.label, row.givens))
        if part.stock and wanted.sources:
            part.table_version = new_stamp()
            sources = [
                row | {"givens": dict(wanted.sources.get(row["label"], row["givens"]))}
                for row in part.stock["rows"]
            ]
            part.stock = part.stock | {"rows": sources}
        part.definition, part.drawing_points = wanted.definition, wanted.drawing_points
    assignment.rules = basis.rules
