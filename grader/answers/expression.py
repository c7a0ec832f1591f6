import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import ClassVar, Self

from grader.answers import Kind, StepTable
from grader.answers.number import NumberKind
from grader.asking.diagram_steps import step_of, sum_of
from grader.asking.in_numbers import SAMPLE_SHARES, end_id
from grader.curves import Curve, curves_of
from grader.formulas.evaluation import Formula
from grader.formulas.tree import PI, Call, Name, Node, Operation, walk
from grader.keys_in_letters import key_in_letters
from grader.marking import Remark, StepMark, Verdict
from grader.marking.entering import enter_piece
from grader.marking.evaluating import Evaluator, Function, misfit
from grader.marking.observing import Observed
from grader.marking.samples import Sample, out_of
from grader.marking.stretches import judge_of
from grader.messages import Message, wording
from grader.problem import Diagram, Piece, ResolvedProblem, Z
from grader.quantities import Quantity, Step
from grader.reading.answers import ParsedAnswers
from grader.reading.expression_tokens import Vocabulary
from grader.reading.expressions import Expression, as_typed, read_expression
from grader.reading.spellings import spellings_of
from grader.solving import Solution

_RULE = Message("Only a step of kind “expression” has this key.")
_NO_VALUE = 1e90  # for an expression that has none, as where it divides by zero. It fits nothing
_MOST_LISTED = 24
_MOST_BY_ROUNDING = 0.25  # the misfit past which rounding is not looked for


@dataclass(frozen=True, eq=False)
class ExpressionKind(NumberKind):
    """An expression, compared by its values. With `over = ["0", "l"]` it is a function of z on that stretch. The
    givens that `symbols` lists stay letters."""

    is_computed: bool = True
    diagram: Diagram | None = None
    pieces: Sequence[int] = ()
    absorbs: Sequence[str] = ()
    names: Mapping[str, Quantity] = field(default_factory=dict)  # that an answer may use
    spellings: Mapping[str, str] = field(default_factory=dict)

    settings: ClassVar[Mapping[str, Message]] = {"over": _RULE, "symbols": _RULE}
    file_key, suffix, turn = "write", r"\d+_z", 1
    takes_letters = takes_words = True
    is_one_number = False

    @classmethod
    def from_table(cls, table: StepTable) -> Self:
        return cls(is_computed=not table.texts("over"))

    @classmethod
    def steps_for(cls, diagram: Diagram, layout: ResolvedProblem) -> Iterator[Step]:
        lengths = [each.tree for each in layout.member.lengths] if layout.member else []
        places = {name for id in diagram.extrema for name in (id, *layout.steps[id].formula.names)}
        absorbs = [
            id
            for id in diagram.replaces
            if id not in diagram.extrema and (id in diagram.ordinates or id not in places)
        ]
        for index, piece in enumerate(diagram.pieces):
            first = index if diagram.members else 0
            start, end = sum_of(lengths[first:index]), sum_of(lengths[first : index + 1])
            kind, number = cls(False, diagram, (index,), absorbs), str(index + 1)
            subscript, label = number, wording("On segment {0}, as a function of $z$", number)
            if diagram.members and layout.member:
                subscript, origin = "".join(diagram.members[index]), diagram.members[index][0]
                label = wording("On {0}, with $z$ from {1}", subscript, origin)
            formula = Formula(_along(piece, start, end))
            step = step_of(diagram, f"{diagram.id}{number}_z", kind, formula, subscript)
            yield replace(step, label=label, over=(Formula(start), Formula(end)))

    def knowing(self, step: Step, names: Sequence[Quantity]) -> Kind:
        """A function of z is of use only on its own stretch."""
        stretch = [each.tree for each in step.over]
        usable = [
            x for x in names if not (isinstance(x, Step) and x.over) or [y.tree for y in x.over] == stretch
        ]
        return replace(self, names={each.id: each for each in usable}, spellings=spellings_of(usable))

    def read(self, step: Step, text: str, language: str) -> Expression:
        listed = [*[Z] * bool(step.over), *self.names]
        shown = ", ".join([*listed[:_MOST_LISTED], *["…"] * (len(listed) > _MOST_LISTED)])
        return read_expression(text, Vocabulary(self.spellings, bool(step.over), shown), step.unit, language)

    def enter(self, step: Step, sheet: ParsedAnswers, samples: Sequence[Sample]) -> None:
        expression = self._expression(step, sheet)
        evaluator = Evaluator(step, expression, self.names) if expression else None
        if evaluator is None or not evaluator.is_supported(samples[0]):
            return
        if self.diagram:
            for sample in samples:
                self._enter_piece(step, evaluator, sample, self.diagram)
        else:
            self._enter_numbers(step, evaluator, samples)

    def _expression(self, step: Step, sheet: ParsedAnswers) -> Expression | None:
        """One sum of ⟨ ⟩ terms also serves the segments that are left blank."""
        answer = sheet[step.id]
        if answer is None and self.diagram and not self.diagram.members:
            others = (sheet.get(f"{self.diagram.id}{at + 1}_z") for at in range(len(self.diagram.pieces)))
            answer = next((x for x in others if isinstance(x, Expression) and self._serves(x)), None)
        return answer if isinstance(answer, Expression) else None

    def _serves(self, expression: Expression) -> bool:
        nodes = list(walk(expression.tree))
        has_brackets = any(isinstance(x, Call) and x.function in ("ramp", "jump") for x in nodes)
        return has_brackets and all(x.id in (Z, PI, *self.names) for x in nodes if isinstance(x, Name))

    def _enter_numbers(self, step: Step, evaluator: Evaluator, samples: Sequence[Sample]) -> None:
        spans = map(evaluator.span, samples)
        places = [
            start + (end - start) * share for (start, end), share in zip(spans, SAMPLE_SHARES, strict=False)
        ]
        expected = list(zip(*(sample.expected(step.id) for sample in samples), strict=False))
        readings = [[evaluator.function(sample, each) for sample in samples] for each in evaluator.readings()]

        # With letters, nobody can tell which sign to leave off.
        is_a_magnitude = isinstance(step.formula.tree, Call) and step.formula.tree.function == "abs"

        def values(functions: Sequence[Function]) -> list[float]:
            found = [function(z) for function, z in zip(functions, places, strict=True)]
            return list(map(abs, found)) if is_a_magnitude else found

        best = min(readings, key=lambda each: round(misfit(values(each), expected), 3))
        found, tolerance = values(best), self.tolerance(step, samples[0].variant.rules)
        for right in expected:
            # Near a zero of the function, the band is still that of its largest value.
            if all(abs(a - b) <= tolerance * max(map(abs, right)) for a, b in zip(found, right, strict=True)):
                found = [
                    a if abs(a - b) <= tolerance * abs(b) / 2 else b
                    for a, b in zip(found, right, strict=True)
                ]
                break
        for sample, function, value in zip(samples, best, found, strict=True):
            sample.enter(step.id, _NO_VALUE if math.isnan(value) else value)
            if step.over:
                evaluator.keep(sample, function)

    def _enter_piece(self, step: Step, evaluator: Evaluator, sample: Sample, diagram: Diagram) -> None:
        (index,), key = self.pieces, sample.keys[0]
        right = curves_of(diagram, sample.layout, key.values, key.convention)
        curve = right[index]
        places = [curve.z(share) for share in (0, 1, *sorted(SAMPLE_SHARES))]
        ends = [dict.fromkeys(_expected_end(sample, step, index, side)) for side in (0, 1)]
        lines = [replace(curve, first=first, last=last) for first, last in product(*ends)]
        function = _as_meant(evaluator, sample, lines, places)
        first, last, *inner = (_NO_VALUE if math.isnan(value) else value for value in map(function, places))
        seen = Observed((first, last), list(zip(places[2:], inner, strict=True)), function=function)
        sample.notes.setdefault((self.file_key, diagram.id), {})[index] = enter_piece(
            sample, step, index, seen, right
        )
        evaluator.keep(sample, function)

    def gathered(self, step: Step, sheet: ParsedAnswers, sample: Sample) -> StepMark:
        entered = sample.notes.get((self.file_key, self.diagram.id), {}) if self.diagram else {}
        if self.diagram and self.pieces[0] in entered:
            return out_of(judge_of(sample, self.file_key, self.diagram).marks[self.pieces[0]], step.points)
        if isinstance(sheet[step.id], Message):
            return StepMark(Verdict.UNREADABLE, 0, out_of=step.points)
        if self._expression(step, sheet) and sample.sheet.get(step.id) is None:
            return StepMark(Verdict.BLANK, 0, Remark.UNSUPPORTED, out_of=step.points)
        return sample.marks.steps.get(step.id, StepMark(Verdict.BLANK, 0, out_of=step.points))

    def is_zero_by_accident(self, step: Step, key: Solution) -> bool:
        return False

    def answer_in(self, step: Step, key: Solution) -> Expression:
        earlier = [id for id, each in self.names.items() if isinstance(each, Step)]
        return key_in_letters(step, key, earlier)

    def typed(self, step: Step, value: Expression) -> str:
        return as_typed(value.tree) + (f" {value.unit.name}" if value.unit and value.unit.name else "")

    key_entry = typed


def _as_meant(
    evaluator: Evaluator, sample: Sample, lines: Sequence[Curve], places: Sequence[float]
) -> Function:
    """A reading whose ends are right is the one that was meant, whatever it does between them. `places` begin with
    those ends."""
    expected = [[line.at(z) for z in places] for line in lines]
    functions = {each: evaluator.function(sample, each) for each in evaluator.readings()}

    values = {reading: list(map(function, places)) for reading, function in functions.items()}
    misfits = {reading: round(misfit(each, expected), 3) for reading, each in values.items()}
    nearest = min(misfits, key=misfits.__getitem__)
    for line in lines if 0 < misfits[nearest] < _MOST_BY_ROUNDING else ():
        if evaluator.is_rounded(sample, nearest, line.at):
            return line.at
    ends, tolerance = [each[:2] for each in expected], sample.variant.rules.tolerance
    fitting = [reading for reading, each in values.items() if misfit(each[:2], ends) <= tolerance]
    sample.has_doubtful_origin |= not fitting
    readings = fitting or [each for each in functions if each.origin == sample.origin] or [nearest]
    return functions[min(readings, key=misfits.__getitem__)]


def _along(piece: Piece, start: Node, end: Node) -> Node:
    first, last = (each.tree for each in piece.ends)
    if piece.curve or first == last:
        return piece.curve.tree if piece.curve else first
    share = Operation("/", Operation("-", Name(Z), start), Operation("-", end, start))
    return Operation("+", first, Operation("*", Operation("-", last, first), share))


def _expected_end(sample: Sample, step: Step, index: int, side: int) -> Iterator[float]:
    """As a repeat of its ordinate and, if that is still to be given, by the ordinate's own routes."""
    id = end_id(step.id, index, side)
    yield from sample.expected(id)
    tree = sample.layout.steps[id].formula.tree
    if isinstance(tree, Name) and tree.id in sample.sheet:
        yield from sample.expected(tree.id)
