"""Photos and two devices, in a browser whose link is throttled."""

import io
import random

import pytest
from PIL import Image
from playwright.sync_api import expect

from gradebook.answering.attachments import attachments_of
from tests.support.answering import change_assignment, close_in, picture
from tests.support.browsing import PHONE, click, submit, upload
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.processes import eventually
from tests.support.screens import sideways_scrolling


@pytest.fixture(scope="module")
def photo():
    file = io.BytesIO()
    Image.frombytes("L", (2400, 1800), random.Random(1).randbytes(2400 * 1800)).save(file, "JPEG", quality=88)
    assert file.tell() > 2.9e6
    return file.getvalue()


@pytest.fixture
def device(start, course, new_page):
    address = start("serve").address

    def device():
        page = new_page(viewport=PHONE)
        page.goto(f"{address}/s/{course.students[0].link_token}")
        link = page.context.new_cdp_session(page)
        link.send("Network.enable")
        page.throttle = lambda speed, offline=False: link.send(
            "Network.emulateNetworkConditions",
            {"offline": offline, "latency": 150, "downloadThroughput": 200_000, "uploadThroughput": speed},
        )
        page.throttle(40_000)
        return page

    return device


def files(course):
    return attachments_of(course.database, course.work())


def says(page, text, within="main"):
    expect(page.locator(within)).to_contain_text(text, use_inner_text=True)


def send(page, photo):
    with page.expect_request("**/attachments*"):
        upload(page, photo, "beam.jpg")


def test_on_the_last_attempt_the_answers_go_at_once_and_the_photo_still_arrives(device, course, photo):
    change_assignment(course, attempt_limit=1)
    page = device()
    page.fill("[name=T1]", "1.1")
    upload(page, photo, "beam.jpg")
    page.locator("text=Submit answers").click(no_wait_after=True)
    says(page, "Your answers are received and saved")
    assert (len(course.work().attempts), files(course)) == (1, [])
    page.throttle(400_000)
    eventually(lambda: page.wait_for_timeout(100) or files(course))
    page.wait_for_url("**/attempts/1")
    says(page, "beam.jpg", ".files")

    upload(page, picture(), "more.png")
    says(page, "more.png", ".files")
    page.on("dialog", lambda question: question.accept())
    page.locator(".files button").last.click()
    expect(page.locator(".files li")).to_have_count(1)
    assert [each.name for each in files(course)] == ["beam.jpg"]


def test_what_is_typed_while_a_photo_uploads_stays(device, course, photo):
    page = device()
    page.throttle(200_000)
    page.fill("[name=T1]", "1.1")
    send(page, photo)
    page.fill("[name=T2]", "-1.2")
    page.wait_for_selector(".files img")
    expect(page.locator("[name=T2]")).to_have_value("-1.2")
    says(page, "Draft saved", "#draft")
    expect(page.locator("#draft-conflict")).to_be_hidden()
    page.reload()
    expect(page.locator("[name=T2]")).to_have_value("-1.2")


def test_an_upload_shows_its_progress_and_outlasts_a_refusal_and_a_lost_link(device, course, photo):
    page = device()
    page.throttle(40_000, offline=True)
    upload(page, photo, "beam.jpg")
    says(page, "has not arrived yet")
    page.throttle(40_000)
    eventually(lambda: 0 < page.locator("progress").evaluate("bar => bar.value") < 1)
    submit(page, {"T1": "about two"})
    says(page, "no attempt was used", "#submit-reply")
    page.fill("[name=T1]", "1.1")
    says(page, "Draft saved", "#draft")
    page.throttle(2_000_000)
    says(page, "beam.jpg", ".files")
    expect(page.locator("#draft-conflict")).to_be_hidden()


def test_a_file_that_is_refused_after_submit_is_not_passed_over(device, course):
    page = device()
    send(page, bytes(150_000))
    submit(page, {"T1": "1.1"})
    expect(page.get_by_text("This is not a photo")).to_be_in_viewport()
    click(page, "Continue")
    page.wait_for_url("**/attempts/1")


def test_a_refused_files_message_is_beside_its_control(device):
    page = device()
    page.locator("#attached-file").scroll_into_view_if_needed()
    upload(page, b"words", "notes.txt")
    message = page.get_by_text("This is not a photo")
    expect(message).to_be_visible()
    assert abs(message.bounding_box()["y"] - page.locator("#attached-file").bounding_box()["y"]) < 200


@pytest.mark.parametrize("with_conflict_box", [False, True])
def test_submit_on_an_old_page_asks_first(device, course, with_conflict_box):
    change_assignment(course, counted="last")
    phone = device()
    phone.fill("[name=T1]", "7")
    says(phone, "Draft saved", "#draft")
    submit(laptop := device(), RIGHT)
    says(laptop, "20 of 20")
    if with_conflict_box:
        phone.fill("[name=T2]", "8")
        says(phone, "Which do you want to keep?", "#draft")
    with phone.expect_navigation():
        phone.get_by_text("Submit answers").press("Enter")
    assert len(course.work().attempts) == 1
    says(phone, "25.94", ".compared")
    assert not sideways_scrolling(phone)
    click(phone, "Keep attempt 1")
    expect(phone.locator("#answer-T1")).to_have_value("1.1")
    phone.wait_for_load_state("networkidle")
    expect(phone.locator("#answer-T2")).to_have_value("-1.2")
    assert course.work().points == 20


def test_the_question_does_not_make_timely_answers_late(device, course):
    phone, laptop = device(), device()
    laptop.fill("[name=T1]", "7")
    says(laptop, "Draft saved", "#draft")
    submit(phone, ONE_SLIP)
    says(phone, "nothing is submitted yet")
    closed_at = close_in(course, 0)
    phone.get_by_text("Submit the waiting answers", exact=True).dblclick(delay=60)
    says(phone, "19 of 20")
    assert [each.received_at < closed_at for each in course.work().attempts] == [True]
    assert "no attempt was used" not in phone.inner_text("main")
