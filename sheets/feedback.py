"""A marked sheet as rows, for the page and for paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial

from grader.answers import Answer
from grader.marking import Marks, Remark, StepMark, Verdict
from grader.marking.routes import routes_in
from grader.messages import Message
from grader.quantities import Quantity, Step
from grader.reading.answers import read_sheet
from grader.solving import Solution, Variant
from sheets.answers import printer_of
from sheets.text import as_plain, label_of, symbol_of
from sheets.translation import _, current_language, format_percent, list_separator, translate

VERDICT_SIGNS = {
    Verdict.CORRECT: "✓",
    Verdict.FOLLOW_THROUGH: "↳",
    Verdict.WRONG: "✗",
    Verdict.BLANK: "–",
    Verdict.UNREADABLE: "?",
}


@dataclass(frozen=True)
class AnswerRow:
    step: Step
    typed: str
    value: Answer  # as read, or None
    read_as: str  # empty where it would only repeat what was typed
    mark: StepMark | None  # None until marked, and while verdicts are not shown
    remarks: list[str]
    key: str
    by_staff: bool = False

    @property
    def verdict(self) -> Verdict | None:
        if self.mark and self.by_staff:
            return Verdict.CORRECT if self.mark.points >= self.mark.out_of else Verdict.WRONG
        return self.mark.verdict if self.mark else None

    @property
    def value_verdict(self) -> Verdict | None:
        """For solutions and diagrams. A right value stays right there, though staff took its points."""
        return self.mark.verdict if self.mark and self.verdict is Verdict.WRONG else self.verdict

    @property
    def verdict_text(self) -> str:
        return verdict_text(self.mark, by_staff=self.by_staff) if self.mark else ""


def verdict_text(mark: StepMark, *, by_staff: bool = False) -> str:
    if by_staff and mark.points >= mark.out_of:
        return f"{VERDICT_SIGNS[Verdict.CORRECT]}\u00a0" + _("Accepted")
    if by_staff and mark.points:
        return "±\u00a0" + _("Part credit")
    if by_staff:
        return f"{VERDICT_SIGNS[Verdict.WRONG]}\u00a0" + _("No credit")
    if mark.awaits_its_number:
        return f"{VERDICT_SIGNS[mark.verdict]}\u00a0" + _("Needs its number")
    if mark.parts and mark.points and mark.verdict is Verdict.WRONG:
        return "±\u00a0" + _(
            "{points} of {out_of}", points=rounded_points(mark.points), out_of=rounded_points(mark.out_of)
        )
    return verdict_name(mark.verdict)


def verdict_name(verdict: Verdict) -> str:
    return _verdict_name(verdict, current_language())


@cache
def _verdict_name(verdict: Verdict, _language: str) -> str:
    names = {
        Verdict.CORRECT: _("Correct"),
        Verdict.FOLLOW_THROUGH: _("Follows on"),
        Verdict.WRONG: _("Wrong"),
        Verdict.BLANK: _("Blank"),
        Verdict.UNREADABLE: _("Unreadable"),
    }
    return f"{VERDICT_SIGNS[verdict]}\u00a0{names[verdict]}"


def points_text(points: float, max_points: float) -> str:
    return _(
        "{points} of {max_points} points ({percent})",
        points=rounded_points(points),
        max_points=rounded_points(max_points),
        percent=format_percent(points / max_points),
    )


def rounded_points(points: float) -> float:
    return round(float(points), 2)


def score_text(marks: Marks) -> str:
    return points_text(marks.points, marks.max_points)


def follow_through_note(rows: Sequence[AnswerRow]) -> str:
    if not any(row.verdict is Verdict.FOLLOW_THROUGH for row in rows):
        return ""
    return _("“Follows on” means that the value differs from the key only because an earlier answer does.")


def answer_rows(
    variant: Variant,
    typed: Mapping[str, str],
    language: str,
    marks: Marks | None,
    key: Solution | None,
    staff_notes: Mapping[str, str] | None = None,
) -> list[AnswerRow]:
    """`staff_notes` are the reasons for steps marked by hand."""
    sheet = read_sheet(variant.layout, typed, language)
    rows = []
    for step in variant.layout.asked:
        answer, text, read_as = sheet[step.id], typed.get(step.id, "").strip(), ""
        step_mark = marks.steps.get(step.id) if marks else None
        remarks = _remarks(variant, step, step_mark) if step_mark else []
        if isinstance(answer, Message):
            remarks, answer = [translate(answer), *remarks], None
        elif answer is not None:
            text, read_as = printer_of(step).as_answered(text, answer)
            if step_mark:
                remarks = printer_of(step).explained(answer, step_mark, partial(_remarks, variant, step))
        elif step.over and step_mark and step_mark.verdict is not Verdict.BLANK:
            read_as = _("by your sum for the whole member")
        reason = staff_notes.get(step.id) if staff_notes else None
        if step_mark and reason is not None:
            remarks.append(
                _(
                    "Marked by staff, {points} of {out_of}: {reason}",
                    points=rounded_points(step_mark.points),
                    out_of=rounded_points(step_mark.out_of),
                    reason=reason,
                )
            )
        shown_key = printer_of(step).amount(key.answer(step)) if key else ""
        rows.append(AnswerRow(step, text, answer, read_as, step_mark, remarks, shown_key, reason is not None))
    return rows


def _remarks(variant: Variant, step: Step, step_mark: StepMark) -> list[str]:
    problem, layout = variant.problem, variant.layout
    mistakes = [problem.mistakes[id] for id in step_mark.mistakes if id in problem.mistakes]
    is_carried = step_mark.verdict is Verdict.FOLLOW_THROUGH or step_mark.remark
    if is_carried:
        remarks = [_("The same mistake as before: {mistake}.", mistake=each.title) for each in mistakes]
    else:
        remarks = [_("{place}: {cause}", place=each.title, cause=each.hint) for each in mistakes]
        if len(remarks) > 1:
            remarks.insert(0, _("Either of these would give your value."))
    if slipped := layout.quantities.get(step_mark.slip_in or ""):
        remarks.append(
            _("This follows from your value of {name}.", name=_name_of(slipped))
            if is_carried
            else _("The value to check is {name}.", name=_name_of(slipped))
        )
    if step_mark.awaits_its_number and not layout.in_numbers:
        names = list_separator().join(
            _name_of(layout.steps[id]) for id in routes_in(layout)[step.id].right[0].inputs
        )
        remarks.append(_("This counts only with the numbers behind it: {names}.", names=names))
    elif step_mark.remark is Remark.UNSUPPORTED:
        remarks.append(_("This counts only when the numbers behind it do."))
    if step_mark.remark is Remark.NOT_THERE:
        remarks.append(
            _("By your earlier answers there is no such value, so leaving it blank follows from them.")
        )
    if step_mark.remark is Remark.REPEATS:
        remarks.append(_("This only repeats a number from the data or from your earlier answers."))
    if step_mark.remark is Remark.WITHHELD:
        remarks.append(
            _(
                "This follows from your earlier answers, but too many of those are wrong or blank for full points."
            )
        )
    return remarks


def _name_of(quantity: Quantity) -> str:
    symbol, label = as_plain(symbol_of(quantity)), as_plain(label_of(quantity))
    return (
        _("{place} ({detail})", place=symbol, detail=label)
        if symbol and label
        else symbol or label or quantity.id
    )
