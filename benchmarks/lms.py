"""A large class behind an LMS: its roster, its students' launches, and its scores going back."""

import time
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from flask import Request

from benchmarks.figures import cpu_seconds, report, seconds
from benchmarks.term import ASSIGNMENTS, STUDENTS, fill_term
from gradebook.lti.passback import queue_changed_scores
from gradebook.tables import Errand, LmsCall
from tests.support.campus import Campus
from tests.support.crowd import LargeCourse
from tests.support.installation import installed
from tests.support.lms import User, running_lms
from tests.support.processes import eventually
from tests.support.visitors import Visitor

LAUNCHES, PAGE = 50, 100


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        installed(Path(folder), embedded=True, fsync=True) as site,
        running_lms() as lms,
    ):
        database, course = site.database, LargeCourse(site.database, STUDENTS)
        fill_term(course)
        address = f"http://127.0.0.1:{site.start()[0]}"
        lms.trust(address)
        lms.page_size = PAGE
        campus = Campus(lms, course, partial(Visitor, address), has_courier=True).link()
        users = lms.members["course-1"] = [
            User(f"u{n}", f"Sample Student{n}", f"s{n}") for n in range(STUDENTS)
        ]
        report(
            f"Roster of {STUDENTS:,} in pages of {PAGE}, fetched, previewed and saved",
            f"{seconds(campus.fetch):.1f} s",
        )

        taken: list[str] = []

        def take_at_once(request: Request) -> str | None:
            """The test LMS's own checks of a score take longer than our sending it."""
            if not request.path.endswith("/scores"):
                return None
            taken.append(request.path)
            return ""

        lms.meddle = take_at_once
        began = time.perf_counter()
        activity = campus.pick(1)
        eventually(lambda: len(taken) == STUDENTS, 600)
        report(f"{STUDENTS:,} scores to an LMS that answers at once", f"{time.perf_counter() - began:.0f} s")

        for id in range(2, ASSIGNMENTS + 1):
            campus.pick(id)
        waits = []
        for user in users[:LAUNCHES]:
            form = lms.begin(visitor := Visitor(address), user, activity)
            waits.append(seconds(partial(visitor.post, "/lti/launch", form)))
        figures = f"{median(waits):.3f} s, the median of {LAUNCHES}; the slowest {max(waits):.3f} s"
        report("From the LMS's form to the problem's page, while scores are being sent", figures)

        eventually(
            lambda: (
                len(taken) == STUDENTS * ASSIGNMENTS and not database.has_any(Errand.kind == LmsCall.SCORE)
            ),
            900,
        )
        look = median(cpu_seconds(partial(queue_changed_scores, database)) for _ in range(9))
        report(
            f"One look for changes among {len(taken):,} scores",
            f"{look * 1000:.0f} ms of CPU, the median of 9",
        )
