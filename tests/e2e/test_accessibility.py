"""axe, with its rules for WCAG 2.2 AA and its best practices, on every kind of page at two widths."""

from importlib.resources import files

from flask import request, request_finished
from playwright.sync_api import expect

from tests.support.browsing import PHONE
from tests.support.screens import DESKTOP, serving, sideways_scrolling
from tests.support.tour import tour

AXE = files("axe_playwright_python") / "axe.min.js"
TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
# What is folded away is checked too.
VIOLATIONS = """async (tags) => {
  for (const folded of document.querySelectorAll("main details:not([name])")) folded.open = true;
  const options = { runOnly: tags, resultTypes: ["violations"], preload: false };
  const { violations } = await axe.run({ exclude: "svg[role=img] > *, math > *" }, options);
  return violations.map(({ id, nodes }) => `${id} (${nodes.length}): ${nodes[0].html.slice(0, 160)}`);
}"""
# Redirects, files, data and parts of pages. Any other route that answers GET must be on the tour.
NOT_PAGES = {
    "accounts.home",
    "attachments.own_file",
    "attachments.reviewed_file",
    "ending.export",
    "jobs.file",
    "jobs.progress",
    "paper.blank_table",
    "people.handouts",
    "problem_file.file",
    "reports.report",
    "review.feedback",
    "static",
    "status.health",
    "status.ready",
    "student.diagrams",
    "student.draft_token",
    "student.enter",
    "student.feedback",
    "student.landing",
    "student.marks",
    "variants.keys",
}


def test_no_page_breaks_a_rule_or_scrolls_sideways(chromium, app, database, visit, monkeypatch):
    answered, checked, faults = {}, set(), []
    app.jinja_env.cache.clear()

    def note_route(app, response):
        answered[request.path] = request.endpoint

    with request_finished.connected_to(note_route, app), serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=DESKTOP)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.add_init_script(path=AXE)
        for name in tour(page, database, visit, monkeypatch):
            checked.add(answered[page.evaluate("location.pathname")])
            for screen in (PHONE, DESKTOP):
                page.set_viewport_size(screen)
                found = [*page.evaluate(VIOLATIONS, TAGS), *sideways_scrolling(page)]
                faults += [f"{name} at {screen['width']} px: {fault}" for fault in found]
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
