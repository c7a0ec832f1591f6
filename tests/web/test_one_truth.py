"""Whatever students and staff do, in whatever order, every page, the report and the log tell the same."""

import random
import re

import pytest
from sqlalchemy import func, select

from gradebook.tables import AuditEntry
from tests.support.grading import csv_rows
from tests.support.histories import History
from tests.support.reckoning import DAILY_PENALTY, OUT_OF

ACTS, LOOK_EVERY = 60, 15
REVIEW = "Mark by hand to review"


def near(points, within=0.0051):
    return None if points is None else pytest.approx(points, abs=within)


def number(text):
    return None if text in ("", "none") else float(text)


def found(pattern, page):
    match = re.search(pattern, page.text)
    return match and float(match[1])


def log_length(course):
    with course.database.reading() as session:
        return session.scalar(select(func.count(AuditEntry.id)))


def check_records(course, history):
    for player, standing in zip(history.players, course.results.standings, strict=True):
        assert standing.work[0].id == player.counted.id
        for held, work in zip(player.rounds, standing.rounds[0], strict=True):
            assert work.points == near(held.points, 1e-6)
            expected = held.to_review if held in player.contending else []
            assert {(each.judgement.step, each.attempt.number) for each in work.lapses} == {
                (given.step, sheet.number) for given, sheet in expected
            }


def check_sheets(player, student, ta):
    for held in player.rounds:
        for page in (student.get(f"/work/{held.id}"), ta.get(f"/review/{held.id}")):
            assert ("Staff will review it" in page.text) == bool(held in player.contending and held.to_review)
            counts = found(rf"The score that counts: ([\d.]+) of {OUT_OF}", page)
            instead = found(rf"counts instead, with ([\d.]+) of {OUT_OF}", page)
            own = found(rf"This variant's score: ([\d.]+) of {OUT_OF}", page)
            if held is player.counted or held.points is None:
                assert (counts, instead, own) == (near(held.points), None, None)
            else:
                assert (counts, instead, own) == (None, near(player.counted.points), near(held.points))


def check_class(history, ta, assignment):
    listing, rows = ta.get(assignment).html, csv_rows(ta.get(f"{assignment}/report.csv"))
    for player, row in zip(history.players, rows, strict=True):
        held, line = player.counted, listing.select_one(f"[data-student='{player.student.code}']")
        share = None if held.points is None else held.points / OUT_OF * 100
        assert number(line.select_one(".score").text.strip().rstrip("%")) == near(share, 0.051)
        assert (number(row["Points"]), number(row["Score, %"])) == (near(held.points), near(share, 0.051))
        assert list(filter(None, row["Notes"].split("; "))) == player.notes
        days = held.days_late(held.counted) if held.counted and held.total is None else 0
        assert number(row["Late penalty, %"]) == near(days * DAILY_PENALTY * 100 or None)

        totals = [each for each in player.contending if each.total is not None]
        expected = {
            REVIEW: REVIEW in player.notes,
            "Drawing to mark": "Drawing to mark" in player.notes,
            "Total by hand": bool(totals),
            "Earned more than the total": any((each.without_total or 0) > each.total for each in totals),
        }
        tags = [each.text for each in line.select(".tags .tag")]
        assert {tag: tag in tags for tag in expected} == expected


def check_log(player, ta, course):
    text = ta.get(f"/courses/{course.id}/log?student={player.student.code}").text
    changes = re.findall(r"points were (none|[\d.]+), now (none|[\d.]+)\]", text)[::-1]
    assert [tuple(map(number, each)) for each in changes] == [
        tuple(map(near, each)) for each in player.logged
    ]


@pytest.mark.parametrize("seed", range(6))
def test_pages_reports_and_the_log_agree_over_a_random_history(course, ta, visit, monkeypatch, seed):
    chance = random.Random(seed)
    monkeypatch.setattr("gradebook.teaching.retakes.new_seed", lambda: str(chance.random()))
    history = History(course, chance)
    students = [visit().enter(player.student) for player in history.players]
    logged = log_length(course)
    for count, act in enumerate(history.play(ACTS), 1):
        print(count, act)
        check_records(course, history)
        before, logged = logged, log_length(course)
        assert (logged > before) == (act not in ("submit", "mark_waiting"))
        if count % LOOK_EVERY == 0:
            check_class(history, ta, f"/assignments/{course.assignment.id}")
            for player, student in zip(history.players, students, strict=True):
                check_sheets(player, student, ta)
                check_log(player, ta, course)
