"""Long jobs on real workers."""

import os
import signal
from pathlib import Path

import psutil
import pytest

from gradebook.jobs import open_job
from tests.support.courses import RIGHT
from tests.support.processes import eventually
from tests.support.visitors import Visitor


@pytest.mark.parametrize("mode", ["embedded", "redis"])
def test_a_job_makes_its_file_beside_marking(request, start, course, mode):
    settings = {"broker_url": request.getfixturevalue("redis").url} if mode == "redis" else {}
    server = start("serve", **settings)
    worker = start("worker", "--concurrency", 1, **settings) if settings else None
    instructor = Visitor(server.address).sign_in(course.instructor)
    progress = instructor.post(f"/assignments/{course.assignment.id}/handouts").path
    Visitor(server.address).enter(course.students[0]).post(f"/work/{course.work().id}", RIGHT)

    eventually(lambda: "It is ready" in instructor.get(progress).text)
    text = instructor.get(instructor.get(progress).link("Download")).text.replace(" ", "")
    assert all(f"{server.address}/s/{student.link_token}" in text for student in course.students)
    eventually(lambda: course.work().points == 20)
    assert (worker or server).stop() == 0
    assert "Traceback" not in server.output + (worker.output if worker else "")


def command_of(pid):
    """Empty once the process has ended."""
    try:
        return Path(f"/proc/{pid}/cmdline").read_bytes()
    except OSError:
        return b""


def job_process(server):
    children = [each.pid for each in psutil.Process(server.id).children(recursive=True)]
    return next((pid for pid in children if b"spawn_main" in command_of(pid)), None)


@pytest.mark.skipif(
    not Path("/proc/thread-self/children").exists(), reason="It finds the child through /proc"
)
def test_a_stuck_job_holds_up_no_mark_ends_with_its_server_and_is_run_again(start, course):
    server = start("serve")
    progress = (
        Visitor(server.address)
        .sign_in(course.instructor)
        .post(f"/assignments/{course.assignment.id}/handouts")
        .path
    )
    child = eventually(lambda: job_process(server))
    os.kill(child, signal.SIGSTOP)
    Visitor(server.address).enter(course.students[0]).post(f"/work/{course.work().id}", RIGHT)
    eventually(lambda: course.work().points == 20)

    server.send(signal.SIGKILL)
    server.wait()
    os.kill(child, signal.SIGCONT)
    eventually(lambda: not command_of(child))
    instructor = Visitor(start("serve").address).sign_in(course.instructor)
    eventually(lambda: "It is ready" in instructor.get(progress).text)
    assert open_job(*course.as_instructor, int(progress.rpartition("/")[2])).tries == 2
