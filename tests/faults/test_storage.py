"""A real server whose database is locked, frozen or on a full disk. Every request must get a true answer."""

import shutil
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from functools import partial

import pytest

from gradebook.answering.attachments import attachments_of
from gradebook.answering.unsent import unsent_draft
from gradebook.database import Database
from gradebook.tables import now
from tests.support.answering import close_in, picture
from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse
from tests.support.processes import eventually, run
from tests.support.visitors import Visitor

ROSTER = ("id,name\n" + "".join(f"{number},Student {number}\n" for number in range(100, 108))).encode()
PROMISED_SECONDS = 15


def sign_in(address, course):
    """The students' browsers give up after the time within which the manual promises an answer."""
    students = [Visitor(address, seconds=PROMISED_SECONDS).enter(each) for each in course.students]
    forms = [f"/work/{course.work(place).id}" for place in range(len(students))]
    return list(zip(students, forms, strict=True)), Visitor(address, seconds=PROMISED_SECONDS).sign_in(
        course.ta
    )


def all_at_once(*actions):
    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(lambda action: action(), actions))


def check_that_they_are_on_time_when_sent_again(course, students, told):
    for (student, form), page in zip(students, told, strict=True):
        assert page.status == 503 and "There is no receipt for your answers" in page.text
        assert "received and saved" in student.post(form, page.fields("#resend")).text
    attempts = [course.work(place).attempts for place in range(len(students))]
    assert [[each.is_late for each in own] for own in attempts] == [[False]] * len(students)


def test_while_another_program_holds_sqlites_lock(start, database, tmp_path):
    course, address = SampleCourse(database, roster=ROSTER), start("serve").address
    students, ta = sign_in(address, course)
    closing_at = close_in(course, 9)
    with closing(sqlite3.connect(tmp_path / "twistmark.db", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        *told, ready, status, health = all_at_once(
            *(partial(student.post, form, RIGHT) for student, form in students),
            partial(Visitor(address, seconds=PROMISED_SECONDS).get, "/ready"),
            partial(ta.get, "/status"),
            partial(run, start, "health", code=2),
        )
        assert ta.get("/courses").status == 200
    assert ready.status == 503 and b"locked" in ready.content
    assert "Submissions cannot be stored now. The database is locked" in status.text
    assert "The database is locked" in health

    eventually(lambda: now() > closing_at)
    check_that_they_are_on_time_when_sent_again(course, students, told)
    assert ta.get("/ready").status == 200 and "cannot be stored" not in ta.get("/status").text


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
def test_while_postgres_is_frozen(start, database, database_url, postgres):
    course, address = SampleCourse(database, roster=ROSTER), start("serve", database_url=database_url).address
    students, ta = sign_in(address, course)
    closing_at = close_in(course, 9)
    with postgres.frozen():
        *told, ready, alive, status, health = all_at_once(
            *(partial(student.post, form, RIGHT) for student, form in students),
            *(
                partial(Visitor(address, seconds=PROMISED_SECONDS).get, each)
                for each in ("/ready", "/health")
            ),
            partial(ta.get, "/status"),
            partial(run, start, "health", code=2, database_url=database_url),
        )
    assert (ready.status, alive.status, status.status) == (503, 200, 503)
    assert b"database" in ready.content and "database" in status.text and "database" in health

    eventually(lambda: now() > closing_at)
    check_that_they_are_on_time_when_sent_again(course, students, told)
    assert ta.get("/ready").status == 200


@pytest.fixture
def small_disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    mounting = ["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", folder]
    if not shutil.which("mount") or subprocess.run(mounting, capture_output=True).returncode:
        pytest.skip("A small disk needs Linux, and the right to mount one")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(folder, leaving=0):
    filler = folder / "filler"
    with suppress(OSError), filler.open("wb", buffering=0) as file:
        file.write(bytes(shutil.disk_usage(folder).free - leaving))
    yield
    filler.unlink()


@pytest.fixture
def course_on_it(small_disk):
    database = Database(small_disk / "twistmark.db")
    database.migrate()
    yield SampleCourse(database)
    database.engine.dispose()


def test_on_a_full_disk(start, small_disk, course_on_it):
    course, server = course_on_it, start("serve", data_dir=small_disk, backup_days=0)
    students, ta = sign_in(server.address, course)
    (sender, form), (drafter, drafted), (cheat, cheated) = students
    closing_at = close_in(course, 5)
    eventually(lambda: course.database.fold_log(1))  # or the log would have room of its own
    with filled(small_disk):
        told, also_told = sender.post(form, RIGHT), cheat.post(cheated, {"T1": "1"})
        assert drafter.post(f"{drafted}/draft", ONE_SLIP).status == 503
        assert "disk is full" in told.text and "disk is full" in ta.get("/status").text
        assert b"disk is full" in ta.get("/ready").content
        assert "disk is full" in run(start, "health", code=2, data_dir=small_disk)

    eventually(lambda: now() > closing_at)
    check_that_they_are_on_time_when_sent_again(course, students[:1], [told])
    assert "deadline has passed" in cheat.post(cheated, also_told.fields("#resend") | {"T1": "2"}).text
    drafter.post(f"{drafted}/draft", ONE_SLIP)
    assert unsent_draft(course.database, course.work(1)).draft.typed == ONE_SLIP


def test_files_and_backups_stop_while_answers_still_fit(start, small_disk, course_on_it):
    course = course_on_it
    with filled(small_disk, leaving=5_000_000):
        ((student, form), *_), ta = sign_in(start("serve", data_dir=small_disk).address, course)
        refused = student.post(f"{form}/attachments", {"attached-file": (picture(), "a.png")})
        assert "nearly full" in refused.text and not attachments_of(course.database, course.work())
        assert "received and saved" in student.post(form, RIGHT).text
        status = ta.get("/status").text
        assert "nearly full" in status and "no room for a new daily backup" in status
        assert "nearly full" in run(start, "health", data_dir=small_disk)
        assert not list(small_disk.glob("backups/*"))
