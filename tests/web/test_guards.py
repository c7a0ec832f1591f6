"""Limits, the end of sessions, logs and the status pages."""

import logging
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import text, update

from gradebook import jobs
from gradebook.database import Database
from gradebook.people import sessions, staffing, tries
from gradebook.records import backlog
from gradebook.records.scores import rescore_submissions
from gradebook.tables import MarkingJob, now
from tests.support.courses import ONE_SLIP, PASSWORD, RIGHT, SampleCourse
from web.app import create_app
from web.hooks import limits
from worker.logs import without_secrets


def at(address):
    return {"environ_base": {"REMOTE_ADDR": address}}


def try_password(visitor, account, password="wrong"):
    return visitor.post("/sign-in", {"login": account.login, "password": password})


def later(monkeypatch, module, **span):
    monkeypatch.setattr(module, "now", lambda: now() + timedelta(**span))


def copy_of(visitor, visit):
    thief = visit()
    thief._client.set_cookie("twistmark", visitor._client.get_cookie("twistmark").value)
    return thief


@pytest.mark.both_databases
def test_simultaneous_tries_from_several_processes_share_one_limit(database, database_url):
    def is_allowed(own):
        try:
            tries.count_try(own, tries.Limit("a", 5))
        except tries.TooManyTries:
            return False
        return True

    processes = [Database(database_url) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(is_allowed, processes * 4)) == 5
    for each in processes:
        each.engine.dispose()


def test_guessing_stops_for_five_minutes_and_only_where_it_came_from(visit, course, monkeypatch):
    stranger = visit(**at("192.0.2.1"))
    assert [try_password(stranger, course.ta).status for _ in range(11)] == [422] * 10 + [429]
    refused = try_password(stranger, course.ta, PASSWORD)
    assert "try again in 5 minutes" in refused.text
    assert 0 < int(refused.headers["Retry-After"]) <= 300
    assert try_password(visit(**at("192.0.2.2")), course.ta, PASSWORD).path == "/courses"
    assert try_password(visit(**at("192.0.2.1")), course.instructor, PASSWORD).path == "/courses"
    later(monkeypatch, tries, minutes=5)
    assert try_password(stranger, course.ta, PASSWORD).path == "/courses"


def test_right_passwords_use_up_nothing(visit, course):
    assert {try_password(visit(), course.ta, PASSWORD).path for _ in range(12)} == {"/courses"}


def test_strangers_everywhere_cannot_shut_out_a_known_browser_or_a_password_link(visit, database, course, ta):
    instructor = visit().sign_in(course.instructor)
    ta.post("/sign-out")
    for number in range(30):
        assert try_password(visit(**at(f"192.0.2.{number}")), course.ta).status == 422
    assert try_password(visit(**at("192.0.2.99")), course.ta).status == 429
    assert try_password(instructor, course.ta).status == 429  # known, but as someone else
    assert try_password(ta, course.ta, PASSWORD).path == "/courses"
    link = f"/invitations/{staffing.invite_from_console(database, course.ta.login)}"
    assert visit().post(link, {"password": PASSWORD, "password_again": PASSWORD}).path == "/courses"


@pytest.mark.parametrize("wrong", ["/s/abcd", "/invitations/abcd"])
def test_a_right_link_works_from_an_address_that_guesses(visit, course, monkeypatch, wrong):
    monkeypatch.setattr(limits, "LINKS_FROM_AN_ADDRESS", 3)
    assert [visit().get(wrong).status for _ in range(4)] == [404, 404, 404, 429]
    assert visit().enter(course.students[0]).get("/work").status == 200


def test_set_up_codes_are_counted_and_the_right_one_works(visit, monkeypatch):
    monkeypatch.setattr(limits, "LINKS_FROM_AN_ADDRESS", 1)
    visitor = visit(**at("192.0.2.1"))
    statuses = [visitor.get(f"/setup?code={code}").status for code in ("a", "b", "the-setup-code")]
    assert statuses == [403, 429, 200]


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.66, 192.0.2.1", "192.0.2.1"),
        (2, "192.0.2.66, 192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (1, "2001:db8::1:2:3:4", "2001:db8::/64"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
        (1, "nonsense", "127.0.0.1"),
        (2, "", "127.0.0.1"),
        (2, "192.0.2.66", "127.0.0.1"),
        (1, '2001:db8::1%", 192.0.2.1', "127.0.0.1"),
    ],
)
def test_only_the_named_proxies_are_believed(app, proxies, forwarded, address):
    behind = create_app(replace(app.extensions["twistmark"], proxies=proxies), app.secret_key)
    behind.add_url_rule("/address", view_func=limits.client_address)
    reply = behind.test_client().get("/address", headers={"X-Forwarded-For": forwarded}, **at("127.0.0.1"))
    assert reply.text == address


def test_costly_requests_are_limited_for_each_student_and_submitting_is_not(
    visit, course, student, monkeypatch
):
    monkeypatch.setattr(limits, "COSTLY", dict.fromkeys(limits.COSTLY, 1))
    course.submit(ONE_SLIP)
    work = f"/work/{course.work().id}"
    assert [student.post(f"{work}/preview", RIGHT).status for _ in range(2)] == [200, 429]
    assert [student.get(f"{work}/attempts/1/feedback.pdf").status for _ in range(2)] == [200, 429]
    assert "received and saved" in student.post(work, RIGHT).text
    assert visit().enter(course.students[1]).post(f"/work/{course.work(1).id}/preview").status == 200
    assert 0 < int(student.post(f"{work}/preview", RIGHT).headers["Retry-After"]) <= 60
    a_minute_on = time.time() + 60
    monkeypatch.setattr(time, "time", lambda: a_minute_on)
    assert student.post(f"{work}/preview", RIGHT).status == 200


@pytest.mark.both_databases
def test_signing_out_ends_that_session_and_its_copies_alone(visit, course, student):
    phone, thief = visit().enter(course.students[0]), copy_of(student, visit)
    assert thief.get("/work").status == 200
    student.post("/sign-out")
    assert (thief.get("/work").status, phone.get("/work").status) == (403, 200)
    assert student.enter(course.students[0]).get("/work").status == 200
    assert thief.get("/work").status == 403


def test_becoming_someone_else_ends_the_session_too(visit, course, ta):
    thief = copy_of(ta, visit)
    ta.enter(course.students[0])
    assert thief.get("/courses").path == "/sign-in"


def test_signing_out_everywhere_else(visit, course, ta, student):
    lab, phone = visit().sign_in(course.ta), visit().enter(course.students[0])
    for visitor, page in ((ta, "/password"), (student, "/work")):
        action = visitor.get(page).html.select_one("form[action$=elsewhere]")["action"]
        assert "other browsers are signed out" in visitor.post(action).text
        assert visitor.get(page, follow_redirects=False).status == 200
    assert (lab.get("/courses").path, phone.get("/work").status) == ("/sign-in", 403)
    assert phone.enter(course.students[0]).get("/work").status == 200


def test_sessions_expire_whatever_the_browser_keeps(ta, student, monkeypatch):
    for days, expected in [(6, (200, 200)), (8, (302, 200)), (181, (302, 403))]:
        later(monkeypatch, sessions, days=days)
        assert (ta.get("/courses", follow_redirects=False).status, student.get("/work").status) == expected


@pytest.mark.both_databases
@pytest.mark.parametrize("odd", ["%00", "%ED%A0%80", "%FF"])
def test_characters_that_cannot_be_stored_break_nothing(course, instructor, student, odd):
    def post(visitor, url, fields):
        body = f"csrf_token={visitor.csrf_token}&{fields}"
        return visitor._open("POST", url, data=body, content_type="application/x-www-form-urlencoded")

    course.submit(ONE_SLIP)
    work = f"/work/{course.work().id}"
    assert post(student, work, f"T1=1{odd}5").status == 422  # never read as 15
    assert post(student, f"{work}/attempts/1/query", f"question=Why{odd}").status == 200
    assert post(instructor, f"/courses/{course.id}/staff", f"name=A{odd}&login=a{odd}&role=ta").status == 200
    assert student.get(f"/s/{odd}").status == student.get(f"/invitations/{odd}").status == 404


def test_every_answer_carries_the_strict_headers(visit, course, student):
    link = visit().get(f"/s/{course.students[0].link_token}", follow_redirects=False)
    for page in (link, student.get("/work"), student.get("/nowhere"), student.get("/static/style.css")):
        assert page.headers["Referrer-Policy"] == "no-referrer"
        assert page.headers["Content-Security-Policy"].startswith("default-src 'self';")
        assert "unsafe" not in page.headers["Content-Security-Policy"]
    assert visit().post("/sign-in", {"login": "x" * 100_001}).status == 413


def test_access_lines_and_tracebacks_hold_no_secret(visit, database, course, caplog, monkeypatch):
    def fail(database, token):
        raise RuntimeError(f"Nobody has {token}")

    link, invitation = course.students[0].link_token, staffing.invite_from_console(database, course.ta.login)
    with caplog.at_level(logging.INFO, "web"):
        visitor = visit().sign_in(course.ta)
        for path in (f"/s/{link}", f"/x/{link}", f"/invitations/{invitation}", "/setup?code=the-setup-code"):
            visitor.get(path)
        assert f"student:{course.students[0].id} GET /work/1 200" in caplog.text
        assert not any(secret in caplog.text for secret in (link, invitation, PASSWORD, "the-setup-code"))
        monkeypatch.setattr("gradebook.people.students.student_by_link", fail)
        assert visitor.get(f"/s/{link.upper()}").status == 500
    assert "RuntimeError: Nobody has [hidden]" in without_secrets(caplog.text)
    assert link not in without_secrets(caplog.text).lower()


@pytest.mark.parametrize(
    "line",
    [
        "Exception on /invitations/SECRET [POST]",
        "GET /setup?code=SECRET",
        "Cannot connect to redis://:SECRET@127.0.0.1:6379/0",
        "postgresql://twistmark:SEC@RET@postgres/twistmark",
        "DETAIL:  Failing row contains (1, SECRET).",
    ],
)
def test_what_libraries_log_is_cleaned(line):
    assert "SEC" not in without_secrets(line)
    assert "RET" not in without_secrets(line)


@pytest.mark.both_databases
def test_a_process_is_ready_only_with_data_of_its_own_version(visit, database):
    assert visit().get("/ready").status == 200
    with database.writing() as session:
        session.execute(text("UPDATE alembic_version SET version_num = 'future'"))
    assert (visit().get("/health").status, visit().get("/ready").status) == (200, 503)


def test_without_its_database_a_process_is_alive_but_not_ready(app, visit, tmp_path):
    gone = Database(tmp_path / "no such folder" / "twistmark.db")
    app.extensions["twistmark"] = replace(app.extensions["twistmark"], database=gone)
    assert (visit().get("/health").status, visit().get("/ready").status) == (200, 503)


@pytest.mark.both_databases
def test_staff_see_the_whole_queue_but_only_their_own_courses(database, course, ta, monkeypatch):
    assert "Every submission is marked" in ta.get("/status").text
    for each in (course, SampleCourse(database, "other", title="Private")):
        each.submit(ONE_SLIP, marked=False)
        id = each.submit(RIGHT, marked=False).submission_id
        with database.writing() as session:
            session.execute(update(MarkingJob).filter_by(submission_id=id).values(retries=4))
            rescore_submissions(session, [id])
        title = f"Handouts of {each.assignment.title}"
        job_id = jobs.create_job(
            *each.as_instructor, each.assignment.id, "handouts", {}, title=title, language="en"
        )
        jobs.refuse_job(database, jobs.claim_job(database, job_id), "No")
    later(monkeypatch, backlog, minutes=3)
    page = ta.get("/status")
    assert "waiting to be marked 2 The oldest has waited 3 minutes" in page.text
    assert "Torsion: Homework 1 submission is waiting. Marking failed for 1 submission." in page.text
    assert "Marking is behind" in page.text
    assert "Handouts of Homework" in page.text
    assert "Private" not in page.text
    assert ta.get(page.link("Homework")).status == 200
