"""Long jobs on real workers."""

import pytest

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
