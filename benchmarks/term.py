"""A term's gradebook, and a room that starts a timed test, on the embedded server."""

import random
import re
import time
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

from benchmarks.figures import report, seconds
from benchmarks.large_class import submit_for_all
from gradebook.grades.columns import add_column, enter_points
from gradebook.grades.scheme import Weighting, assignment_key, set_scheme
from gradebook.grades.totals import Category, Grading
from gradebook.people.students import students_of
from gradebook.tables import Student, now
from gradebook.teaching.assignments import AssignmentSettings, create_assignment, update_assignment
from gradebook.teaching.groups import set_groups
from gradebook.teaching.issuing import issue
from gradebook.teaching.parts import part_table
from gradebook.teaching.releasing import release_solutions
from tests.support.crowd import LargeCourse, ask, connected
from tests.support.installation import installed
from tests.support.visitors import Visitor

STUDENTS, ASSIGNMENTS, VIEWS = 1000, 10, 9
SITTING, WITHIN_SECONDS, ROOM_CODE = 300, 60, "4721"
GRADEBOOK = {
    "Gradebook page": ("", 1),
    "Only those who owe work": ("?owing=1", 1),
    "XLSX": (".xlsx", 10),
    "CSV": (".csv", None),
    "Dean's sheet": (".pdf", None),
}


def fill_term(course: LargeCourse) -> int:
    """One attempt by everyone at each assignment, an exam, and a category. Returns a test for the first groups."""
    staff = (course.database, course.instructor.id)
    variants = part_table(*staff, course.part_id).variants
    weights = {}
    for number in range(ASSIGNMENTS):
        if number:
            course.assignment = create_assignment(*staff, course.id, f"Homework {number}", 1, variants)
        submit_for_all(course.issue())
        release_solutions(*staff, course.assignment.id)
        weights[assignment_key(course.assignment.id)] = Weighting(1, "Homework")
    exam = add_column(*staff, course.id, "Exam", 40)
    enter_points(*staff, exam, {each.id: each.id % 41 for each in students_of(*staff, course.id)})
    set_scheme(*staff, course.id, Grading(categories={"Homework": Category(2, 2)}), weights)
    test = create_assignment(*staff, course.id, "Test", 1, variants).id
    settings = AssignmentSettings("Test", due_at=now() + timedelta(hours=2), minutes=45, room_code=ROOM_CODE)
    update_assignment(*staff, test, settings)
    set_groups(*staff, test, [f"G{number}" for number in range(SITTING // 25)], {})
    issue(*staff, test)
    return test


def start_as_a_student(port: int, student: Student, at: float) -> tuple[float, float]:
    """The waits from the link to the page with Start, and from Start to the problem."""
    time.sleep(max(0, at - time.perf_counter()))
    with connected(port) as connection:
        began = time.perf_counter()
        reply, _ = ask(connection, f"/s/{student.link_token}")
        cookie, page = reply.getheader("Set-Cookie").partition(";")[0], reply.getheader("Location")
        token = re.findall(rb'name="csrf_token" value="([^"]*)', ask(connection, page, cookie=cookie)[1])[0]
        shown = time.perf_counter()
        ask(connection, f"{page}/start", urlencode({"csrf_token": token, "room-code": ROOM_CODE}), cookie)
        assert b'id="submit-answers"' in ask(connection, page, cookie=cookie)[1]
        return shown - began, time.perf_counter() - shown


def main() -> None:
    with TemporaryDirectory() as folder, installed(Path(folder), embedded=True, fsync=True) as site:
        course = LargeCourse(site.database, STUDENTS)
        test = fill_term(course)
        (port,) = site.start()
        instructor = Visitor(f"http://127.0.0.1:{port}").sign_in(course.instructor)

        def open_page(path: str) -> None:
            assert instructor.get(path).status == 200

        for name, (tail, target) in GRADEBOOK.items():
            times = [
                seconds(partial(open_page, f"/courses/{course.id}/gradebook{tail}")) for _ in range(VIEWS)
            ]
            figures = f"{median(times):.2f} s, the median of {VIEWS}; the slowest {max(times):.2f} s"
            report(
                f"{name}, {STUDENTS:,} students, {ASSIGNMENTS} assignments",
                figures,
                None if target is None else max(times) < target,
            )

        chance, opening = random.Random(1), time.perf_counter() + 1
        with ThreadPoolExecutor(SITTING) as pool:
            starting = [
                pool.submit(start_as_a_student, port, student, opening + chance.uniform(0, WITHIN_SECONDS))
                for student in students_of(site.database, course.instructor.id, course.id)[:SITTING]
            ]
            while wait(starting, timeout=10).not_done:
                open_page(f"/assignments/{test}/test/room")
        for name, waits in zip(
            ("Link and first page", "Start and problem"),
            zip(*(each.result() for each in starting), strict=True),
            strict=True,
        ):
            p95 = sorted(waits)[int(0.95 * SITTING)]
            figures = f"median {median(waits):.2f} s, p95 {p95:.2f} s, most {max(waits):.2f} s"
            report(f"{name}, {SITTING} students in {WITHIN_SECONDS} s", figures, p95 < 1)
