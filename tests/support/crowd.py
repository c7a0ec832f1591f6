"""A class that submits over HTTP, and the check that all it was promised has happened."""

import json
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from itertools import cycle
from urllib.parse import urlencode

from sqlalchemy import select, text

from gradebook.people import courses, students
from gradebook.records.results import class_results
from gradebook.tables import Marking, Part, Submission
from gradebook.teaching import assignments, issuing
from grader.marking import mark
from grader.reading.answers import read_sheet
from tests.support.courses import new_staff
from tests.support.processes import eventually
from variants.catalogue import built_in_problem
from variants.importing.rosters.reading import read_roster
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent, mistaken_students


class LargeCourse:
    """Made-up students in groups of 25, each with a variant of their own once it is issued."""

    def __init__(self, database, size, name="crowd", seed=None):
        self.database = database
        self.instructor = new_staff(database, name, may_create_courses=True)
        self.as_instructor = (database, self.instructor.id)
        self.id = courses.create_course(*self.as_instructor, courses.CourseSettings(name)).id
        roster = "id,name,group\n" + "".join(f"s{n},Sample Student{n},G{n // 25}\n" for n in range(size))
        students.enrol(*self.as_instructor, self.id, read_roster(roster.encode(), "roster.csv").entries)
        variants = draw_variants(built_in_problem("shaft-design"), size, seed or name)
        self.assignment = assignments.create_assignment(
            *self.as_instructor, self.id, "Homework", assignments.MAX_ATTEMPTS, variants, name
        )

    @property
    def part_id(self):
        with self.database.reading() as session:
            return session.scalar(select(Part.id).filter_by(assignment_id=self.assignment.id))

    def issue(self):
        issuing.issue(*self.as_instructor, self.assignment.id)
        return self

    @property
    def all_work(self):
        results = class_results(*self.as_instructor, self.assignment.id)
        return [standing.work[0] for standing in results.standings]


def sheets_for(work):
    """Without end, and never the same twice running: one in three is right, the rest have a typical mistake."""
    chance, variant, last = random.Random(work.id), work.variant, None
    mistaken = [student for _, student in mistaken_students(variant.layout)]
    while True:
        sheet = (SimulatedStudent() if chance.random() < 1 / 3 else chance.choice(mistaken)).sheet(variant)
        if sheet != last:
            yield (last := sheet)


def connected(port):
    return closing(HTTPConnection("127.0.0.1", port, timeout=60))


def ask(connection, path, body=None, cookie=""):
    """Returns the reply and its content."""
    headers = {"Cookie": cookie, "Content-Type": "application/x-www-form-urlencoded"}
    connection.request("GET" if body is None else "POST", path, body, headers)
    reply = connection.getresponse()
    return reply, reply.read()


def exchange(port, path, body=None, cookie=""):
    """One request on a new connection."""
    with connected(port) as connection:
        return ask(connection, path, body, cookie)


class Phone:
    """One signed-in student."""

    def __init__(self, port, work):
        self.work, self.receipts, self._path = work, {}, f"/work/{work.id}"
        self._sheets = sheets_for(work)
        self.cookie = ""
        for path in (f"/s/{work.student.link_token}", f"{self._path}/draft"):
            reply, content = exchange(port, path, cookie=self.cookie)
            self.cookie = reply.getheader("Set-Cookie", self.cookie).partition(";")[0]
        self._token = json.loads(content)["csrf_token"]
        self.fill_in()

    def fill_in(self):
        self._sheet = next(self._sheets)
        self.form = urlencode({"csrf_token": self._token, **self._sheet})

    def submit(self, port, loads_receipt=False):
        """Whether a receipt came. Its page is loaded on the same connection, as a browser would."""
        with suppress(OSError, HTTPException), connected(port) as connection:
            reply, _ = ask(connection, self._path, self.form, self.cookie)
            if reply.status == 303:
                page = reply.getheader("Location")
                self.receipts[int(page.rpartition("/")[2])] = self._sheet
                return not loads_receipt or ask(connection, page, cookie=self.cookie)[0].status == 200
        return False


class Crowd:
    def __init__(self, course, ports):
        self._course, self._ports = course, ports
        self.phones = [Phone(ports[0], work) for work in course.all_work]

    @property
    def receipts(self):
        return sum(len(phone.receipts) for phone in self.phones)

    def gets_receipts(self, count=10):
        wanted = self.receipts + count
        eventually(lambda: self.receipts >= wanted)

    @contextmanager
    def submitting(self, threads=4, pause=0.1, attempts=assignments.MAX_ATTEMPTS):
        """Whoever gets no receipt sends the same answers again, to the next web process."""
        stopping = threading.Event()

        def keep_submitting(phones):
            ports = cycle(self._ports)
            for phone in phones * attempts:
                while not (stopping.wait(pause) or phone.submit(next(ports))):
                    time.sleep(0.1)
                if stopping.is_set():
                    return
                phone.fill_in()

        with ThreadPoolExecutor(threads) as pool:
            running = [pool.submit(keep_submitting, self.phones[start::threads]) for start in range(threads)]
            try:
                yield self
            finally:
                stopping.set()
        for each in running:
            each.result()

    def check_receipts(self, failed=()):
        """Each receipt has its answers, stored once and marked once. It needs `tally_markings`."""
        stored = select(Submission, Marking.points).outerjoin(Marking)
        with self._course.database.reading() as session:
            rows = {(row[0].issued_variant_id, row[0].attempt): row for row in session.execute(stored)}
            tally = dict(session.execute(text("SELECT id, count(*) FROM tally GROUP BY id")).all())
        for phone in self.phones:
            variant = phone.work.variant
            assert list(phone.receipts) == list(range(1, len(phone.receipts) + 1))
            # One more may be stored, whose receipt was lost on its way.
            assert (phone.work.id, len(phone.receipts) + 2) not in rows
            for attempt, sheet in phone.receipts.items():
                submission, points = rows[phone.work.id, attempt]
                assert {id: typed for id, typed in submission.typed.items() if typed} == sheet
                if submission.id not in failed:
                    assert points == mark(variant, read_sheet(variant.layout, sheet, "en")).points
        assert tally == {each.id: 1 for each, _ in rows.values() if each.id not in failed}


def tally_markings(database):
    """Has the database itself count every write of a marking."""
    record = "BEGIN INSERT INTO tally VALUES (NEW.submission_id);"
    if database.is_sqlite:
        triggers = [
            f"CREATE TRIGGER tally_{on} AFTER {on} ON markings {record} END" for on in ("INSERT", "UPDATE")
        ]
    else:
        triggers = [
            f"CREATE FUNCTION tally() RETURNS trigger LANGUAGE plpgsql AS $$ {record} RETURN NEW; END $$",
            "CREATE TRIGGER tally AFTER INSERT OR UPDATE ON markings FOR EACH ROW EXECUTE FUNCTION tally()",
        ]
    with database.writing() as session:
        for statement in ("CREATE TABLE tally (id integer)", *triggers):
            session.execute(text(statement))
