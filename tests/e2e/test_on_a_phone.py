"""A student's pages at 360 px."""

from functools import cache

from playwright.sync_api import expect

from gradebook.answering import submitting
from gradebook.teaching import assignments, issuing, releasing
from tests.support.answering import change_assignment
from tests.support.beams import RIGHT, assign_beam, beam_work
from tests.support.browsing import PHONE
from tests.support.courses import ONE_SLIP, PASSWORD, SampleCourse
from tests.support.screens import press, serving, sideways_scrolling
from variants.catalogue import built_in_problem, problem_ids
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent

MOST_BYTES = 150_000
LOADED = "performance.getEntriesByType('resource').map((each) => new URL(each.name).pathname)"
IS_UNCOVERED = """async () => {
  await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
  const field = document.activeElement, { left, top, bottom } = field.getBoundingClientRect();
  return [top + 2, bottom - 2].every((y) => document.elementFromPoint(left + 20, y) === field);
}"""


def test_every_problems_pages_are_light_and_never_scroll_sideways(chromium, app, database, visit):
    course = SampleCourse(database, roster=b"id,name\n007,Sam Sample\n", issued=False)
    student, faults = visit().enter(course.students[0]), []
    size_of = cache(lambda path: len(student.get(path).content))

    def look_at(path, problem):
        response = page.goto(path)
        assert response.ok and page.url.endswith(path)
        if page.locator("#answers").count():
            page.wait_for_selector(".pinned svg")
            # Any keyboard but the full one lacks a minus sign on some phone.
            assert page.locator(".answer input:is([inputmode], :not([type=text]))").count() == 0
        assert page.locator(".in-words").count() == page.locator("figure:not(.own-diagram):has(svg)").count()
        found = sideways_scrolling(page)
        size = len(response.body()) + sum(map(size_of, set(page.evaluate(LOADED))))
        found += [f"{size} bytes"] if size >= MOST_BYTES else []
        faults.extend(f"{problem}, {path}: {fault}" for fault in found)

    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=PHONE)
        page.goto(f"/s/{course.students[0].link_token}")
        for id in problem_ids():
            variants = draw_variants(built_in_problem(id), 1, "phone")
            assignment = assignments.create_assignment(*course.as_instructor, course.id, id, 3, variants)
            issuing.issue(*course.as_instructor, assignment.id)
            work = max(submitting.own_work(database, course.students[0].id), key=lambda each: each.id)
            answers = SimulatedStudent().sheet(work.variant)
            marks = student.post(f"/work/{work.id}", answers | {next(iter(answers)): "7"}).path
            look_at(f"/work/{work.id}", id)
            releasing.release_solutions(*course.as_instructor, assignment.id)
            look_at(marks, id)
            look_at(f"/work/{work.id}/solution", id)
        page.close()
    assert not faults, "\n".join(faults)


def test_a_beams_diagram_is_drawn_as_it_is_typed_and_its_review_fits_a_small_laptop(chromium, app, database):
    course = SampleCourse(database, issued=False, language="ru")
    assign_beam(course)
    work = beam_work(course)
    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=PHONE, locale="ru")
        page.goto(f"/s/{course.students[0].link_token}")
        page.goto(f"/work/{work.id}")
        expect(page.locator(".statement .data .unbroken")).to_have_text("кН/м")
        for id, text in (RIGHT["1"] | {"Q2_end": "7"}).items():
            page.fill(f"[name={id}]", text)
        expect(page.locator("[data-diagram=M]")).to_contain_text("34,13")
        press(page, "#answers button.primary")
        page.context.clear_cookies()
        page.set_viewport_size({"width": 960, "height": 700})
        page.goto("/sign-in")
        page.locator("[type=text]").fill(course.ta.login)
        page.fill("[type=password]", PASSWORD)
        press(page, "main button.primary")
        page.goto(f"/review/{work.id}")
        expect(page.locator(".answers")).to_contain_text("Неверно")
        assert not sideways_scrolling(page)
        page.close()


def test_a_receipt_fetches_its_diagrams_only_when_they_are_unfolded(chromium, app, course):
    course.submit(ONE_SLIP)
    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=PHONE)
        page.goto(f"/s/{course.students[0].link_token}")
        page.goto(f"/work/{course.work().id}/attempts/1")
        assert not any("diagrams" in path for path in page.evaluate(LOADED))
        page.click("text=Your diagrams")
        expect(page.locator("#diagrams img")).not_to_have_js_property("naturalWidth", 0)
        expect(page.locator("#diagrams")).to_contain_text("A cross marks")
        assert not sideways_scrolling(page)
        page.close()


def test_the_figure_stays_in_sight_and_never_covers_the_focused_field(chromium, app, course):
    with serving(app) as address:
        # What is left of the screen when the keyboard is open.
        page = chromium.new_page(base_url=address, viewport={**PHONE, "height": 340})
        page.goto(f"/s/{course.students[0].link_token}")
        pinned = page.wait_for_selector(".pinned")
        page.focus("[name=M_R]")
        for key in ["Tab"] * 19 + ["Shift+Tab"] * 19:
            page.keyboard.press(key)
            assert page.evaluate(IS_UNCOVERED), page.evaluate("document.activeElement.name")
            box = pinned.bounding_box()
            assert box["y"] >= 0 and box["height"] < 0.42 * 340
        page.click(".pinned summary")
        assert pinned.bounding_box()["height"] < 30
        page.close()


def test_the_figure_never_covers_submit(chromium, app, course):
    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport={**PHONE, "height": 500})
        page.goto(f"/s/{course.students[0].link_token}")
        page.wait_for_selector(".pinned svg")
        button = page.get_by_text("Submit answers")
        for top in range(10, 400, 30):
            page.evaluate("by => scrollBy(0, by)", button.bounding_box()["y"] - top)
            pinned = page.locator(".pinned").bounding_box()
            assert pinned["y"] + pinned["height"] <= button.bounding_box()["y"]
        page.close()


def change_language(page):
    page.click(".languages summary")
    press(page, "[name=language][value=vi]")


def test_unchecked_practice_answers_outlast_a_reload_and_a_change_of_language(chromium, app, course):
    change_assignment(course, allows_practice=True)
    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=PHONE)
        page.on("dialog", lambda question: question.accept())
        page.goto(f"/s/{course.students[0].link_token}")
        press(page, "text=Practise on another variant")
        press(page, "text=Start practising")
        page.fill("[name=T1]", "1.5")
        page.select_option("[name=stiff_enough]", "no")
        for leave in (page.reload, lambda: change_language(page)):
            leave()
            assert [page.input_value(f"[name={id}]") for id in ("T1", "stiff_enough")] == ["1.5", "no"]
        press(page, "form[action*='/new'] button")
        assert page.input_value("[name=T1]") == ""
        page.close()


def test_a_refused_query_outlasts_a_change_of_language_and_a_sent_one_is_cleared(chromium, app, course):
    course.submit(ONE_SLIP)
    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=PHONE)
        page.goto(f"/s/{course.students[0].link_token}")
        page.goto(receipt := f"/work/{course.work().id}/attempts/1")
        page.click("#queries summary")
        page.fill("#question", too_long := "Why? " * 500)
        press(page, "#queries button")
        change_language(page)
        assert page.url.partition("#")[0].endswith(receipt) and page.input_value("#question") == too_long
        page.fill("#question", "Why?")
        press(page, "#queries button")
        expect(page.locator(".query .words")).to_have_text("Why?")
        assert page.input_value("#question") == ""
        page.close()


def test_a_courses_tabs_take_one_line_and_a_menu_has_the_rest(chromium, app, database):
    course = SampleCourse(database, language="ru")
    with serving(app) as address:
        page = chromium.new_page(base_url=address, viewport=PHONE)
        page.goto("/sign-in")
        page.fill("#login", course.instructor.login)
        page.fill("#password", PASSWORD)
        press(page, "main .primary")
        page.goto(f"/courses/{course.id}")
        tabs = page.locator(".course .tabs").get_by_role("link").all()
        assert len(tabs) == 5 and len({tab.bounding_box()["y"] for tab in tabs}) == 1
        page.click(".course summary")
        page.locator(".course").get_by_role("link", name="Настройки").click()
        expect(page.locator("h1")).to_have_text("Настройки курса")
        page.close()
