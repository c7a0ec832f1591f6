"""Walks a sheet in the order of the step graph, and gives each answer the first verdict that applies."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import chain

from grader.conventions import Convention
from grader.marking.bands import fits
from grader.marking.diagnosis import Habit, explanations
from grader.marking.keys import keys_for
from grader.marking.marks import Marks, Remark, StepMark, Verdict
from grader.marking.retracing import Basis, Path, Recomputed
from grader.marking.routes import Route, Ways, ways_in
from grader.messages import Message
from grader.problem import Layout
from grader.reading.answers import Sheet
from grader.solving import Solution, Variant

# With more faults than this before it, a self-consistent answer is as likely copied as worked.
MAX_FAULTS_UPSTREAM = 2


def mark(variant: Variant, sheet: Sheet, *, lenient: bool = False) -> Marks:
    """`lenient` lifts the limit on faults upstream, for a sheet that staff have looked at."""
    layout, keys = variant.layout, keys_for(variant, sheet)[0]
    forwards = _Marker(layout, keys, sheet, lenient).marks()
    reversible = [step.id for step in layout.asked if step.backwards]
    faults = sum(forwards.steps[id].verdict.is_fault for id in reversible)
    if not 0 < faults <= MAX_FAULTS_UPSTREAM or layout.backwards is None:
        return forwards
    # The blame belongs where the slip was made, and that depends on the order of working.
    backwards = _Marker(layout.backwards, keys, sheet, lenient).marks()
    is_likelier = _oddness(layout.backwards, backwards, reversible) < _oddness(layout, forwards, reversible)
    return backwards if is_likelier and backwards.points >= forwards.points else forwards


def _oddness(layout: Layout, marks: Marks, ids: Sequence[str]) -> tuple[int, int]:
    """How often the path comes back to the key from a value that is off it, then how few slips have a name."""
    steps, ways = marks.steps, ways_in(layout)
    strayed = {id for id, step in steps.items() if step.verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH)}
    return (
        sum(
            steps[id].verdict is Verdict.CORRECT and not strayed.isdisjoint(ways[id].right[0].inputs)
            for id in ids
        ),
        -sum(steps[id].verdict is Verdict.WRONG and bool(steps[id].mistakes) for id in ids),
    )


class _Marker:
    def __init__(self, layout: Layout, keys: Sequence[Solution], sheet: Sheet, lenient: bool) -> None:
        self.layout, self.keys, self.sheet, self.lenient = layout, keys, sheet, lenient
        self.variant = keys[0].variant
        self.path = Path(self.keys)
        self.done: dict[str, StepMark] = {}
        self.faults_behind: dict[str, frozenset[str]] = {}  # at or upstream of each step
        self.wrong_zeros: set[str] = set()
        self.habits: dict[Habit, None] = {}
        self.fitting: dict[str, Collection[Convention]] = {}  # by step: those that its answer agrees with

    def marks(self) -> Marks:
        layout = self.layout
        all_ways = ways_in(layout)
        for step in layout.order:
            if step.points:
                step_mark, route = self._judge(all_ways[step.id])
                self.done[step.id] = step_mark if step.points == 1 else replace(step_mark, out_of=step.points)
                own_fault = [step.id] if step_mark.verdict.is_fault else []
                self.faults_behind[step.id] = self._faults_upstream(route).union(own_fault)
                if (
                    step_mark.verdict is Verdict.WRONG
                    and not step.kind.is_conclusion
                    and not self.sheet[step.id]
                ):
                    self.wrong_zeros.add(step.id)
        tally = Counter(chain.from_iterable(self.fitting.values()))
        return Marks(
            {step.id: self.done[step.id] for step in layout.asked},
            math.fsum(step_mark.points for step_mark in self.done.values()),
            layout.max_points,
            max((key.convention for key in self.keys), key=lambda convention: tally[convention]),
        )

    def _judge(self, ways: Ways) -> tuple[StepMark, Route]:
        """The mark, and the route that the student is taken to have come by."""
        step, main = ways.step, ways.right[0]
        answer = self.sheet.get(step.id)
        if answer is None or isinstance(answer, Message):
            self.path.correct(step, main, Basis.MEANT)
            return StepMark(Verdict.BLANK if answer is None else Verdict.UNREADABLE, 0), main

        self.path.take(step, answer)
        if step.kind.is_conclusion and not all(self.done[id].points for id in main.inputs):
            # The same mark whatever was chosen, so that a guess reveals nothing.
            return StepMark(Verdict.WRONG, 0, Remark.UNSUPPORTED), main
        if agreeing := [key.convention for key in self.keys if fits(step, answer, key)]:
            self.fitting[step.id] = agreeing
            return StepMark(Verdict.CORRECT, step.points), main

        followed = [
            source
            for route in ways.right
            for source in self.path.recompute(step, route, (Basis.OWN, Basis.MEANT))
            if source.fits(answer) and not self._switches_convention(source)
        ]
        if followed:
            return self._followed(ways, followed)
        if step.kind.is_conclusion or not answer:
            return StepMark(Verdict.WRONG, 0), main
        return self._diagnosed(ways, answer)

    def _diagnosed(self, ways: Ways, answer: float) -> tuple[StepMark, Route]:
        found = list(explanations(self.variant, ways, answer, self.path, self.habits))
        charged = {mistake for mistake, _ in self.habits}
        repeats = [each for each in found if each.habit[0] in charged]
        found = repeats or found
        if found:
            self.path.correct(ways.step, found[0].right_route, found[0].source.basis)
        self.habits |= dict.fromkeys(each.habit for each in found)
        mistakes = tuple(dict.fromkeys(each.habit[0] for each in found))
        if repeats:
            return self._followed(ways, [each.source for each in repeats], mistakes)
        self.fitting[ways.step.id] = self._conventions_of(each.source for each in found)
        return StepMark(Verdict.WRONG, 0, mistakes=mistakes), ways.right[0]

    def _followed(
        self, ways: Ways, sources: Sequence[Recomputed], repeated: tuple[str, ...] = ()
    ) -> tuple[StepMark, Route]:
        self.fitting[ways.step.id] = self._conventions_of(sources)
        routes = [each.route for each in sources if not self.wrong_zeros & self._faults_upstream(each.route)]
        if not routes:
            return StepMark(Verdict.WRONG, 0, mistakes=repeated), ways.right[0]
        route = min(routes, key=lambda each: len(self._faults_upstream(each)))
        faults = self._faults_upstream(route)
        if len(faults) > MAX_FAULTS_UPSTREAM and not self.lenient:
            return StepMark(Verdict.WRONG, 0, Remark.WITHHELD, repeated), route
        # With nothing amiss before it, the answer has only drifted by rounding, and loses nothing.
        has_drifted = not faults and not repeated and not self._follows_a_repeat(route)
        worth = 1 if has_drifted else self.variant.rules.follow_through
        return StepMark(Verdict.FOLLOW_THROUGH, ways.step.points * worth, mistakes=repeated), route

    def _follows_a_repeat(self, route: Route) -> bool:
        return any(self.done[id].points < self.done[id].out_of for id in route.inputs)

    def _faults_upstream(self, route: Route) -> frozenset[str]:
        return frozenset().union(*(self.faults_behind[id] for id in route.inputs))

    def _conventions_of(self, sources: Iterable[Recomputed]) -> set[Convention]:
        return {
            key.convention
            for source in sources
            for key in self.keys
            if not (key.convention ^ source.convention) & source.route.shortcuts
        }

    def _switches_convention(self, source: Recomputed) -> bool:
        """Nobody changes formula in the middle of a faultless running sum, and allowing it would widen the band."""
        route = source.route
        if not route.adds or self._faults_upstream(route):
            return False
        own = self._conventions_of([source])
        return any(own.isdisjoint(self.fitting[id]) for id in route.terms)
