"""How long the longest plan takes to draft and to issue, and how long that holds up submissions."""

import resource
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.figures import report, seconds
from benchmarks.large_class import LONGEST_HOLD, TimedDatabase
from gradebook.jobs import RunningJob
from gradebook.people.courses import CourseSettings
from gradebook.people.students import enrol
from gradebook.ready_terms.drafting import PlanChoice, create_planned_course
from gradebook.ready_terms.issuing_together import issue_together, preview_of
from gradebook.ready_terms.scheduling import TermDays
from gradebook.tables import now
from tests.support.courses import new_staff
from variants.catalogue.plans import plans
from variants.importing.rosters.reading import read_roster

SIZES = (30, 300)


def measure(database: TimedDatabase, size: int) -> None:
    def timed(name: str, work: Callable[[], object]) -> None:
        database.longest_write, began = 0, time.process_time()
        took, held = seconds(work), database.longest_write
        figures = f"{took:.1f} s, {time.process_time() - began:.1f} s of CPU; submissions held {held:.2f} s"
        report(f"{name}, {size} students, {database.engine.name}", figures, held < LONGEST_HOLD)

    database.migrate()
    staff = (database, new_staff(database, "instructor", may_create_courses=True).id)
    plan = max(plans().values(), key=lambda each: len(each.assignments))
    choice = PlanChoice(plan, [TermDays(now().date()), *[TermDays()] * (len(plan.terms) - 1)])
    timed(f"Draft “{plan.title}”", lambda: create_planned_course(*staff, CourseSettings("Course"), choice))
    rows = "".join(f"{1000 + number},Sample Student{number},G{number // 30}\n" for number in range(size))
    enrol(*staff, 1, read_roster(f"id,name,group\n{rows}".encode(), "roster.csv").entries)
    timed("Preview", lambda: preview_of(*staff, 1))
    confirmed = [(x.assignment.id, x.assignment.title, x.version) for x in preview_of(*staff, 1).assignments]
    timed(f"Issue {len(confirmed)} assignments", lambda: issue_together(RunningJob(*staff, 1), confirmed))
    report("Most memory so far", f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    database.engine.dispose()


def main() -> None:
    with TemporaryDirectory() as folder:
        for size in SIZES:
            measure(TimedDatabase(Path(folder, f"{size}.db")), size)
