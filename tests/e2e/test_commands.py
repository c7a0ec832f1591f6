"""`twistmark demo`, `serve` and `password-link` as real processes."""

import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from gradebook.people import accounts, courses
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.processes import eventually, free_port
from tests.support.visitors import Visitor
from twistmark.demo_course import INSTRUCTOR, TA, demo_doors


@pytest.mark.new_interpreter
def test_the_demo_keeps_its_data_and_its_links_open_nothing_under_serve(start, tmp_path):
    demo = start("demo", "--port", 0, "--data", tmp_path / "demo")
    student = Visitor(demo.address)
    form = student.get(demo.link("Student"))
    assert "This is attempt 1 of 3" in form.text
    receipt = student.post(form.path, ONE_SLIP)
    eventually(lambda: "19 of 20 points" in student.get(receipt.path).text)
    beam = (
        student.get("/work").html.find(string=lambda text: "steel beam on" in text).find_parent("a")["href"]
    )
    assert "Reaction at A" in student.post(f"/work/{beam.split('/')[2]}/practice/new").text
    assert demo.stop() == 0

    again = start("demo", "--port", 0, "--data", tmp_path / "demo")
    visitor = Visitor(again.address)
    assert "19 of 20 points" in visitor.get(again.link("Student")).text
    assert "New assignment" in visitor.get(again.link("Instructor")).text
    assert len(visitor.get("/courses").html.select(".list li")) == 1
    assert "Marked 10" in visitor.get(visitor.get(again.link("TA")).link("Homework 3")).text
    assert visitor.get("/demo/guess/instructor").status == 404
    again.stop()

    visitor = Visitor(start("serve", "--data", tmp_path / "demo").address)
    assert [visitor.get(demo.link(role)).status for role in ("Instructor", "TA", "Student")] == [404] * 3


def test_the_demo_recovers_from_an_interrupted_first_start(database):
    with database.writing() as session:
        instructor = accounts.new_account(session, "Demo Instructor", INSTRUCTOR)
        instructor.may_create_courses = True
        accounts.new_account(session, "Demo Assistant", TA)
    courses.create_course(database, instructor.id, courses.CourseSettings("Half made"))
    assert demo_doors(database) == demo_doors(database)


def test_the_demo_keeps_out_of_a_real_services_data(start, course, tmp_path):
    demo = start("demo", "--port", 0, "--data", tmp_path)
    assert demo.wait() == 2
    assert "real service" in demo.output


@pytest.mark.parametrize("may_be_marked_first", [True, False])
def test_acknowledged_submissions_and_sessions_survive_kill_9(request, start, course, may_be_marked_first):
    port = free_port()
    broker_without_worker = "" if may_be_marked_first else request.getfixturevalue("redis").url
    server = start("serve", port=port, broker_url=broker_without_worker)
    student = Visitor(server.address).enter(course.students[0])
    receipt = student.post(f"/work/{course.work().id}", RIGHT, follow_redirects=False)
    server.kill()
    assert receipt.status == 303

    start("serve", port=port).printed("Serving")
    eventually(lambda: "20 of 20 points" in student.get(receipt.headers["Location"]).text)


def test_simultaneous_requests_cannot_pass_the_attempt_limit(start, course):
    address, form = start("serve").address, f"/work/{course.work().id}"
    tabs = [Visitor(address).enter(course.students[0]) for _ in range(8)]
    with ThreadPoolExecutor(8) as pool:
        statuses = pool.map(lambda index: tabs[index].post(form, {"T1": str(index + 1)}).status, range(8))
    assert sorted(statuses) == [200] * 3 + [422] * 5
    assert len(course.work().attempts) == 3


def test_a_password_link_from_the_console_lets_an_instructor_back_in(start, course, visit):
    link = start("password-link", course.instructor.login).printed(r"(http\S+)\s")
    assert visit().post(link, {"password": "x" * 10, "password_again": "x" * 10}).path == "/courses"


@pytest.mark.parametrize(
    ("command", "settings"),
    [
        ("serve", {"database_url": "mysql://localhost/x"}),
        ("serve", {"database_url": "sqlite:///no/such/folder/x.db"}),
        ("serve", {"base_url": "example.edu"}),
        ("serve", {"secret_key": "short"}),
        ("worker", {"broker_url": ""}),
    ],
)
def test_a_bad_setting_is_named_without_a_traceback(start, command, settings):
    process = start(command, **settings)
    assert process.wait() == 2
    assert f"TWISTMARK_{next(iter(settings)).upper()}" in process.output
    assert "Traceback" not in process.output


def test_a_busy_port_is_explained(start):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        server = start("serve", port=taken.getsockname()[1])
        assert server.wait() == 2
    assert "Choose another with --port" in server.output
