"""axe, with its rules for WCAG 2.2 AA and its best practices, on every kind of page in each language."""

import re
from importlib.resources import files

import pytest
from flask import request, request_finished
from playwright.sync_api import expect
from werkzeug import Response
from werkzeug.middleware.dispatcher import DispatcherMiddleware

from sheets.translation import LANGUAGE_NAMES
from tests.support.browsing import PHONE
from tests.support.screens import DESKTOP, serving, sideways_scrolling
from tests.support.tour import tour

AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
CHECK = (files("tests.support") / "axe.js").read_text(encoding="utf-8")
CROWDING = (files("tests.support") / "crowding.js").read_text(encoding="utf-8")
PREPARE = """async () => {
  for (const folded of document.querySelectorAll("main details:not([name])")) folded.open = true;
  scrollTo(0, 0); // or what is pinned may half cover a field
  window.wasVisible = null;
  if (window.axe) return;
  const script = Object.assign(document.createElement("script"), { src: "/axe.js" });
  await new Promise((loaded, failed) => document.head.append(Object.assign(script, { onload: loaded, onerror: failed })));
}"""
HAS_CHINESE_FONT = """() => {
  const pen = Object.assign(new OffscreenCanvas(1, 1).getContext("2d"), { font: "100px system-ui" });
  return Math.round(pen.measureText("题").width) === 100;
}"""
# Redirects, files, data and parts of pages. Any other route that answers GET must be on the tour.
NOT_PAGES = {
    "acceptance.state",
    "accounts.home",
    "attachments.own_file",
    "attachments.reviewed_file",
    "ending.export",
    "grades.file",
    "grades.resits",
    "jobs.file",
    "jobs.progress",
    "lti.keys",
    "paper_table.blank_table",
    "people.handouts",
    "problem_file.file",
    "reports.report",
    "review.feedback",
    "sitting.clock",
    "static",
    "status.health",
    "status.ready",
    "student.diagrams",
    "student.draft_token",
    "student.enter",
    "student.feedback",
    "student.landing",
    "student.marks",
    "supervising.keys",
    "supervising.papers",
    "supervising.room",
    "variants.keys",
}


def with_axe(app):
    """As a file, which the browser compiles once for all the pages."""
    script = Response(AXE, mimetype="text/javascript", headers={"Cache-Control": "max-age=3600"})
    return DispatcherMiddleware(app, {"/axe.js": script})


def faults_on(page, seen_looks, screens=(PHONE, DESKTOP)):
    """Without `seen_looks`, contrast is not measured."""
    page.evaluate(PREPARE)
    for screen in screens:
        if page.viewport_size != screen:
            page.set_viewport_size(screen)
            # Scripts hear of the new size only in the next frame.
            page.evaluate("new Promise(requestAnimationFrame)")
        misfits = sideways_scrolling(page) + page.evaluate(CROWDING)
        found = page.evaluate(CHECK, {"tags": TAGS, "seenLooks": seen_looks})
        if found["looks"]:
            seen_looks += found["looks"]
        yield from (f"at {screen['width']} px: {fault}" for fault in (*misfits, *found["faults"]))


def test_faults_that_only_a_wide_screen_has_are_found(chromium):
    page = chromium.new_page()
    page.set_content(
        """<html lang="en"><title>Faults</title><style>
        input { display: none } button { width: 30px; height: 30px; padding: 0 }
        @media (min-width: 600px) { p { color: #ddd } input { display: block } button { width: 9px; height: 9px } }
        </style><main><h1>Faults</h1><p>Pale text</p><input>
        <button aria-label="a"></button><button aria-label="b"></button></main>"""
    )
    page.evaluate(AXE)
    found = {" ".join(fault.split()[1:4]) for fault in faults_on(page, [])}
    page.close()
    assert found == {"1200 px: color-contrast", "1200 px: label", "1200 px: target-size"}


def test_controls_that_are_cut_off_or_overlap_are_found(chromium):
    page = chromium.new_page(viewport=PHONE)
    page.set_content(
        """<p><button id="narrow" style="width: 30px">Отправить</button> <label><input> Fine</label>
        <p style="overflow: hidden; width: 50px"><input id="hidden">
        <p><input id="under"><input id="over" style="margin-left: -20px; width: 50px">"""
    )
    found = [(fault.split()[0], *re.findall(r'id="(\w+)"', fault)) for fault in page.evaluate(CROWDING)]
    page.close()
    assert found == [("cut-off:", "narrow"), ("cut-off:", "hidden"), ("overlap:", "under", "over")]


@pytest.mark.parametrize("sends_mail", [True])
@pytest.mark.parametrize("language", LANGUAGE_NAMES)
def test_every_page_passes_axe_and_fits(chromium, app, database, visit, monkeypatch, lms, language):
    answered, checked, faults = {}, set(), []
    # Colours are the same in every language, and long words crowd a phone first.
    looks, screens = ([], (PHONE, DESKTOP)) if language == "en" else (None, (PHONE,))
    app.jinja_env.cache.clear()

    def note_route(app, response):
        answered[request.path] = request.endpoint
        if response.status_code >= 500:
            faults.append(f"{request.path} fails with {response.status_code}")

    with request_finished.connected_to(note_route, app), serving(with_axe(app)) as address:
        page = chromium.new_page(base_url=address, viewport=screens[-1], locale=language)
        if language == "zh" and not page.evaluate(HAS_CHINESE_FONT):
            page.close()
            pytest.skip("No Chinese font, so texts would measure too short: install fonts-wqy-microhei")
        page.on("pageerror", lambda error: faults.append(str(error)))
        for name in tour(page, database, visit, monkeypatch, lms, language):
            path, shown_in = page.evaluate("[location.pathname, document.documentElement.lang]")
            assert shown_in == language, name
            checked.add(answered[path])
            faults += [f"{name} {fault}" for fault in faults_on(page, looks, screens)]
        page.close()

    assert not faults, "\n".join(faults)
    routes = {rule.endpoint for rule in app.url_map.iter_rules() if "GET" in rule.methods}
    assert routes - NOT_PAGES - checked == set()
    # Some pages answer only a POST.
    templates = app.jinja_env
    sources = {name: templates.loader.get_source(templates, name)[0] for name in templates.list_templates()}
    pages = {name for name, source in sources.items() if "{% extends" in source}
    assert pages - {template.name for template in templates.cache.values()} == set()


def test_the_keyboard_skips_the_header_and_a_reading_is_spoken_once(chromium, app, course):
    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=DESKTOP)
        page.goto(f"/s/{course.students[0].link_token}")
        page.keyboard.press("Tab")
        expect(page.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
        page.keyboard.press("Enter")
        expect(page.locator("#content")).to_be_focused()
        page.get_by_text("The figure in words").press("Enter")
        expect(page.locator(".in-words p")).to_contain_text("2.3", use_inner_text=True)

        page.locator("[name=T2]").press_sequentially("-1200 N*m")
        expect(page.locator("#answer-T2-note")).to_contain_text("−1.2", timeout=30_000)
        expect(page.locator("#spoken-reading")).to_be_empty()
        page.keyboard.press("Tab")
        expect(page.locator("#spoken-reading")).to_contain_text("−1.2", timeout=30_000)
        page.close()
