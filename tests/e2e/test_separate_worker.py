"""The web process, Redis, a worker process and PostgreSQL, as docker-compose.yml arranges them."""

import signal

import pytest

from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.processes import eventually
from tests.support.visitors import Visitor

pytestmark = pytest.mark.parametrize("database_url", ["postgres"], indirect=True)


@pytest.fixture
def settings(database_url, redis):
    return {"database_url": database_url, "broker_url": redis.url}


@pytest.fixture
def student(start, settings, course):
    return Visitor(start("serve", **settings).address).enter(course.students[0])


def submit(student, course, answers):
    receipt = student.post(f"/work/{course.work().id}", answers)
    assert "received and saved" in receipt.text
    return receipt


def test_a_worker_process_marks_what_waited_for_it_and_what_comes_later(start, settings, course, student):
    receipt = submit(student, course, ONE_SLIP)
    assert "Marking…" in student.get(receipt.path).text

    worker = start("worker", "--concurrency", 2, **settings)
    eventually(lambda: "19 of 20 points" in student.get(receipt.path).text)
    receipt = submit(student, course, RIGHT)
    eventually(lambda: "20 of 20 points" in student.get(receipt.path).text)
    assert worker.stop() == 0


def test_a_frozen_then_restarted_redis_loses_nothing(start, settings, course, student, redis):
    start("worker", "--concurrency", 1, **settings).printed("Waiting for submissions")
    redis.process.send(signal.SIGSTOP)
    submit(student, course, ONE_SLIP)
    redis.process.kill()
    submit(student, course, RIGHT)

    redis.start()
    eventually(lambda: course.work().status == "marked")
    assert [attempt.marks.points for attempt in course.work().attempts] == [19, 20]
