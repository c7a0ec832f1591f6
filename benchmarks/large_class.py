"""Staff's work on a class of 10,000 against one of 1,000, on SQLite. Each piece has a new process."""

import multiprocessing
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import NamedTuple

from sqlalchemy.orm import Session

from benchmarks.figures import cpu_seconds, report
from gradebook.answering.submitting import store_submission
from gradebook.database import Database
from gradebook.marking.marking_jobs import mark_together
from gradebook.regrading.applying import apply_regrade, preview_regrade
from gradebook.regrading.proposing import propose
from gradebook.tables import Account, Regrade, now
from gradebook.teaching.issuing import issue
from tests.support.courses import PASSWORD
from tests.support.crowd import LargeCourse, sheets_for
from web.app import create_app
from web.service import Service

SIZES = (1000, 10_000)
Work = Callable[[Database, Account, int], Callable[[], object]]


def submit_for_all(course: LargeCourse) -> None:
    all_work = course.all_work
    with course.database.writing_directly() as connection:
        receipts = [
            store_submission(connection, work, next(sheets_for(work)), "en", now()) for work in all_work
        ]
    for start in range(0, len(receipts), 500):
        mark_together(course.database, [each.submission_id for each in receipts[start : start + 500]])


def issuing(database: Database, instructor: Account, assignment_id: int) -> Callable[[], object]:
    return partial(issue, database, instructor.id, assignment_id)


def opening(page: str, database: Database, instructor: Account, assignment_id: int) -> Callable[[], object]:
    app = create_app(Service(database, print, ""), "a key for benchmarks")
    app.config["WTF_CSRF_ENABLED"] = False
    client = app.test_client()
    client.post("/sign-in", data={"login": instructor.login, "password": PASSWORD})

    def open_page() -> None:
        assert client.get(f"/assignments/{assignment_id}{page}").status_code == 200

    return open_page


def regrading(database: Database, instructor: Account, assignment_id: int) -> Callable[[], object]:
    def regrade() -> None:
        id = propose(
            database,
            instructor.id,
            assignment_id,
            lambda basis: replace(basis, rules=replace(basis.rules, tolerance=0.05)),
        ).id
        preview_regrade(database, instructor.id, id)
        with database.reading() as session:
            previewed_at = session.get_one(Regrade, id).previewed_at
        assert previewed_at
        apply_regrade(database, instructor.id, id, False, previewed_at.isoformat())

    return regrade


WORK: dict[str, Work] = {
    "Issue": issuing,
    "Class view": partial(opening, ""),
    "Report, CSV": partial(opening, "/report.csv"),
    "Report, XLSX": partial(opening, "/report.xlsx"),
    "Report, PDF": partial(opening, "/report.pdf"),
    "Regrade, previewed and applied": regrading,
}


class TimedDatabase(Database):
    longest_write = 0.0  # for so long, no submission can be stored

    @contextmanager
    def writing(self) -> Iterator[Session]:
        started = time.perf_counter()
        with super().writing() as session:
            yield session
        self.longest_write = max(self.longest_write, time.perf_counter() - started)


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    longest_write: float


def cost_of(name: str, path: Path, instructor: Account, assignment_id: int) -> Cost:
    database = TimedDatabase(path)
    took = cpu_seconds(WORK[name](database, instructor, assignment_id))
    (kilobytes,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return Cost(took, int(kilobytes) * 1024 / 1e6, database.longest_write)


def cost_on_a_copy(name: str, course: LargeCourse) -> Cost:
    with TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(1) as pool:
        path = Path(folder, "twistmark.db")
        with course.database.engine.connect() as connection:
            connection.exec_driver_sql("VACUUM INTO ?", (str(path),))
        return pool.apply(cost_of, (name, path, course.instructor, course.assignment.id))


def new_course(folder: str, size: int) -> LargeCourse:
    database = Database(Path(folder, f"{size}.db"))
    database.migrate()
    started = time.process_time()
    course = LargeCourse(database, size)
    print(f"Enrolling {size:,} students and drawing their variants: {time.process_time() - started:.1f} s")
    return course


def compare(name: str, small: LargeCourse, large: LargeCourse) -> None:
    # A shared machine's speed drifts, so the short work is timed on both sides of the long.
    costs = [cost_on_a_copy(name, course) for course in (small, small, large, small, small)]
    cost = costs.pop(2)
    small_seconds = mean(each.seconds for each in costs)
    ratio = cost.seconds / small_seconds
    report(
        f"{name}, {SIZES[1]:,} students against {SIZES[0]:,}",
        f"{cost.seconds:.2f} s against {small_seconds:.2f} s; ratio {ratio:.1f}; "
        f"{cost.megabytes:.0f} MB; longest write {cost.longest_write:.1f} s",
        ratio <= 12 and cost.megabytes < 500,
    )


def main() -> None:
    with TemporaryDirectory() as folder:
        courses = [new_course(folder, size) for size in SIZES]
        for name, work in WORK.items():
            compare(name, *courses)
            if work is issuing:
                for course in courses:
                    submit_for_all(course.issue())
