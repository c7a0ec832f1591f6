"""What a student may know of their own work. Everything that reaches a student passes through here."""

from dataclasses import replace

from gradebook.records.work import Attempt, Work, key_of
from gradebook.tables import Feedback
from grader.marking import Remark
from grader.solving import Solution


def as_student_sees(work: Work) -> Work:
    level = Feedback.HINTS if work.is_released else Feedback(work.assignment.feedback)
    if level is Feedback.VERDICTS and not work.may_yet_submit:
        # A named mistake can imply the key, so hints wait until they can no longer be used.
        level = Feedback.HINTS
    shown = replace(work, attempts=tuple(_told(attempt, level) for attempt in work.attempts))
    return replace(shown, drawing_mark=None, manual_total=None) if level is Feedback.RECEIPT else shown


def _told(attempt: Attempt, level: Feedback) -> Attempt:
    marks, manual_steps = attempt.marks, attempt.manual_steps
    if marks and attempt.resemblance:
        # Plain verdicts, never an accusation.
        plain = {
            id: replace(step, remark=None) for id, step in marks.steps.items() if step.remark is Remark.COPIED
        }
        marks = replace(marks, steps={**marks.steps, **plain})
    if marks is None or level is Feedback.RECEIPT:
        marks, manual_steps = None, {}
    elif level is Feedback.SCORE:
        marks, manual_steps = replace(marks, steps={}), {}
    elif level is Feedback.VERDICTS:
        unnamed = {
            id: replace(step, mistakes=(), slip_in=None)
            for id, step in marks.steps.items()
            if step.mistakes or step.slip_in
        }
        marks = replace(marks, steps={**marks.steps, **unnamed})
    kept = attempt.kept_variant if marks else None  # it would tell which givens the answers fit better
    return replace(attempt, marks=marks, manual_steps=manual_steps, resemblance=None, kept_variant=kept)


def released_key(work: Work, attempt: Attempt | None) -> Solution | None:
    return key_of(work, attempt) if work.is_released else None
