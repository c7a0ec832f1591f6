"""Backups and the move to PostgreSQL, with the real commands."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse
from tests.support.processes import eventually, run
from tests.support.visitors import Visitor

ROSTER = ("id,name\n" + "".join(f"{number},Student {number}\n" for number in range(1000, 1600))).encode()


def report(visitor, course):
    return visitor.get(f"/assignments/{course.assignment.id}/report.csv").content.decode().splitlines()


@pytest.mark.both_databases
def test_a_backup_taken_while_submissions_arrive_restores_to_the_same_report(
    start, database, database_url, tmp_path
):
    course = SampleCourse(database, roster=ROSTER)
    address = start("serve", database_url=database_url).address
    acknowledged, stopping = set(), threading.Event()

    def submit(students):
        for student in students:
            visitor = Visitor(address)
            form = visitor.get(f"/s/{student.link_token}")
            assert "received and saved" in visitor.post(form.path, ONE_SLIP).text
            acknowledged.add(student.code)
            if stopping.wait(0.05):
                break

    with ThreadPoolExecutor(2) as pool:
        load = [pool.submit(submit, course.students[first::2]) for first in (0, 1)]
        try:
            eventually(lambda: len(acknowledged) >= 4)
            before = set(acknowledged)
            run(start, "backup", tmp_path / "saved", database_url=database_url)
        finally:
            stopping.set()
    assert [each.result() for each in load] == [None, None]
    assert acknowledged > before

    run(start, "restore", tmp_path / "saved", data_dir=tmp_path / "new")
    addresses = (address, start("serve", data_dir=tmp_path / "new").address)
    staff = [Visitor(each).sign_in(course.instructor) for each in addresses]
    eventually(lambda: all("Every submission is marked" in each.get("/status").text for each in staff))
    # A student's row is the same, unless they submitted after the backup's moment.
    for live, restored in zip(*(report(each, course) for each in staff), strict=True):
        is_later = live.split(",")[0] in acknowledged - before
        assert restored == live or (is_later and "Not submitted" in restored)
    assert sum(",Marked," in row for row in report(staff[1], course)) >= len(before)


def test_restore_replaces_data_only_when_told_to_and_keeps_what_it_replaced(start, course, tmp_path):
    run(start, "backup", tmp_path / "saved")
    course.submit(RIGHT)
    course.database.engine.dispose()
    assert "add --replace" in run(start, "restore", tmp_path / "saved", code=2)
    run(start, "restore", tmp_path / "saved", "--replace")
    assert not course.work().attempts
    course.database.engine.dispose()
    run(start, "restore", *tmp_path.glob("backups/before-restore-*"), "--replace")
    assert course.work().points == 20


def test_after_a_move_to_postgres_sessions_links_and_numbering_go_on(start, database, course, postgres):
    course.submit(ONE_SLIP)
    work, classmate, url = f"/work/{course.work().id}", course.students[1], postgres.new_database()
    server = start("serve")
    student, instructor = Visitor(server.address).enter(course.students[0]), Visitor(server.address)
    before = report(instructor.sign_in(course.instructor), course)
    database.engine.dispose()
    assert "Stop the service first" in run(start, "move-to-postgres", database_url=url, code=2)
    server.kill()  # its last writes are still in the log file

    run(start, "move-to-postgres", database_url=url)
    address = start("serve", database_url=url, port=server.address.rsplit(":")[-1]).address
    assert report(instructor, course) == before
    receipt = student.post(work, RIGHT)
    eventually(lambda: "20 of 20 points" in student.get(receipt.path).text)
    assert classmate.name in Visitor(address).enter(classmate).get("/work").text
