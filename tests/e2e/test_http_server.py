"""The real server: when it takes a request to have arrived, what it sends, and HTTPS."""

import gzip
import re
import socket
import ssl
from contextlib import ExitStack, closing
from http.client import HTTPConnection, HTTPSConnection

import psutil
import pytest
import trustme

from gradebook.answering.attachments import attachments_of
from gradebook.answering.drafts import own_saved
from gradebook.tables import now
from tests.support.answering import close_in, picture
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.crowd import Phone, ask, connected, exchange
from tests.support.processes import eventually, free_port, run
from tests.support.visitors import Visitor


@pytest.fixture
def server(start, course):
    server = start("serve")
    server.port = int(server.address.rpartition(":")[2])
    return server


def pools(server):
    """The processes behind the one that receives."""
    return [each for each in psutil.Process(server.id).children(recursive=True) if each.ppid() != server.id]


def begin_post(port, phone, path, body, kind="application/x-www-form-urlencoded", holding_back=0):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    headers = {"Cookie": phone.cookie, "Content-Type": kind, "Content-Length": len(body)}
    connection.request("POST", path, body[: len(body) - holding_back], headers)
    return closing(connection)


def test_work_that_arrived_in_time_is_on_time_however_long_it_waits_its_turn(server, course):
    sender, drafter = (Phone(server.port, course.work(place)) for place in (0, 1))
    token = re.search("csrf_token=([^&]+)", drafter.form)[1]
    upload = (
        (
            f'--x\r\nContent-Disposition: form-data; name="csrf_token"\r\n\r\n{token}\r\n'
            '--x\r\nContent-Disposition: form-data; name="attached-file"; filename="a.png"\r\n\r\n'
        ).encode()
        + picture()
        + b"\r\n--x--\r\n"
    )
    posts = [
        (sender, f"/work/{sender.work.id}", sender.form.encode()),
        (drafter, f"/work/{drafter.work.id}/draft", drafter.form.encode()),
        (drafter, f"/work/{drafter.work.id}/attachments", upload, "multipart/form-data; boundary=x"),
    ]
    closing_at = close_in(course, 3)
    with ExitStack() as stack:
        for process in pools(server):
            process.suspend()
        connections = [stack.enter_context(begin_post(server.port, *each)) for each in posts]
        eventually(lambda: now() > closing_at)
        for process in pools(server):
            process.resume()
        assert [each.getresponse().status for each in connections] == [303] * 3
    assert course.work(0).attempts[0].received_at < closing_at
    assert own_saved(course.database, drafter.work).draft.saved_at < closing_at
    assert attachments_of(course.database, drafter.work)[0].attached_at < closing_at


def test_a_request_held_open_past_the_deadline_gains_nothing(server, course):
    phone = Phone(server.port, course.work())
    closing_at, body = close_in(course, 2), phone.form.encode()
    with begin_post(server.port, phone, f"/work/{phone.work.id}", body, holding_back=1) as connection:
        eventually(lambda: now() > closing_at)
        connection.send(body[-1:])
        assert b"The deadline has passed" in connection.getresponse().read()
    assert course.work().attempts == ()


def test_half_a_submission_is_not_taken(server, course):
    phone = Phone(server.port, course.work())
    with begin_post(server.port, phone, f"/work/{phone.work.id}", phone.form.encode(), holding_back=2) as cut:
        cut.sock.shutdown(socket.SHUT_WR)
        assert not cut.sock.recv(100).startswith(b"HTTP/1.1 303")
    assert phone.submit(server.port) and list(phone.receipts) == [1]


def test_a_submission_waits_for_neither_staff_nor_uploads(server, course):
    """Whatever process they are in is stopped, which is as slow as it can get."""
    phones = [Phone(server.port, course.work(place)) for place in (0, 1)]
    ta = Visitor(server.address).sign_in(course.ta)
    (reading,) = [each for each in pools(server) if each.nice() > psutil.Process(server.id).nice()]
    reading.suspend()
    with ExitStack() as stack:
        for path in [
            f"/assignments/{course.assignment.id}",
            f"/assignments/{course.assignment.id}/report.xlsx",
        ] * 10:
            stack.enter_context(connected(server.port)).request("GET", path)
        for _ in range(10):
            slow = (
                f"/work/{phones[1].work.id}/attachments",
                bytes(3_000_000),
                "multipart/form-data; boundary=x",
                1,
            )
            stack.enter_context(begin_post(server.port, phones[1], *slow))
        assert phones[0].submit(server.port, loads_receipt=True)
        reading.resume()
    assert ta.get(f"/assignments/{course.assignment.id}").status == 200


def test_a_request_outlives_the_processes_behind_the_server(server, course):
    student = Visitor(server.address).enter(course.students[0])
    for process in pools(server):
        process.kill()
    receipt = student.post(f"/work/{course.work().id}", ONE_SLIP)
    eventually(lambda: "19 of 20 points" in student.get(receipt.path).text)


def test_large_requests_and_replies(server, course):
    student, form = Visitor(server.address).enter(course.students[0]), f"/work/{course.work().id}"
    photo = picture() + bytes(range(256)) * 35_000
    page = student.post(f"{form}/attachments", {"attached-file": (photo, "фото.png")})
    assert student.get(page.link("фото.png")).content == photo
    too_large = student.post(f"{form}/attachments", {"attached-file": (photo * 3, "a.png")})
    assert too_large.status == 413 and "A file may have 10 MB" in too_large.text
    assert student.post(form, {**RIGHT, "T1": "1" * 200_000}).status == 413
    with connected(server.port) as connection:
        connection.request("HEAD", "/sign-in")
        assert connection.getresponse().read() == b""
        assert ask(connection, "/%FF%00/%C3%A9")[0].status == 404


def test_static_files_are_kept_by_their_fingerprint(server):
    (address,) = re.findall(r"/static/\w+/[\w-]+\.js", exchange(server.port, "/sign-in")[1].decode())
    reply, content = exchange(server.port, address)
    assert "immutable" in reply.getheader("Cache-Control") and reply.getheader("Set-Cookie") is None
    outdated, same = exchange(server.port, re.sub(r"/static/\w+", "/static/0123", address))
    assert outdated.getheader("Cache-Control") == "no-cache" and same == content
    with connected(server.port) as connection:
        connection.request("GET", address, headers={"Accept-Encoding": "gzip"})
        assert gzip.decompress(connection.getresponse().read()) == content
    assert exchange(server.port, "/static/../app.py")[0].status == 404


@pytest.fixture
def certificate(tmp_path):
    authority = trustme.CA()
    own = authority.issue_cert("127.0.0.1")
    own.cert_chain_pems[0].write_to_path(tmp_path / "cert.pem")
    own.private_key_pem.write_to_path(tmp_path / "key.pem")
    authority.private_key_pem.write_to_path(tmp_path / "other.pem")
    authority.configure_trust(trusting := ssl.create_default_context())
    return {"tls_cert": tmp_path / "cert.pem", "tls_key": tmp_path / "key.pem"}, trusting


def test_https_needs_no_proxy(start, course, certificate):
    settings, trusting = certificate
    server = start("serve", **settings)
    scheme, _, port = server.address.split(":")
    with closing(HTTPSConnection("127.0.0.1", int(port), context=trusting)) as connection:
        reply, _ = ask(connection, f"/s/{course.students[0].link_token}")
    assert scheme == "https" and "Secure" in reply.getheader("Set-Cookie")
    with pytest.raises(OSError):
        exchange(int(port), "/")
    assert "All is well" in run(start, "ready", port=port, **settings)
    assert server.stop() == 0 and "Traceback" not in server.output and "clear" not in server.output


def test_a_certificate_that_cannot_work_is_explained(start, certificate, tmp_path):
    for change, cause in [
        ({"tls_key": ""}, "needs both"),
        ({"tls_key": tmp_path / "none.pem"}, "none.pem: No such file"),
        ({"tls_key": tmp_path / "other.pem"}, "a certificate and its own key"),
        ({"base_url": "http://example.edu"}, "must begin with https://"),
    ]:
        assert cause in run(start, "serve", code=2, **certificate[0] | change)


@pytest.mark.parametrize(
    ("base_url", "warns"), [("http://192.0.2.1:8000", True), ("https://example.edu", False), ("", False)]
)
def test_serve_and_the_status_page_say_when_passwords_travel_in_the_clear(start, course, base_url, warns):
    server = start("serve", base_url=base_url, port=(port := free_port()))
    server.printed("Press Ctrl")
    status = Visitor(f"http://127.0.0.1:{port}").sign_in(course.ta).get("/status")
    assert ("travel in the clear" in status.text, "travel in the clear" in server.output) == (warns, warns)
