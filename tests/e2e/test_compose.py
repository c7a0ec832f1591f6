"""docker-compose.yml without Docker: its commands, settings and health checks, as local processes."""

import json
import os
import re
import sys
from urllib.parse import urlsplit

import psutil
import pytest
import yaml

from gradebook.database import Database
from tests.support.courses import ONE_SLIP, SampleCourse
from tests.support.processes import ROOT, Process, eventually, free_port
from tests.support.visitors import Visitor

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
IMAGE = (ROOT / "Dockerfile").read_text()


def test_nothing_runs_as_root_or_is_published_or_has_a_default_secret():
    assert re.search(r"^USER [1-9]", IMAGE, re.MULTILINE)
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
    for name, service in SERVICES.items():
        assert "build" in service or service["user"] not in ("root", "0")
        assert service["restart"] == ("no" if name == "migrate" else "unless-stopped")
        for variable, value in service.get("environment", {}).items():
            assert ":?" in value or not re.search("PASSWORD|SECRET", variable)


@pytest.fixture
def stack(postgres, redis, tmp_path):
    """Only addresses and the data folder differ from the file's."""
    url, port = postgres.new_database(), free_port()
    database = urlsplit(url)
    local = {
        "@postgres/twistmark": f"@127.0.0.1:{database.port}{database.path}",
        "redis://redis:6379/0": redis.url,
        ":8000": f":{port}",
    }
    started = []

    def localised(text):
        text = re.sub(r"\$\{\w+:-(.*)\}", r"\1", text)
        text = re.sub(r"\$\{POSTGRES_PASSWORD:\?.*\}", database.password, text)
        return re.sub("|".join(local), lambda found: local[found[0]], text)

    class Stack:
        database_url, address = url, f"http://127.0.0.1:{port}"

        def run(self, name, program, *arguments):
            environment = {
                key: value for key, value in os.environ.items() if not key.startswith("TWISTMARK_")
            }
            environment |= {"TWISTMARK_DATA_DIR": str(tmp_path), "TWISTMARK_PORT": str(port)}
            environment |= {key: localised(value) for key, value in SERVICES[name]["environment"].items()}
            # Docker passes the host's proxy to every container. Nothing listens on this one.
            environment |= {"http_proxy": f"http://127.0.0.1:{free_port()}", "no_proxy": "", "NO_PROXY": ""}
            python = [sys.executable, "-m", program]
            log = tmp_path / f"{name}-{len(started)}.log"
            started.append(Process([*python, *map(localised, arguments)], log, cwd=ROOT, env=environment))
            return started[-1]

        def up(self, name):
            return self.run(
                name, *json.loads(re.search(r"ENTRYPOINT (.*)", IMAGE)[1]), *SERVICES[name]["command"]
            )

        def is_healthy(self, name):
            of_image = {"test": ["CMD", *json.loads(re.search(r"HEALTHCHECK .*\n *CMD (.*)", IMAGE)[1])]}
            return self.run(name, *SERVICES[name].get("healthcheck", of_image)["test"][1:]).wait() == 0

    yield Stack()
    for process in started:
        process.kill()
        print(process.output)


def test_the_stack_marks_and_outlives_its_web_processes(stack, redis):
    assert stack.up("migrate").wait() == 0
    web, workers = stack.up("web"), [stack.up("worker") for _ in range(2)]
    database = Database(stack.database_url)
    course = SampleCourse(database)
    link, work = course.students[0].link_token, f"/work/{course.work().id}"
    database.engine.dispose()
    web.printed("Serving")
    assert stack.is_healthy("web")
    assert stack.is_healthy("worker")

    student = Visitor(stack.address)

    student.get(f"/s/{link}")
    for process in [
        each for each in psutil.Process(web.id).children(recursive=True) if each.ppid() != web.id
    ]:
        process.kill()
    receipt = student.post(work, ONE_SLIP)
    eventually(lambda: "19 of 20 points" in student.get(receipt.path).text)
    assert "GET /s/<token> 302" in web.output
    assert link not in web.output

    assert [process.stop() for process in (web, *workers)] == [0, 0, 0]
    redis.process.kill()
    assert not stack.is_healthy("web")
    assert not stack.is_healthy("worker")
