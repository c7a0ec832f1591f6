"""The class's stored work as the one report that every file is made from."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from gradebook.records.results import ClassResults
from gradebook.records.selection import group_order
from gradebook.records.standing import Standing, State, awaits_drawing_mark
from gradebook.records.student_problem import Status, StudentProblem
from gradebook.tables import Score
from gradebook.teaching.parts import PartSummary
from grader.problem import Problem
from sheets.reports import ClassReport, ProblemResult, StudentResult
from sheets.translation import _, pgettext


def status_name(status: Status) -> str:
    return {
        Status.FAILED: _("Marking failed"),
        Status.WAITING: _("Being marked"),
        Status.MARKED: _("Marked"),
        Status.NOT_SUBMITTED: _("Not submitted"),
        Status.NOT_ISSUED: _("Not issued"),
    }[status]


def acceptance_name(state: State) -> str:
    return {
        State.TO_CHECK: _("To be checked"),
        State.RETURNED: _("Returned"),
        State.TO_DEFEND: _("To be defended"),
        State.ACCEPTED: pgettext("work", "Accepted"),
    }[state]


def class_report(results: ClassResults) -> ClassReport:
    students = {
        standing.student: _student_result(standing, results.score_of(standing))
        for standing in results.standings
    }
    groups = defaultdict(list)
    for student in sorted(students, key=lambda each: (group_order(each.group_name), each.position)):
        groups[student.group_name].append(students[student])
    course = results.assignment.course
    problems = [_as_issued(part, results.standings) for part in results.parts]
    return ClassReport(
        course.title, results.assignment.title, course.time_zone, problems, [*students.values()], dict(groups)
    )


def _as_issued(part: PartSummary, standings: Sequence[Standing]) -> Problem:
    """A structure's steps get a column only if some student has them: a part also keeps those from before a regrade."""
    if part.problem.occurring is None:
        return part.problem
    steps: set[str] = set()
    for work in (
        each for standing in standings for each in standing.work if each and each.part_id == part.id
    ):
        marks = work.counted.marks if work.counted else None
        steps.update(marks.steps if marks else (step.id for step in work.variant.layout.asked))
    return replace(part.problem, occurring=frozenset(steps))


def _student_result(standing: Standing, score: Score | Standing) -> StudentResult:
    student = standing.student
    return StudentResult(
        code=student.code,
        name=student.name,
        email=student.email,
        group=student.group_name,
        status=status_name(standing.status),
        is_settled=all(
            work.manual_total or work.status not in (Status.WAITING, Status.FAILED)
            for work in standing.all_work
        ),
        points=score.points,
        max_points=score.max_points,
        problems=[_problem_result(work) if work else None for work in standing.work],
        notes=_notes(standing),
    )


def _notes(standing: Standing) -> list[str]:
    work, is_scored = [each for each in standing.work if each], standing.points is not None
    automatic = [each for each in work if not each.manual_total]
    attempts = [attempt for each in automatic if (attempt := each.counted)]
    later = [other for each in work for other in each.other_rounds if other.round > each.round]
    applies = {
        _("Has left"): standing.student.left_at is not None,
        _("Some problems not submitted"): is_scored
        and any(each.status is Status.NOT_SUBMITTED for each in work),
        _("Late"): any(attempt.is_late for attempt in attempts),
        _("Extension"): any(each.terms.is_extended for each in (*work, *later)),
        _("Extra attempts"): any(each.terms.extra_attempts for each in (*work, *later)),
        _("Extra time"): any(each.terms.extra_minutes for each in (*work, *later)),
        _("Accepted draft"): any(attempt.is_accepted_draft for attempt in attempts),
        _("Retake"): any(each.round > 1 for each in work),
        _("Retake does not count"): any(each.points is not None for each in later),
        _("Retake not submitted"): any(
            each.status is Status.NOT_SUBMITTED and not each.is_superseded for each in later
        ),
        _("Changed by staff"): len(automatic) < len(work) or any(each.manual_steps for each in attempts),
        _("Follow-through granted"): any(attempt.is_granted for attempt in attempts),
        _("Mark by hand to review"): any(each.lapses for each in standing.all_work),
        _("Drawing to mark"): any(awaits_drawing_mark(each) for each in standing.all_work),
    }
    stage = [acceptance_name(standing.acceptance)] if standing.acceptance else []
    return [*(note for note, is_so in applies.items() if is_so), *stage]


def _problem_result(work: StudentProblem) -> ProblemResult:
    result = ProblemResult(
        variant=work.variant.label,
        attempts=len(work.attempts),
        points=work.share_of_total,
        drawing_points=min(work.drawing_mark.points, work.drawing_points) if work.drawing_mark else None,
        total_reason=work.manual_total.reason if work.manual_total else "",
    )
    if (counted := work.counted) is None:
        return result
    return replace(
        result,
        marks=counted.marks,
        received_at=counted.received_at,
        penalty=0 if work.manual_total else counted.penalty,
        typed=counted.typed,
        step_reasons={id: mark.reason for id, mark in counted.manual_steps.items()},
    )
