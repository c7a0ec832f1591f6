"""Our outage must not make work late, and must give nobody more time."""

from datetime import timedelta

import pytest

from gradebook.answering.attachments import attachments_of
from gradebook.answering.drafts import own_saved
from gradebook.answering.unsent import unsent_draft
from gradebook.tables import now
from gradebook.wait_limit import waiting_at_most
from tests.support.answering import close_in, picture
from tests.support.courses import ONE_SLIP, RIGHT
from web.server.app_processes import RECEIVED_AT

pytestmark = pytest.mark.both_databases


@pytest.fixture
def form(course):
    return f"/work/{course.work().id}"


@pytest.fixture
def failing(student, course, form):
    """Sends something that arrives before the deadline, which has passed since, and cannot be stored."""
    student.get(form)
    arrived_at = close_in(course, -60) - timedelta(seconds=5)

    def failing(path, fields):
        with waiting_at_most(0):
            page = student.post(path, fields, environ_overrides={RECEIVED_AT: arrived_at})
        assert page.status == 503
        return page

    failing.arrived_at = arrived_at
    return failing


@pytest.mark.parametrize("way", ["the button, in another browser", "a reload"])
def test_the_same_answers_count_from_their_first_try_and_only_once(
    failing, student, visit, course, form, way
):
    told = failing(form, RIGHT)
    with waiting_at_most(0):
        told = student.post(form, told.fields("#resend"))
    assert "The time of your first try is kept" in told.text
    signed = {"first-try": told.fields("#resend")["first-try"]}
    sender, fields = (
        (student, RIGHT) if way == "a reload" else (visit().enter(course.students[0]), RIGHT | signed)
    )
    assert "received and saved" in sender.post(form, fields).text
    assert "already received" in sender.post(form, RIGHT | signed).text
    assert [(each.received_at, each.points) for each in course.work().attempts] == [(failing.arrived_at, 20)]


def test_the_time_is_good_for_no_other_answers_student_or_purpose(failing, student, visit, course, form):
    signed = {"first-try": failing(form, ONE_SLIP).fields("#resend")["first-try"]}
    of_a_draft = {"first-try": failing(f"{form}/draft", RIGHT).fields("#resend")["first-try"]}
    classmate = visit().enter(course.students[2])
    for page in (
        student.post(form, RIGHT | signed),
        student.post(form, RIGHT | of_a_draft),
        student.post(form, RIGHT | {"first-try": "nonsense"}),
        classmate.post(f"/work/{course.work(2).id}", ONE_SLIP | signed),
    ):
        assert "The deadline has passed" in page.text
    assert course.work().attempts == course.work(2).attempts == ()


def test_once_the_key_is_out_the_first_try_is_a_draft_for_staff_to_accept(failing, student, course, form):
    told = failing(form, RIGHT)
    course.release()
    assert "Solutions are released" in student.post(form, told.fields("#resend")).text
    assert unsent_draft(course.database, course.work()).draft.typed == RIGHT


def test_a_draft_and_a_file_keep_their_time_too(failing, student, course, form):
    for path, fields in (
        (f"{form}/draft", RIGHT),
        (f"{form}/attachments", {"attached-file": (picture(), "a.png")}),
    ):
        failing(path, fields)
        assert student.post(path, fields).status == 200
    other = student.post(f"{form}/attachments", {"attached-file": (picture(shade=9), "a.png")})
    assert "The deadline has passed" in other.text
    assert unsent_draft(course.database, course.work()).draft.saved_at == failing.arrived_at
    assert [each.attached_at for each in attachments_of(course.database, course.work())] == [
        failing.arrived_at
    ]


def send_as_of(student, seconds_ago, path, fields):
    return student.post(path, fields, environ_overrides={RECEIVED_AT: now() - timedelta(seconds=seconds_ago)})


def test_a_draft_that_a_submission_passed_does_not_replace_it(student, course, form):
    student.post(form, RIGHT)
    send_as_of(
        student,
        2,
        f"{form}/draft",
        ONE_SLIP | {"draft-seen": own_saved(course.database, course.work()).draft.stamp},
    )
    draft = own_saved(course.database, course.work()).draft
    assert (draft.typed, draft.is_unsent) == (RIGHT, False)


def test_a_timely_draft_that_a_late_submission_passed_is_the_one_left_at_the_deadline(student, course, form):
    close_in(course, -1)
    assert "The deadline has passed" in student.post(form, RIGHT).text
    send_as_of(student, 5, f"{form}/draft", ONE_SLIP | {"draft-seen": ""})
    assert unsent_draft(course.database, course.work()).draft.typed == ONE_SLIP
    assert own_saved(course.database, course.work()).draft.typed == RIGHT


def test_a_file_that_a_release_passed_is_still_attached(student, course, form):
    course.release()
    file = {"attached-file": (picture(), "a.png")}
    assert "Solutions are released" in student.post(f"{form}/attachments", file).text
    send_as_of(student, 30, f"{form}/attachments", file)
    assert len(attachments_of(course.database, course.work())) == 1


def test_a_submission_that_waited_while_solutions_were_released_is_taken(student, course, form):
    course.release()
    assert "received and saved" in send_as_of(student, 5, form, RIGHT).text


def test_a_clock_that_is_set_back_loses_no_draft(student, course, form):
    send_as_of(student, -3600, f"{form}/draft", ONE_SLIP)
    seen = own_saved(course.database, course.work()).draft.stamp
    student.post(f"{form}/draft", RIGHT | {"draft-seen": seen})
    assert own_saved(course.database, course.work()).draft.typed == RIGHT
