"""A feedback sheet, and the handouts of a large class."""

from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.figures import cpu_seconds, report
from benchmarks.large_class import submit_for_all
from gradebook.database import Database
from gradebook.jobs import RunningJob
from gradebook.reports.documents import feedback_sheet
from gradebook.teaching.releasing import release_solutions
from tests.support.crowd import LargeCourse
from worker.jobs import handouts

HANDOUTS = 1000
SHEETS = 30


def main() -> None:
    with TemporaryDirectory() as folder:
        database = Database(Path(folder, "twistmark.db"))
        database.migrate()
        course = LargeCourse(database, SHEETS, "sheets").issue()
        submit_for_all(course)
        release_solutions(database, course.instructor.id, course.assignment.id)
        took = median(cpu_seconds(partial(feedback_sheet, work, 1)) for work in course.all_work)
        report("A feedback sheet with its solution", f"{took * 1000:.0f} ms")

        course = LargeCourse(database, HANDOUTS, "handouts").issue()
        job = RunningJob(database, course.instructor.id, course.assignment.id)
        took = cpu_seconds(partial(handouts, job, "https://twistmark.example.edu/s/"))
        report(f"{HANDOUTS:,} handouts in one PDF", f"{took:.1f} s", took < 30)
