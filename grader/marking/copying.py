"""Notices a sheet that answers another variant than its own."""

from array import array
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from grader.formulas.evaluation import as_number
from grader.marking.marker import keys_for, mark, marked_samples
from grader.marking.marks import Marks, Remark, Verdict
from grader.marking.samples import gathered
from grader.marking.withholding import as_a_copy
from grader.quantities import Step
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution, Variant, solve

# Of the numbers answered. Sizes, choices and yes/no have too few values to tell anything.
SHARE_FITTING = 0.8
MIN_TELLING = 3  # answers that fit the other variant and not the student's own
MIN_UNEXPLAINED = 2  # of those, the ones that no slip of the student's own accounts for
_MOST_CANDIDATES = 5
_NEAREST_SIZES = 30  # on each side of the student's


@dataclass(frozen=True)
class Resemblance:
    variant: str  # the other variant's label
    steps: tuple[str, ...]  # the answers that fit it and do not fit the student's own


Finder = Callable[[Variant, ParsedAnswers, Marks], Resemblance | None]


def mark_in_class(
    variant: Variant, sheet: ParsedAnswers, find: Finder, *, is_granted: bool = False
) -> tuple[Marks, Resemblance | None]:
    """A sheet that fits another variant gets no follow-through, until staff grant it."""
    if variant.layout.in_numbers:
        return _mark_samples_in_class(variant, sheet, find, is_granted)
    marks = mark(variant, sheet)
    resemblance = find(variant, sheet, marks) if len(_unexplained(marks)) >= MIN_UNEXPLAINED else None
    if is_granted:
        return mark(variant, sheet, lenient=True), resemblance
    return as_a_copy(variant.layout, marks) if resemblance else marks, resemblance


def _mark_samples_in_class(
    variant: Variant, sheet: ParsedAnswers, find: Finder, is_granted: bool
) -> tuple[Marks, Resemblance | None]:
    """An answer in letters is the same for many variants, so it tells nothing."""
    samples, steps = marked_samples(variant, sheet), variant.layout.steps
    first = samples[0]
    numbers = {id: answer for id, answer in first.sheet.items() if id in steps and not steps[id].is_letter}
    is_odd = len(_unexplained(first.marks)) >= MIN_UNEXPLAINED
    resemblance = find(first.variant, numbers, first.marks) if is_odd else None
    if is_granted:
        return mark(variant, sheet, lenient=True), resemblance
    for sample in samples if resemblance else ():
        sample.marks = as_a_copy(sample.layout, sample.marks)
    return gathered(variant, sheet, samples), resemblance


def _unexplained(marks: Marks) -> set[str]:
    """A given that seems misread is no explanation: it may be all that another variant differs in."""
    return {
        id
        for id, step in marks.steps.items()
        if step.slip_in
        or step.remark is Remark.WITHHELD
        or (step.verdict is Verdict.WRONG and not step.mistakes)
    }


class VariantMatcher:
    """Looks answers up by value, so that a sheet is compared with a handful of variants, not with all."""

    def __init__(self, variants: Callable[[], Iterable[Variant]]) -> None:
        self._variants = variants

    @cached_property
    def _class(self) -> list[Variant]:
        return [variant.in_numbers for variant in self._variants()]

    @cached_property
    def _index(self) -> dict[str, tuple[Sequence[float], Sequence[int]]]:
        """By step: every key's value in order, and whose it is. A large class's whole keys would fill the memory."""
        values: dict[str, array[float]] = defaultdict(lambda: array("d"))
        owners: dict[str, array[int]] = defaultdict(lambda: array("l"))
        for position, variant in enumerate(self._class):
            keys = _keys_of(variant)
            for step in variant.layout.asked:
                for value in {as_number(key.values[step.id]) for key in keys}:
                    values[step.id].append(value)
                    owners[step.id].append(position)
        index: dict[str, tuple[Sequence[float], Sequence[int]]] = {}
        for id, found in values.items():
            order = sorted(range(len(found)), key=found.__getitem__)
            index[id] = array("d", [found[at] for at in order]), array("l", [owners[id][at] for at in order])
        return index

    def resemblance(self, variant: Variant, sheet: ParsedAnswers, marks: Marks) -> Resemblance | None:
        answers = [
            (step, answer)
            for step in variant.layout.asked
            if step.kind.is_continuous and isinstance(answer := sheet.get(step.id), float)
        ]
        strayed = {step.id for step, _ in answers if marks.steps[step.id].verdict is not Verdict.CORRECT}
        unexplained = strayed & _unexplained(marks)
        if len(strayed) < MIN_TELLING or len(unexplained) < MIN_UNEXPLAINED:
            return None

        best: Resemblance | None = None
        for keys in chain(self._candidates(variant, answers), self._accepting(variant, sheet)):
            fitting = _fitting(answers, keys)
            telling = tuple(id for id in fitting if id in strayed)
            if (
                len(fitting) >= SHARE_FITTING * len(answers)
                and len(telling) >= max(MIN_TELLING, len(best.steps) + 1 if best else 0)
                # Copying must be the simpler story: what the other variant leaves open counts against it.
                and len(unexplained.intersection(telling)) >= MIN_UNEXPLAINED + len(answers) - len(fitting)
            ):
                best = Resemblance(keys[0].variant.label, telling)
        return best

    def _candidates(self, variant: Variant, answers: Sequence[tuple[Step, float]]) -> list[list[Solution]]:
        """A match misses few answers, so it is near at least two of the rarest ones."""
        spans = []
        for step, answer in answers:
            if answer and step.id in self._index:
                values, owners = self._index[step.id]
                reach = 1.3 * step.kind.allowed_error(step, variant.rules, answer)
                spans.append(
                    (bisect_left(values, answer - reach), bisect_right(values, answer + reach), owners)
                )
        spans.sort(key=lambda span: span[1] - span[0])
        rarest = spans[: int((1 - SHARE_FITTING) * len(answers)) + 3]
        votes = Counter(chain.from_iterable(set(owners[low:high]) for low, high, owners in rarest))
        leaders = votes.most_common(_MOST_CANDIDATES)
        return [_keys_of(self._class[at]) for at, count in leaders if count >= max(2, leaders[0][1] - 1)]

    def _accepting(self, variant: Variant, sheet: ParsedAnswers) -> Iterator[list[Solution]]:
        """Where several sizes are right, the index has only one. These keys go on from the sheet's."""
        for step in variant.layout.asked:
            if step.accepts and step.id in self._index and isinstance(answer := sheet.get(step.id), float):
                values, owners = self._index[step.id]
                low, high = bisect_left(values, answer), bisect_right(values, answer)
                for at in chain(owners[:low][-_NEAREST_SIZES:], owners[high : high + _NEAREST_SIZES]):
                    keys, taken = keys_for(self._class[at], sheet)
                    if step.id in taken:
                        yield keys


def _keys_of(variant: Variant) -> list[Solution]:
    return [solve(variant, each) for each in variant.conventions]


def _fitting(answers: Sequence[tuple[Step, float]], keys: Sequence[Solution]) -> list[str]:
    steps = keys[0].variant.layout.steps
    return [
        step.id
        for step, answer in answers
        if step.id in steps
        and step.id in keys[0].values
        and any(steps[step.id].kind.fits(steps[step.id], answer, key) for key in keys)
    ]
