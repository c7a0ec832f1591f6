"""What differs on other systems, run or simulated here."""

import mimetypes
import socket
import sqlite3
from contextlib import ExitStack
from pathlib import Path, PureWindowsPath

import pytest
import trustme

from gradebook.database import Database
from gradebook.people import courses
from gradebook.upkeep.backups import back_up, contents_of, restore
from tests.support.courses import RIGHT, new_staff
from tests.support.crowd import exchange
from tests.support.processes import eventually, run
from tests.support.servers import Redis
from tests.support.visitors import Visitor


@pytest.fixture
def python_with(tmp_path):
    """Settings under which every new Python runs these lines first."""

    def python_with(*lines):
        (tmp_path / "sitecustomize.py").write_text("\n".join(lines))
        return {"environment": {"PYTHONPATH": str(tmp_path)}}

    return python_with


@pytest.mark.new_interpreter
def test_an_old_sqlite_is_refused_at_the_start(start, python_with):
    old = python_with("import sqlite3", "sqlite3.sqlite_version_info = (3, 34, 1)")
    assert "SQLite 3.34.1, and Twistmark needs 3.35" in run(start, "serve", code=2, **old)


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_postgres_database_that_is_not_utf_8_is_refused_at_the_start(start, postgres, encoding):
    url = postgres.new_database(encoding=encoding)
    for command in ("migrate", "serve"):
        output = run(start, command, code=2, database_url=url)
        assert f"encoding is {encoding}" in output and "createdb" in output


def test_its_data_can_still_be_carried_over(start, postgres, tmp_path):
    database = Database(url := postgres.new_database(encoding="LATIN1"))
    database.migrate()
    courses.create_course(
        database, new_staff(database, "zoë", may_create_courses=True).id, courses.CourseSettings("Mécanique")
    )
    database.engine.dispose()
    run(start, "backup", tmp_path / "saved", database_url=url)
    assert "Courses: 1." in run(start, "restore", tmp_path / "saved")


def test_rediss_checks_the_certificate_and_its_name(start, course, tmp_path):
    authority, servers = trustme.CA(), {}
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with ExitStack() as cleanup:
        for name in ("127.0.0.1", "another.example"):
            (folder := tmp_path / name).mkdir()
            authority.issue_cert(name).private_key_and_cert_chain_pem.write_to_path(folder / "own.pem")
            servers[name] = Redis(folder, folder / "own.pem")
            cleanup.callback(servers[name].process.kill)
        right, misnamed, trusting = (
            *(each.url for each in servers.values()),
            f"?ssl_ca_certs={tmp_path}/ca.pem",
        )
        for url in (right, misnamed + trusting):
            assert "certificate verify failed" in run(start, "health", code=2, broker_url=url)

        start("worker", "--concurrency", 1, broker_url=right + trusting)
        student = Visitor(start("serve", broker_url=right + trusting).address).enter(course.students[0])
        student.post(f"/work/{course.work().id}", RIGHT)
        eventually(lambda: course.work().points == 20)


@pytest.mark.new_interpreter
def test_where_processes_do_not_fork_all_is_served_and_marked(start, course, redis, python_with):
    """As on macOS."""
    spawning = python_with(
        "import billiard, os, sys",
        "billiard.set_start_method('spawn')",
        "import worker.children, types",
        "worker.children.sys = types.SimpleNamespace(platform='darwin')",
        "os.fork = None",
    )
    start("worker", "--concurrency", 2, broker_url=redis.url, **spawning)
    student = Visitor(start("serve", broker_url=redis.url, **spawning).address).enter(course.students[0])
    student.post(f"/work/{course.work().id}", RIGHT)
    eventually(lambda: course.work().points == 20)


@pytest.mark.new_interpreter
@pytest.mark.parametrize("may_be_raised", [True, False])
def test_idle_connections_past_the_limit_on_open_files_shut_nobody_out(start, python_with, may_be_raised):
    most = "resource.getrlimit(resource.RLIMIT_NOFILE)[1]" if may_be_raised else "256"
    limited = python_with("import resource", f"resource.setrlimit(resource.RLIMIT_NOFILE, (256, {most}))")
    port = int(start("serve", **limited).address.rpartition(":")[2])

    def is_answered():
        try:
            return exchange(port, "/health")[0].status == 200
        except OSError:
            assert not may_be_raised  # where it cannot, the idle ones are closed in a while

    with ExitStack() as idle:
        for _ in range(270):
            idle.enter_context(socket.create_connection(("127.0.0.1", port)))
        eventually(is_answered)


def test_a_scripts_type_does_not_come_from_the_windows_registry(visit, monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    monkeypatch.setitem(mimetypes.types_map, ".css", "text/plain")
    visitor = visit()
    linked = visitor.get("/setup").html.select("script, [rel=stylesheet]")
    types = [visitor.get(each.get("src") or each["href"]).headers["Content-Type"] for each in linked]
    assert types == ["text/css; charset=utf-8", "text/javascript; charset=utf-8"]


def test_a_backup_goes_to_and_from_a_network_share(course, tmp_path, monkeypatch):
    """On Windows such a path's URI has a host, which SQLite refuses."""
    monkeypatch.setattr(Path, "as_uri", lambda path: PureWindowsPath("//server/share", path.name).as_uri())
    with pytest.raises(sqlite3.OperationalError, match="authority"):
        sqlite3.connect(tmp_path.as_uri(), uri=True)
    back_up(course.database, tmp_path / "saved")
    restore(new := Database(tmp_path / "new.db"), tmp_path / "saved", lambda: None)
    assert contents_of(new).students == 3
    new.engine.dispose()


def test_child_processes_keep_the_query_of_an_sqlite_url(start, course, tmp_path):
    url = f"sqlite:///file:{tmp_path}/twistmark.db?uri=true&mode=rw"
    server = start("serve", database_url=url, data_dir=tmp_path / "other")
    instructor = Visitor(server.address).sign_in(course.instructor)
    job = instructor.post(f"/assignments/{course.assignment.id}/handouts").path
    eventually(lambda: "It is ready" in instructor.get(job).text)
    assert "Free on the disk" in instructor.get("/status").text
