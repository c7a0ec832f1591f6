"""Five assignments and an exam, for two groups, to the dean's sheet. Every figure is worked out by hand."""

import io
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from gradebook.acceptance.defences import defences_of, task_of
from gradebook.teaching.assignments import delete_draft
from gradebook.timed.supervising import open_sitter
from tests.support.answering import picture
from tests.support.browsing import PHONE, click, download, fill, shows, sign_in, submit, upload
from tests.support.courses import RIGHT, SampleCourse
from tests.support.processes import eventually
from tests.support.term import Homework, first_answers, hours, let_pass, timed_test
from tests.support.visitors import pdf_text
from variants.simulated_students import SimulatedStudent


def typed_time(count):
    return f"{hours(count):%Y-%m-%dT%H:%M}"


def test_a_whole_term(database, start, new_page):
    course, address = SampleCourse(database, issued=False), start("serve").address
    delete_draft(*course.as_instructor, course.assignment.id)
    titles = ("Week 1", "Week 2", "Week 3", "Design", "Test")
    first, second, third, design, test = (Homework(course, title, issued=False) for title in titles)
    design.allow_drawing(5)
    instructor, ta = (
        sign_in(new_page(base_url=address), address, each) for each in (course.instructor, course.ta)
    )
    sam, mau = (new_page(viewport=PHONE, base_url=address) for _ in range(2))

    def settle(homework, link, fields=None, *ticks):
        instructor.goto(homework.url)
        click(instructor, link)
        fill(instructor, fields or {})
        for label in ticks:
            instructor.get_by_label(label).check()
        click(instructor, "Save")
        shows(instructor, "The settings are saved.")

    def answer(page, homework, place, count):
        page.goto(f"/work/{homework.work(place).id}")
        submit(page, first_answers(count))
        expect(page.locator("#marks h2").first).to_contain_text(f"{count} of 20")

    # Group A has each deadline a day before group B.
    settle(design, "Dates, attempts and feedback", {"Attempts": "1"}, "Staff return it")
    settle(test, "Dates, attempts and feedback", {"Minutes to do it in": "30", "Room code": "oak"})
    for homework in (first, second, third, design, test):
        due = 100 if homework is test else 10
        dates = {"Group A: Deadline": typed_time(due), "Group B: Deadline": typed_time(due + 24)}
        settle(homework, "Groups and their dates", dates)
        click(instructor, "Issue to 3 students")
        shows(instructor, "Mark")
    for page, place in ((sam, 0), (mau, 2)):
        page.goto(f"/s/{course.students[place].link_token}")
    for homework, count in ((first, 20), (second, 16), (third, 4), (design, 10)):
        answer(sam, homework, 0, count)
    upload(sam, picture(), "diagram.png")
    expect(sam.locator("#attachments .file")).to_contain_text("diagram.png")
    let_pass(database, hours=12)
    answer(mau, first, 2, 12)
    answer(mau, design, 2, 20)
    anna = new_page(base_url=address)
    anna.goto(f"/s/{course.students[1].link_token}")
    anna.goto(f"/work/{first.work(1).id}")
    shows(anna, "The deadline has passed.")
    let_pass(database, hours=24)

    # The desk, by keyboard.
    ta.goto(f"{design.url}/desk")
    click(ta, "Rubric and saved comments")
    fill(ta, {"Fault 1": "No signs", "Points that fault 1 costs": "2"})
    click(ta, "Save")
    click(ta, "Mark the next sheet")
    frame = ta.locator("#viewer.scripted > div")
    expect(frame).to_have_attribute("style", re.compile("width"))
    before = frame.bounding_box()
    ta.keyboard.type("r+1")
    after = frame.bounding_box()
    assert before["width"] > before["height"] and after["height"] > after["width"] > before["width"]
    expect(ta.locator("#points")).to_have_attribute("placeholder", "3")
    ta.wait_for_timeout(1000)  # sooner, Enter is taken for a second press
    ta.keyboard.press("Enter")
    shows(ta, "Saved for Sam Sample: 3 of 5.")

    # Returned, corrected after the deadline, defended and accepted.
    ta.goto(f"/review/{design.work().id}")
    fill(ta, {"Comment": "Finish the stresses."})
    click(ta, "Return for correction")
    shows(ta, "Returned for correction")
    sam.goto("/work")
    shows(sam, "Finish the stresses.")
    answer(sam, design, 0, 20)
    ta.reload()
    click(ta, "Give a defence")
    shows(ta, "The verdicts appear here")
    work = design.work()
    task = task_of(work, defences_of(database, work)[0])
    sheet = SimulatedStudent(convention=task.variant.conventions[0]).sheet(task.variant)
    sam.goto(f"/s/{course.students[0].link_token}")
    submit(sam, {id: sheet[id] for id in task.stored.steps})
    shows(ta, "Right: 3 of 3")
    click(ta, "Accept the work")
    shows(ta, "Work accepted")

    # The test. Sam loses the connection, changes device, and runs out of time.
    for page, place in ((sam, 0), (mau, 2)):
        page.goto(f"/work/{test.work(place).id}")
        fill(page, {"Room code": "Oak"})
        click(page, "Start the test")
        expect(page.get_by_role("timer")).to_contain_text(re.compile("Time left: (30:00|29:)"))
    mau.fill("[name=M_R]", RIGHT["M_R"])
    click(mau, "Finish…")
    shows(mau, "Answered: 1 of 20")
    click(mau, "Finish the test")
    shows(mau, "Your test is over.")
    sam.context.set_offline(True)
    for id, text in first_answers(8).items():
        sam.fill(f"[name={id}]", text)
    shows(sam, "The server cannot be reached.")
    sam.context.set_offline(False)
    shows(sam, "It is submitted when the test ends.")
    ta.goto(f"{test.url}/test")
    expect(ta.locator("[data-student='007']")).to_contain_text(re.compile("Writing.*8 / 20", re.DOTALL))
    laptop = new_page(base_url=address)
    laptop.goto(f"/s/{course.students[0].link_token}")
    expect(laptop.locator("[name=d_strength]")).to_have_value("45")
    laptop.fill("[name=theta]", RIGHT["theta"])
    shows(laptop, "Saving…")
    shows(laptop, "It is submitted when the test ends.")
    let_pass(database, minutes=31)
    laptop.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    shows(laptop, "Your test is over.")
    eventually(lambda: test.standing().points == 9)
    laptop.goto("/work")
    expect(laptop.locator(f"[data-item={test.key}] .figure")).to_have_count(0)
    let_pass(database, hours=100)

    # The exam, the weights and the dean's sheet.
    instructor.goto(f"/courses/{course.id}/gradebook")
    click(instructor, "Add a column")
    fill(instructor, {"Title": "Exam", "Out of": "40"})
    click(instructor, "Save")
    instructor.locator(".entering input").first.click()
    instructor.keyboard.type("36\nabsent\n10\n")
    shows(instructor, "3 students' points are saved.")
    instructor.goto(f"/courses/{course.id}/gradebook/scheme")
    fill(instructor, {f"{title}: Category": "Weekly" for title in titles[:3]})
    fill(
        instructor,
        {"Design: Relative weight": "25", "Test: Relative weight": "20", "Exam: Relative weight": "35"},
    )
    instructor.get_by_label("Design: Needed for admission").check()
    instructor.get_by_label("5-point").check()
    click(instructor, "Save")
    fill(instructor, {"Weekly: Relative weight": "20", "Weekly: Drop the lowest": "1"})
    click(instructor, "Save")
    expect(instructor.locator("[data-category]")).to_contain_text("20% of the term")

    # Sam: 0.2 · (100 + 80) / 2 + 0.25 · 23/25 · 100 + 0.2 · 45 + 0.35 · 90 = 81.5.
    # Mẫu: 0.2 · (60 + 0) / 2 + 0.25 · 80 + 0.2 · 5 + 0.35 · 25 = 35.75, with the design not accepted.
    ta.goto(f"/courses/{course.id}/gradebook")
    ta.get_by_text("Print or download").click()
    group_a, group_b = (
        " ".join(page.extract_text().split())
        for page in PdfReader(io.BytesIO(download(ta, "The dean's sheet"))).pages
    )
    assert "Sam Sample 007 90 92 45 36 81.5 4 (good)" in group_a and "008 0 – – – 0 Not admitted" in group_a
    assert re.search("009 30 80 5 10 35.[78] Not admitted", group_b)
    resits = " ".join(pdf_text(download(ta, "The resit sheet")).split())
    assert "Design (to be checked)" in resits and "Sam Sample" not in resits
    laptop.reload()
    expect(laptop.locator("#term")).to_contain_text(re.compile(r"81.5%.*4 \(good\)", re.DOTALL))


def test_answers_that_wait_for_a_choice_between_devices_at_the_end_go_to_staff(database, start, new_page):
    course, address = SampleCourse(database, issued=False), start("serve").address
    test, page = timed_test(course), new_page(viewport=PHONE, base_url=address)
    test.start()
    page.goto(f"/s/{course.students[0].link_token}")
    test.draft(3)
    page.fill("[name=T4]", RIGHT["T4"])
    expect(page.locator("#draft-conflict")).to_be_visible()
    let_pass(database, minutes=31)
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    shows(page, "staff can see them")
    eventually(lambda: test.standing().points == 3)
    (left_over,) = open_sitter(*test.staff, test.work().id).left_over.values()
    assert left_over.typed["T4"] == RIGHT["T4"]


def test_what_is_typed_in_the_last_second_counts(database, start, new_page):
    course, address = SampleCourse(database, issued=False), start("serve").address
    test, page = timed_test(course), new_page(viewport=PHONE, base_url=address)
    test.start()
    page.clock.install()
    page.goto(f"/s/{course.students[0].link_token}")
    expect(page.get_by_role("timer")).to_contain_text("Time left")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)
    page.fill("[name=M_R]", RIGHT["M_R"])
    let_pass(database, minutes=30)
    page.clock.set_system_time(page.evaluate("Date.now()") / 1000 + 1800)
    page.clock.run_for(300)  # less than the pause after which a draft is saved
    expect(page.locator("[name=M_R]")).to_be_disabled()
    shows(page, "It is submitted when the test ends.")
    let_pass(database, seconds=20)
    eventually(lambda: test.standing().points == 1)
