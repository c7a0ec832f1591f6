import csv
import io

import pytest
from flask import get_flashed_messages
from openpyxl import Workbook, load_workbook

from gradebook.teaching.assignments import assignments_of
from grader.messages import Message
from tests.support.courses import ONE_SLIP, RIGHT, TABLE, SampleCourse
from variants.catalogue import built_in_paths
from variants.importing.grid import MAX_BYTES
from web.forms import flash_all


def create(instructor, course, table, name="booklet.csv", **fields):
    fields = {"problem": "shaft-design", "attempts": "3", "table": (table, name), **fields}
    page = instructor.post(f"/courses/{course.id}/assignments/new", fields)
    return saved(instructor, page)


def saved(instructor, page):
    """Goes on from a preview, if it has no fault."""
    fields = page.fields("main") | {"schemes_apart": None, "left": None, "save": ""}
    return instructor.post(page.path, fields) if page.html.select("[name=save]") else page


def csv_rows(page, **options):
    return list(csv.DictReader(io.StringIO(page.content.decode("utf-8-sig")), **options))


def xlsx_cells(page):
    header, *rows = load_workbook(io.BytesIO(page.content)).worksheets[0].rows
    return [{title.value: cell for title, cell in zip(header, row, strict=True)} for row in rows]


def test_every_built_in_problem_is_offered(instructor, course):
    page = instructor.get(f"/courses/{course.id}/assignments/new").html
    assert sorted(option["value"] for option in page.select("#problem option")) == sorted(built_in_paths())


def test_a_draft_shows_its_figures_and_keys_to_staff_only(instructor, student, course):
    draft = create(instructor, course, TABLE, title="Next week")
    page = instructor.get(draft.link("Variants and keys"))
    assert len(page.html.select("figure svg")) == 2
    assert "25.94 MPa (25.46 MPa)" in page.text  # 1.1 kN·m over πd³/16, and over 0.2d³
    assert "Next week" not in student.get("/work").text
    instructor.post(f"{draft.path}/issue")
    assert "Next week" in student.get("/work").text


@pytest.mark.parametrize(
    ("table", "fields", "cause"),
    [
        (TABLE.replace(b"1.3", b"long"), {}, "row 3, column a"),
        (b"", {}, "booklet.csv"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "booklet.csv"),
        (TABLE, {"attempts": "0"}, "Attempts"),
        (TABLE, {"problem": "../shaft-design"}, "no problem"),
    ],
    ids=["bad cell", "empty", "picture", "no attempts", "unknown problem"],
)
def test_a_bad_table_names_the_fault_and_imports_nothing(instructor, course, table, fields, cause):
    page = create(instructor, course, table, title="Kept", **fields)
    assert page.fields("main")["title"] == "Kept"
    assert cause in page.html.select_one("[role=alert]").text
    assert len(assignments_of(*course.as_instructor, course.id)) == 1


def test_a_table_may_be_a_workbook(instructor, course):
    workbook, file = Workbook(), io.BytesIO()
    for row in csv.reader(TABLE.decode().splitlines()):
        workbook.active.append(row)
    workbook.save(file)
    assert "2 variants" in create(instructor, course, file.getvalue(), name="booklet.xlsx").text


def test_warnings_that_do_not_fit_are_counted(app):
    with app.test_request_context():
        flash_all((Message("Look at row {row}.", row=2),) * 5, "warning")
        assert get_flashed_messages() == ["Look at row 2."] * 3 + ["2 more messages are not shown."]


def test_an_oversized_file_is_refused_with_the_limit(instructor, course):
    page = create(instructor, course, b"1" * 2 * MAX_BYTES)
    assert page.status == 413
    assert f"{MAX_BYTES // 10**6} MB" in page.text


def test_a_bad_roster_enrols_nobody_and_a_good_one_points_to_issuing(instructor, course):
    def upload(rows):
        fields = {"roster": (b"id,name\n" + rows, "list.csv")}
        return saved(instructor, instructor.post(f"/courses/{course.id}/students", fields))

    assert "row 3" in upload(b"010,Alex Example\n010,Jo Specimen\n").text
    assert len(course.students) == 3
    assert "no variants yet" in upload(b"010,Alex Example\n").text
    assert "Issue to 1 student" in instructor.get(f"/assignments/{course.assignment.id}").text


def test_the_handouts_hold_every_students_name_and_link(instructor, course):
    text = instructor.get(f"/assignments/{course.assignment.id}/handouts.pdf").text
    for student in course.students:
        assert student.name in text
        assert f"/s/{student.link_token}" in text.replace(" ", "")


def test_a_ta_sees_a_submission_beside_its_key(ta, course):
    course.submit(ONE_SLIP)
    page = ta.get(ta.get(f"/assignments/{course.assignment.id}").link("Variant 1"))
    answer, key, verdict = (cell.text for cell in page.html.select("[data-step=phi4] td"))
    assert (answer.split()[0], key.split()[0], verdict.split()[1]) == ("0.777", "0.00167", "Wrong")


def test_the_reports_hold_the_best_score_and_leave_missing_work_empty(ta, course):
    course.submit(ONE_SLIP)
    course.submit({"T1": "1.1"})
    course.submit(RIGHT, student=2)
    report = f"/assignments/{course.assignment.id}/report"
    commas = csv_rows(ta.get(f"{report}.csv"))
    semicolons = csv_rows(ta.get(f"{report}.csv?separator=semicolon"), delimiter=";")
    cells = [
        {title: cell.value for title, cell in row.items()} for row in xlsx_cells(ta.get(f"{report}.xlsx"))
    ]
    for rows in (commas, semicolons, cells):
        assert [(row["Student id"], row["Name"], str(row["Score, %"] or "")) for row in rows] == [
            ("007", "Sam Sample", "95"),
            ("008", "Образцова Анна", ""),
            ("009", "Nguyễn Văn Mẫu", "100"),
        ]
    assert cells[1]["Score, %"] is None


@pytest.mark.parametrize(
    "text", ["<script>x</script><img src=x>", "=1+1 {title} {{7*7}} %s $a_1$", "'); -- \"../a\\b&amp;"]
)
def test_names_and_titles_stay_text_in_pages_pdfs_and_spreadsheets(database, visit, text):
    roster = io.StringIO()
    csv.writer(roster).writerows([("id", "name", "group"), ("007", text, text)])
    course = SampleCourse(database, roster=roster.getvalue().encode(), title=text, course_title=text)
    course.submit(RIGHT)
    staff, student = visit().sign_in(course.instructor), visit().enter(course.students[0])
    assignment, work = f"/assignments/{course.assignment.id}", course.work()

    staff_urls = ["/courses", assignment, f"{assignment}/release", f"{assignment}/handouts.pdf"]
    staff_urls += [f"/courses/{course.id}{tab}" for tab in ("", "/students", "/settings")]
    staff_urls += [f"/students/{work.student.id}", f"/review/{work.id}", f"/parts/{work.part_id}/variants"]
    student_urls = ["/work", f"/work/{work.id}", f"/work/{work.id}/attempts/1/feedback.pdf"]
    for page in [*map(staff.get, staff_urls), *map(student.get, student_urls)]:
        assert text.replace(" ", "") in page.text.replace(" ", ""), page.path
        assert not page.html.select("body script, img[src=x]"), page.path

    report = staff.get(f"{assignment}/report.csv")
    assert not set(report.headers["Content-Disposition"]) & set("<>/\\")
    assert csv_rows(report)[0]["Name"] == (f"'{text}" if text.startswith("=") else text)
    cell = xlsx_cells(staff.get(f"{assignment}/report.xlsx"))[0]["Name"]
    assert (cell.value, cell.data_type) == (text, "s")
