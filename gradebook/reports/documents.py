"""One student's work as words and as PDFs."""

from dataclasses import replace

from gradebook.answering.disclosure import as_student_sees, released_key
from gradebook.records.grading_snapshot import printed_givens
from gradebook.records.student_problem import Attempt, StudentProblem, counted_round, key_of
from gradebook.tables import Counted, LateWork, now
from grader.solving import Solution
from sheets.feedback import AnswerRow, answer_rows, points_text, rounded_points
from sheets.pdf.blocks import Addressee
from sheets.pdf.feedback_sheet import feedback_pdf
from sheets.pdf.handouts import Handout
from sheets.text import amount, as_plain, label_of, symbol
from sheets.translation import _, format_percent, format_time, join_sentences, ngettext


def as_marked(work: StudentProblem, attempt: Attempt | None) -> StudentProblem:
    """With the givens, steps and key that the attempt's marks rest on."""
    return replace(work, variant=attempt.kept_variant) if attempt and attempt.kept_variant else work


def correction_text(work: StudentProblem) -> str:
    if work.corrected is None:
        return ""
    zone, quantities = work.assignment.course.time_zone, work.variant.layout.givens
    sentences = [
        _("The givens were corrected {time}.", time=format_time(work.corrected.at, zone, seconds=False))
    ]
    for id, value in printed_givens(work.variant).items():
        given, earlier = quantities.get(id), work.corrected.counting or (work.corrected.former,)
        for former in dict.fromkeys(each[id] for each in earlier if each.get(id, value) != value):
            name = as_plain(symbol(given.symbol) or label_of(given)) if given else _("Scheme")
            old, new = (amount(given, given.to_si(each)) if given else each for each in (former, value))
            sentences.append(_("{setting}: was {old}, now {new}.", setting=name, old=old, new=new))
    if work.corrected.counting:
        sentences.append(_("Answers to the former givens count too."))
    return join_sentences(sentences)


def attempt_rows(work: StudentProblem, attempt: Attempt | None, key: Solution | None) -> list[AnswerRow]:
    if attempt is None:
        return answer_rows(work.variant, {}, "en", None, key)
    if attempt.kept_variant:
        work = as_marked(work, attempt)
        key = key and key_of(work, attempt)
    notes = {id: manual.reason for id, manual in attempt.manual_steps.items()}
    return answer_rows(work.variant, attempt.typed, attempt.language, attempt.marks, key, notes)


def attempt_score(attempt: Attempt) -> str:
    return points_text(attempt.points or 0, attempt.marks.max_points) if attempt.marks else ""


def work_score(work: StudentProblem) -> str:
    return "" if work.points is None else points_text(work.points, work.max_points)


def receipt_text(work: StudentProblem, attempt: Attempt) -> str:
    time = format_time(attempt.received_at, work.assignment.course.time_zone)
    if work.terms.is_timed:
        return _("Received {time}. Receipt {code}.", time=time, code=attempt.receipt)
    return _(
        "Attempt {number} of {limit}, received {time}. Receipt {code}.",
        number=attempt.number,
        limit=work.final_number,
        time=time,
        code=attempt.receipt,
    )


def score_notes(work: StudentProblem, attempt: Attempt | None) -> list[str]:
    """What stands between the attempt's steps and the score that counts."""
    notes = []
    if attempt and attempt.marks and attempt.kept_variant:
        notes.append(
            _(
                "This attempt is marked as the problem stood before a correction, so that its score does not fall."
            )
        )
    if attempt and attempt.penalty:
        notes.append(
            _("It was late, so it loses {penalty} of its points.", penalty=format_percent(attempt.penalty))
        )
    if work.drawing_mark:
        notes.append(
            _(
                "Hand-drawn work: {points} of {out_of}. {reason}",
                points=rounded_points(min(work.drawing_mark.points, work.drawing_points)),
                out_of=rounded_points(work.drawing_points),
                reason=work.drawing_mark.reason,
            )
        )
    elif work.drawing_points and not work.manual_total:
        notes.append(
            _("Points for hand-drawn work, still to be marked: {points}.", points=work.drawing_points)
        )
    if work.manual_total:
        notes.append(_("Staff have set the total: {reason}", reason=work.manual_total.reason))
    notes += [
        _("Staff withdrew attempt {number}: {reason}", number=each.attempt.number, reason=each.reason)
        for each in work.withdrawn
    ]
    if work.lapses:
        notes.append(
            _("A mark by hand was given on other answers. Staff will review it, so the score may change.")
        )
    notes += _counting_notes(work, attempt)
    if work.worth not in (None, work.max_points) and work.share_of_total is not None:
        score = points_text(work.share_of_total, work.out_of)
        notes.append(_("In the assignment's total this problem gives {score}.", score=score))
    return notes


def _counting_notes(work: StudentProblem, attempt: Attempt | None) -> list[str]:
    if work.points is None:
        return []
    score, counted = work_score(work), counted_round(work.rounds)
    own = _("This variant's score: {score}.", score=score)
    if any(each.has_hidden_score for each in work.other_rounds):
        return [own, _("Which variant counts is shown once the marks of all are.")]
    if counted is not work:
        label, score = counted.variant.label, work_score(counted)
        return [own, _("Variant {label} counts instead, with {score}.", label=label, score=score)]
    is_said = attempt and score == attempt_score(attempt) and not work.other_rounds
    return [] if is_said else [_("The score that counts: {score}.", score=score)]


def terms_text(work: StudentProblem, *, of_several: bool = False) -> str:
    """`of_several` words it for all the problems that have these terms."""
    assignment, terms = work.assignment, work.terms
    zone, penalty = assignment.course.time_zone, format_percent(assignment.late_penalty)
    sentences = []
    if terms.opens_at and work.is_early and terms.is_early(now()):
        sentences.append(_("Opens {time}.", time=format_time(terms.opens_at, zone, seconds=False)))
    if terms.is_timed:
        sentences.append(ngettext("A test of {count} minute.", "A test of {count} minutes.", terms.minutes))
    if terms.is_returned:
        sentences.append(_("Returned work can be corrected after the deadline too."))
    elif terms.due_at:
        sentences.append(deadline_text(work))
        if assignment.late_work == LateWork.DAILY and assignment.late_penalty:
            sentences.append(_("Late work loses {penalty} for each day begun.", penalty=penalty))
        elif assignment.late_work == LateWork.FLAT and assignment.late_penalty:
            sentences.append(_("Late work loses {penalty}.", penalty=penalty))
    if terms.is_timed:
        return join_sentences(sentences)
    limit = terms.attempt_limit
    sentences.append(
        ngettext("Each problem allows {count} attempt.", "Each problem allows {count} attempts.", limit)
        if of_several
        else ngettext("This problem allows {count} attempt.", "This problem allows {count} attempts.", limit)
    )
    if limit > 1:
        is_best = assignment.counted == Counted.BEST
        sentences.append(_("The best one counts.") if is_best else _("The last one counts."))
    return join_sentences(sentences)


def deadline_text(work: StudentProblem) -> str:
    due_at, zone = work.terms.due_at, work.assignment.course.time_zone
    if due_at and work.terms.is_timed:
        return _("It closes {time}.", time=format_time(due_at, zone, seconds=False))
    return _("Deadline: {time}.", time=format_time(due_at, zone, seconds=False)) if due_at else ""


def feedback_sheet(work: StudentProblem, number: int) -> bytes:
    """Always as the student may see it, so that passing it on gives nothing away."""
    shown = as_student_sees(work)
    attempt = shown.attempt(number)
    correction, shown = correction_text(shown), as_marked(shown, attempt)
    key = released_key(shown, attempt)
    notes = [receipt_text(shown, attempt), *filter(None, [correction]), *score_notes(shown, attempt)]
    rows = attempt_rows(shown, attempt, key)
    return feedback_pdf(
        _addressee(shown), shown.variant, rows, attempt.marks, key, notes, attempt_score(attempt)
    )


def handout(work: StudentProblem, link: str) -> Handout:
    """Without a link it is a paper to write on."""
    return Handout(_addressee(work), work.variant, link, terms_text(work), work.out_of)


def _addressee(work: StudentProblem) -> Addressee:
    student, course = work.student, work.assignment.course
    return Addressee(
        course.title, work.assignment.title, student.name, student.code, student.group_name, course.paper
    )
