import io
import random

import pytest
from PIL import Image
from playwright.sync_api import expect

from gradebook.answering.attachments import attachments_of, open_attachment
from tests.support.processes import eventually


@pytest.fixture
def browser(chromium):
    with chromium.new_context(viewport={"width": 360, "height": 700}) as context:
        yield context


@pytest.fixture
def open_tab(start, course, browser):
    address = start("serve").address

    def open_tab():
        page = browser.new_page()
        page.goto(f"{address}/s/{course.students[0].link_token}")
        return page

    return open_tab


def says(page, text):
    expect(page.locator("#draft")).to_contain_text(text, use_inner_text=True, timeout=60_000)


def test_a_draft_survives_what_happens_to_a_phone(open_tab, browser):
    page = open_tab()
    page.fill("[name=T1]", "1.1")
    says(page, "Draft saved")

    browser.set_offline(True)
    page.fill("[name=T2]", "-1.2345")
    says(page, "kept in this browser")
    held = page.evaluate("Object.values(localStorage)")
    assert b"1.2345" not in bytes.fromhex(held[0])
    page.close()
    browser.set_offline(False)
    browser.clear_cookies()
    page = open_tab()
    expect(page.locator("[name=T2]")).to_have_value("-1.2345")
    says(page, "Draft saved")

    browser.clear_cookies()
    page.fill("[name=T3]", "0.7")
    says(page, "signed out")
    expect(open_tab().locator("[name=T3]")).to_have_value("0.7")
    says(page, "Draft saved")
    eventually(lambda: page.evaluate("localStorage.length") == 0)
    page.click("text=Submit answers")
    expect(page.locator(".result")).to_contain_text("2 of 20", timeout=60_000)

    with page.expect_navigation():
        page.click("text=Sign out")
    page.go_back()
    expect(page.locator("h1")).to_have_text("Open your personal link")


def test_without_encryption_nothing_is_held_and_the_page_says_so(open_tab, browser):
    browser.add_init_script("delete Crypto.prototype.subtle")  # as on a plain http:// address
    page = open_tab()
    browser.set_offline(True)
    page.fill("[name=T1]", "1.1")
    says(page, "Keep this page open")
    page.click("text=Submit answers")  # and the question whether to send it anyway is dismissed
    assert page.evaluate("localStorage.length") == 0
    browser.set_offline(False)
    says(page, "Draft saved")


def test_an_older_tab_asks_which_answers_to_keep(open_tab):
    older, newer = open_tab(), open_tab()
    newer.fill("[name=T1]", "2")
    says(newer, "Draft saved")
    older.fill("[name=T1]", "1")
    older.click("button:text('The answers on this page')")
    says(older, "Draft saved")
    newer.fill("[name=T1]", "3")
    newer.click("a:text('The other answers')")
    expect(newer.locator("[name=T1]")).to_have_value("1")


def test_a_large_photo_is_shrunk_upright_and_attached_without_losing_an_answer(open_tab, course):
    photo, sideways = io.BytesIO(), Image.Exif()
    sideways[0x0112] = 6
    noise = Image.frombytes("L", (4000, 3000), random.Random(1).randbytes(12_000_000))
    noise.save(photo, "JPEG", quality=98, exif=sideways)
    assert photo.tell() > 10**7

    page = open_tab()
    page.fill("[name=T1]", "1.1")
    page.set_input_files(
        "#attached-file", {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": photo.getvalue()}
    )
    page.wait_for_selector(".files img")
    expect(page.locator("[name=T1]")).to_have_value("1.1")
    work = course.work()
    stored = open_attachment(course.database, work, attachments_of(course.database, work)[0].id)
    assert Image.open(io.BytesIO(stored.content)).size == (1500, 2000)
