"""A TA's pages: the class view, marks by hand, paper, the charts and the log."""

import io

import pytest
from openpyxl import load_workbook

from gradebook.tables import Draft, MarkQuery, now
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.grading import allow_drawing, answers_file

MULTIPART = {"content_type": "multipart/form-data"}
SIGN_SLIP = {**RIGHT, "phi4": "-0.00167"}


@pytest.fixture
def class_page(course):
    return f"/assignments/{course.assignment.id}"


def listed(page):
    return [row["data-student"] for row in page.html.select("[data-student]")]


def send(visitor, page, form, **typed):
    fields = page.fields(form) | {name.replace("_", "-"): value for name, value in typed.items()}
    return visitor.post(page.html.select_one(form).get("action", page.path), fields, **MULTIPART)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("", ["007", "008", "009"]),
        ("search=MAU nguyen", ["009"]),
        ("search=образцова", ["008"]),
        ("search=%25", []),
        ("group=A&show=submitted", ["007", "008"]),
        ("show=not_started", ["009"]),
        ("show=flagged", ["008"]),
        ("show=late", []),
        ("band=9", ["007"]),
        ("show=what&page=99&band=x", ["007", "008", "009"]),
    ],
)
def test_the_class_is_filtered(ta, course, class_page, query, found):
    course.submit(RIGHT)
    course.submit(RIGHT, 1)
    assert listed(ta.get(f"{class_page}?{query}")) == found


def test_a_student_with_a_draft_has_started(ta, course, class_page):
    work_id = course.work(1).id
    with course.database.writing() as session:
        session.add(
            Draft(
                issued_variant_id=work_id,
                typed=RIGHT,
                language="en",
                saved_at=now(),
                stamp="",
                is_unsent=True,
            )
        )
    assert listed(ta.get(f"{class_page}?show=draft")) == ["008"]
    assert listed(ta.get(f"{class_page}?show=not_started")) == ["007", "009"]


def test_pages_hold_everyone_once_with_groups_in_their_natural_order(ta, course, class_page):
    course.enrol(
        ("id,name,group\n" + "".join(f"s{n},Student {n},G-{(10, 2)[n % 2]}\n" for n in range(120))).encode()
    )
    first = ta.get(class_page)
    codes = listed(first) + listed(ta.get(first.link("Next")))
    assert codes == ["007", "008", "009", *(f"s{n}" for n in (*range(1, 120, 2), *range(0, 120, 2)))]


def test_next_keeps_to_the_selection_after_a_sheet_has_left_it(ta, course, class_page):
    allow_drawing(course, 2)
    for each in (0, 2):
        course.submit(RIGHT, each)
    page = ta.get(ta.get(f"{class_page}?show=drawing").link("Variant 1"))
    page = send(ta, page, "#mark-drawing", drawing_points="1.5")
    assert "21.5 of 22 points" in page.text
    page = ta.get(page.link("Next"))
    assert page.html.h1.text == "Nguyễn Văn Mẫu"
    assert not page.html.select("[rel=prev], [rel=next]")
    assert ta.get(ta.get(page.path).link("Previous")).html.h1.text == "Образцова Анна"


def test_a_step_is_changed_seen_by_the_student_and_taken_back(ta, student, course):
    course.submit(ONE_SLIP)
    review = f"/review/{course.work().id}"
    page = send(ta, ta.get(review), "#mark-step", step="phi4", step_points="2", step_reason="Right <method>")
    assert (page.status, page.fields("#mark-step")["step-reason"]) == (422, "Right <method>")
    page = send(ta, page, "#mark-step", step_points="0.5")
    seen = student.get(f"/work/{course.work().id}/attempts/1").text
    assert "19.5 of 20" in seen
    assert "Right <method>" in seen
    send(ta, page, "#by-hand .list form")
    assert course.work().points == 19
    course.submit(RIGHT)
    assert "Attempt 2 counts, not this one" in ta.get(f"{review}/attempts/1").text


def test_a_sheet_from_paper_needs_its_time_and_keeps_what_was_typed(ta, course):
    address = f"/review/{course.work().id}/paper"
    page = ta.post(address, ONE_SLIP)
    assert (page.status, page.fields("#answers")["phi4"]) == (422, "0.777")
    page = ta.post(address, {**ONE_SLIP, "handed-in": "2020-03-02T10:15"})
    assert all(each in page.text for each in ("19 of 20", "Entered by staff", "Mar 2, 2020, 10:15"))


def test_the_blank_spreadsheet_is_filled_previewed_and_entered(ta, course):
    address = f"/parts/{course.work().part_id}/paper"
    book, output = load_workbook(io.BytesIO(ta.get(f"{address}.xlsx").content)), io.BytesIO()
    for title, cell in zip(book.active[1], book.active[2], strict=True):
        cell.value = ONE_SLIP.get(title.value, cell.value)
    book.save(output)
    page = send(
        ta, ta.get(address), "#upload", file=(output.getvalue(), "a.xlsx"), handed_in="2020-03-02T10:15"
    )
    assert "2 rows will be left out" in page.text
    assert not course.work().attempts
    other_tab = send(ta, page, "#upload")
    assert "1 sheet is entered" in send(ta, page, "#confirm").text
    assert "1 row is already entered" in send(ta, other_tab, "#confirm").text
    assert len(course.work().attempts) == 1
    assert course.work().points == 19


def test_a_refused_upload_keeps_its_file(ta, course):
    page = ta.get(f"/parts/{course.work().part_id}/paper")
    page = send(ta, page, "#upload", file=(answers_file({"student": "007", **RIGHT}), "a.csv"))
    assert page.status == 422
    assert "1 sheet will be entered" in send(ta, page, "#upload", handed_in="2020-03-02T10:15").text


def test_each_chart_leads_to_its_sheets(ta, course, class_page):
    assert "once some work is marked" in ta.get(f"{class_page}/insights").text
    course.submit(SIGN_SLIP)
    course.submit(RIGHT)
    course.submit({**RIGHT, "phi4": "", "phi3": "", "tau_max": ""}, 2)
    charts = ta.get(f"{class_page}/insights").html

    def behind(selector):
        return [ta.get(link["href"]) for link in charts.select(f"{selector} a")]

    assert list(map(listed, behind(".histogram"))) == [["009"], ["007"]]
    assert list(map(listed, behind("[data-step=phi4]"))) == [["009"]]
    assert "Missed by 1 of 2" in charts.select_one("[data-step=phi4]").text
    assert behind("[data-step=T1]") == []
    (makers,) = behind("[data-mistake=sign]")
    assert listed(makers) == ["007"]
    assert "Sign reversed" in ta.get(makers.html.select_one(".class a")["href"]).text


def test_the_log_is_filtered_and_holds_changes_to_people(ta, instructor, course):
    ta.post(f"/review/{course.work(2).id}/total", {"total-points": "12", "total-reason": "Oral {defence}"})
    instructor.post(f"/students/{course.students[0].id}/link")
    log = f"/courses/{course.id}/log"
    assert all(
        each in ta.get(log).text
        for each in ("Oral {defence}", "personal link", "as a TA", "Students added: 3")
    )
    for query in ("student=mau", f"assignment={course.assignment.id}"):
        text = ta.get(f"{log}?{query}").text
        assert "Oral {defence}" in text
        assert "personal link" not in text


def test_a_query_and_withheld_credit_are_listed_until_they_are_settled(ta, course, class_page):
    course.submit({"T1": "5", "T2": "6", "T3": "7", "T4": "8", "T_max": "8"})
    work = course.work()
    query = MarkQuery(
        issued_variant_id=work.id, submission_id=work.attempts[0].submission_id, step="T1", question="Why?"
    )
    with course.database.writing() as session:
        session.add(query)
    assert listed(ta.get(f"{class_page}?show=queried")) == ["007"]
    assert listed(ta.get(f"{class_page}?show=withheld")) == ["007"]
    course.submit(RIGHT)
    assert listed(ta.get(f"{class_page}?show=withheld")) == []
