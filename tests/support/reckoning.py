"""The manual's rules for a score, reckoned apart from the gradebook. Only a sheet's automatic marks are the grader's."""

import math
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cache

from grader.marking import Remark, mark
from grader.reading.answers import read_sheet
from grader.rules import Rules

DAILY_PENALTY, DRAWING_POINTS, OUT_OF = 0.07, 3, 23
# What each answer of `shaft-design` is worked from, by any of its routes.
_WORKED_FROM = {
    "M_R": "",
    "T1": "M_R",
    "T2": "T1",
    "T3": "T2",
    "T4": "T3",
    "T_max": "T4",
    "d_min": "T_max",
    "d_strength": "d_min",
    "theta": "d_strength",
    "stiff_enough": "theta",
    "d": "theta",
    **dict.fromkeys(("tau1", "tau2", "tau3", "tau4", "phi1"), "d"),
    "tau_max": "tau1 tau2 tau3 tau4",
    "phi2": "phi1",
    "phi3": "phi2",
    "phi4": "phi3",
}


@cache
def _behind(step):
    return {step}.union(*map(_behind, _WORKED_FROM[step].split()))


@dataclass(eq=False)
class Sheet:
    number: int
    submission_id: int
    typed: dict
    received_at: datetime
    is_entered: bool
    tolerance: float | None = None  # that it is marked with; None while it waits
    is_withdrawn: bool = False
    _marks: dict = field(default_factory=dict)

    def agrees_with(self, other, step):
        return all(self.typed.get(id, "") == other.typed.get(id, "") for id in _behind(step))

    def automatic(self, variant, lenient=False):
        if (key := (self.tolerance, lenient)) not in self._marks:
            variant = replace(variant, rules=Rules(self.tolerance))
            answers = read_sheet(variant.layout, self.typed, "en")
            self._marks[key] = mark(variant, answers, lenient=lenient).steps
        return self._marks[key]


@dataclass(eq=False)
class Given:
    """A step's mark, or a grant if it has no step. `left_off` has the sheets that staff chose to leave without it."""

    sheet: Sheet
    step: str | None
    points: float = 1
    left_off: list = field(default_factory=list)


@dataclass(eq=False)
class Round:
    id: int
    variant: object
    due_at: datetime
    best_counts: bool
    all_sheets: list = field(default_factory=list)
    given: list = field(default_factory=list)
    extensions: list = field(default_factory=list)
    drawing: float | None = None
    total: float | None = None
    is_released: bool = False

    @property
    def sheets(self):
        return [each for each in self.all_sheets if not each.is_withdrawn]

    @property
    def marked(self):
        return [each for each in self.sheets if each.tolerance]

    @property
    def deadline(self):
        return max([self.due_at, *self.extensions])

    def days_late(self, sheet):
        return max(0, math.ceil((sheet.received_at - self.deadline) / timedelta(days=1)))

    def holding(self, sheet, step, kind):
        """`kind` is the step for its mark by hand, and None for a grant."""
        found = [
            each
            for each in self.given
            if each.step == kind and not each.sheet.is_withdrawn and each.sheet.agrees_with(sheet, step)
        ]
        return found[-1] if found else None

    def step_points(self, sheet):
        def points(step):
            by_hand, is_granted = self.holding(sheet, step, step), bool(self.holding(sheet, step, None))
            return by_hand.points if by_hand else sheet.automatic(self.variant, is_granted)[step].points

        return {step: points(step) for step in _WORKED_FROM}

    def ever_withheld(self, sheet):
        return [id for id, step in sheet.automatic(self.variant).items() if step.remark is Remark.WITHHELD]

    def withheld(self, sheet):
        return [
            id
            for id in self.ever_withheld(sheet)
            if not (self.holding(sheet, id, id) or self.holding(sheet, id, None))
        ]

    def earned(self, sheet, points=None):
        kept = 1 - DAILY_PENALTY * self.days_late(sheet)
        return round(math.fsum((points or self.step_points(sheet)).values()) * kept, 9)

    @property
    def counted(self):
        order = self.earned if self.best_counts else lambda sheet: (sheet.received_at, sheet.number)
        return max(self.marked, key=order, default=None)

    @property
    def without_total(self):
        if not self.marked and self.drawing is None:
            return None
        return (self.earned(self.counted) if self.marked else 0) + (self.drawing or 0)

    @property
    def points(self):
        return self.without_total if self.total is None else self.total

    def unsettled_on(self, sheet):
        """By mark, the steps of this sheet that staff have yet to look at."""
        found, points = {}, self.step_points(sheet)
        for kind, given in {each.step: each for each in self.given}.items():
            if kind is None:
                steps = self.withheld(sheet)
            else:
                has_own_grant = any(not each.step and each.sheet is given.sheet for each in self.given)
                replaced = given.sheet.automatic(self.variant, has_own_grant)[kind].points
                is_moot = points[kind] == 1 and (given.points > replaced or given.points == 1)
                steps = [] if is_moot or self.holding(sheet, kind, kind) else [kind]
            left_off = [each for each in given.left_off if not each.is_withdrawn]
            if steps and not any(all(each.agrees_with(sheet, id) for id in steps) for each in left_off):
                found[given] = steps
        return found

    @property
    def to_review(self):
        found, counted = [], self.counted
        for sheet in self.marked if self.given and self.total is None else ():
            unsettled, at_most = self.unsettled_on(sheet), self.step_points(sheet)
            for given, steps in unsettled.items():
                at_most |= {id: max(at_most[id], given.points) for id in steps}
            if sheet is counted or (self.best_counts and self.earned(sheet, at_most) > self.earned(counted)):
                found += [(given, sheet) for given in unsettled]
        return found


@dataclass(eq=False)
class Player:
    student: object
    rounds: list
    logged: list = field(default_factory=list)  # the points before and after each mark by hand

    @property
    def counted(self):
        scored = [each for each in self.rounds if each.points is not None]
        if not scored or not scored[0].best_counts:
            return (scored or self.rounds)[-1]
        return max(reversed(scored), key=lambda each: round(each.points, 9))

    @property
    def contending(self):
        """The variants that count, or still may."""
        is_open = self.counted.best_counts or self.counted.points is None
        return self.rounds if is_open else self.rounds[self.rounds.index(self.counted) :]

    @property
    def notes(self):
        counted, contending = self.counted, self.contending
        sheet = counted.counted if counted.total is None else None
        later = self.rounds[self.rounds.index(counted) + 1 :]
        applies = {
            "Late": sheet and counted.days_late(sheet),
            "Extension": any(each.deadline > each.due_at for each in (counted, *later)),
            "Retake": counted is not self.rounds[0],
            "Retake does not count": any(each.points is not None for each in later),
            "Retake not submitted": later and not later[-1].sheets and later[-1].points is None,
            "Changed by staff": counted.total is not None
            or (sheet and any(counted.holding(sheet, id, id) for id in _WORKED_FROM)),
            "Follow-through granted": sheet
            and (
                any(counted.holding(sheet, id, None) for id in counted.ever_withheld(sheet))
                or any(not each.step and each.sheet is sheet for each in counted.given)
            ),
            "Mark by hand to review": any(each.to_review for each in contending),
            "Drawing to mark": any(
                each.sheets and each.drawing is None and each.total is None for each in contending
            ),
        }
        return [note for note, is_so in applies.items() if is_so]
