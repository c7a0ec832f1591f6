"""What staff wait for in a large class, and how long each of their changes holds up submissions."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from sqlalchemy import Connection

from benchmarks.figures import report, seconds
from gradebook.answering.submitting import store_submission
from gradebook.database import Database
from gradebook.marking.marking_jobs import mark_together
from gradebook.regrading.applying import apply_regrade, preview_regrade
from gradebook.regrading.proposing import propose
from gradebook.tables import Regrade, now
from gradebook.teaching.allowances import Whom
from gradebook.teaching.releasing import Audience, release_solutions
from tests.support.crowd import LargeCourse, sheets_for
from tests.support.retakes import give_retake
from tests.support.servers import running_postgres
from tests.support.visitors import Visitor
from variants.problem_files.editing import with_points
from web.app import create_app
from web.service import Service

LONGEST_HOLD = 1.0
SIZES = (1000, 10_000)
VIEWS = 9
CLASS_VIEWS = {"Class view": "", "Its last page": "?page=1000", "Its search": "?search=student77"}


class TimedDatabase(Database):
    longest_write = 0.0  # for so long, a submission may have to wait

    @contextmanager
    def writing_directly(self, on: Connection | None = None) -> Iterator[Connection]:
        started = time.perf_counter()
        with super().writing_directly(on) as connection:
            yield connection
        self.longest_write = max(self.longest_write, time.perf_counter() - started)


def submit_for_all(course: LargeCourse) -> None:
    all_work = course.all_work
    with course.database.writing() as session:
        receipts = [store_submission(session, work, next(sheets_for(work)), "en", now()) for work in all_work]
    for start in range(0, len(receipts), 500):
        mark_together(course.database, [each.submission_id for each in receipts[start : start + 500]])


def regrade(course: LargeCourse) -> None:
    """Of a step's points, so that every marking changes."""
    database, part_id = course.database, course.part_id
    id = propose(
        database,
        course.instructor.id,
        course.assignment.id,
        lambda basis: basis.with_part(
            part_id, definition=with_points(basis.parts[part_id].definition, {"T1": 3})
        ),
    ).id
    preview_regrade(database, course.instructor.id, id)
    with database.reading() as session:
        previewed_at = session.get_one(Regrade, id).previewed_at
    assert previewed_at
    apply_regrade(database, course.instructor.id, id, False, previewed_at.isoformat())


def measure(database: TimedDatabase, size: int, with_reports: bool = True) -> float:
    """Returns the time of the class view."""

    def timed(name: str, work: Callable[[], object]) -> None:
        database.longest_write = 0
        took, held = seconds(work), database.longest_write
        what = f"{name}, {size:,} students, {database.engine.name}"
        figures = f"{took:.1f} s" + f"; submissions held {held:.2f} s" * bool(held)
        report(what, figures, held < LONGEST_HOLD if held else None)

    def open_page(path: str) -> None:
        assert instructor.get(f"/assignments/{course.assignment.id}{path}").status == 200

    database.migrate()
    courses: list[LargeCourse] = []
    timed("Enrol, and draw the variants", lambda: courses.append(LargeCourse(database, size)))
    (course,) = courses
    staff = (database, course.instructor.id, course.assignment.id)
    timed("Issue", course.issue)
    submit_for_all(course)
    instructor = Visitor(create_app(Service(database, print, ""), "a key")).sign_in(course.instructor)
    views = {
        name: median(seconds(partial(open_page, path)) for _ in range(VIEWS))
        for name, path in CLASS_VIEWS.items()
    }
    for name, took in views.items():
        report(f"{name}, {size:,} students, {database.engine.name}", f"{took:.3f} s, the median of {VIEWS}")
    for name in ("report.csv", "report.xlsx", "report.pdf") if with_reports else ():
        timed(name, partial(open_page, f"/{name}"))
    timed("Regrade, previewed and applied", partial(regrade, course))
    timed("A retake for a group of 25", partial(give_retake, *staff, Whom(group_name="G1")))
    timed("Release to everyone", partial(release_solutions, *staff, Audience.EVERYONE))
    database.engine.dispose()
    return views["Class view"]


def compare(small: float, large: float) -> None:
    report("Class view, ten times the students", f"{large / small:.2f} times as long", large <= 2 * small)


def main() -> None:
    with TemporaryDirectory() as folder:
        compare(*(measure(TimedDatabase(Path(folder, f"{size}.db")), size) for size in SIZES))
    with running_postgres(fsync=True) as postgres:
        compare(
            *(measure(TimedDatabase(postgres.new_database()), size, with_reports=False) for size in SIZES)
        )
