"""What a student's and a TA's browser send."""

import asyncio
import html
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Awaitable, Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

import aiohttp

from benchmarks.night.keys import LOOKING_OVER, Call, Key, drafts, keys_for, previews

FIRST_POLL, LONGEST_POLL = 0.6, 15
_NOT_IN_DRAFTS = ("form-id", "form-page", "next-attempt")


class Page(NamedTuple):
    status: int
    path: str
    text: str


@dataclass
class Tally:
    waits: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    failures: Counter[tuple[str, int]] = field(default_factory=Counter)
    sent: list[tuple[str, str, list[str]]] = field(
        default_factory=list
    )  # the method, path and fields of each
    on_time: int = 0
    refused_on_time: int = 0
    receipts: int = 0


class Clock:
    def __init__(self) -> None:
        self._began = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    async def reach(self, seconds: float) -> None:
        await asyncio.sleep(seconds - self.seconds)


class Browser:
    def __init__(self, address: str, tally: Tally) -> None:
        self.tally = tally
        self.session = aiohttp.ClientSession(
            address,
            connector=aiohttp.TCPConnector(limit=6, keepalive_timeout=8),
            cookie_jar=aiohttp.CookieJar(unsafe=True),
            timeout=aiohttp.ClientTimeout(60),
        )

    async def open(
        self, what: str, path: str, form: Mapping[str, str | bytes] | None = None, accept: str = "*/*"
    ) -> Page:
        """Timed with its redirects, as a person waits for it. The status is 0 if no reply came."""
        began, page = time.monotonic(), Page(0, path, "")
        try:
            for _ in range(4):
                method = "POST" if form else "GET"
                self.tally.sent.append((method, path, sorted(form or ())))
                async with self.session.request(
                    method, path, data=_body(form), headers={"Accept": accept}, allow_redirects=False
                ) as reply:
                    content = await reply.read()
                if "Location" not in reply.headers:
                    is_text = reply.content_type in ("text/html", "application/json")
                    page = Page(reply.status, path, content.decode() if is_text else "")
                    break
                path, form = reply.headers["Location"].partition("#")[0], None
        except (aiohttp.ClientError, TimeoutError):
            pass
        self.tally.waits[what].append(time.monotonic() - began)
        if page.status != 200:
            self.tally.failures[what, page.status] += 1
        return page


def _body(form: Mapping[str, str | bytes] | None) -> aiohttp.FormData | None:
    if not form:
        return None
    body = aiohttp.FormData()
    for name, value in form.items():
        body.add_field(name, value, filename="photo.jpg" if isinstance(value, bytes) else None)
    return body


def _hidden(page: Page, name: str) -> str:
    return html.unescape(re.findall(rf'name="{name}" value="([^"]*)"', page.text)[0])


@dataclass(frozen=True)
class Student:
    link: str
    sheet: Mapping[str, str]
    choices: list[str]  # the fields that are lists
    begins: float  # in seconds
    typing: float
    photo: bytes | None
    wants_pdf: bool
    waits_for_marks: float = 60

    @property
    def keys(self) -> list[Key]:
        return keys_for(self.sheet, self.choices, int(self.typing * 1000))

    async def play(self, browser: Browser, clock: Clock, deadline: float) -> None:
        await clock.reach(self.begins)
        form = await browser.open("Link and form", self.link)
        if form.status != 200:
            return
        files = set(re.findall(r'"(/static/[^"]+)"', form.text))
        await asyncio.gather(*(browser.open("Static file", each) for each in files))

        fields = dict.fromkeys(self.sheet, "") | {
            name: _hidden(form, name) for name in ("csrf_token", "draft-seen", *_NOT_IN_DRAFTS)
        }
        background = await self._type(browser, clock, form, fields)
        fields |= self.sheet
        if self.photo:
            attached: dict[str, str | bytes] = {
                "csrf_token": fields["csrf_token"],
                "attached-file": self.photo,
            }
            listed = await browser.open("Photo", f"{form.path}/attachments", attached, "application/json")
            for picture in re.findall(r'<img src=\\"(/work/[^\\]+)', listed.text):
                background.append(asyncio.ensure_future(browser.open("Attached photo", picture)))

        is_on_time = clock.seconds < deadline
        receipt = await browser.open("Submit and receipt", form.path, fields | {"attached-file": ""})
        has_receipt = "/attempts/" in receipt.path
        browser.tally.on_time += is_on_time
        browser.tally.receipts += has_receipt
        browser.tally.refused_on_time += is_on_time and not has_receipt
        if has_receipt and await self._await_marks(browser, clock, receipt) and self.wants_pdf:
            await browser.open("Feedback PDF", f"{receipt.path}/feedback.pdf")
        await asyncio.gather(*background)

    async def _type(
        self, browser: Browser, clock: Clock, form: Page, fields: dict[str, str]
    ) -> list[asyncio.Future[object]]:
        """Returns when the student is done, with the calls that are still under way."""
        began, keys = clock.seconds, self.keys
        figures = re.findall(r'data-diagram="([^"]+)" data-ordinates="([^"]+)"', form.text)

        async def save(call: Call) -> None:
            stamp = f"{random.getrandbits(64):016x}"
            fields["draft-seen"] += f" {stamp}"
            sent = {name: text for name, text in fields.items() if name not in _NOT_IN_DRAFTS}
            sent |= {**call.typed, "draft-stamp": stamp}
            await browser.open("Draft", f"{form.path}/draft", sent, "application/json")

        async def preview(call: Call) -> None:
            sent = {**fields, **call.typed, "attached-file": "", "preview-diagrams": " ".join(call.diagrams)}
            await browser.open("Preview", f"{form.path}/preview", sent)

        async def in_turn(send: Callable[[Call], Awaitable[None]], planned: Iterable[Call]) -> None:
            """A script has one call under way at a time, and the next has all that was typed meanwhile."""
            calls = list(planned)
            for call, following in zip_longest(calls, calls[1:]):
                await clock.reach(began + call.at / 1000)
                if clock.seconds < began + (following.at if following else keys[-1].at + LOOKING_OVER) / 1000:
                    await send(call)

        scripts = [
            in_turn(save, drafts(keys)),
            in_turn(preview, previews(keys, self.choices, {id: names.split() for id, names in figures})),
        ]
        running: list[asyncio.Future[object]] = [asyncio.ensure_future(each) for each in scripts]
        await clock.reach(began + (keys[-1].at + LOOKING_OVER) / 1000)
        return running

    async def _await_marks(self, browser: Browser, clock: Clock, page: Page) -> bool:
        address, wait, waited = f"{page.path}/marks", FIRST_POLL, 0.0
        while page.status != 200 or "data-waiting" in page.text:
            pause = wait * random.uniform(1, 1.25)
            if (waited := waited + pause) > self.waits_for_marks:
                return False
            await clock.reach(clock.seconds + pause)
            page, wait = await browser.open("Poll for marks", address), min(2 * wait, LONGEST_POLL)
        return True


async def watch_the_class(
    browser: Browser, clock: Clock, deadline: float, sign_in: Mapping[str, str], page: str, downloads: bool
) -> None:
    token = _hidden(await browser.open("Staff sign-in", "/sign-in"), "csrf_token")
    await browser.open("Staff sign-in", "/sign-in", {**sign_in, "csrf_token": token})
    while clock.seconds < deadline:
        await browser.open("Class view", page)
        if downloads and clock.seconds > 0.75 * deadline:
            await browser.open("XLSX report", f"{page}/report.xlsx")
            downloads = False
        await clock.reach(clock.seconds + 2)
