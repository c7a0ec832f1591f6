import asyncio
import re

from web.server import lanes
from web.server.lanes import NoTurn, Turns, lane_of

# By endpoint. Any other of a student's is a page, and any other of staff's a page, a report or a change.
EXPECTED = {
    ("POST", "student.submit"): lanes.SUBMISSION,
    ("POST", "student.save_draft"): lanes.DRAFT,
    ("GET", "student.attempt"): lanes.RECEIPT,
    ("GET", "student.marks"): lanes.POLL,
    ("GET", "student.feedback"): lanes.FEEDBACK,
    ("POST", "student.preview"): lanes.PREVIEW,
    ("POST", "attachments.attach"): lanes.UPLOAD,
    ("GET", "attachments.reviewed_file"): lanes.STAFF_PAGE,
    ("GET", "practice.show"): lanes.PRACTICE,
    ("POST", "practice.begin"): lanes.PRACTICE,
    ("POST", "practice.check"): lanes.PRACTICE,
    ("POST", "practice.preview"): lanes.PREVIEW,
    ("POST", "paper.preview"): lanes.PREVIEW,
    ("GET", "sitting.clock"): lanes.POLL,
    ("GET", "jobs.progress"): lanes.POLL,
    ("GET", "accounts.home"): lanes.PAGE,
    ("POST", "accounts.sign_out"): lanes.PAGE,
    ("POST", "language.choose"): lanes.PAGE,
    **{(method, f"lti.{name}"): lanes.LAUNCH for method in ("GET", "POST") for name in ("login", "launch")},
    ("GET", "lti.keys"): lanes.LAUNCH,
    ("GET", "arriving.enter"): lanes.LAUNCH,
    ("GET", "status.health"): lanes.PAGE,
    ("GET", "status.ready"): lanes.CHECK,
    ("GET", "status.show"): lanes.CHECK,
}


def test_every_route_has_its_lane(shared_app):
    found = {}
    for rule in shared_app.url_map.iter_rules():
        path = re.sub("<[^>]+>", "1", re.sub(r"<any\((\w+)[^>]+>", r"\1", rule.rule))
        found |= {
            (method, rule.endpoint): (lane_of(method, path), path)
            for method in rule.methods & {"GET", "POST"}
        }
    assert EXPECTED.keys() <= found.keys()
    for (method, endpoint), (lane, path) in found.items():
        usual = lanes.REPORT if "." in path else lanes.STAFF_PAGE
        usual = (
            lanes.PAGE
            if endpoint.startswith(("student.", "attachments.", "sitting.", "own_defence."))
            else lanes.CHANGE
            if method == "POST"
            else usual
        )
        assert lane is EXPECTED.get((method, endpoint), usual), endpoint


class Queue:
    def __init__(self):
        self.turns, self.served, self.dropped, self.tasks = Turns(1), [], [], []
        self.may_finish = asyncio.Event()

    async def join(self, lane, count=1):
        async def request():
            try:
                async with self.turns.turn(lane):
                    self.served.append(lane)
                    await self.may_finish.wait()
            except NoTurn:
                self.dropped.append(lane)

        self.tasks += [asyncio.create_task(request()) for _ in range(count)]
        await asyncio.sleep(0)

    async def finish(self):
        self.may_finish.set()
        await asyncio.gather(*self.tasks)


def test_a_submission_passes_waiting_drafts_and_a_page_passes_previews():
    async def play():
        queue = Queue()
        for first, later in ((lanes.DRAFT, lanes.SUBMISSION), (lanes.PREVIEW, lanes.PAGE)):
            await queue.join(first, 5)
            await queue.join(later, 9)
        await queue.finish()
        return queue

    queue = asyncio.run(play())
    for first, later in ((lanes.DRAFT, lanes.SUBMISSION), (lanes.PREVIEW, lanes.PAGE)):
        assert [each for each in queue.served if each in (first, later)] == [first] + [later] * 9 + [
            first
        ] * 4
    assert queue.dropped == []


def test_in_a_rush_only_what_is_spare_is_dropped(monkeypatch):
    monkeypatch.setattr(lanes, "RUSH_SECONDS", 0.01)

    async def play():
        queue = Queue()
        await queue.join(lanes.SUBMISSION, 10)
        await asyncio.sleep(0.02)
        for lane in lanes.LANES:
            await queue.join(lane)
        await queue.finish()
        await queue.join(lanes.PREVIEW)
        await queue.finish()
        return queue

    queue = asyncio.run(play())
    assert queue.dropped == [lanes.POLL, lanes.PREVIEW, lanes.FEEDBACK, lanes.REPORT]
    assert queue.served[-1] is lanes.PREVIEW


def test_nobody_waits_for_a_turn_without_end(monkeypatch):
    monkeypatch.setattr(lanes, "MOST_WAIT_SECONDS", 0.01)

    async def play():
        queue = Queue()
        await queue.join(lanes.DRAFT, 3)
        await asyncio.wait(queue.tasks[1:])
        await queue.finish()
        await queue.join(lanes.DRAFT)
        await queue.finish()
        return len(queue.served), len(queue.dropped)

    assert asyncio.run(play()) == (2, 2)
