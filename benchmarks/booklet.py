"""What an instructor waits for while drawing a booklet of thirty beams, on the embedded server."""

import random
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.figures import report
from tests.support.crowd import LargeCourse
from tests.support.installation import installed
from tests.support.sketches import press_on
from tests.support.visitors import Page, Visitor

SCHEMES, VIEWS = 30, 5


def presses_for(chance: random.Random) -> list[str]:
    pin, roller = sorted(chance.sample(range(4), 2))
    force = chance.choice([point for point in range(4) if point not in (pin, roller)])
    loads = [f"forces point-{force}", f"couples point-{chance.randrange(4)}"]
    return [
        f"pin point-{pin}",
        f"roller point-{roller}",
        *loads,
        f"distributed segment-{chance.randrange(3)}",
    ]


def measure(instructor: Visitor, course_id: int) -> None:
    waits: dict[str, list[float]] = defaultdict(list)

    def timed(name: str, request: Callable[[], Page]) -> Page:
        started, page = time.perf_counter(), request()
        waits[name].append(time.perf_counter() - started)
        assert page.status == 200, page.text
        return page

    chance, page = random.Random(1), instructor.get(f"/edit/new/{course_id}/sketch/beam")
    for _ in range(SCHEMES):
        for press in presses_for(chance):
            page = timed("A press on the drawing", partial(press_on, instructor, page, press))
        page = timed("Saving a scheme", partial(instructor.press, page, "Save and draw the next"))
    problem = page.path.partition("/schemes")[0]
    for _ in range(VIEWS):
        timed("The sheet of thirty", partial(instructor.get, f"{problem}/schemes"))
    for name, seconds in waits.items():
        report(name, f"median of {len(seconds)} {median(seconds):.2f} s, slowest {max(seconds):.2f} s")


def main() -> None:
    with TemporaryDirectory() as folder, installed(Path(folder), embedded=True, fsync=True) as site:
        course = LargeCourse(site.database, 30)
        (port,) = site.start()
        measure(Visitor(f"http://127.0.0.1:{port}").sign_in(course.instructor), course.id)
