"""With the LMS down, slow or refusing, and the service killed, every score and every letter arrives in the end."""

import threading
from itertools import count

import pytest

from gradebook.lti import calls
from gradebook.mail.course_mail import mail_links
from gradebook.marking.by_hand import set_total
from gradebook.tables import Errand, LmsCall
from tests.support.campus import SAM, Campus, deliver, deliver_all, errands
from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse
from tests.support.installation import installed
from tests.support.lms import Lms
from tests.support.mail import BASE_URL, running_smtp
from tests.support.processes import eventually, free_port, run
from tests.support.screens import serving
from tests.support.term import let_pass
from tests.support.visitors import Visitor


@pytest.mark.parametrize("embedded", [True, False], ids=["embedded", "redis and postgres"])
def test_every_score_arrives_in_the_end(tmp_path, embedded):
    with installed(tmp_path, embedded=embedded, forked=True) as site:
        (port,), lms, lms_port = site.start(), Lms(), free_port()
        address, database = f"http://127.0.0.1:{port}", site.database
        course, lms.address = SampleCourse(database), f"http://127.0.0.1:{lms_port}"
        lms.trust(address)
        with serving(lms.app, lms_port):
            campus = Campus(lms, course, lambda: Visitor(address), has_courier=True).link()
            activity = campus.pick()
            student = campus.come(SAM, activity).visitor
            campus.fetch()

        # It is down, and marking does not wait for it.
        student.post("/work/1", ONE_SLIP)
        set_total(*course.as_instructor, course.work(1).id, 7, "On paper")
        eventually(lambda: "cannot be reached" in campus.teacher.get(campus.page).text)
        eventually(lambda: course.work().points == 19)

        numbers, is_hanging, may_go_on = count(), threading.Event(), threading.Event()

        def refuse_and_then_hang(request):
            number = next(numbers) if request.path.endswith("/scores") else None
            if number == 1:
                is_hanging.set()
                assert may_go_on.wait(120)
            return ("", 429, {"Retry-After": "1"}) if number == 0 else None

        lms.meddle = refuse_and_then_hang
        with serving(lms.app, lms_port):
            assert is_hanging.wait(60)
            # Nor do launches, pages and marking wait for a call that hangs.
            assert campus.come(SAM, activity).visitor.post("/work/1", RIGHT).status == 200
            set_total(*course.as_instructor, course.work(1).id, 9, "Counted again")
            eventually(lambda: course.work().points == 20)
            for process in site.started:
                process.kill()
            assert lms.scores() == {}

            site.start_web(port)
            if not embedded:
                site.start_worker()
            final = {"u1": (20, 20), "u2": (9, 20)}
            eventually(lambda: lms.scores() == final and not errands(database, LmsCall.SCORE))
            # The call from before the kill is acted on only now.
            lms.app.after_request_funcs[None] = [lambda reply: is_hanging.clear() or reply]
            may_go_on.set()
            eventually(lambda: not is_hanging.is_set())
            assert lms.scores() == final


def test_a_call_ends_in_time_even_if_the_lms_keeps_sending(campus, course, database, monkeypatch):
    campus.come(SAM, campus.link().pick())
    let_pass(database, hours=3)
    assert deliver(database) == []  # so that only the score is left to send
    course.submit(RIGHT)
    is_over = threading.Event()

    def drip():
        while not is_over.wait(0.05):
            yield b" "

    campus.lms.meddle = lambda request: drip()
    with monkeypatch.context() as patch:
        patch.setattr(calls, "SECONDS", 0.3)
        failures = deliver(database)
    is_over.set()
    assert failures == [f"{campus.lms.address} did not answer within 0.3 seconds."]
    campus.lms.meddle = lambda request: None
    assert deliver_all(database) == [] and campus.lms.scores() == {"u1": (20, 20)}


def test_mail_outlives_a_server_that_is_down_and_a_kill(start, course, database):
    course.enrol(b"id,name,email\n007,Sam Sample,sam@example.edu\n")
    port = free_port()
    settings = {
        "smtp_url": f"smtp+plain://127.0.0.1:{port}",
        "mail_from": "Mechanics <marks@example.edu>",
        "base_url": BASE_URL,
    }
    server = start("serve", **settings)
    server.printed("Serving")
    assert mail_links(*course.as_instructor, course.id, None, again=False) == 1
    eventually(lambda: database.has_any(Errand.cause.is_not(None)))
    server.kill()
    with running_smtp(port) as mailbox:
        start("serve", **settings)
        (letter,) = eventually(mailbox.take)
    assert letter["From"] == "Mechanics <marks@example.edu>" and letter.links == [
        f"/s/{course.students[0].link_token}"
    ]


def test_the_demo_sends_nothing_whatever_its_settings(start, tmp_path):
    with running_smtp() as mailbox:
        settings = {
            "smtp_url": f"smtp+plain://127.0.0.1:{mailbox.settings.port}",
            "mail_from": "marks@example.edu",
        }
        demo = start("demo", "--port", 0, "--data", tmp_path / "demo", base_url=BASE_URL, **settings)
        instructor = Visitor(demo.address)
        assert instructor.get(demo.link("Instructor")).status == 200
        assert [instructor.get(path).status for path in ("/courses/1/mail", "/lost/link", "/platforms")] == [
            404,
            404,
            403,
        ]
        assert mailbox.letters == []


@pytest.mark.parametrize(
    ("settings", "why"),
    [
        ({"smtp_url": "mail.example.edu"}, "should look like smtp://"),
        ({"smtp_url": "smtp://mail.example.edu:port"}, "should look like smtp://"),
        ({"base_url": ""}, "needs TWISTMARK_MAIL_FROM and TWISTMARK_BASE_URL"),
        ({"mail_from": "Mechanics"}, "TWISTMARK_MAIL_FROM: “Mechanics” is not an email address"),
        ({"smtp_url": "smtp+plain://user:secret@mail.example.edu"}, "A password is sent only over"),
    ],
)
def test_a_wrong_mail_setting_is_named(start, settings, why):
    right = {"smtp_url": "smtp://mail.example.edu", "mail_from": "marks@example.edu", "base_url": BASE_URL}
    output = run(start, "migrate", code=2, **right | settings)
    assert why in output and "secret" not in output


def test_the_console_makes_and_unmakes_an_administrator(start, course, instructor):
    assert "Nobody has the username" in run(start, "admin", "nobody", code=2)
    for flags, status in (((), 200), (["--remove"], 403)):
        run(start, "admin", course.instructor.login, *flags)
        assert instructor.get("/platforms").status == status
