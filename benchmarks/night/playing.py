"""Sets a night up, plays it and reports on it."""

import asyncio
import io
import random
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from PIL import Image
from sqlalchemy import func, select, update

from benchmarks.figures import report
from benchmarks.night.keys import LOOKING_OVER
from benchmarks.night.people import Browser, Clock, Student, Tally, watch_the_class
from gradebook.people.staffing import add_staff
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Assignment, Marking, Role, Submission, now
from tests.support.courses import PASSWORD, new_staff
from tests.support.crowd import LargeCourse, sheets_for
from tests.support.installation import Installation, installed
from tests.support.processes import eventually

SECONDS = 60
TYPING_SECONDS = 27


def photo() -> bytes:
    """About 470 kB: as large as the page sends one."""
    saved = io.BytesIO()
    Image.frombytes("L", (1000, 750), random.Random(1).randbytes(750_000)).save(saved, "JPEG", quality=85)
    return saved.getvalue()


def student_at(work: StudentProblem, number: int, picture: bytes) -> Student:
    """A third attach a photo, a third download their feedback, and a quarter add the unit to their torques."""
    steps, sheet = work.variant.layout.steps, next(sheets_for(work))
    if number % 4 == 0:
        sheet = {id: f"{text} kNm" if steps[id].unit.name == "kN*m" else text for id, text in sheet.items()}
    latest = SECONDS - TYPING_SECONDS - LOOKING_OVER / 1000 - 2
    return Student(
        link=f"/s/{work.student.link_token}",
        sheet=sheet,
        choices=[id for id in sheet if steps[id].kind.is_conclusion],
        begins=random.Random(number).uniform(0, latest),
        typing=TYPING_SECONDS,
        photo=picture if number % 3 == 0 else None,
        wants_pdf=number % 3 == 1,
    )


async def play(address: str, people: Sequence[Callable[[Browser, Clock, float], Awaitable[None]]]) -> Tally:
    tally, clock = Tally(), Clock()

    async def one(person: Callable[[Browser, Clock, float], Awaitable[None]]) -> None:
        browser = Browser(address, tally)
        async with browser.session:
            await person(browser, clock, SECONDS)

    async with asyncio.timeout(SECONDS + 240):
        await asyncio.gather(*map(one, people))
    return tally


def _processes(site: Installation) -> list[psutil.Process]:
    started = [*site.started, *(each.process for each in (site.redis, site.postgres) if each)]
    parents = [psutil.Process(each.id) for each in started]
    return [each for parent in parents for each in (parent, *parent.children(recursive=True))]


def _cpu_seconds(site: Installation) -> float:
    total = 0.0
    for process in _processes(site):
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


def _p95(waits: Sequence[float]) -> float:
    return sorted(waits)[int(0.95 * len(waits))]


def measure(size: int, *, embedded: bool) -> None:
    with TemporaryDirectory() as folder, installed(Path(folder), embedded=embedded, fsync=True) as site:
        course, picture = LargeCourse(site.database, size).issue(), photo()
        people = [student_at(work, number, picture).play for number, work in enumerate(course.all_work)]
        watchers = []
        for login in ("first", "second"):
            add_staff(
                site.database,
                course.instructor.id,
                course.id,
                "",
                new_staff(site.database, login).login,
                Role.TA,
            )
            sign_in, page = {"login": login, "password": PASSWORD}, f"/assignments/{course.assignment.id}"
            watchers.append(partial(watch_the_class, sign_in=sign_in, page=page, downloads=login == "first"))
        (port,) = site.start()
        time.sleep(3)  # for the workers to start
        with site.database.writing() as session:
            # A deadline is met until the end of its minute.
            session.execute(update(Assignment).values(due_at=now() + timedelta(seconds=SECONDS - 60)))
        before, own = _cpu_seconds(site), time.process_time()
        tally = asyncio.run(play(f"http://127.0.0.1:{port}", [*people, *watchers]))
        eventually(lambda: not site.waiting, 120)
        cpu, own = _cpu_seconds(site) - before, time.process_time() - own
        memory = sum(each.memory_full_info().pss for each in _processes(site))
        with site.database.reading() as session:
            last = select(func.max(Marking.marked_at), func.max(Submission.received_at)).join(Submission)
            marked_at, received_at = session.execute(last).one()
        errors = sum(each.output.count("Traceback") for each in site.started)

    lag = (marked_at - received_at).total_seconds()
    is_quick = all(_p95(tally.waits[what]) < 1 for what in ("Link and form", "Submit and receipt"))
    report(
        f"{size:,} students in {SECONDS} s, {'embedded' if embedded else 'Redis and PostgreSQL'}",
        f"{tally.receipts} receipts; {tally.on_time} pressed Submit in time, {tally.refused_on_time} of them refused; "
        f"all marked {lag:.1f} s after the last; server CPU {cpu / size:.3f} s a student, {memory / 1e6:.0f} MB; "
        f"the browsers' CPU {own:.0f} s; {errors} tracebacks",
        tally.receipts == size and is_quick and lag < 10 and not errors,
    )
    print(f"{'':8}{'':20}{'count':>7}{'median':>8}{'p95':>8}{'most':>8}  failed, by status")
    for what, waits in tally.waits.items():
        failed = {status: count for (each, status), count in tally.failures.items() if each == what}
        median = sorted(waits)[len(waits) // 2]
        print(
            f"{'':8}{what:20}{len(waits):7}{median:8.2f}{_p95(waits):8.2f}{max(waits):8.2f}  {failed or ''}"
        )


def main() -> None:
    for size in (300, 1000):
        for embedded in (True, False):
            measure(size, embedded=embedded)
