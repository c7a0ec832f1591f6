"""From an empty service to an issued term, in Chromium."""

import re

from playwright.sync_api import expect
from sqlalchemy import func, select

from gradebook.tables import IssuedVariant, Student
from tests.support.browsing import PHONE, click, shows
from tests.support.courses import PASSWORD, ROSTER
from variants.catalogue.plans import plans


def test_a_ready_term_is_issued_to_a_group_list_in_under_ten_clicks(start, new_page, database):
    """The browser counts every press of the mouse, also into a field. Keys only type, and Tab to the next field."""
    page, clicks = new_page(timezone_id="Europe/Moscow"), []
    page.expose_function("countClick", clicks.append)
    page.add_init_script("addEventListener('mousedown', (event) => countClick(event.target.outerHTML), true)")
    page.goto(start("serve").link("Set up"))

    expect(page.get_by_label("Your name")).to_be_focused()
    for text in ("First Instructor", "first", PASSWORD, PASSWORD):
        page.keyboard.insert_text(text)
        page.keyboard.press("Tab")
    click(page, "Create account")
    click(page, "New course")
    expect(page.get_by_label("Title")).to_be_focused()
    page.keyboard.insert_text("Strength of Materials")
    page.get_by_text("Torsion alone").click()
    expect(page.get_by_label("First day").first).not_to_be_empty()
    click(page, "Create course")
    page.locator("textarea").click()
    page.keyboard.insert_text(ROSTER.decode())
    click(page, "Upload roster")
    click(page, "Save the roster")
    shows(page, "Europe/Moscow")
    click(page, "Issue the ticked assignments")
    expect(page.locator(".receipt")).to_contain_text("Issued.", timeout=120_000)

    assert len(clicks) == 8, clicks
    planned = plans()["torsion"].assignments
    assert database.scalars(select(func.count(IssuedVariant.id))) == [
        3 * sum(len(x.problems) for x in planned)
    ]
    student = new_page(viewport=PHONE)
    student.goto(re.sub("/courses.*", f"/s/{database.scalars(select(Student.link_token))[0]}", page.url))
    expect(student.locator("#to-come")).to_contain_text(planned[-1].title)
