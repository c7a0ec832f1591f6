"""Tasks are ticked in Chromium, and the preview follows."""

from playwright.sync_api import expect

from gradebook.authoring.own_problems import add_problem, open_problem
from tests.support.browsing import shows, sign_in
from tests.support.tasks import booklet


def test_the_statement_and_the_single_steps_follow_the_ticks(start, course, new_page):
    own = add_problem(*course.as_instructor, course.id, booklet("beam"))
    address = start("serve").address
    page = sign_in(new_page(), address, course.instructor)
    page.goto(f"{address}/edit/problem/{own}/asked")
    preview = page.locator("#task-preview")
    page.get_by_label("Choose a rectangular section").check()
    page.get_by_label("Slopes and deflections").check()
    page.locator("#diagram-Q").select_option("none")
    expect(preview).to_contain_text("Deflection at C")
    expect(preview).not_to_contain_text("Shear force at")

    page.get_by_text("Single steps").click()
    page.get_by_label("Slope at C").uncheck()
    expect(preview).not_to_contain_text("Slope at C")
    page.reload()
    expect(page.locator("#restored")).to_be_visible()
    expect(preview).to_contain_text("Chosen width")
    page.get_by_role("button", name="Save", exact=True).click()
    shows(page, "Saved.")
    asked = set(open_problem(*course.as_instructor, own)[0].asked_ids)
    assert {"width", "v_C"} <= asked and not {"theta_C", "Q1_start"} & asked
