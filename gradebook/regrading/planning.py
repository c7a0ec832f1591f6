"""Works out every row that a regrade writes while students go on submitting, and again for those who did."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from sqlalchemy import Table, func, select
from sqlalchemy.orm import Session

from gradebook.records.grading_snapshot import in_new_units, printed_givens
from gradebook.records.stored import marking_columns
from gradebook.records.student_problem import Status, StudentProblem
from gradebook.regrading.effects import Effect, outcome_of
from gradebook.regrading.proposing import check_solvable
from gradebook.regrading.remarking import Counting, Remarked, Remarker
from gradebook.regrading.staging import EFFECTS, FORMER, GIVENS, MARKINGS, Rows
from gradebook.tables import (
    Allowance,
    Assignment,
    IssuedVariant,
    ManualMark,
    MarkingJob,
    Regrade,
    RegradeEffect,
    Student,
    Submission,
)
from gradebook.teaching.parts import parts_of
from grader.messages import Refusal

_MOST_BY_NAME = 2000  # for more students than this, the whole class is read


class Planner:
    def __init__(self, session: Session, regrade: Regrade, may_fall: bool) -> None:
        self._remarker, self._may_fall, self._is_undo = Remarker(regrade), may_fall, bool(regrade.undoes_id)
        self.basis = self._remarker.after
        shown = select(RegradeEffect.student_id, RegradeEffect.scores).filter_by(regrade_id=regrade.id)
        self._previewed = {row.student_id: row.scores for row in session.execute(shown)}
        self._terms: object = None
        self._planned: dict[int, object] = {}  # by student: what their records were like
        self.changed_marks: set[int] = set()

    def knows_terms(self, session: Session, assignment: Assignment) -> bool:
        """Whether all is as it was that bears on everyone's score."""
        return self._terms == _terms_of(session, assignment)

    def learn_terms(self, session: Session, assignment: Assignment) -> None:
        self._terms, self._planned = (
            _terms_of(session, assignment),
            dict.fromkeys(self._planned, "out of date"),
        )
        # The tables may have grown since the proposal.
        self.writings = check_solvable(session, assignment.id, self._remarker.before, self.basis)

    def unplanned(self, session: Session) -> dict[int, object]:
        """The students whose records have changed since they were planned for. It is quick for any class."""
        of_parts = IssuedVariant.part_id.in_(self.basis.parts)
        issued = (IssuedVariant.student_id, IssuedVariant.id, IssuedVariant.due_at, Student.group_name)
        submitted = (
            select(*issued, func.count(Submission.id), func.count(MarkingJob.submission_id))
            .join_from(IssuedVariant, Student)
            .outerjoin_from(IssuedVariant, Submission)
            .outerjoin_from(Submission, MarkingJob)
            .group_by(*issued)
        )
        by_hand = select(IssuedVariant.student_id, *ManualMark.__table__.c).join_from(
            IssuedVariant, ManualMark
        )
        present: dict[int, set[object]] = defaultdict(set)
        for query in (submitted, by_hand):
            for row in session.execute(query.where(of_parts)).all():
                present[row[0]].add(tuple(row))
        gone: dict[int, object] = {
            id: None for id, state in self._planned.items() if state and id not in present
        }
        return gone | {id: state for id, state in present.items() if self._planned.get(id) != state}

    def plan(self, session: Session, students: Mapping[int, object], counting: Counting = iter) -> Rows:
        """For those that `unplanned` has given."""
        all_work, remarked = self._remarker.look(
            session, counting, students.keys() if len(students) <= _MOST_BY_NAME else None
        )
        all_work = [work for work in all_work if work.student.id in students]
        outcome = outcome_of(all_work, remarked, self.basis)
        self._refuse_unseen_falls(outcome.effects)

        rows: dict[Table, list[dict[str, object]]] = defaultdict(list)
        for work in all_work:
            for table, row in self._rows_for(work, remarked, set() if self._may_fall else outcome.kept):
                rows[table].append(row | {"student_id": work.student.id})
        rows[EFFECTS] = [{"student_id": each.student.id, "scores": each.stored} for each in outcome.effects]

        self._planned |= students
        self.changed_marks -= students.keys()
        self.changed_marks |= {e.student.id for e in outcome.effects if e.after(self._may_fall) != e.before}
        return rows

    def _rows_for(
        self, work: StudentProblem, remarked: Mapping[int, Remarked], kept: set[int]
    ) -> Iterator[tuple[Table, dict[str, object]]]:
        for attempt in work.attempts:
            if each := remarked.get(attempt.submission_id):
                new = marking_columns(each.kept if attempt.submission_id in kept else each.new)
                old = marking_columns(each.old) if each.old else None
                if attempt.status is not Status.MARKED or json.dumps(new) != json.dumps(old):
                    yield MARKINGS, new
                if old and not self._is_undo:
                    yield FORMER, old | {"was_granted": each.is_granted}

        if givens := self._givens_row(work):
            yield GIVENS, givens

    def _givens_row(self, work: StudentProblem) -> dict[str, object] | None:
        corrected, stored = self.basis.variant(work.part_id, work.variant), work.corrected
        carried = partial(in_new_units, present=work.variant, corrected=corrected)
        former, printed = carried(printed_givens(work.variant)), printed_givens(corrected)
        counting = [carried(givens) for givens in stored.counting] if stored else []
        row = {"id": work.id, "givens": dict(corrected.givens), "is_corrected": former != printed}
        if former != printed:
            if not self._may_fall:
                counting.append(former)
            elif not self._is_undo:
                counting = []
            return row | {"former_givens": former, "counting_givens": [x for x in counting if x != printed]}
        is_rescaled = stored and (carried(stored.former), tuple(counting)) != (stored.former, stored.counting)
        if is_rescaled or work.variant.label in self.basis.parts[work.part_id].rows:
            # An earlier correction stands, in the units that the problem now has.
            return row | {"former_givens": stored and carried(stored.former), "counting_givens": counting}
        return None

    def _refuse_unseen_falls(self, effects: Sequence[Effect]) -> None:
        """Work that came after the preview is regraded with the rest, unless that lowers a mark."""
        for effect in effects:
            if (after := effect.after(self._may_fall)).is_below(effect.before):
                scores = self._previewed.get(effect.student.id)
                seen = Effect.from_stored(effect.student, scores) if scores else None
                if seen is None or (seen.before, seen.after(self._may_fall)) != (effect.before, after):
                    raise Refusal(
                        "A mark would fall that the preview did not show, so nothing was applied. Preview again."
                    )


def _terms_of(session: Session, assignment: Assignment) -> object:
    allowances = select(*Allowance.__table__.c).where(Allowance.assignment_id == assignment.id)
    return (
        [getattr(assignment, column.name) for column in Assignment.__table__.c],
        assignment.course.time_zone,
        set(map(tuple, session.execute(allowances))),
        [part.table_version for part in parts_of(session, assignment.id)],
    )
