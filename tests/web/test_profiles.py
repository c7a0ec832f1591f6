"""Profiles on the pages: as givens, as answers, and the editor's page of tables."""

import io

import pytest
from openpyxl import load_workbook

from gradebook.answering import practice
from gradebook.authoring.offer import own_value
from gradebook.authoring.own_problems import add_problem, open_problem
from gradebook.importing.uploads import UploadKind, keep_upload
from gradebook.teaching import assignments, parts
from gradebook.upkeep.backups import back_up, restore
from grader.solving import Variant
from tests.support.answering import change_assignment
from tests.support.courses import SampleCourse
from tests.support.grading import answers_file
from tests.support.profiles import OWN_BEAMS, joist, post
from tests.variants.importing.test_profile_names import workbook
from tests.web.test_correcting_combined_rows import apply
from variants.sampling import draw_variants

POSTS = [{"F": 120.0, "e": 2.0, "channel": "18a"}, {"F": 200.0, "e": 3.0, "channel": "6.3"}]
# With No. 27 of GOST 8239, where No. 24 is enough.
TOO_LARGE = {"W_min": "250", "profile": "27", "sigma": "107.8", "tau": "34.93"}


@pytest.fixture
def course(database):
    return SampleCourse(database, issued=False)


def assigned(course, problem, rows=(), seed=None):
    variants = [Variant(problem, str(n), each) for n, each in enumerate(rows, 1)]
    course.assignment = assignments.create_assignment(
        *course.as_instructor, course.id, "Profiles", 3, variants or draw_variants(problem, 3, seed), seed
    )
    with course.database.reading() as session:
        return parts.parts_of(session, course.assignment.id)[0].id


def own(course, problem):
    id = add_problem(*course.as_instructor, course.id, problem)
    return f"/edit/problem/{id}", lambda: open_problem(*course.as_instructor, id)[0]


def test_a_given_profile_from_the_statement_to_its_correction(course, instructor, visit):
    part = assigned(course, post(), POSTS)
    course.issue()
    student, work = visit().enter(course.students[0]), f"/work/{course.work().id}"
    assert "Channel No. 18a (Channels, GB/T 706-2008)" in student.get(work).text
    assert "25.699" in instructor.get(f"/parts/{part}/variants").text
    course.submit({"sigma": "54.64"})  # 120 kN on the 21.962 cm² of No. 16a
    assert course.work().points == 0

    form = instructor.get(f"/parts/{part}/correct/variant?label=1")
    assert form.fields("main form")["given-channel"] == "18a"
    refused = instructor.press(form, "Preview the regrade", {"given-channel": "16"})
    assert "may mean any of these rows: 16a, 16b" in refused.text
    preview = instructor.press(form, "Preview the regrade", {"given-channel": "№ 16а"})
    assert "channel: was 18a, now 16a" in apply(instructor, preview).text
    assert course.work().points == 1
    assert "Channel: was 18a, now 16a" in student.get(work).text

    change_assignment(course, allows_practice=True)
    page = student.post(f"{work}/practice/new")
    name = practice.current_practice(course.database, course.work()).variant.givens["channel"]
    assert f"Channel No. {name} " in page.text


def test_names_are_in_the_key_booklet_and_come_back_from_a_backup(course, instructor, tmp_path):
    part = assigned(course, post(), POSTS)
    course.issue()
    assert "2 200 3 6.3" in instructor.get(f"/parts/{part}/variants.pdf").text
    back_up(course.database, tmp_path / "backup")
    apply(instructor, instructor.post(f"/parts/{part}/correct/variant?label=2", {"given-channel": "10"}))
    assert course.work(1).variant.givens["channel"] == "10"
    restore(course.database, tmp_path / "backup", lambda: None)
    assert course.work(1).variant.givens == POSTS[1]


def test_an_uploaded_table_shows_its_names(course, instructor):
    problem = own_value(add_problem(*course.as_instructor, course.id, post()))
    file = ("variant;F;e;Швеллер\n1;120;2;18а\n2;150;3;6,3\n".encode(), "t.csv")
    upload = keep_upload(*course.as_instructor, course.id, UploadKind.TABLE, file, {"problem": problem})
    cells = [each.text for each in instructor.get(f"/imports/tables/{upload.id}").html.select("td")]
    assert {"18a", "6.3"} <= set(cells)


def test_a_chosen_profile_on_the_form_on_paper_and_in_reports(course, instructor, visit):
    part = assigned(course, joist(), [{"M": 40.0, "Q": 50.0}])
    course.issue()
    student, work = visit().enter(course.students[0]), f"/work/{course.work().id}"
    page = student.get(work)
    assert len(page.html.select("select[name=profile] option")) == 18
    assert len(page.html.select(".statement .profiles tbody tr")) == 17
    student.post(*page.filled("Submit", TOO_LARGE))
    assert course.work().points == 3
    assert student.get(work).fields("#answers")["profile"] == "27"

    instructor.post(f"/review/{course.work(1).id}/paper", {**TOO_LARGE, "handed-in": "2020-03-02T10:15"})
    assert course.work(1).points == 3
    file = (answers_file({"id": "009", **TOO_LARGE, "profile": "№ 27"}), "a.csv")
    fields = instructor.get(f"/parts/{part}/paper").fields("#upload")
    preview = instructor.post(
        f"/parts/{part}/paper", fields | {"file": file, "handed-in": "2020-03-02T10:15"}
    )
    instructor.post(
        preview.html.select_one("#confirm").get("action") or preview.path, preview.fields("#confirm")
    )
    assert course.work(2).points == 3

    course.release()
    answer, key = student.get(f"{work}/attempts/1").html.select("[data-step=profile] td")[:2]
    assert (answer.text, key.text) == ("27", "24")
    keys = load_workbook(io.BytesIO(instructor.get(f"/parts/{part}/variants.xlsx").content))
    assert [cell.value for cell in keys["Key"][2]][:3] == ["1", 250, "24"]


def test_the_settings_page_takes_names(course, instructor):
    page, problem = own(course, post())
    assert instructor.get(page).fields("main form")["choices-channel"] == "16a; 18a; 20a; 22a"
    instructor.press(page, "Save", {"choices-channel": "6,3; № 14а, 10"})
    assert problem().givens["channel"].pool == ("6.3", "14a", "10")
    assert (
        "channel: Or a list: “11” is not a row"
        in instructor.press(page, "Save", {"choices-channel": "11"}).text
    )
    instructor.press(page, "Save", {"choices-channel": "", "default-channel": "12,6"})
    assert (problem().givens["channel"].default, problem().givens["channel"].pool) == ("12.6", ())


def test_a_draft_takes_another_built_in_table(course, instructor):
    part = assigned(course, post(), seed="a")
    page = instructor.get(f"/edit/part/{part}").link("Tables of profiles")
    saved = instructor.press(page, "Use this table", {"built_in": "gost-8240"})
    assert "drawn again" in saved.text and "16a → 16aU" in saved.text
    variants = parts.part_table(*course.as_instructor, part).variants
    assert all(each.givens["channel"].endswith("U") for each in variants)
    assert instructor.get(f"/edit/part/{part}/tables/2").status == 404


def test_rows_of_the_instructors_table_are_never_replaced(course, instructor):
    page = f"/edit/part/{assigned(course, post(), POSTS)}/tables/1"
    refused = instructor.press(page, "Use this table", {"built_in": "gost-8240"})
    assert refused.status == 422 and "Variant 2: channel: “6.3” is not a row" in refused.text


def test_an_own_table_is_asked_about_previewed_and_saved(course, instructor):
    page, problem = own(course, joist())
    pasted = OWN_BEAMS.replace("Wx, см3", "Wx").replace("Sx, см3", "Q, см3")
    asked = instructor.press(f"{page}/tables/1", "Read the table", {"pasted": pasted})
    assert "These columns are missing: S_x" in asked.text
    asked = instructor.press(asked, "Read again", {"column-S_x": "11"})
    assert "This column names no unit" in asked.text
    preview = instructor.press(asked, "Read again", {"unit-W_x": "мм3"})
    assert "far from this problem's usual" in preview.text
    preview = instructor.press(preview, "Save", {"unit-W_x": "см3", "title": "Our book"})
    assert "Nothing is saved yet" in preview.text and "20а 5.2 2030 203 114" in preview.text
    assert problem().source == joist().source
    assert "Saved." in instructor.press(preview, "Save").text
    table = problem().tables["beams"]
    assert (table.title, table.names[3], table.columns["W_x"].values[3]) == (
        "Our book",
        "20а",
        pytest.approx(203e-6),
    )

    instructor.press(f"{page}/tables/1", "Use this table", {"built_in": "gost-8239"})
    assert problem().tables["beams"].names == joist().tables["beams"].names


def test_one_of_a_workbooks_sheets_is_chosen(course, instructor):
    header = ["No.", "s, mm", "Ix, cm4", "Wx, cm3", "Sx, cm3"]
    book, file = load_workbook(io.BytesIO(workbook(header, [20, 5.2, 1840, 184, 104]))), io.BytesIO()
    other = book.create_sheet("Heavy")
    for row in (header[::-1], [268, 472, 7080, 6.5, 30]):
        other.append(row)
    book.save(file)
    page = own(course, joist())[0] + "/tables/1"
    asked = instructor.press(page, "Read the table", {"file": (file.getvalue(), "a.xlsx")})
    assert "Several sheets" in asked.text
    assert "30 6.5 7080 472 268" in instructor.press(asked, "Read again", {"sheet": "Heavy"}).text
