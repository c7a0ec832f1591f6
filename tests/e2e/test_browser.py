"""The whole job in Chromium, on a phone's screen for students."""

import re

import pytest
from playwright.sync_api import expect

from gradebook.marking.marking_jobs import mark_submission
from tests.support.browsing import PHONE, choose_password, click, download, fill, sign_in, submit, upload
from tests.support.courses import ONE_SLIP, PASSWORD, RIGHT, ROSTER, TABLE
from tests.support.visitors import pdf_text


def test_instructor_student_and_ta_do_the_whole_job(start, new_page):
    instructor, student, ta = new_page(), new_page(viewport=PHONE), new_page()
    instructor.goto(start("serve").link("Set up"))
    fill(instructor, {"Your name": "First Instructor", "Username": "first"})
    choose_password(instructor)
    click(instructor, "New course")
    fill(instructor, {"Title": "Strength of Materials"})
    click(instructor, "Create course")
    click(instructor, "Upload a roster")
    upload(instructor, ROSTER)
    click(instructor, "Upload roster")
    click(instructor, "Save the roster")
    expect(instructor.get_by_text("Students added: 3")).to_be_visible()
    click(instructor, "Staff")
    fill(instructor, {"Name": "Some Assistant", "Username": "assistant"})
    click(instructor, "Add to staff")
    ta.goto(instructor.locator(".secret").inner_text())
    choose_password(ta)

    click(instructor, "Assignments")
    click(instructor, "New assignment")
    fill(instructor, {"Title": "Homework"})
    instructor.select_option("#problem", "shaft-design")
    upload(instructor, TABLE)
    click(instructor, "Continue")
    click(instructor, "Create draft")
    click(instructor, "Variants and keys")
    expect(instructor.locator(".key").first).to_contain_text("25.94")
    click(instructor, "Homework")
    click(instructor, "Issue to 3 students")
    handouts = re.sub(r"\s", "", pdf_text(download(instructor, "Print handouts")))

    student.goto(re.search(r"http://[\d.:]+/s/\w{4}(-\w{4}){5}", handouts)[0])
    expect(student.locator("figure svg").first).to_be_visible()
    student.press("[name=M_R]", "Enter")
    expect(student.locator("[name=T1]")).to_be_focused()
    submit(student, {**ONE_SLIP, "T2": "about two"})
    expect(student.locator(".notice.fault")).to_contain_text("no attempt was used")
    submit(student, {"T2": "-1200 N*m"})
    expect(student.locator(".receipt")).to_contain_text("Attempt 1 of 3")
    expect(student.locator(".result")).to_contain_text("19 of 20 points")
    assert "0.00167" not in pdf_text(download(student, "Feedback sheet"))

    click(ta, "Strength of Materials")
    click(ta, "Homework")
    expect(ta.get_by_role("row", name="Sam Sample")).to_contain_text("95%")
    click(ta, "Reports")
    assert "007,Sam Sample,A,Marked,95," in download(ta, "Grades, CSV").decode()
    assert download(ta, "Grades, Excel").startswith(b"PK")
    click(ta, "Homework")
    click(ta, "Variant 1")
    expect(ta.locator("[data-step=phi4]")).to_contain_text(re.compile(r"0\.777.*0\.00167.*Wrong", re.S))

    click(instructor, "Release solutions…")
    instructor.get_by_role("button", name="Release solutions").click()
    expect(instructor.get_by_text("Solutions are released to 3 students.")).to_be_visible()
    student.reload()
    assert "Worked solution" in pdf_text(download(student, "Feedback sheet"))
    click(student, "See the worked solution")
    expect(student.locator(".solution")).to_contain_text("0.00167")


@pytest.mark.parametrize("javascript", [True, False])
def test_marks_appear_by_themselves(start, database, course, redis, new_page, javascript):
    address = start("serve", broker_url=redis.url).address  # no worker: the test decides when to mark
    page = new_page(viewport=PHONE, java_script_enabled=javascript)
    page.goto(f"{address}/s/{course.students[0].link_token}")
    submit(page, RIGHT)
    expect(page.get_by_text("Marking…")).to_be_visible()
    loads = []
    page.on("framenavigated", loads.append)

    mark_submission(database, course.work().attempts[0].submission_id)
    expect(page.locator(".result")).to_contain_text("20 of 20 points")
    assert bool(loads) != javascript


def test_no_page_is_wider_than_a_phone(start, course, new_page):
    address, page = start("serve").address, new_page(viewport=PHONE)
    course.submit({**ONE_SLIP, "T2": "-1200.0000000000000000000 N*m"})
    work = course.work()

    def too_wide(*paths):
        overflows = "[...document.querySelectorAll('html, .card')].some(e => e.scrollWidth > e.clientWidth)"
        return [path for path in paths if not page.goto(address + path).ok or page.evaluate(overflows)]

    assert too_wide(f"/s/{work.student.link_token}", "/work", f"/work/{work.id}/attempts/1") == []
    course.release()
    assert too_wide(f"/work/{work.id}/attempts/1", f"/work/{work.id}/solution", "/sign-in") == []
    fill(page, {"Username": course.instructor.login, "Password": PASSWORD})
    click(page, "Sign in")
    page.wait_for_url("**/courses")
    tabs = [f"/courses/{course.id}{tab}" for tab in ("", "/students", "/staff", "/settings")]
    reviews = [
        f"/assignments/{course.assignment.id}",
        f"/review/{work.id}",
        f"/parts/{work.part_id}/variants",
    ]
    assert too_wide(*tabs, *reviews) == []


def test_a_scheme_is_drawn_while_it_is_defined_and_a_picture_shows(start, course, new_page, pytestconfig):
    address, page = start("serve").address, new_page(viewport=PHONE)
    page.goto(f"{address}/sign-in?next=/courses/{course.id}/own-problems/new")
    page.fill("[name=login]", course.instructor.login)
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")
    page.select_option("#problem", "shaft-design")
    click(page, "Copy and adapt")
    click(page, "Add a scheme")
    page.get_by_role("button", name="point 0").click()
    expect(page.get_by_role("group", name="Applied torque")).to_be_visible()
    page.get_by_label("Fixed end").select_option("right")
    expect(page.locator("#outcome svg")).to_have_attribute("aria-label", re.compile("right end(?!.*M3)"))
    click(page, "Save")
    expect(page.locator("#scheme-33 svg")).to_have_attribute("aria-label", re.compile("right end"))

    page.goto(f"{address}/courses/{course.id}/own-problems/new")
    page.get_by_label("Problem file").set_input_files(pytestconfig.rootpath / "examples" / "stepped-bar.toml")
    click(page, "Upload")
    click(page, "Try as a student")
    expect(page.locator(".statement svg image")).to_be_visible()


def test_a_double_click_adds_one_colleague_and_leaves_their_link_on_the_page(start, new_page, course):
    address = start("serve").address
    page = sign_in(new_page(viewport=PHONE), address, course.instructor)
    page.goto(f"{address}/courses/{course.id}/staff")
    fill(page, {"Name": "New Sample", "Username": "new"})
    page.dblclick("main .primary", delay=60)
    expect(page.locator(".secret")).to_contain_text("/invitations/")
    expect(page.locator(".list > li")).to_have_count(3)


def test_what_staff_have_typed_outlives_a_change_of_language(start, new_page, course):
    address = start("serve").address
    page = sign_in(new_page(), address, course.instructor)
    page.goto(f"{address}/assignments/{course.assignment.id}/settings")
    fill(page, {"Title": "Exam", "Late penalty, %": "much"})
    click(page, "Save")
    expect(page.locator(".fault")).to_be_visible()
    page.click(".languages summary")
    click(page, "Русский")
    expect(page.get_by_label("Название")).to_have_value("Exam")


def test_the_language_menu_works_beside_a_courses_own_language(start, new_page, course):
    address = start("serve").address
    page = sign_in(new_page(), address, course.instructor)
    page.goto(f"{address}/courses/{course.assignment.course_id}/settings")
    page.click(".languages summary")
    click(page, "Русский")
    expect(page.locator("html")).to_have_attribute("lang", "ru")
    expect(page.locator("select[name=language]")).to_have_value("en")
