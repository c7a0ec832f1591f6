import signal

import pytest

from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.processes import eventually
from worker.dispatch import Dispatcher


@pytest.mark.parametrize("outage", ["frozen", "gone"])
def test_sending_to_a_broken_redis_reports_failure_instead_of_raising(database, redis, outage):
    dispatcher = Dispatcher(database, redis.url)
    assert dispatcher.send(1) is True
    if outage == "frozen":
        redis.process.send(signal.SIGSTOP)
    else:
        redis.process.kill()
    assert dispatcher.send(2) is False


def test_the_sweeper_finds_work_from_before_the_start_and_work_that_nobody_sent(start, course):
    course.submit(ONE_SLIP, marked=False)
    start("serve").printed("Serving")
    eventually(lambda: course.work().status == "marked")
    course.submit(RIGHT, marked=False)
    eventually(lambda: course.work().status == "marked")
    assert [attempt.marks.points for attempt in course.work().attempts] == [19, 20]
