"""Staff's work on a class of 10,000 against one of 1,000, on SQLite. Each piece has a new process."""

import multiprocessing
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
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


def measure(size: int) -> list[Cost]:
    figures = []
    with TemporaryDirectory() as folder:
        path = Path(folder, "twistmark.db")
        database = Database(path)
        database.migrate()
        started = time.process_time()
        course = LargeCourse(database, size)
        print(
            f"Enrolling {size:,} students and drawing their variants: {time.process_time() - started:.1f} s"
        )
        for name, work in WORK.items():
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                figures.append(pool.apply(cost_of, (name, path, course.instructor, course.assignment.id)))
            if work is issuing:
                submit_for_all(course)
    return figures


def main() -> None:
    for name, small, large in zip(WORK, *map(measure, SIZES), strict=True):
        ratio = large.seconds / small.seconds
        report(
            f"{name}, {SIZES[1]:,} students against {SIZES[0]:,}",
            f"{large.seconds:.2f} s against {small.seconds:.2f} s; ratio {ratio:.1f}; "
            f"{large.megabytes:.0f} MB; longest write {large.longest_write:.1f} s",
            ratio <= 12 and large.megabytes < 500,
        )
