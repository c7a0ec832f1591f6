"""An instructor's own booklet, made in Chromium with no text of a file typed."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browsing import PHONE, click, fill, shows, sign_in, submit, upload
from tests.support.formula_problem import TITLE, build_formula_problem, right_answers

TABLE = """Вариант;Схема;l1, м;l2, м;l3, м;P, кН;q, кН/м;M, кН·м
1;1;1,5;3;2;12;8;20
2;2;2;2,5;1;15;6;18
3;3;1,2;3,6;1,8;10;14;25
""".encode()


def overhang(l1, l2, l3, force, q, couple):
    """Supports at 0 and l1 + l2 with q between them, a clockwise couple at l1, and the force at the free end."""
    span = l1 + l2
    far = (q * span**2 / 2 + force * (span + l3) + couple) / span
    near = q * span + force - far
    moment = near * l1 - q * l1**2 / 2
    return near, far, (moment, moment + couple, -force * l3)


def first_scheme():
    near, far, (left, right, over) = overhang(1.5, 3, 2, 12, 8, 20)
    return {
        **{
            "R_A": near,
            "R_B": far,
            "Q1_start": near,
            "Q1_end": near - 12,
            "Q2_end": near - 36,
            "Q3_start": 12,
        },
        **{"Q_max": 36 - near, "M1_end": left, "M2_start": right, "M2_end": over, "M_max": 24},
        **{"z1_ext": near / 8, "M1_ext": near**2 / 16},
    }


def mirrored_scheme():
    near, far, (left, right, over) = overhang(1.2, 3.6, 1.8, 10, 14, 25)
    shear = far - 10
    top = over + shear**2 / 28
    return {
        **{
            "R_A": far,
            "R_B": near,
            "Q1_start": -10,
            "Q2_start": shear,
            "Q2_end": shear - 50.4,
            "Q3_end": -near,
        },
        **{"Q_max": shear, "M1_end": over, "M2_end": right, "M3_start": left},
        **{"z2_ext": 1.8 + shear / 14, "M2_ext": top, "M_max": top},
    }


CANTILEVER = {
    **{"R_A": 15 + 6 * 2.5, "M_A": 15 * 5.5 + 15 * 3.25, "Q1_start": 30, "Q2_end": 15, "Q_max": 30},
    **{"M1_start": -131.25, "M1_end": -131.25 + 60, "M2_end": -15, "M_max": 131.25},
}


def draw(page, *presses):
    """Each is a tool's name, or None to keep it, and a place."""
    for tool, place in presses:
        if tool:
            page.get_by_role("radio", name=tool, exact=True).check()
        with page.expect_response(lambda reply: "action=press" in (reply.request.post_data or "")):
            page.get_by_role("button", name=place, exact=True).click()
        expect(page.locator("form[inert]")).to_have_count(0)


@pytest.fixture
def instructor(start, course, new_page):
    address = start("serve").address
    page = sign_in(new_page(), address, course.instructor)
    page.goto(f"{address}/courses/{course.id}/own-problems/new")
    return page


def issue(page, title, table=None):
    click(page, "Assign this problem")
    fill(page, {"Title": title})
    if table:
        upload(page, table)
    click(page, "Continue")
    if table:
        click(page, "Create draft")
    click(page, "Issue to 3 students")
    shows(page, "Print handouts")


def answer(page, answers):
    submit(page, answers)
    expect(page.locator(".result")).to_contain_text("100%")


def test_three_beams_and_a_formula_problem_are_made_issued_and_answered(instructor, course, new_page):
    page, address = instructor, instructor.url.partition("/courses")[0]
    page.get_by_role("link", name="A beam", exact=True).click()
    draw(page, (None, "point 0"), ("Point force", "point 3"))
    expect(page.locator("#obstacle")).to_contain_text("The beam is a mechanism")
    draw(
        page,
        ("Roller", "point 2"),
        ("Distributed load", "Segment 1"),
        (None, "Segment 2"),
        ("Couple", "point 1"),
    )
    for number in (1, 2, 3):
        page.get_by_role("group", name=f"Segment {number}").get_by_label("Length").fill(f"l{number}")
    page.get_by_role("group", name="Point force").get_by_label("Magnitude").fill("Р")  # a Cyrillic one
    expect(page.locator("#outcome svg")).to_contain_text("P")
    click(page, "Save and draw the next")
    page.wait_for_url("**/schemes/2")
    draw(page, ("Wall", "point 0"), ("Point force", "point 3"), ("Distributed load", "Segment 2"))
    page.get_by_role("button", name="Save", exact=True).click()
    page.locator("#scheme-1").get_by_role("button", name="Mirrored copy").click()
    expect(page.locator(".schemes svg")).to_have_count(3)
    issue(page, "Beams", TABLE)

    page.goto(f"{address}/courses/{course.id}/own-problems/new")
    click(page, "A problem with formulas")
    build_formula_problem(page)
    issue(page, "Cylinder")

    for each, answers in zip(course.students, (first_scheme(), CANTILEVER, mirrored_scheme()), strict=True):
        student = new_page(viewport=PHONE)
        student.goto(f"{address}/s/{each.link_token}")
        click(student, "A beam")
        answer(student, {id: f"{value:.4g}" for id, value in answers.items()})
    student.goto(address)
    click(student, TITLE)
    stated = re.findall(r"\b([abp])\s=\s(\d+)", student.locator(".statement").inner_text())
    answers = right_answers({id: float(value) for id, value in stated})
    del answers["question1"]
    student.get_by_role("radio", name="At the inner surface").check()
    answer(student, answers)


def test_a_scheme_is_drawn_by_keyboard_and_outlives_a_closed_tab(instructor):
    page = instructor
    page.get_by_role("link", name="A beam", exact=True).click()
    page.get_by_role("radio", name="Pin").focus()

    def keys(*names):
        for name in names:
            page.keyboard.press(name)
        expect(page.locator("form[inert]")).to_have_count(0)

    keys("ArrowRight", "ArrowRight", "Tab", "Tab", "Enter")
    expect(page.get_by_role("group", name="Support").get_by_label("Kind")).to_have_value("fixed")
    expect(page.get_by_role("button", name="point 0")).to_be_focused()
    keys("Shift+Tab", "Shift+Tab", "ArrowRight", "ArrowRight", "Tab", "Tab", "Tab", "Tab", "Enter")
    page.get_by_role("group", name="Point force").get_by_label("Magnitude").fill("2F")
    expect(page.locator("#outcome svg")).to_contain_text("2F")

    address, context = page.url, page.context
    page.close()
    page = context.new_page()
    page.goto(address)
    expect(page.locator("#restored")).to_be_visible()
    expect(page.locator("#outcome svg")).to_contain_text("2F")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#scheme-1 svg")).to_contain_text("2F")
    page.goto(address)
    expect(page.locator("#obstacle")).to_have_text("Add a support.")
    expect(page.locator("#restored")).to_be_hidden()
