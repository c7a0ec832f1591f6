"""From a Russian booklet and a dean's list to handouts and a mark, with nothing retyped."""

import re

from playwright.sync_api import expect

from tests.support.browsing import PHONE, click, download, fill, sign_in, submit, upload
from tests.support.courses import ONE_SLIP, new_staff
from tests.support.visitors import pdf_text
from tests.variants.importing.conftest import Files

BOOKLET = [
    ["№ варианта", "№ схемы", "Длины, м", "", "", "Моменты, кНм", "", "", "", "[θ], рад/м"],
    ["", "", "а", "b", "c", "M₁", "M₂", "M₃", "M₄", ""],
    ["1", "3", "1,3", "1,6", "1,4", "1,6", "1,6", "1,7", "2,8", "0,015"],
    ["2", "2", "1,9", "1,8", "1,7", "2,3", "1,9", "1,2", "0,5", "0,015"],
    ["3", "1", "1,1", "1,5", "1,2", "0,9", "2,4", "0,6", "1,3", "0,02"],
]
MERGED = [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 0, 4), (0, 5, 0, 8), (0, 9, 1, 9)]
GROUP = """Список группы К-7;;
;;
№ п/п;Ф.И.О.;№ зачетной книжки
1;Пробная Яна Петровна;000417
2;Тестов  Фёдор Ильич ;000423
3;Примерова Ия;000502
;;
Всего: 3;;
"""


def print_handouts(instructor, booklet, group):
    """For a new course, with scheme 2 redefined as +M1, -M2, +M3, -M4 after the lengths a, b, c, a."""
    click(instructor, "New course")
    fill(instructor, {"Title": "Сопромат"})
    click(instructor, "Create course")
    click(instructor, "Students")
    upload(instructor, group, "список.csv")
    click(instructor, "Upload roster")
    expect(instructor.locator("#new")).to_contain_text("3 new students")
    click(instructor, "Save the roster")
    click(instructor, "Assignments")
    click(instructor, "New assignment")
    instructor.select_option("#problem", "shaft-design")
    upload(instructor, booklet, "методичка.docx")
    click(instructor, "Continue")
    expect(instructor.get_by_text("The built-in schemes apply until you define your own")).to_be_visible()

    click(instructor, "Adapt the problem")
    click(instructor, "Copy and adapt")
    instructor.get_by_role("button", name="Copy").click()
    instructor.locator("#scheme-2").get_by_role("link", name="Change").click()
    for index, sense in enumerate("+-+-"):
        instructor.select_option(f"#torques-{index}-sense", sense)
    instructor.get_by_role("button", name="Save", exact=True).click()
    instructor.wait_for_url("**#scheme-2")
    click(instructor, "Assignments")
    click(instructor, "New assignment")
    click(instructor, "Open its preview")
    instructor.select_option("#problem", "own_1")
    instructor.select_option("#rule", "position")
    click(instructor, "Update the preview")
    expect(instructor.get_by_text("the figures of this course's own problem")).to_be_visible()
    click(instructor, "Create draft")
    click(instructor, "Issue to 3 students")
    return download(instructor, "Print handouts")


def links_on(handouts):
    printed = re.sub(r"\s", "", pdf_text(handouts))
    return list(dict.fromkeys(re.findall(r"http://[\d.:]+/s/\w{4}(?:-\w{4}){5}", printed)))


def test_a_word_booklet_and_a_group_list_become_handouts_and_a_mark(database, start, new_page):
    account = new_staff(database, "instructor", may_create_courses=True)
    instructor = sign_in(new_page(), start("serve").address, account)
    handouts = print_handouts(instructor, Files.docx(BOOKLET, MERGED), GROUP.encode("cp1251"))
    for printed in ("Тестов Фёдор Ильич", "000423", "К-7"):
        assert printed in pdf_text(handouts)
    _, second, _ = links_on(handouts)

    # On the redefined scheme, and only on it, variant 2 is the one that the sample answers were worked for.
    student = new_page(viewport=PHONE)
    student.goto(second)
    submit(student, ONE_SLIP)
    expect(student.locator(".result")).to_contain_text("19 of 20 points")
    instructor.reload()
    expect(instructor.get_by_role("row", name="Тестов Фёдор Ильич")).to_contain_text("95%")
