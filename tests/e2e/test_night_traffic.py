"""The pages' scripts, in a browser whose clock the test turns. The benchmark's students must send the same."""

import asyncio
import json
import random
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.night.keys import LOOKING_OVER
from benchmarks.night.people import Browser, Tally
from benchmarks.night.playing import photo, student_at
from gradebook.people.languages import choose_language
from tests.support.browsing import PHONE
from tests.support.crowd import LargeCourse

# Counts each call until its reply has been read and acted on.
COUNTING = """
window.underWay = 0;
const plainFetch = fetch;
window.fetch = async (...request) => {
  underWay++;
  try {
    const reply = await plainFetch(...request), text = await reply.text();
    return { ok: reply.ok, status: reply.status, text: async () => text, json: async () => JSON.parse(text) };
  } finally {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => underWay--;
    port2.postMessage(0);
  }
};
"""
SETTLED = """async () => {
  do await new Promise((done) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = done;
    port2.postMessage(0);
  });
  while (underWay);
}"""


class Phone:
    def __init__(self, page, address):
        self.page, self.sent, self.at = page, [], 0
        page.add_init_script(COUNTING)
        page.clock.install(time=0)
        page.clock.pause_at(1000)
        page.on("request", self.sent.append)
        page.goto(address)

    def reach(self, at):
        while self.at < at:
            step = min(at - self.at, 300)  # less than any wait of a script's
            self.page.clock.run_for(step)
            self.page.evaluate(SETTLED)
            self.at += step

    def wait(self, milliseconds):
        self.reach(self.at + milliseconds)

    def calls(self, ending):
        return sum(request.url.endswith(ending) for request in self.sent)


class NoWaiting:
    seconds = 0

    async def reach(self, seconds):
        await asyncio.sleep(0)


def kind_of(method, path, fields):
    return method, re.sub(r"(?<=/s)/.*|/\d+", "/N", path), tuple(fields)


@pytest.mark.parametrize("number", [0, 5], ids=["with units and a photo", "plain numbers"])
def test_the_night_sends_what_the_pages_send(start, database, redis, new_page, number):
    (work,), (twin,) = (LargeCourse(database, 1, name, seed="same").issue().all_work for name in "ab")
    address = start("serve", broker_url=redis.url).address  # with no worker, so the marks never come
    student = replace(student_at(work, number, photo()), waits_for_marks=6)

    phone = Phone(page := new_page(viewport=PHONE), address + student.link)
    for key in student.keys:
        phone.reach(key.at)
        control = page.locator(f"[name={key.field}]") if key.field else None
        if key.text:
            (control.select_option if key.field in student.choices else control.fill)(key.text)
        else:
            control.focus() if control else page.evaluate("document.activeElement.blur()")
    phone.wait(LOOKING_OVER)
    if student.photo:
        with page.expect_response(re.compile(r"/attachments/\d+$")):
            page.set_input_files(
                "#attached-file", {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": student.photo}
            )
    with page.expect_navigation():
        page.click("text=Submit answers")
    phone.wait(6000)

    async def play():
        browser = Browser(address, Tally())
        async with browser.session:
            await replace(student, link=f"/s/{twin.student.link_token}").play(browser, NoWaiting(), 1)
        assert not browser.tally.failures
        return Counter(kind_of(*each) for each in browser.tally.sent)

    with ThreadPoolExecutor(1) as pool:  # Playwright has this thread's event loop
        played = pool.submit(asyncio.run, play()).result()
    real = Counter()
    for request in phone.sent:
        is_form = "urlencoded" in request.headers.get("content-type", "")
        fields = sorted(parse_qs(request.post_data, keep_blank_values=True)) if is_form else []
        kind = kind_of(request.method, urlsplit(request.url).path, fields)
        if "/static/" in kind[1] and real[kind]:
            continue  # from the browser's cache
        real[next((each for each in played if each[:2] == kind[:2]), kind) if not is_form else kind] += 1
    assert real == played


@pytest.fixture
def phone(start, course, new_page):
    address = start("serve").address
    return lambda: Phone(new_page(viewport=PHONE), f"{address}/s/{course.students[0].link_token}")


@pytest.mark.parametrize("language", ["en", "ru", "vi", "zh"])
def test_the_page_reads_a_number_as_the_server_does_or_asks_it(phone, course, student, language):
    choose_language(course.database, course.students[0], language)
    chance, phone = random.Random(language), phone()
    texts = [
        "0",
        "-0",
        "007",
        "1,234",
        "1.234",
        "1.234e2",
        "0.1234",
        "12345678901",
        "1e-5",
        "1e-6",
        "0e99",
        "1e8",
        "5.",
    ]
    texts += [
        "1.00000000001",
        "99999999.9",
        "2 mm",
        "3,5 mm",
        "0 cm",
        "2 cm",
        "3 cm",
        "1,500 mm",
        "1.500 mm",
        "−2",
    ]
    texts += [
        f"{chance.uniform(-1, 1) * 10 ** chance.randint(-7, 9):.{chance.randint(1, 12)}g}" for _ in range(25)
    ]
    asked = set()
    for text in texts:
        before = phone.calls("/preview")
        phone.page.fill("[name=d]", text)
        phone.wait(700)
        asked |= {text} if phone.calls("/preview") > before else set()
        reading = json.loads(student.post(f"/work/{course.work().id}/preview", {"d": text}).content)[
            "fields"
        ]["d"]
        assert phone.page.text_content("#answer-d-note") == reading["note"] + "".join(reading["readings"]), (
            text
        )
    assert (
        asked.isdisjoint({"0", "007", "0.1234", "1e-5", "3,5 mm"})
        and {"2 mm", "2 cm", "3 cm", "1e8"} <= asked
    )


def test_a_dropped_preview_is_asked_for_again_ever_more_slowly_and_nothing_is_said(phone):
    phone = phone()
    phone.page.route("**/preview", lambda route: route.fulfill(status=503))
    phone.page.fill("[name=T1]", "1100 N m")
    phone.wait(30_000)
    assert 3 <= phone.calls("/preview") <= 5 and phone.page.text_content("#answer-T1-note") == ""
    phone.page.unroute("**/preview")
    phone.wait(31_000)
    expect(phone.page.locator("#answer-T1-note")).to_contain_text("read as 1.1")
    phone.wait(
        3_000
    )  # the reply may have come as the page's clock stopped, with the drawing's pause still to run
    expect(phone.page.locator("[data-diagram=T]")).to_contain_text("1.1")


def test_a_draft_is_sent_only_when_something_has_changed(phone):
    phone = phone()
    for texts, saves in ((["1", ""], 0), (["2"], 1), (["3", "2"], 1), (["4"], 2)):
        for text in texts:
            phone.page.fill("[name=T1]", text)
        phone.wait(3000)
        assert phone.calls("/draft") == saves
        assert ("Draft saved" in phone.page.text_content("#draft-status")) == bool(saves)
