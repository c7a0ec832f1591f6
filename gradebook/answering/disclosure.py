"""What a student may know of their own work. Everything that reaches a student passes through here."""

from dataclasses import replace

from gradebook.records.student_problem import Attempt, StudentProblem, key_of
from gradebook.tables import Feedback, now
from grader.marking import Remark, StepMark
from grader.solving import Solution


def as_student_sees(work: StudentProblem) -> StudentProblem:
    level = Feedback.HINTS if work.is_released else Feedback(work.assignment.feedback)
    if (hidden_until := work.hidden_until) and now() < hidden_until:
        level = Feedback.RECEIPT
    if level is Feedback.VERDICTS and not work.may_yet_submit:
        # A named mistake can imply the key, so hints wait until they can no longer be used.
        level = Feedback.HINTS
    shown = replace(
        work,
        attempts=tuple(_told(attempt, level) for attempt in work.attempts),
        judgements=(),
        other_rounds=tuple(map(as_student_sees, work.other_rounds)),
    )
    if level is not Feedback.RECEIPT:
        return shown
    is_hidden = work.has_hidden_score or work.points is not None
    return replace(shown, drawing_mark=None, manual_total=None, has_hidden_score=is_hidden)


def _told(attempt: Attempt, level: Feedback) -> Attempt:
    marks = attempt.marks
    if marks and attempt.resemblance:
        # Plain verdicts, never an accusation.
        plain = {
            id: replace(step, remark=None) for id, step in marks.steps.items() if step.remark is Remark.COPIED
        }
        marks = replace(marks, steps={**marks.steps, **plain})
    if marks is None or level is Feedback.RECEIPT:
        marks = None
    elif level is Feedback.SCORE:
        marks = replace(marks, steps={})
    elif level is Feedback.VERDICTS:
        unnamed = {
            id: _unnamed(step)
            for id, step in marks.steps.items()
            if step.mistakes or step.slip_in or step.parts
        }
        marks = replace(marks, steps={**marks.steps, **unnamed})
    kept = attempt.kept_variant if marks else None  # it would tell which givens the answers fit better
    told = replace(attempt, marks=marks, resemblance=None, kept_variant=kept)
    # Even that a mark by hand has come back to staff says something of a step's verdict.
    return told if marks and marks.steps else replace(told, holding=(), lapsed=())


def _unnamed(step: StepMark) -> StepMark:
    return replace(step, mistakes=(), slip_in=None, parts=tuple(map(_unnamed, step.parts)))


def released_key(work: StudentProblem, attempt: Attempt | None) -> Solution | None:
    return key_of(work, attempt) if work.is_released else None
