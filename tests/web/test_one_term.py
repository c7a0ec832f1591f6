"""Over random terms, the gradebook, each report and each student's page have the same figures."""

import random
import re
from collections import defaultdict
from contextlib import suppress
from statistics import fmean

import pytest

from gradebook.access import NotFound
from gradebook.grades.columns import add_column, enter_points
from gradebook.grades.excusals import set_excused
from gradebook.grades.scheme import Weighting, set_scheme
from gradebook.grades.totals import Category, Grading
from gradebook.marking.by_hand import mark_drawing, set_total
from gradebook.tables import Counted, Feedback, LateWork, now
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.allowances import grant
from gradebook.teaching.parts import set_worths
from gradebook.teaching.releasing import release_solutions
from gradebook.teaching.retakes import give_previewed, preview_retakes
from gradebook.teaching.term_changes import Whom
from grader.messages import Refusal
from tests.support.courses import SampleCourse
from tests.support.grading import csv_rows
from tests.support.scores import assert_scores_are_fresh
from tests.support.term import Homework, collect, hours, let_pass, move

ACTS, LOOK_EVERY = 90, 30
STUDENTS = range(3)


class RandomTerm:
    """It remembers what it has set, so that totals can be worked out apart from the code under test."""

    def __init__(self, course, chance):
        self.course, self.chance, self.staff = course, chance, course.as_instructor
        late = {"late_work": LateWork.DAILY, "late_penalty": 0.15}
        self.all = [
            Homework(
                course, "One", problems=2, due_at=hours(30), dates={"B": Dates(None, hours(80))}, **late
            ),
            Homework(
                course, "Two", due_at=hours(60), needs_acceptance=True, counted=Counted.LAST
            ).allow_drawing(3),
            Homework(course, "Three", groups=["A"], due_at=hours(90), feedback=Feedback.RECEIPT),
            Homework(course, "Four", problems=2, minutes=50, due_at=hours(70)),
        ]
        self.column = add_column(*self.staff, course.id, "Exam", 30)
        self.keys = {each.title: each.key for each in self.all} | {"Exam": f"c{self.column}"}
        self.exam, self.excused, self.overdue = {}, defaultdict(set), set()
        self.weigh(None, None)

    def act(self):
        acts = [
            *[self.submit] * 7,
            self.wait,
            self.draft,
            self.by_hand,
            self.decide,
            self.worth,
            self.grade,
            self.excuse,
        ]
        acts += [
            self.chance.choice([self.retake, self.extend, self.move, self.weigh, self.weigh, self.release])
        ]
        act = self.chance.choice(acts)
        with suppress(Refusal, NotFound):
            act(self.chance.choice(self.all), self.chance.choice(STUDENTS))
        return act.__name__

    def _problem(self, homework, student):
        if homework.work(student).terms.awaits_start:
            homework.start(student)
        return self.chance.randrange(len(homework.parts))

    def submit(self, homework, student):
        homework.submit(self.chance.randint(1, 20), student, self._problem(homework, student))

    def draft(self, homework, student):
        homework.draft(self.chance.randint(1, 20), student, self._problem(homework, student))

    def wait(self, *_):
        # The odd minutes keep the clock off every deadline while the pages are compared.
        let_pass(self.course.database, hours=self.chance.choice([1, 15, 30]), minutes=7)
        collect(self.course.database)

    def by_hand(self, homework, student):
        self.chance.choice([set_total, mark_drawing])(
            *self.staff, homework.work(student).id, self.chance.randint(0, 3), "Seen"
        )

    def decide(self, _, student):
        self.all[1].decide(self.chance.choice(["returned", "to_defend", "accepted"]), student)

    def worth(self, homework, _):
        set_worths(
            *self.staff,
            homework.id,
            {self.chance.choice(homework.parts): self.chance.choice([None, 7, 33.3])},
        )

    def grade(self, _, student):
        self.exam[student] = self.chance.choice([None, "absent", 0, 17.5, 29])
        enter_points(*self.staff, self.column, {self.course.students[student].id: self.exam[student]})

    def excuse(self, _, student):
        self.excused[student] = set(self.chance.sample(sorted(self.keys), self.chance.randint(0, 1)))
        set_excused(
            *self.staff, self.course.students[student].id, [self.keys[each] for each in self.excused[student]]
        )

    def retake(self, homework, student):
        was_over = is_closed(homework.standing(student))
        wanted = preview_retakes(
            *self.staff, homework.id, Whom(self.course.students[student].id), due_at=hours(40)
        )
        give_previewed(*self.staff, homework.id, wanted)
        self.overdue |= {(homework, student)} if was_over else set()

    def extend(self, homework, student):
        grant(
            *self.staff, homework.id, Whom(group_name=self.course.students[student].group_name), hours(20), 1
        )

    def move(self, _, student):
        move(self.course, student, self.chance.choice("AB"))

    def release(self, homework, _):
        release_solutions(*self.staff, homework.id)

    def weigh(self, *_):
        self.weights = {
            title: Weighting(self.chance.choice([0, 1, 1, 2.5]), self.chance.choice(["", "Home", "Home"]))
            for title in self.keys
        }
        self.home = Category(self.chance.choice([None, 4]), self.chance.randint(0, 2))
        set_scheme(
            *self.staff,
            self.course.id,
            Grading(categories={"Home": self.home}),
            {self.keys[title]: each for title, each in self.weights.items()},
        )

    def total(self, student, percents):
        """`percents` are of the works that count."""
        if (points := self.exam.get(student)) is not None:
            percents = percents | {"Exam": 0 if points == "absent" else points / 30 * 100}
        loose, home = (
            [
                (percent, self.weights[title].weight)
                for title, percent in percents.items()
                if self.weights[title].category == category
                and self.weights[title].weight
                and title not in self.excused[student]
            ]
            for category in ("", "Home")
        )
        if home:
            kept = sorted(home, key=lambda each: (-each[0], each[1]))[: max(1, len(home) - self.home.drops)]
            loose.append(
                (fmean(*zip(*kept, strict=True)), self.home.weight or sum(weight for _, weight in home))
            )
        return fmean(*zip(*loose, strict=True)) if loose else None


def is_closed(standing):
    return all(work.is_released or work.terms.is_late(now()) for work in standing.current)


def percent_in(element):
    found = re.search(r"([\d.]+)%", element.text) if element else None
    return found[1] if found else ""


def assert_near(shown, expected):
    assert (float(shown) if shown else None) == (
        None if expected is None else pytest.approx(expected, abs=0.101)
    )


def check(term, ta, students):
    course = term.course
    assert_scores_are_fresh(course.database)
    book = {row["Student id"]: row for row in csv_rows(ta.get(f"/courses/{course.id}/gradebook.csv"))}
    page = ta.get(f"/courses/{course.id}/gradebook").html
    reports = {
        each: {row["Student id"]: row for row in csv_rows(ta.get(f"{each.url}/report.csv"))}
        for each in term.all
    }
    for place, student in enumerate(course.students):
        row, line, own = (
            book[student.code],
            page.select_one(f"[data-student='{student.code}']"),
            students[place].get("/work").html,
        )
        counting, visible = {}, {}
        for homework, report in reports.items():
            figure, cell = (
                report.get(student.code, {}).get("Score, %", ""),
                f"[data-item={homework.key}] .figure",
            )
            assert row[homework.title] == figure == percent_in(line.select_one(cell))
            if report.get(student.code, {"Status": "Not issued"})["Status"] == "Not issued":
                continue
            standing = homework.standing(place)
            is_over = is_closed(standing) or (homework, place) in term.overdue
            is_hidden = bool(figure) and any(
                work.points is not None
                and not work.is_released
                and (homework.title == "Three" or work.terms.is_in_window(now()))
                for work in standing.all_work
            )
            assert percent_in(own.select_one(cell)) == ("" if is_hidden else figure)
            is_missing = is_over and not figure
            assert (homework.title in row["Missing"]) == (
                is_missing and homework.title not in term.excused[place]
            )
            if figure or is_missing:
                counting[homework.title] = 100 * (standing.score or 0)
                visible |= {} if is_hidden else {homework.title: counting[homework.title]}
        assert row["Total, %"] == percent_in(line.select_one("[data-total]"))
        assert_near(row["Total, %"], term.total(place, counting))
        own_total = percent_in(own.select_one("[data-total]"))
        assert_near(own_total, term.total(place, visible))
        assert visible != counting or own_total == row["Total, %"]


@pytest.mark.parametrize("seed", range(6))
def test_the_gradebook_the_reports_and_the_students_pages_agree(database, visit, monkeypatch, seed):
    chance, course = random.Random(seed), SampleCourse(database, issued=False)
    monkeypatch.setattr("gradebook.teaching.retakes.new_seed", lambda: str(chance.random()))
    if seed % 2:  # as in a large class, whose scores are rewritten after a change for all
        monkeypatch.setattr("gradebook.records.scores.AT_ONCE", 1)
    term, ta = RandomTerm(course, chance), visit().sign_in(course.ta)
    students = [visit().enter(each) for each in course.students]
    for count in range(1, ACTS + 1):
        print(count, term.act())
        if count % LOOK_EVERY == 0:
            check(term, ta, students)
