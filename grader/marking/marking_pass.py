"""Walks a sheet in the order of the step graph, and gives each answer the first verdict that applies."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, combinations

from grader.conventions import Convention
from grader.formulas.evaluation import as_number
from grader.marking.diagnosis import explanations
from grader.marking.magnitudes import is_truly_negative
from grader.marking.marks import Marks, Remark, StepMark, Verdict
from grader.marking.recomputing import Recomputed, StudentPath, ValueSource
from grader.marking.repeated_mistakes import MistakeHistory
from grader.marking.routes import Route, StepRoutes, routes_in
from grader.marking.trivial_answers import may_be_a_slip, only_repeats_a_number, trivial_answers
from grader.messages import Message
from grader.mistakes import MISREAD_GIVEN, SLIPPED_VALUE
from grader.problem import ResolvedProblem
from grader.quantities import Step
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution
from grader.units import EPSILON

Judged = tuple[StepMark, Route]  # the mark, and the route that the student is taken to have come by


class MarkingPass:
    def __init__(
        self,
        layout: ResolvedProblem,
        keys: Sequence[Solution],
        sheet: ParsedAnswers,
        pins: Mapping[str, float],
        takes_true_signs: bool,
    ) -> None:
        """`pins` are values that the student may have had for givens and unasked steps, in place of the right ones."""
        self.layout, self.keys, self.sheet, self.pins = layout, keys, sheet, pins
        self.takes_true_signs, self.has_signed_magnitudes = takes_true_signs, False
        self.variant = keys[0].variant
        self.path, self.history = StudentPath(keys), MistakeHistory(layout, keys, sheet)
        self.done: dict[str, StepMark] = {}
        self.routes: dict[str, Route] = {}
        self.wrong: list[tuple[StepRoutes, float]] = []  # the answers that a further pin might explain
        self.faults_behind: dict[str, frozenset[str]] = {}  # at or upstream of each step
        self.wrong_zeros: set[str] = set()
        self.charged_pins: set[str] = set()
        self.fitting: dict[str, Collection[Convention]] = {}  # by step: those that its answer agrees with
        self.marks = self._marks()
        self.lost = sum(step.verdict is Verdict.WRONG for step in self.done.values())

    def _marks(self) -> Marks:
        layout = self.layout
        all_routes = routes_in(layout)
        for step in layout.order:
            if step.points:
                step_mark, self.routes[step.id] = self._judge(all_routes[step.id])
                self.done[step.id] = step_mark if step.points == 1 else replace(step_mark, out_of=step.points)
                own_fault = [step.id] if step_mark.verdict.is_fault else []
                self.faults_behind[step.id] = self._faults_upstream(self.routes[step.id]).union(own_fault)
                if step_mark.verdict is Verdict.WRONG and not (
                    step.kind.is_conclusion
                    or self.sheet[step.id]
                    or step_mark.mistakes
                    or self._is_a_finding(step)
                    or self._leaves_out_a_load(step)
                ):
                    self.wrong_zeros.add(step.id)
        tally = Counter(chain.from_iterable(self.fitting.values()))
        return Marks(
            {step.id: self.done[step.id] for step in layout.asked},
            math.fsum(step_mark.points for step_mark in self.done.values()),
            layout.max_points,
            max((key.convention for key in self.keys), key=lambda convention: tally[convention]),
        )

    def _judge(self, step_routes: StepRoutes) -> Judged:
        step, main = step_routes.step, step_routes.right[0]
        answer = self.sheet.get(step.id)
        if answer is None or isinstance(answer, Message):
            self.path.correct(step, main, ValueSource.MEANT)
            if answer is None and (ruling_out := self._ruling_out(step_routes)):
                worth = step.points * self.variant.rules.follow_through
                self.fitting[step.id] = [key.convention for key in self.keys]
                return StepMark(Verdict.FOLLOW_THROUGH, worth, Remark.NOT_THERE), ruling_out
            return StepMark(Verdict.BLANK if answer is None else Verdict.UNREADABLE, 0), main

        if (
            answer < 0
            and self.takes_true_signs
            and is_truly_negative(self.layout, step.id, self.path.own()[0][1])
        ):
            answer, self.has_signed_magnitudes = -answer, True
        self.path.take(step, answer)
        supports = [self.done[id] for id in main.inputs] if step.kind.is_conclusion else []
        # Each is the same mark whatever was chosen, so that a guess reveals nothing.
        if any(each.verdict in (Verdict.BLANK, Verdict.UNREADABLE) for each in supports):
            return StepMark(Verdict.BLANK, 0, Remark.UNSUPPORTED), main
        if supports and (
            self._rests_on_a_zero(main) or any(each.remark is Remark.REPEATS for each in supports)
        ):
            return StepMark(Verdict.WRONG, 0, Remark.UNSUPPORTED), main
        agreeing = [key.convention for key in self.keys if step.kind.fits(step, answer, key)]
        if agreeing and not any(each.verdict.is_fault for each in supports):
            self.fitting[step.id] = agreeing
            return StepMark(Verdict.CORRECT, step.points), main

        if followed := self._reaching(step_routes, step_routes.right, answer):
            return self._followed(step_routes, answer, followed)
        for pins in self._choices_of_pins():
            routes = [route.pinned(pins) for route in step_routes.right if pins.keys() <= set(route.names)]
            if followed := self._reaching(step_routes, routes, answer):
                return self._pinned(step_routes, answer, followed, pins)
        judged = (StepMark(Verdict.WRONG, 0, mistakes=step.kind.mistakes_in(answer)), main)
        if answer and not step.kind.is_conclusion:
            judged = self._diagnosed(step_routes, answer)
        elif not answer and step.kind.is_continuous:
            judged = (StepMark(Verdict.WRONG, 0, mistakes=self._mistakes_giving_zero(step_routes)), main)
        if judged[0].verdict is Verdict.WRONG:
            right = as_number(self.keys[0].values[step.id])
            self.wrong.append((step_routes, step.kind.nearest_equivalent(answer, right)))
        return judged

    def _mistakes_giving_zero(self, step_routes: StepRoutes) -> tuple[str, ...]:
        """Such as a resultant put at the hinge."""
        if self._is_mostly_zeros():
            return ()
        convention, own = self.path.own()[0]
        noise = EPSILON * abs(as_number(self.keys[0].values[step_routes.step.id]))  # as in cos 90°
        values = ((id, route.value(own, convention)) for id, route, _ in step_routes.mistaken)
        return tuple({id: None for id, value in values if value is not None and abs(value) <= noise})

    def _is_mostly_zeros(self) -> bool:
        """On such a sheet, a zero is no sign of working."""
        numbers = [answer for answer in self.sheet.values() if isinstance(answer, float)]
        return 2 * sum(map(bool, numbers)) <= len(numbers)

    def _leaves_out_a_load(self, step: Step) -> bool:
        """At a free end. The right answer is that one load, so a zero in its place saves no work."""
        route = routes_in(self.layout)[step.id].right[0]
        is_ordinate = step.id in self.layout.fellow_ordinates
        is_one_load = not route.inputs and not route.adds and step.id in self.layout.with_allowances
        return is_ordinate and is_one_load and not self._is_mostly_zeros()

    def _ruling_out(self, step_routes: StepRoutes) -> Route | None:
        """The step's condition, if the student's own answers fail it: their diagram has no extremum there."""
        condition = step_routes.condition
        if condition is None or self._rests_on_a_zero(condition):
            return None
        if not all(isinstance(self.sheet.get(id), float) for id in condition.inputs):
            return None
        convention, own = self.path.own()[0]
        return condition if condition.value(own, convention) == 0 else None

    def _reaching(self, step_routes: StepRoutes, routes: Iterable[Route], answer: float) -> list[Recomputed]:
        return [
            source
            for route in routes
            for source in self.path.recompute(step_routes.step, route, (ValueSource.OWN, ValueSource.MEANT))
            if source.fits(answer, self._may_have_rounded(source)) and not self._switches_convention(source)
        ]

    def _may_have_rounded(self, source: Recomputed) -> bool:
        """A structure offers every equation as a route, and on a right sheet the touchiest would widen the band."""
        route = source.route
        return source.step.id not in self.layout.with_allowances or bool(
            route.pins or self._faults_upstream(route)
        )

    def _choices_of_pins(self) -> Iterator[dict[str, float]]:
        """Those that have cost a step already come first."""
        choices = (each for count in range(len(self.pins)) for each in combinations(self.pins, count + 1))
        for names in sorted(choices, key=lambda each: len(set(each) - self.charged_pins)):
            yield {name: self.pins[name] for name in names}

    def _pinned(
        self, step_routes: StepRoutes, answer: float, sources: Sequence[Recomputed], pins: Mapping[str, float]
    ) -> Judged:
        """A wrong value costs the first step that it spoils."""
        name = next((each for each in pins if each not in self.charged_pins), None)
        if name is None:
            step_mark, route = self._followed(step_routes, answer, sources)
            return replace(step_mark, slip_in=next(iter(pins))), route
        self.charged_pins.update(pins)
        found = (
            ()
            if step_routes.step.kind.is_conclusion
            else explanations(self.variant, step_routes, answer, self.path, ())
        )
        named = tuple(dict.fromkeys(each.named_mistake[0] for each in found))
        kind = MISREAD_GIVEN if name in self.layout.givens else SLIPPED_VALUE
        self.fitting[step_routes.step.id] = self._conventions_of(sources)
        return StepMark(Verdict.WRONG, 0, mistakes=named or (kind,), slip_in=name), sources[0].route

    def _diagnosed(self, step_routes: StepRoutes, answer: float) -> Judged:
        found = list(explanations(self.variant, step_routes, answer, self.path, self.history.seen))
        repeats = self.history.repeats_among(step_routes.step, answer, found)
        found = repeats or found
        if found:
            self.path.correct(step_routes.step, found[0].right_route, found[0].source.value_source)
        mistakes = tuple(dict.fromkeys(each.named_mistake[0] for each in found))
        if repeats:
            return self._followed(step_routes, answer, [each.source for each in repeats], mistakes)
        self.fitting[step_routes.step.id] = self._conventions_of(each.source for each in found)
        route = found[0].source.route if found else step_routes.right[0]
        return StepMark(Verdict.WRONG, 0, mistakes=mistakes), route

    def _followed(
        self,
        step_routes: StepRoutes,
        answer: float,
        sources: Sequence[Recomputed],
        repeated: tuple[str, ...] = (),
    ) -> Judged:
        step, own = step_routes.step, self.path.own()[0][1]
        self.fitting[step.id] = self._conventions_of(sources)
        routes = [each.route for each in sources if not self._is_spared_by_a_zero(step, each.route, answer)]
        if not routes:
            return StepMark(Verdict.WRONG, 0, mistakes=repeated), step_routes.right[0]
        suspects = filter(self._rests_on_an_invention, routes)
        repeating = [
            route for route in suspects if only_repeats_a_number(step, route, answer, own, self.keys)
        ]
        # One of several ways to add up a sum often repeats a term by chance.
        if repeating and (len(repeating) == len(routes) or not all(route.adds for route in repeating)):
            return StepMark(Verdict.WRONG, 0, Remark.REPEATS), repeating[0]
        route = min(routes, key=lambda each: len(self._faults_upstream(each)))
        # With nothing amiss before it, the answer has only drifted by rounding, and loses nothing.
        has_drifted = not (
            self._faults_upstream(route) or repeated or route.pins or self._follows_a_repeat(route)
        )
        worth = 1 if has_drifted else self.variant.rules.follow_through
        return StepMark(Verdict.FOLLOW_THROUGH, step.points * worth, mistakes=repeated), route

    def _rests_on_an_invention(self, route: Route) -> bool:
        """Honest working comes to round digits by chance too, but not from a wrong number that was at hand."""
        steps = [self.layout.steps[id] for id in route.inputs]
        wrong = [
            step for step in steps if step.kind.is_continuous and self.done[step.id].verdict is Verdict.WRONG
        ]
        if route.pins or not wrong:
            return bool(route.pins)
        written = [
            step.from_si(answer) for step in steps if isinstance(answer := self.sheet.get(step.id), float)
        ]
        trivial = trivial_answers(self.variant, self.sheet)
        return len(set(written)) < len(written) or any(
            self.done[step.id].remark
            or (step.id in trivial and not may_be_a_slip(step, self.sheet, self.keys[0]))
            for step in wrong
        )

    def _is_a_finding(self, step: Step) -> bool:
        """A zero that is one of a structure's cases, as for a gap that stays open, and has working behind it."""
        inputs = self.routes[step.id].inputs
        is_a_case = step.may_be_zero and step.id in self.layout.with_allowances and bool(inputs)
        return is_a_case and all(isinstance(each := self.sheet.get(id), float) and each for id in inputs)

    def _rests_on_a_zero(self, route: Route) -> bool:
        """Directly. On a sheet that is mostly zeros, by any way."""
        behind = (
            self._faults_upstream(route) if self.wrong_zeros and self._is_mostly_zeros() else route.inputs
        )
        return not self.wrong_zeros.isdisjoint(behind)

    def _is_spared_by_a_zero(self, step: Step, route: Route, answer: float) -> bool:
        """Whether a wrong zero left it no work. If some is left, that zero is a slip like any other."""
        if not self.wrong_zeros or self.wrong_zeros.isdisjoint(self._faults_upstream(route)):
            return False
        return (
            not answer
            or self._is_mostly_zeros()
            or step.id in trivial_answers(self.variant, self.sheet)
            or only_repeats_a_number(step, route, answer, self.path.own()[0][1], self.keys)
        )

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
        if not route.adds or route.pins or self._faults_upstream(route):
            return False
        own = self._conventions_of([source])
        return any(own.isdisjoint(self.fitting[id]) for id in route.terms)
