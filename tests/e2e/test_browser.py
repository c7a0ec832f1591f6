"""The whole job in Chromium, on a phone's screen for students."""

import re

import pytest
from playwright.sync_api import expect

from gradebook.marking.marking_jobs import mark_submission
from tests.support.courses import ONE_SLIP, PASSWORD, RIGHT, ROSTER, TABLE
from tests.support.visitors import pdf_text
from tests.variants.tables.conftest import Files

PHONE = {"width": 360, "height": 700}
expect.set_options(timeout=30_000)


@pytest.fixture
def new_page(chromium):
    """Each page is another person's browser. A script error or a blocked resource fails the test."""
    pages, errors = [], []

    def new_page(**options):
        page = chromium.new_page(**options)
        page.on("pageerror", errors.append)
        page.on("console", lambda line: "Content Security" in line.text and errors.append(line.text))
        pages.append(page)
        return page

    yield new_page
    for page in pages:
        page.context.close()
    assert errors == []


def click(page, text):
    page.locator("a, button").filter(has_text=text).first.click()


def fill(page, fields):
    for label, text in fields.items():
        page.get_by_label(label, exact=True).fill(text)


def choose_password(page):
    fill(page, {"New password": PASSWORD, "The same password again": PASSWORD})
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Your courses")


def upload(page, content):
    page.set_input_files("[type=file]", {"name": "list.csv", "mimeType": "text/csv", "buffer": content})


def download(page, text):
    with page.expect_download() as started:
        click(page, text)
    return started.value.path().read_bytes()


def submit(page, answers):
    for id, text in answers.items():
        (page.select_option if text in ("yes", "no") else page.fill)(f"[name={id}]", text)
    click(page, "Submit answers")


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
    expect(instructor.get_by_text("Solutions are released.")).to_be_visible()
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
    page.get_by_label("Fixed end").select_option("right")
    page.get_by_label("Number of segments").select_option("2")
    expect(page.locator("#sketch svg")).to_have_attribute("aria-label", re.compile("right end(?!.*M3)"))
    expect(page.get_by_role("group", name="Segment 3")).to_be_hidden()
    click(page, "Save")
    expect(page.locator(".schemes li", has_text="Scheme 33")).to_contain_text("Own figure")

    page.goto(f"{address}/courses/{course.id}/own-problems/new")
    page.get_by_label("Problem file").set_input_files(pytestconfig.rootpath / "examples" / "stepped-bar.toml")
    click(page, "Upload")
    click(page, "See a sample")
    expect(page.locator(".statement svg image")).to_be_visible()


def test_a_word_booklet_and_a_group_list_become_handouts_and_marks(start, database, course, new_page):
    booklet = Files.docx(
        [
            ["№ варианта", "№ схемы", "Длины, м", "", "", "Моменты, кНм", "", "", "", "[θ], рад/м"],
            ["", "", "а", "b", "c", "M₁", "M₂", "M₃", "M₄", ""],
            ["1", "3", "1,3", "1,6", "1,4", "1,6", "1,6", "1,7", "2,8", "0,015"],
            ["2", "1", "1,9", "1,8", "1,7", "2,3", "1,9", "1,2", "0,5", "0,015"],
        ],
        [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 0, 4), (0, 5, 0, 8), (0, 9, 1, 9)],
    )
    group = "Список группы К-7;;\n№ п/п;Ф.И.О.;Шифр\n1;Пробный Ян;0041\n2;Тестова Ольга;0042\nВсего: 2;;\n"
    address = start("serve", database_url=str(database.engine.url)).address
    instructor, student = new_page(), new_page(viewport=PHONE)
    instructor.goto(f"{address}/sign-in")
    fill(instructor, {"Username": course.instructor.login, "Password": PASSWORD})
    instructor.keyboard.press("Enter")
    click(instructor, "Torsion")
    click(instructor, "Students")
    upload(instructor, group.encode("cp1251"))
    click(instructor, "Upload roster")
    click(instructor, "Save the roster")
    click(instructor, "Assignments")
    click(instructor, "New assignment")
    instructor.select_option("#problem", "shaft-design")
    upload(instructor, booklet)
    click(instructor, "Continue")

    click(instructor, "Adapt the problem")
    click(instructor, "Copy and adapt")
    instructor.get_by_role("button", name="Copy").click()
    instructor.get_by_role("link", name="Scheme 1", exact=True).click()
    for number, direction in enumerate("+--+", 1):
        instructor.select_option(f"#torque-{number}", f"M{number}")
        instructor.select_option(f"#direction-{number}", direction)
    instructor.get_by_role("button", name="Save").click()
    click(instructor, "Assignments")
    click(instructor, "New assignment")
    click(instructor, "Open its preview")
    instructor.select_option("#problem", "own_1")
    instructor.select_option("#rule", "position")
    click(instructor, "Update the preview")
    click(instructor, "Create draft")
    click(instructor, "Issue to 5 students")
    handouts = re.sub(r"\s", "", pdf_text(download(instructor, "Print handouts")))

    link = f"/s/{course.students[4].link_token}"
    assert "ТестоваОльга" in handouts and link in handouts
    student.goto(address + link)
    # She is second in her group, so she has variant 2: the torques are +2.3, -1.9, -1.2 and +0.5 kN·m.
    submit(student, {"M_R": "0.3", "T1": "-0.3", "T2": "-2.6", "T3": "-0.7", "T4": "0.5"})
    expect(student.locator(".result")).to_contain_text("5 of 20 points")
