"""axe, with its rules for WCAG 2.2 AA and its best practices, on every kind of page at two widths."""

from importlib.resources import files

import pytest
from flask import request, request_finished
from playwright.sync_api import expect

from tests.support.browsing import PHONE
from tests.support.screens import DESKTOP, serving, sideways_scrolling
from tests.support.tour import tour

AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
CHECK = (files("tests.support") / "axe.js").read_text(encoding="utf-8")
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


def faults_on(page, seen_looks):
    page.evaluate(f"{AXE}; window.wasVisible = null")
    for screen in (PHONE, DESKTOP):
        page.set_viewport_size(screen)
        page.evaluate(
            "new Promise(requestAnimationFrame)"
        )  # scripts hear of the new size only in the next frame
        scrolling = sideways_scrolling(page)
        found = page.evaluate(CHECK, {"tags": TAGS, "seenLooks": seen_looks})
        seen_looks += found["looks"]
        yield from (f"at {screen['width']} px: {fault}" for fault in (*scrolling, *found["faults"]))


def test_faults_that_only_a_wide_screen_has_are_found(chromium):
    page = chromium.new_page()
    page.set_content(
        """<html lang="en"><title>Faults</title><style>
        input { display: none } button { width: 30px; height: 30px; padding: 0 }
        @media (min-width: 600px) { p { color: #ddd } input { display: block } button { width: 9px; height: 9px } }
        </style><main><h1>Faults</h1><p>Pale text</p><input>
        <button aria-label="a"></button><button aria-label="b"></button></main>"""
    )
    found = {" ".join(fault.split()[1:4]) for fault in faults_on(page, [])}
    page.close()
    assert found == {"1200 px: color-contrast", "1200 px: label", "1200 px: target-size"}


@pytest.mark.parametrize("sends_mail", [True])
def test_no_page_breaks_a_rule_or_scrolls_sideways(chromium, app, database, visit, monkeypatch, lms):
    answered, checked, faults, looks = {}, set(), [], []
    app.jinja_env.cache.clear()

    def note_route(app, response):
        answered[request.path] = request.endpoint

    with request_finished.connected_to(note_route, app), serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=DESKTOP)
        page.on("pageerror", lambda error: faults.append(str(error)))
        for name in tour(page, database, visit, monkeypatch, lms):
            checked.add(answered[page.evaluate("location.pathname")])
            faults += [f"{name} {fault}" for fault in faults_on(page, looks)]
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
