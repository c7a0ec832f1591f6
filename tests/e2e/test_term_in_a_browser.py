"""One term, from issue to the dean's sheet. Every score is worked out by hand."""

import csv
import io
from datetime import timedelta

from playwright.sync_api import expect

from gradebook.tables import now
from tests.support.browsing import PHONE, click, download, fill, shows, sign_in, submit, upload
from tests.support.courses import RIGHT, SampleCourse
from tests.support.term import let_pass
from tests.support.visitors import pdf_text

# The booklet's variant 1 has c = 1.7, which gives `RIGHT`. The table has a typo there.
TABLE = b"""variant,scheme,a,b,c,M1,M2,M3,M4,theta_allow
1,6,1.9,1.8,1.2,2.3,1.9,1.2,0.5,0.015
2,6,1.9,1.8,1.0,2.3,1.9,1.2,0.5,0.015
"""
# Only two steps depend on c: φ3 = -0.0006877 + 0.7c/101.79, and φ4 = φ3 - 0.009333.
BY_THE_TYPO = RIGHT | {"phi3": "0.007565", "phi4": "-0.001768"}
SECOND_VARIANT = RIGHT | {"phi3": "0.006189", "phi4": "-0.003144"}


def in_hours(hours):
    return f"{now() + timedelta(hours=hours):%Y-%m-%dT%H:%M}"


def test_a_term(database, start, new_page):
    course, address = SampleCourse(database, issued=False, time_zone="UTC"), start("serve").address
    instructor, ta = (sign_in(new_page(), address, each) for each in (course.instructor, course.ta))
    student = new_page(viewport=PHONE)

    def come(place):
        student.goto(f"{address}/s/{course.students[place].link_token}")

    def class_has(*percents):
        ta.goto(assignment)
        for each, percent in zip(course.students, percents, strict=True):
            expect(ta.get_by_role("row", name=each.name)).to_contain_text(f" {percent}%")

    def on_assignment(link):
        instructor.goto(assignment)
        click(instructor, link)

    def correct_the_typo(choice):
        on_assignment("Correct and regrade")
        click(instructor, "Correct the givens")
        instructor.fill("#given-c", "1.7")
        click(instructor, "Preview the regrade")
        shows(instructor, "Marks that rise: 1. Marks that fall: 1.")
        instructor.get_by_role("radio", name=choice).check()
        click(instructor, "Apply the regrade")
        shows(instructor, "Applied")

    # Issue: Sam and Mẫu get variant 1, and Анна variant 2.
    click(instructor, "Torsion")
    click(instructor, "New assignment")
    fill(instructor, {"Title": "Shafts"})
    instructor.select_option("#problem", "shaft-design")
    upload(instructor, TABLE)
    click(instructor, "Continue")
    click(instructor, "Create draft")
    expect(instructor.locator("h1")).to_have_text("Shafts")
    assignment = instructor.url
    click(instructor, "Dates, attempts and feedback")
    instructor.fill("#due_at", in_hours(24))
    instructor.select_option("#late_work", "daily")
    instructor.fill("#late_penalty", "10")
    instructor.get_by_role("button", name="Save").click()
    click(instructor, "Issue to 3 students")

    # A late student gets variant 2, the least used.
    click(instructor, "Students")
    instructor.get_by_text("Add one student").click()
    fill(instructor, {"Name": "Lee Latecomer", "Student id": "010", "Group": "B"})
    click(instructor, "Add the student")
    on_assignment("Issue to 1 student")
    expect(instructor.get_by_role("row", name="Lee Latecomer")).to_contain_text("Variant 2")

    # Sam works from the page, on time. Анна types five answers and never sends them.
    come(0)
    submit(student, BY_THE_TYPO)
    shows(student, "20 of 20 points")
    come(1)
    for step in ("M_R", "T1", "T2", "T3", "T4"):
        student.fill(f"[name={step}]", RIGHT[step])
    click(student, "Save draft")
    shows(student, "Draft saved")

    # Thirty hours after the deadline, two days are begun: late work keeps 80%.
    let_pass(database, hours=54)
    come(3)
    submit(student, SECOND_VARIANT)
    shows(student, "16 of 20 points")
    # Mẫu works from the booklet, which costs φ3, and slips in φ4: 18 × 0.8.
    come(2)
    submit(student, RIGHT | {"phi4": "0.777"})
    shows(student, "14.4 of 20 points")
    on_assignment("1 draft was left unsent")
    click(instructor, "Accept all")
    shows(instructor, "No draft is waiting")
    come(1)
    student.get_by_role("link", name="Attempt 1").click()
    shows(student, "5 of 20 points")
    class_has(100, 25, 72, 80)

    on_assignment("Extensions and retakes")
    lee = instructor.locator("#whom option", has_text="Lee Latecomer")
    instructor.select_option("#whom", lee.get_attribute("value"))
    instructor.fill("#due_at", in_hours(24))
    instructor.locator("#grant button").click()
    instructor.get_by_role("button", name="Grant").click()
    shows(instructor, "Extension until")

    # The TA gives half of the queried step: 18.5 × 0.8.
    come(2)
    student.get_by_role("link", name="Attempt 1").click()
    student.locator("summary", has_text="Query a mark").click()
    student.select_option("#step", "phi4")
    student.fill("#question", "I copied it wrongly from my sheet.")
    click(student, "Query this mark")
    shows(student, "Waiting for a reply")
    click(ta, "Queries")
    click(ta, "Nguyễn Văn Mẫu")
    ta.get_by_text("Change a step of attempt 1").click()
    ta.select_option("#step", "phi4")
    ta.fill("#step-points", "0.5")
    ta.fill("#step-reason", "Right on paper")
    ta.locator("#mark-step").get_by_role("button").click()
    shows(ta, "The mark is saved.")
    fill(ta, {"Your reply": "You have half of it."})
    click(ta, "Send reply")
    shows(ta, "The student can now read your reply.")
    student.reload()
    for text in ("You have half of it.", "Right on paper", "14.8 of 20 points"):
        shows(student, text)
    class_has(100, 25, 74, 100)

    # With c = 1.7, Sam loses φ3, and φ4 follows through. Mẫu gains φ3 and keeps the half: 19.5 × 0.8.
    correct_the_typo("Marks may fall")
    class_has(95, 25, 78, 100)
    click(instructor, "Undo…")
    click(instructor, "Undo the regrade")
    shows(instructor, "Applied")
    class_has(100, 25, 74, 100)
    correct_the_typo("No mark may fall")
    class_has(100, 25, 78, 100)
    student.reload()
    shows(student, "15.6 of 20 points")
    assert "15.6 of 20 points" in pdf_text(download(student, "Feedback sheet"))

    click(ta, "Reports")
    rows = csv.DictReader(io.StringIO(download(ta, "Grades, CSV").decode("utf-8-sig")))
    points = {row["Student id"]: row["Points"] for row in rows}
    assert points == {"007": "20", "008": "5", "009": "15.6", "010": "20"}
    assert "009 Nguyễn Văn Mẫu 15.6 20 78%" in " ".join(pdf_text(download(ta, "Grades, PDF")).split())
