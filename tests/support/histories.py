"""Random acts of students and staff, done to a course and to its reckoning alike."""

from contextlib import contextmanager
from datetime import timedelta

import pytest

from gradebook.answering import submitting
from gradebook.answering.paper import enter_answers, withdraw_attempt
from gradebook.marking import by_hand, granting
from gradebook.marking.marking_jobs import mark_submission
from gradebook.regrading import applying, proposing
from gradebook.regrading.describing import regrade_report
from gradebook.tables import Counted, LateWork, now
from gradebook.teaching import allowances, retakes
from gradebook.teaching.marking_rules import MarkingRules, set_marking_rules
from grader.messages import Refusal
from grader.rules import Rules
from grader.solving import solve
from tests.support.grading import INVENTED, allow_drawing, change_terms
from tests.support.reckoning import DAILY_PENALTY, DRAWING_POINTS, Given, Player, Round, Sheet
from tests.support.retakes import give_retake

STRICT, LOOSE = 0.01, 0.05
ATTEMPTS = 5
DAY = timedelta(days=1)


class History:
    """An act returns something true if it was done, and nothing if there was no occasion for it."""

    def __init__(self, course, chance, players=3):
        self.course, self.chance = course, chance
        self.of_assignment = (*course.as_instructor, course.assignment.id)
        self.start = now().replace(second=0, microsecond=0)
        self.due, counted = self.start - 3.5 * DAY, chance.choice(list(Counted))
        self.best_counts = counted is Counted.BEST
        late = {"late_work": LateWork.DAILY, "late_penalty": DAILY_PENALTY}
        change_terms(course, attempt_limit=ATTEMPTS, counted=counted, due_at=self.due, **late)
        allow_drawing(course, DRAWING_POINTS)
        self.players = [Player(each, [self._round(each, self.due)]) for each in course.students[:players]]
        self.tolerance, self.regrades, self.extensions, self.count = STRICT, [], {}, 0
        self.submit(self.players[0], waits=False)

    def play(self, count):
        """Yields the name of each act that is done."""
        weights = {self.submit: 10, self.mark_step: 7, self.grant: 7, self.settle: 4, self.enter: 3}
        weights |= dict.fromkeys((self.mark_waiting, self.take_back, self.withdraw, self.take_back_retake), 3)
        weights |= dict.fromkeys((self.extend, self.revoke, self.regrade, self.undo), 2)
        weights |= dict.fromkeys((self.mark_drawing, self.set_total, self.retake), 1.5) | {self.release: 0.5}
        while count:
            (act,) = self.chance.choices(list(weights), list(weights.values()))
            if act(self.chance.choice(self.players)):
                count -= 1
                yield act.__name__
        while any(self.mark_waiting(each) for each in self.players):
            yield "mark_waiting"

    def submit(self, player, waits=None):
        held = player.rounds[-1]
        sending = (self.course.database, player.student.id, held.id, self._answers(held), "en")
        if held.is_released or len(held.sheets) >= ATTEMPTS:
            with pytest.raises(Refusal):
                submitting.submit(*sending)
            return None
        waits = self.chance.random() < 0.25 if waits is None else waits
        return self._received(held, submitting.submit(*sending), sending[3], now(), False, waits)

    def enter(self, player):
        held = self.chance.choice(player.rounds)
        typed, moment = self._answers(held), self.due + (self.chance.randrange(4) - 0.25) * DAY
        return self._received(held, enter_answers(*self._on(held), typed, "en", moment), typed, moment, True)

    def mark_waiting(self, player):
        for sheet in (sheet for each in player.rounds for sheet in each.sheets if not sheet.tolerance):
            return self._mark(sheet)
        return None

    def withdraw(self, player):
        held = self.chance.choice(player.rounds)
        if sheet := self._one_of([each for each in held.sheets if each.is_entered]):
            withdraw_attempt(*self._on(held), sheet.number, "A reason")
            sheet.is_withdrawn = True
        return sheet

    def mark_step(self, player):
        held = self.chance.choice(player.rounds)
        if sheet := self._one_of(held.marked):
            step, points = self.chance.choice(["T1", "tau4", "phi4"]), self.chance.choice([0, 0.25, 1])
            self._give(player, held, sheet, step, points)
        return sheet

    def grant(self, player):
        held = self.chance.choice(player.rounds)
        if sheet := self._one_of([each for each in held.marked if held.withheld(each)]):
            self._give(player, held, sheet, None, 1)
        return sheet

    def settle(self, player):
        waiting = self._one_of([(held, *each) for held in player.contending for each in held.to_review])
        if not waiting:
            return None
        held, given, sheet = waiting
        if self.chance.random() < 0.5:
            self._give(player, held, sheet, given.step, given.points)
        else:
            with self._logged(player, held):
                by_hand.leave_automatic(*self._on(held), sheet.number, given.step)
                for each in held.given:
                    each.left_off += [sheet] if each.step == given.step else []
        return sheet

    def take_back(self, player):
        held = self.chance.choice(player.rounds)
        if given := self._one_of(held.given):
            with self._logged(player, held):
                if given.step:
                    by_hand.take_back_step(*self._on(held), given.sheet.number, given.step)
                else:
                    granting.take_back_grant(*self._on(held), given.sheet.number)
                held.given.remove(given)
        return given

    def mark_drawing(self, player):
        held = self.chance.choice(player.rounds)
        with self._logged(player, held):
            held.drawing = self.chance.choice([0, 1.25, 3])
            by_hand.mark_drawing(*self._on(held), held.drawing, self._reason())
        return held

    def set_total(self, player):
        held = self.chance.choice(player.rounds)
        with self._logged(player, held):
            if held.total is None:
                held.total = self.chance.choice([0, 11.1])
                by_hand.set_total(*self._on(held), held.total, "A reason")
            else:
                held.total = None
                by_hand.take_back_total(*self._on(held))
        return held

    def extend(self, player):
        whom, reached = self._whom(player)
        held, until = [each.rounds[-1] for each in reached], self.due + self.chance.randrange(1, 7) * DAY
        if not any(each.deadline < until and not each.is_released for each in held):
            return None
        allowances.grant(*self.of_assignment, whom, until)
        newest = max(each.id for each, _ in allowances.allowances_of(*self.of_assignment))
        self.extensions[newest] = (held, until)
        for each in held:
            each.extensions.append(until)
        return held

    def revoke(self, _player):
        if id := self._one_of(list(self.extensions)):
            allowances.revoke(*self.course.as_instructor, id)
            held, until = self.extensions.pop(id)
            for each in held:
                each.extensions.remove(until)
        return id

    def retake(self, player):
        (whom, reached), due_at = self._whom(player), self.start + DAY
        give_retake(*self.of_assignment, whom, None, due_at)
        for each in reached:
            each.rounds.append(self._round(each.student, due_at))
        return reached

    def take_back_retake(self, player):
        held = player.rounds[-1]
        if len(player.rounds) == 1 or held.all_sheets or held.points is not None:
            return None
        retakes.take_back_retake(*self.course.as_instructor, held.id)
        # A grant made since then now reaches the variant that the student holds again.
        player.rounds.pop()
        for reached, until in self.extensions.values():
            if held in reached:
                reached[reached.index(held)] = player.rounds[-1]
                player.rounds[-1].extensions.append(until)
        return held

    def release(self, _player):
        unreleased = [each for each in self._rounds if not each.is_released]
        if unreleased:
            self.course.release()
        for each in unreleased:
            each.is_released = True
        return unreleased

    def regrade(self, _player):
        rules = MarkingRules(Rules(LOOSE if self.tolerance == STRICT else STRICT))
        proposal = set_marking_rules(*self.of_assignment, rules)
        sheets = [sheet for each in self._rounds for sheet in each.sheets]
        self.regrades.append((proposal.id, {each: each.tolerance or self.tolerance for each in sheets}))
        return self._apply(proposal)

    def undo(self, _player):
        if not self.regrades:
            return None
        id, former = self.regrades.pop()
        self._apply(proposing.propose_undo(*self.course.as_instructor, id))
        for sheet, tolerance in former.items():
            sheet.tolerance = sheet.tolerance if sheet.is_withdrawn else tolerance
        return id

    def _apply(self, proposal):
        may_fall, of_regrade = self.chance.random() < 0.5, (*self.course.as_instructor, proposal.id)
        applying.preview_regrade(*of_regrade)
        previewed = regrade_report(*of_regrade).regrade.previewed_at.isoformat()
        applying.apply_regrade(*of_regrade, may_fall, previewed)
        before, self.tolerance = self.tolerance, LOOSE if self.tolerance == STRICT else STRICT
        for held in self._rounds:
            for sheet in held.sheets:
                sheet.tolerance = former = sheet.tolerance or before
                earned, sheet.tolerance = held.earned(sheet), self.tolerance
                if not may_fall and held.earned(sheet) < earned:
                    sheet.tolerance = former
        return proposal

    def _give(self, player, held, sheet, step, points):
        with self._logged(player, held):
            if step:
                by_hand.mark_step(*self._on(held), sheet.number, step, points, self._reason())
                held.given = [
                    each
                    for each in held.given
                    if not (each.step == step and each.sheet.agrees_with(sheet, step))
                ]
                for each in (each for each in held.given if each.step == step):
                    each.left_off = [other for other in each.left_off if not other.agrees_with(sheet, step)]
            else:
                granting.grant_follow_through(*self._on(held), sheet.number)
            held.given.append(Given(sheet, step, points))

    def _answers(self, held):
        """Mostly the last ones with one change. No two are alike in τmax, on which nothing rests."""
        key = _key_of(held.variant)
        choices = {
            "M_R": [key["M_R"], ""],
            "phi4": [key["phi4"], "0.777", "0.888"],
            # The second is right only under the loose tolerance.
            "tau4": [key["tau4"], repr(float(key["tau4"]) * 1.03)],
            "d_strength": ["80", "85"],
        }
        if held.all_sheets and self.chance.random() < 0.8:
            typed = dict(held.all_sheets[-1].typed)
        else:
            typed = dict(self.chance.choice([key | {"tau4": choices["tau4"][1], "phi4": "0.777"}, INVENTED]))
        changed = self.chance.choice(["M_R", "phi4", "tau4"] if "d" in typed else ["phi4", "d_strength"])
        self.count += 1
        unique = repr(float(key["tau_max"]) * (1 + self.count * 1e-6))
        return typed | {changed: self.chance.choice(choices[changed]), "tau_max": unique}

    def _received(self, held, receipt, typed, moment, is_entered, waits=False):
        sheet = Sheet(len(held.all_sheets) + 1, receipt.submission_id, typed, moment, is_entered)
        held.all_sheets.append(sheet)
        return sheet if waits else self._mark(sheet)

    def _mark(self, sheet):
        mark_submission(self.course.database, sheet.submission_id)
        sheet.tolerance = self.tolerance
        return sheet

    @contextmanager
    def _logged(self, player, held):
        before = held.points
        yield
        player.logged.append((before, held.points))

    def _round(self, student, due_at):
        work = max(submitting.own_work(self.course.database, student.id), key=lambda each: each.round)
        return Round(work.id, work.variant, due_at, self.best_counts)

    def _whom(self, player):
        """A group only where all of the class is playing."""
        group = player.student.group_name
        if len(self.players) == 1 or self.chance.random() < 0.7:
            return allowances.Whom(player.student.id), [player]
        members = [each for each in self.players if each.student.group_name == group]
        return allowances.Whom(group_name=group), members

    def _one_of(self, things):
        return self.chance.choice(things) if things else None

    def _reason(self):
        self.count += 1
        return f"Reason {self.count}"

    @property
    def _rounds(self):
        return [each for player in self.players for each in player.rounds]

    def _on(self, held):
        return self.course.database, self.course.ta.id, held.id


def _key_of(variant):
    values = solve(variant, variant.conventions[0]).values
    return {
        step.id: ("yes" if values[step.id] else "no")
        if isinstance(values[step.id], bool)
        else f"{step.from_si(values[step.id]):.7g}"
        for step in variant.layout.asked
    }
