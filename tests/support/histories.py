"""Random acts on the first student's work, and the points that they should leave, reckoned here."""

from dataclasses import dataclass, field
from datetime import timedelta

from gradebook.answering.paper import enter_answers
from gradebook.answering.withdrawing import withdraw_attempt
from gradebook.marking import by_hand
from gradebook.marking.marking_jobs import mark_submission
from gradebook.regrading import applying, proposing
from gradebook.regrading.describing import regrade_report
from gradebook.tables import Counted, IssuedVariant, LateWork, now
from gradebook.teaching import allowances
from gradebook.teaching.marking_rules import MarkingRules, set_marking_rules
from grader.rules import Rules
from tests.support.courses import RIGHT
from tests.support.grading import allow_drawing, change_terms

# Nothing depends on these, so each that is left blank costs one of the twenty points.
LEAVES = ("phi4", "tau_max", "M_R")
STRICT, LOOSE = 0.01, 0.05


@dataclass(eq=False)
class Sheet:
    """Its τ4 is 3% off, so that earns its point only under the loose tolerance."""

    number: int
    days_late: int
    blanks: int
    tolerance: float
    first_torque: float = 1


@dataclass
class Round:
    id: int
    sheets: list = field(default_factory=list)
    drawing: float | None = None
    total: float | None = None


class History:
    def __init__(self, course, chance):
        self.course, self.chance = course, chance
        self.due, self.counted = now() - timedelta(days=9), chance.choice(list(Counted))
        change_terms(
            course, counted=self.counted, due_at=self.due, late_work=LateWork.DAILY, late_penalty=0.07
        )
        allow_drawing(course, 3)
        self.work = course.work()
        self.rounds, self.tolerance, self.extension, self.regrades = [Round(self.work.id)], STRICT, 0, []
        self.entries = 0
        self.enter()

    def play(self, count):
        acts = [self.enter, self.regrade, self.undo] * 3 + [self.mark_step] * 2
        acts += [self.withdraw, self.mark_drawing, self.set_total, self.extend, self.retake]
        for _ in range(count):
            self.chance.choice(acts)()
            yield

    @property
    def counted_round(self):
        if self.counted is Counted.LAST:
            return self.rounds[-1]
        return max(reversed(self.rounds), key=lambda each: round(self.points_of(each), 9))

    def points_of(self, variant):
        def earned(sheet):
            points = 18 - sheet.blanks + sheet.first_torque + (sheet.tolerance == LOOSE)
            return points * (1 - 0.07 * max(0, sheet.days_late - self.extension))

        if variant.total is not None:
            return variant.total
        order = earned if self.counted is Counted.BEST else lambda sheet: (sheet.days_late, sheet.number)
        return earned(max(variant.sheets, key=order)) + (variant.drawing or 0)

    def enter(self, variant=None):
        variant, self.entries = variant or self.chance.choice(self.rounds), self.entries + 1
        days, blanks = self.chance.randrange(4), self.chance.randrange(4)
        typed = RIGHT | dict.fromkeys(LEAVES[:blanks], "") | {"tau4": f"-12.15{self.entries:02}"}
        receipt = enter_answers(*self._on(variant), typed, "en", self.due + timedelta(days=days))
        mark_submission(self.course.database, receipt.submission_id)
        variant.sheets.append(Sheet(receipt.attempt, days, blanks, self.tolerance))

    def withdraw(self):
        variant = self.chance.choice(self.rounds)
        if len(variant.sheets) > 1:
            sheet = variant.sheets.pop(self.chance.randrange(len(variant.sheets)))
            withdraw_attempt(*self._on(variant), sheet.number, "A reason")

    def mark_step(self):
        variant = self.chance.choice(self.rounds)
        sheet = self.chance.choice(variant.sheets)
        sheet.first_torque = self.chance.choice([0, 1 / 3, 0.75, 1])
        if sheet.first_torque == 1:
            by_hand.take_back_step(*self._on(variant), sheet.number, "T1")
        else:
            by_hand.mark_step(*self._on(variant), sheet.number, "T1", sheet.first_torque, "A reason")

    def mark_drawing(self):
        variant = self.chance.choice(self.rounds)
        variant.drawing = self.chance.choice([0, 1.25, 3])
        by_hand.mark_drawing(*self._on(variant), variant.drawing, "")

    def set_total(self):
        variant = self.chance.choice(self.rounds)
        if variant.total is None:
            variant.total = self.chance.choice([0, 11.1])
            by_hand.set_total(*self._on(variant), variant.total, "A reason")
        else:
            variant.total = None
            by_hand.take_back_total(*self._on(variant))

    def extend(self):
        self.extension += 1
        whom, until = allowances.Whom(self.work.student.id), self.due + timedelta(days=self.extension)
        allowances.grant(*self.course.as_instructor, self.course.assignment.id, whom, until)

    def retake(self):
        """With the same givens, so that the same answers serve."""
        issued = IssuedVariant(student_id=self.work.student.id, part_id=self.work.part_id, label="1")
        issued.round, issued.issued_at = len(self.rounds) + 1, self.due
        issued.givens = dict(self.work.variant.givens)
        with self.course.database.writing() as session:
            session.add(issued)
        self.rounds.append(Round(issued.id))
        self.enter(self.rounds[-1])

    def regrade(self):
        rules = MarkingRules(Rules(LOOSE if self.tolerance == STRICT else STRICT))
        proposal = set_marking_rules(*self.course.as_instructor, self.course.assignment.id, rules)
        self.regrades.append((proposal.id, {sheet: sheet.tolerance for sheet in self._sheets}))
        self._apply(proposal)

    def undo(self):
        if self.regrades:
            id, former = self.regrades.pop()
            self._apply(proposing.propose_undo(*self.course.as_instructor, id))
            for sheet, tolerance in former.items():
                sheet.tolerance = tolerance

    def _apply(self, proposal):
        may_fall, of_regrade = self.chance.random() < 0.5, (*self.course.as_instructor, proposal.id)
        applying.preview_regrade(*of_regrade)
        previewed = regrade_report(*of_regrade).regrade.previewed_at.isoformat()
        applying.apply_regrade(*of_regrade, may_fall, previewed)
        self.tolerance = LOOSE if self.tolerance == STRICT else STRICT
        for sheet in self._sheets:
            sheet.tolerance = self.tolerance if may_fall else max(sheet.tolerance, self.tolerance)

    @property
    def _sheets(self):
        return [sheet for each in self.rounds for sheet in each.sheets]

    def _on(self, variant):
        return self.course.database, self.course.ta.id, variant.id
