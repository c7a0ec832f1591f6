"""Everything that is tried on a problem before anyone is given it. The editor and `check` share it."""

import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import product

from reportlab.platypus.doctemplate import LayoutError

from grader.marking import key_for, mark
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.reading.answers import read_sheet
from grader.solving import Variant, solve
from grader.topics import SETTINGS, TopicSettings
from sheets.feedback import answer_rows
from sheets.figures.drawing import strictly
from sheets.maths.mathml import as_mathml
from sheets.pdf.blocks import Addressee
from sheets.pdf.feedback_sheet import feedback_pdf
from sheets.pdf.handouts import Handout, handouts_pdf
from sheets.pdf.key_booklet import key_booklet_pdf
from sheets.solution import worked_solution
from sheets.statement import statement_of, wording_warnings
from variants.sampling import draw_variants, sample_variant, unranged_givens
from variants.simulated_students import SimulatedStudent
from variants.vetting import solved
from variants.vetting.agreement import disagreements
from variants.vetting.self_test import Trial, empty_sheets, mistaken_sheets, right_sheets

CLASS_SIZE = 30
# Of the processor's time. A built-in problem needs a small part of it.
MAX_SECONDS = 20
MAX_FAULTS = 5
MAX_SHAPES = 12  # a structure's further shapes are drawn and marked too, up to this many in all


@dataclass
class Findings:
    faults: list[Message] = field(default_factory=list)  # the problem cannot be used
    warnings: list[Message] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)
    samples: list[Variant] = field(default_factory=list)  # one for each scheme

    def require_sound(self) -> None:
        if self.faults:
            raise Refusal(*self.faults)


def check_problem(
    problem: Problem, given: Sequence[Variant] = (), schemes: Collection[int] | None = None
) -> Findings:
    """`given` variants stand in for those that the ranges would give.

    With `schemes`, only those are tried, and no typical mistakes.
    """
    findings, deadline = Findings(), time.thread_time() + MAX_SECONDS

    def check_time() -> None:
        if time.thread_time() > deadline:
            raise Refusal("Checking this problem takes too long. Make it smaller, or split it.")

    findings.warnings += wording_warnings(problem)
    try:
        if schemes is not None and problem.schemes:
            problem = replace(problem, schemes=tuple(schemes))
            had_table, given = bool(given), [variant for variant in given if variant.scheme in schemes]
            if not schemes or (had_table and not given and unranged_givens(problem)):
                return findings
        _gather_samples(problem, given, findings, check_time)
        for variant in findings.samples:
            check_time()
            with _noting(findings, variant.scheme):
                _try_variant(variant)
        if findings.samples and not findings.faults:
            others = given or _a_class(problem, findings)
            _try_marking_and_printing(findings, others, check_time, with_mistakes=schemes is None)
    except Refusal as refusal:
        findings.faults += refusal.messages
    return findings


@contextmanager
def _noting(findings: Findings, scheme: int | None) -> Iterator[None]:
    """A fault that many schemes share is told once."""
    try:
        yield
    except Refusal as refusal:
        told = {str(fault.values.get("cause")) for fault in findings.faults}
        for cause in refusal.messages:
            if str(cause) not in told and len(findings.faults) < MAX_FAULTS:
                findings.faults.append(
                    cause.at(Message("scheme {scheme}", scheme=scheme)) if scheme else cause
                )


def _gather_samples(
    problem: Problem, given: Sequence[Variant], findings: Findings, check_time: Callable[[], None]
) -> None:
    if given:
        findings.samples = list({variant.scheme: variant for variant in reversed(given)}.values())[::-1]
        return
    if unranged_givens(problem) and all(x.written == x.steps.keys() for x in problem.layouts):
        # It has no formula of its own that could be wrong, and a table's rows are vetted when they come.
        findings.warnings.append(
            Message(
                "These givens have no range: {givens}. So the problem needs a table of variants, "
                "and has not been tried with numbers.",
                givens=", ".join(unranged_givens(problem)),
            )
        )
        return
    if unranged_givens(problem):
        findings.faults.append(
            Message(
                "These givens have no numbers to test the problem with: {givens}. Give each a range. "
                "If you will only use a table, one value from it will do, as in choices = [20].",
                givens=", ".join(unranged_givens(problem)),
            )
        )
        return
    for scheme in problem.schemes or (None,):
        check_time()
        with _noting(findings, scheme):
            findings.samples.append(sample_variant(problem, scheme))
        if findings.faults:
            return


def _a_class(problem: Problem, findings: Findings) -> list[Variant]:
    try:
        return draw_variants(problem, CLASS_SIZE, "examination")
    except Refusal as refusal:
        findings.warnings += refusal.messages
        return []


def _require_agreement(variant: Variant) -> None:
    read = {
        name: each.options for name, each in SETTINGS.items() if each.variable in variant.layout.variables
    }
    for options in product(*read.values()):
        signed = replace(
            variant, signs=TopicSettings(**{**variant.signs, **dict(zip(read, options, strict=True))})
        )
        solved(signed)
        if faults := list(disagreements(solve(signed))):
            raise Refusal(*faults)


def _try_variant(variant: Variant) -> None:
    _require_agreement(variant)
    with strictly():
        statement_of(variant)
        for _, steps in worked_solution(solve(variant, variant.conventions[0])).sections:
            for part in (part for step in steps for part in step.equation):
                as_mathml(part)
    if faults := [trial.remark for trial in right_sheets(variant) if trial.remark and trial.is_fault]:
        raise Refusal(*faults)


def _try_marking_and_printing(
    findings: Findings, others: Sequence[Variant], check_time: Callable[[], None], with_mistakes: bool
) -> None:
    first = findings.samples[0]
    spread = findings.samples[:: -(-len(findings.samples) // 4)]
    shapes = {variant.layout for variant in findings.samples}
    for variant in others[:CLASS_SIZE]:
        check_time()
        is_new = variant.layout.written and variant.layout not in shapes and len(shapes) < MAX_SHAPES
        with _noting(findings, variant.scheme):
            (_try_variant if is_new else _require_agreement)(variant)
        shapes.add(variant.layout)
    # A mistake may change nothing in one variant, and show in the next.
    tried = [*spread, *others[:6]]
    mistaken = mistaken_sheets(tried, check_time) if with_mistakes else ()
    for trials in (right_sheets(first), mistaken, empty_sheets(first)):
        findings.trials += trials
    findings.warnings += [trial.remark.at(trial.name) for trial in findings.trials if trial.remark]
    check_time()
    addressee = Addressee("", "", "", "")
    typed = SimulatedStudent().sheet(first)
    sheet = read_sheet(first.layout, typed, "en")
    marks = mark(first, sheet)
    key = key_for(first, sheet, marks.convention)
    try:
        handouts_pdf("", [Handout(addressee, variant, "https://example.org") for variant in spread])
        feedback_pdf(addressee, first, answer_rows(first, typed, "en", marks, key), marks, key)
        key_booklet_pdf("", spread)
    except LayoutError:
        raise Refusal("Something is too large for a printed page. Shorten the longest text.") from None
