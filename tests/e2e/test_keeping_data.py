"""Stopping, restoring, erasing and daily backups, with the real commands."""

import os
import shutil
import signal
import subprocess

import pytest
from sqlalchemy import text

from gradebook.answering.attachments import attach
from gradebook.answering.submitting import own_work
from tests.support.answering import picture
from tests.support.courses import RIGHT, SampleCourse
from tests.support.processes import eventually, run
from tests.support.visitors import Visitor


@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_clean_stop_leaves_one_whole_file(start, course, tmp_path, stop):
    form, server = f"/work/{course.work().id}", start("serve")
    student = Visitor(server.address).enter(course.students[0])
    course.database.engine.dispose()
    assert "received and saved" in student.post(form, RIGHT).text
    os.killpg(server.id, getattr(signal, stop))  # as a terminal or a service manager does
    assert server.wait() == 0 and "Traceback" not in server.output
    assert [each.name for each in tmp_path.glob("twistmark.db*")] == ["twistmark.db"]

    copy = shutil.copy(tmp_path / "twistmark.db", tmp_path / "copy")
    restored = run(start, "restore", copy, data_dir=tmp_path / "new")
    assert "Courses: 1. Students: 3. Submissions: 1. Attachments: 0." in restored


def test_restoring_a_file_with_no_course_says_so(start, database, tmp_path):
    run(start, "backup", tmp_path / "saved")
    assert "holds no course" in run(start, "restore", tmp_path / "saved", data_dir=tmp_path / "new")


@pytest.mark.both_databases
@pytest.mark.parametrize("command", ["serve", "worker"])
def test_restore_is_refused_while_a_process_uses_the_data(
    start, course, database_url, redis, tmp_path, command
):
    restore = ("restore", "--replace", tmp_path / "saved")
    run(start, "backup", tmp_path / "saved", database_url=database_url)
    course.submit(RIGHT)
    running = start(command, database_url=database_url, broker_url=redis.url)
    running.printed("Serving|Waiting")
    course.database.engine.dispose()
    assert "another process is using this data" in run(start, *restore, code=2, database_url=database_url)
    assert len(course.work().attempts) == 1

    course.database.engine.dispose()
    assert running.stop() == 0
    assert "Submissions: 0." in run(start, *restore, database_url=database_url)


@pytest.mark.both_databases
def test_an_erased_student_is_gone_from_the_files_and_the_page_names_the_backups(
    request, start, database, database_url, tmp_path
):
    course = SampleCourse(database, roster=b"id,name\n1,Quorra Erasable\n2,Zebulon Staying\n3,Third\n")
    gone, work = course.students[0], course.work()
    traces = [gone.name, gone.link_token, "1.10000077", "in the photo"]
    course.submit({"T1": "1.10000077"})
    attach(database, gone.id, work.id, picture() + b"in the photo", "a.png")
    run(start, "backup", tmp_path / "by-hand.backup", database_url=database_url)
    with database.connect() as connection:
        connection.execute(text("ANALYZE"))

    def in_the_files(trace):
        if database.is_sqlite:
            files = tmp_path.glob("twistmark.db*")
        else:
            with database.connect() as connection:
                connection.execute(text("CHECKPOINT"))
                id = connection.scalar(text("SELECT oid FROM pg_database WHERE datname = current_database()"))
            files = (request.getfixturevalue("postgres").folder / "base" / str(id)).iterdir()
        # Another process reads them: closing an SQLite file here would drop this one's locks on it.
        return subprocess.run(["grep", "-qsF", trace, *files]).returncode == 0

    instructor = Visitor(start("serve", database_url=database_url).address).sign_in(course.instructor)
    (daily,) = eventually(lambda: list(tmp_path.glob("backups/daily-*")))
    assert all(map(in_the_files, traces))
    asked = instructor.get(f"/students/{gone.id}/erase")
    assert f"{daily.name} until" in asked.text and "by-hand.backup until someone deletes" in asked.text
    told = instructor.post(asked.path, {"code": gone.code}).text
    assert (
        "Daily backups that still hold them: 1. The last is kept until" in told and "by-hand.backup" in told
    )
    eventually(lambda: "Traces of an erased" not in instructor.get("/status").text)
    assert [trace for trace in traces if in_the_files(trace)] == []
    assert in_the_files("Zebulon Staying")


def test_serve_backs_up_by_itself_and_the_status_page_says_when(start, course, tmp_path):
    course.submit(RIGHT)
    ta = Visitor(start("serve").address).sign_in(course.ta)
    (daily,) = eventually(lambda: list(tmp_path.glob("backups/daily-*")))
    status = ta.get("/status").text
    assert "none yet" not in status and "Each is kept for 7 days" in status
    assert "Submissions: 1." in run(start, "restore", daily, data_dir=tmp_path / "new")


def test_a_students_quota_covers_all_their_problems(start, course):
    course.assignment = course.new_assignment("Second")
    course.issue()
    student = Visitor(start("serve", attachment_quota_mb=1).address).enter(course.students[0])
    first, second = (
        student.post(f"/work/{id}/attachments", {"attached-file": (picture() + bytes(600_000), "a.png")})
        for id in [each.id for each in own_work(course.database, course.students[0].id)]
    )
    assert first.status == 200 and "In the whole course, up to 1 MB" in first.text
    assert second.status == 422 and "may take 1 MB in all, and take 0.6 MB already" in second.text
