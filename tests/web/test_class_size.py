"""No student's click may cost work that grows with the class. Work is counted, not timed."""

import cProfile
import pstats
from dataclasses import replace

from sqlalchemy import event

from gradebook.answering.submitting import submit
from gradebook.answering.taken_variants import solve_ahead
from gradebook.database import Database
from gradebook.teaching.allowances import Whom
from tests.support.answering import change_assignment, picture
from tests.support.crowd import LargeCourse, sheets_for
from tests.support.retakes import give_retake


def cost_of_clicks(app, visit, path, size, monkeypatch):
    """By click: Python's calls, and tens of SQLite's steps."""
    database, steps, costs = Database(path), [], {}
    event.listen(
        database.engine, "connect", lambda each, _: each.set_progress_handler(lambda: steps.append(1), 10)
    )
    database.migrate()
    app.extensions["twistmark"] = replace(app.extensions["twistmark"], database=database, wake_worker=id)
    monkeypatch.setattr("gradebook.answering.practice.new_seed", iter("abc").__next__)
    course = LargeCourse(database, size).issue()
    change_assignment(course, allows_practice=True)
    work, *classmates = course.all_work
    for other in classmates:
        submit(database, other.student.id, other.id, {"T1": "1"}, "en")
    form, sheet, student = f"/work/{work.id}", next(sheets_for(work)), visit().enter(work.student)
    student.post(f"{form}/practice/new")
    give_retake(*course.as_instructor, course.assignment.id, Whom(classmates[0].student.id))
    solve_ahead(database)

    practised = {"practice-number": "1", "T1": "1"}
    for path, fields in [
        (f"/s/{work.student.link_token}", None),
        ("/work", None),
        (f"{form}/preview", sheet),
        (f"{form}/draft", sheet),
        (f"{form}/attachments", {"attached-file": (picture(), "a.png")}),
        (form, sheet),
        (f"{form}/attempts/1/marks", None),
        (f"{form}/practice/preview", practised),
        (f"{form}/practice", practised),
        (f"{form}/practice/new", {}),
    ]:
        steps.clear()
        with cProfile.Profile() as profile:
            assert (student.get(path) if fields is None else student.post(path, fields)).status == 200, path
        costs[path[:3] if path.startswith("/s/") else path] = pstats.Stats(profile).total_calls, len(steps)
    database.engine.dispose()
    return costs


def test_a_click_costs_the_same_in_a_class_a_hundred_times_larger(app, visit, tmp_path, monkeypatch):
    _warming, small, large = (
        cost_of_clicks(app, visit, tmp_path / f"{place}.db", size, monkeypatch)
        for place, size in enumerate((5, 5, 500))
    )
    for click, (calls, steps) in small.items():
        assert large[click][0] < 2 * calls and large[click][1] < 2 * steps + 10, (click, small, large)
