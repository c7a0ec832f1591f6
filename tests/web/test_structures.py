"""A file with only givens and a beam, from its upload to its grades."""

import io

import pytest
from openpyxl import load_workbook

from gradebook.authoring.own_problems import add_problem
from gradebook.records.results import class_results
from gradebook.teaching.term_changes import Whom
from gradebook.upkeep.backups import back_up, restore
from tests.support.answering import change_assignment
from tests.support.beams import (
    BARE,
    MECHANISM,
    NO_EXTREMUM,
    OFF_THE_BEAM,
    RANGED,
    RIGHT,
    TABLE,
    assign_beam,
    beam_work,
)
from tests.support.courses import SampleCourse
from tests.support.grading import answers_file, apply, csv_rows, mark_step, undo
from tests.support.retakes import give_retake
from tests.support.scores import assert_scores_are_fresh
from variants.problem_files import loading
from variants.problem_files.loading import load_problem
from variants.structures.beam.beam import Beam


@pytest.fixture
def course(database):
    yield SampleCourse(database, issued=False)
    assert_scores_are_fresh(database)


@pytest.fixture
def marked(course, visit):
    """The first student has one slip, and the second none. The third has not submitted."""
    assign_beam(course)
    for at, answers in enumerate((NO_EXTREMUM, RIGHT["2"])):
        visit().enter(course.students[at]).post(f"/work/{beam_work(course, at).id}", answers)
    return course


@pytest.fixture
def disable_writer(monkeypatch):
    """As if a later release wrote other steps: whatever still needs the writer fails."""

    def disable():
        monkeypatch.setattr(Beam, "write", lambda *_: pytest.fail("The steps were written again."))
        loading._problem.cache_clear()

    return disable


def scores(course):
    return [(each.points, each.max_points) for each in course.results.standings]


def fields(page):
    return {each["name"] for each in page.html.select(".answer input")}


def step_columns(course, staff):
    titles = list(csv_rows(staff.get(f"/assignments/{course.assignment.id}/report.csv"))[0])
    return set(titles[10 : titles.index("Late penalty, %")])


def test_a_file_without_ranges_is_added_edited_and_given_a_table(course, instructor):
    here = f"/courses/{course.id}"
    editor = instructor.press(f"{here}/own-problems/new", "Upload", {"file": (BARE.encode(), "beam.toml")})
    assert "needs a table of variants" in editor.text
    assert "Each variant asks only those" in instructor.get(editor.link("What is asked")).text
    assert "Saved." in instructor.press(editor, "Save", {"title": "Week 7"}).notices
    assert "Week 7" in instructor.get(f"{here}/problems").text
    assert "no sample" in instructor.get(f"{here}/problems/own_1").text
    assert instructor.get(f"{editor.path}/picture").status == 200
    assert "needs a table" in instructor.press(f"{editor.path}/text", "Check and preview").text

    new = editor.link("Assign this problem")
    assert "no range to draw from" in instructor.press(new, "Continue").text
    refused = instructor.press(new, "Continue", {"pasted": TABLE + OFF_THE_BEAM + MECHANISM}).text
    assert "row 6: The variant cannot be solved. beam: forces, entry 1: At 7 m it is off" in refused
    assert "row 7: The variant cannot be solved. beam: The supports A and B" in refused
    preview = instructor.press(new, "Continue", {"pasted": TABLE})
    assert preview.html.select(".schemes svg")
    issued = instructor.press(instructor.press(preview, "Create draft"), "Issue")
    assert "Reaction at A" in instructor.get(f"{issued.path}/handouts.pdf").text


def test_unticked_steps_leave_the_form(course, instructor, student):
    own = add_problem(*course.as_instructor, course.id, load_problem(RANGED, ""))
    saved = instructor.press(f"/edit/problem/{own}/asked", "Save", {"asked": ["R_A", "M_max"]})
    assert saved.notices == ["Saved."]
    instructor.press(instructor.press(saved.link("Assign this problem"), "Continue"), "Issue")
    assert fields(student.get("/work/next")) == {"R_A", "M_max"}


def test_each_student_is_asked_the_steps_of_their_own_shape(course, visit):
    assign_beam(course)
    for at, label in enumerate("123"):
        student, work = visit().enter(course.students[at]), f"/work/{beam_work(course, at).id}"
        assert fields(student.get(work)) == RIGHT[label].keys()
        student.post(f"{work}/draft", {"R_A": "7"})
        assert student.get(work).fields("#answers")["R_A"] == "7"
        student.press(work, "Submit answers", RIGHT[label])
    assert scores(course) == [(14, 14), (9, 9), (8, 8)]


def test_a_blank_extremum_follows_on_in_the_feedback(marked, student):
    marked.release()
    attempt = f"/work/{beam_work(marked).id}/attempts/1"
    page = student.get(attempt)
    assert "follow_through" in page.html.select_one("[data-step=M2_ext] .verdict")["class"]
    remark = page.html.select_one("[data-step=M2_ext] + .remarks").get_text(" ", strip=True)
    pdf = student.get(f"{attempt}/feedback.pdf").text
    assert "13 of 14 points" in pdf and remark in pdf
    assert student.get(f"{attempt}/diagrams.svg").status == 200


def test_staff_enter_sheets_and_mark_by_hand(marked, ta):
    work = beam_work(marked, 2)
    assert fields(ta.get(f"/review/{work.id}/paper")) == RIGHT["3"].keys()
    header, *rows = load_workbook(
        io.BytesIO(ta.get(f"/parts/{work.part_id}/paper.xlsx").content)
    ).active.values
    third = dict(zip(header, rows[2], strict=True))
    assert {id for id, cell in third.items() if not cell} == RIGHT["3"].keys()
    file = answers_file(third | RIGHT["3"] | {"Q3_end": "4"})
    preview = ta.press(
        f"/parts/{work.part_id}/paper", "Preview", {"file": (file, "a.csv"), "handed-in": "2020-03-02T10:15"}
    )
    assert "count for nothing: Q3_end" in preview.text
    ta.press(preview, "Enter 1 sheet")
    mark_step(ta, f"/review/{beam_work(marked).id}", "R_A", "0.5")
    assert scores(marked) == [(13.5, 14), (9, 9), (8, 8)]


def test_insights_and_reports_count_a_step_only_for_those_who_have_it(marked, instructor):
    here = f"/assignments/{marked.assignment.id}"
    assert step_columns(marked, instructor) == {*RIGHT["1"], *RIGHT["2"], *RIGHT["3"]}
    first, second, _ = csv_rows(instructor.get(f"{here}/report.csv"))
    assert (first["M2_ext"], second["M2_ext"], first["Q3_start"], second["Q3_start"]) == ("1", "", "", "1")
    insights = instructor.get(f"{here}/insights")
    assert "inside segment 2" in insights.text and "inside segment 1" not in insights.text
    wrong = instructor.get(insights.link("Missed by 1 of 2")).text
    assert "Sam Sample" in wrong and "Образцова" not in wrong
    part = f"/parts/{beam_work(marked).part_id}"
    for path in (f"{here}/report.xlsx", f"{here}/report.pdf", f"{part}/variants", f"{part}/variants.pdf"):
        assert instructor.get(path).status == 200


def test_practice_needs_ranges_and_asks_its_own_shape(course, student):
    assign_beam(course, RANGED)
    change_assignment(course, allows_practice=True)
    page = student.post(f"/work/{beam_work(course).id}/practice/new")
    assert "Wrong" in student.press(page, "Check", {"R_A": "12345"}).text
    assign_beam(course)
    change_assignment(course, allows_practice=True)
    assert "no ranges" in student.post(f"/work/{beam_work(course).id}/practice/new").text


def test_work_retakes_and_new_points_rest_on_the_kept_steps(marked, instructor, visit, disable_writer):
    disable_writer()
    third = visit().enter(marked.students[2])
    third.post(f"/work/{beam_work(marked, 2).id}", RIGHT["3"])
    assert scores(marked) == [(13, 14), (9, 9), (8, 8)]

    points = f"points-{beam_work(marked).part_id}"
    typed = {f"{points}-R_A": "3", f"{points}-z2_ext": "0"}
    preview = instructor.press(f"/assignments/{marked.assignment.id}/marking", "Preview the regrade", typed)
    assert "Points for R_A: was 1, now 3." in preview.text and "text is edited" not in preview.text
    applied = apply(instructor, preview)
    assert scores(marked) == [(12, 15), (11, 11), (10, 10)]
    assert "z2_ext" not in step_columns(marked, instructor)
    undo(instructor, applied)
    assert scores(marked) == [(13, 14), (9, 9), (8, 8)]

    give_retake(*marked.as_instructor, marked.assignment.id, Whom(marked.students[2].id))
    retake = f"/work/{beam_work(marked, 2).id}"
    assert fields(third.get(retake)) == RIGHT["4"].keys()
    assert "7 of 7 points" in third.post(retake, RIGHT["4"]).text


def test_a_retake_that_is_drawn_is_kept_too(course, student, disable_writer):
    header, *_, without_distributed_load = TABLE.split()  # no draw has that shape
    assign_beam(course, RANGED, f"{header}\n{without_distributed_load}\n")
    give_retake(*course.as_instructor, course.assignment.id, Whom(course.students[0].id))
    asked = fields(student.get(f"/work/{beam_work(course).id}"))
    disable_writer()
    assert fields(student.get(f"/work/{beam_work(course).id}")) == asked != RIGHT["4"].keys()


def test_a_corrected_row_may_change_its_shape_but_not_leave_the_beam(marked, instructor, disable_writer):
    row = f"/parts/{beam_work(marked).part_id}/correct/variant?label=1"
    assert "off the member" in instructor.press(row, "Preview the regrade", {"given-a": "9"}).text
    applied = apply(
        instructor, instructor.press(row, "Preview the regrade", {"given-F": "0", "given-M0": "0"})
    )
    disable_writer()
    asked = {step.id for step in beam_work(marked).variant.layout.asked}
    assert "M1_ext" in asked and "M2_ext" not in asked
    assert step_columns(marked, instructor) == {*asked, *RIGHT["2"], *RIGHT["3"]}
    undo(instructor, applied)
    assert scores(marked)[0] == (13, 14)
    assert step_columns(marked, instructor) == {*RIGHT["1"], *RIGHT["2"], *RIGHT["3"]}


@pytest.mark.parametrize("marks", ["may_fall", "protected"])
def test_a_corrected_structure_is_regraded_and_undone(marked, instructor, disable_writer, marks):
    part = f"/parts/{beam_work(marked).part_id}"
    offered = instructor.get(f"/assignments/{marked.assignment.id}/regrades").text
    assert "Correct the formula" not in offered and "worked out from the structure" in offered
    assert instructor.get(f"{part}/correct/formula?step=R_A").status == 404

    def corrected(old, new):
        return instructor.press(
            f"{part}/correct/text", "Preview the regrade", {"text": BARE.replace(old, new)}
        )

    refused = corrected(', { name = "B", at = "s", kind = "roller" }', "").text
    assert "Variant 1" in refused and "mechanism" in refused
    applied = apply(instructor, corrected('couples = [{ at = "b", value = "M0" }]', ""), marks)
    disable_writer()
    assert (scores(marked)[1] == (9, 9)) == (marks == "protected")
    for path in (f"/review/{beam_work(marked, 1).id}", f"/assignments/{marked.assignment.id}/report.xlsx"):
        assert instructor.get(path).status == 200
    undo(instructor, applied)
    assert scores(marked) == [(13, 14), (9, 9), (None, 8)]


def test_a_backup_holds_the_kept_steps(marked, tmp_path, disable_writer):
    back_up(marked.database, tmp_path / "backup")
    disable_writer()
    restore(marked.database, tmp_path / "backup", lambda: None)
    assert {step.id for step in beam_work(marked, 2).variant.layout.asked} == RIGHT["3"].keys()


def test_a_copied_course_writes_its_steps_anew(marked, instructor):
    copy = instructor.press(f"/courses/{marked.id}/copy", "Copy")
    assignment = int(copy.link("Beams").rpartition("/")[2])
    (part,) = class_results(*marked.as_instructor, assignment).parts
    assert (part.variant_count, part.problem.kept) == (4, b"")
    assert "34.1" in instructor.get(f"/parts/{part.id}/variants/1").text
