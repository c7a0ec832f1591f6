"""Drawings, expressions, picked sections and concept questions, through the service and without scripts."""

import csv
import io
import json
import re

import pytest

from gradebook.acceptance.defences import defences_of, give_defence, task_of
from gradebook.answering.submitting import own_work
from gradebook.authoring.own_problems import add_problem
from gradebook.tables import Feedback
from tests.support.answering import change_assignment
from tests.support.asking import BEAM_TABLE, EVERY_ANSWER, EVERY_KIND, OVERHANG
from tests.support.beams import assign_beam, beam_work
from tests.support.grading import apply, mark_step, undo
from variants.problem_files.loading import load_problem
from variants.simulated_students import SimulatedStudent

SLIPPED = EVERY_ANSWER | {"Q_diagram": "0..4: 16 line -24; 4..6: -24", "jumping": "force"}
TABLES = {
    **{"Q_diagram-1-end": "4", "Q_diagram-1-first": "16", "Q_diagram-1-last": "-24"},
    **{"Q_diagram-2-end": "6", "Q_diagram-2-first": "8 kN"},
    **{
        "M_diagram-1-end": "4",
        "M_diagram-1-shape": "cap",
        "M_diagram-1-first": "0",
        "M_diagram-1-last": "-16",
    },
    **{"M_diagram-1-peak": "12.8", "M_diagram-1-place": "1.6"},
    **{
        "M_diagram-2-end": "6",
        "M_diagram-2-shape": "line",
        "M_diagram-2-first": "-16",
        "M_diagram-2-last": "0",
    },
    **{"curving-sloping": "sloping", "curving-curved": "curved", "jumping-option": "couple"},
    **{id: text for id, text in EVERY_ANSWER.items() if not re.search("diagram|curving|jumping", id)},
}


@pytest.fixture
def work(course):
    assign_beam(course, EVERY_KIND, BEAM_TABLE)
    return f"/work/{beam_work(course).id}"


def points(course):
    return course.results.standings[0].points


def test_the_plain_table_and_ticks_save_as_a_draft_and_get_full_marks(course, student, work):
    saved = student.press(work, "Save draft", TABLES)
    assert "Draft saved" in saved.text
    assert "13 of 13 points" in student.press(work, "Submit answers").text
    assert "already received" in student.post(work, EVERY_ANSWER).text


def test_a_drawing_that_cannot_be_read_uses_no_attempt_and_keeps_what_was_typed(course, student, work):
    refused = student.press(work, "Submit answers", TABLES | {"M_diagram-1-place": "", "M2_z": "8z -"})
    assert "Stretch 1: Give both the extremum's value and its place." in refused.text
    assert "After “8z -”: A number or a name is missing." in refused.text
    assert not beam_work(course).attempts
    assert (
        "13 of 13"
        in student.press(refused, "Submit answers", {"M_diagram-1-place": "1.6", "M2_z": "8z - 48"}).text
    )


def test_the_form_is_the_same_wherever_the_cuts_are(course, visit):
    assign_beam(course, f'draw = ["Q", "M"]\n{OVERHANG}', "variant,l,c,q,F\n1,4,2,10,8\n2,5,1,12,0\n")
    pages = [visit().enter(course.students[at]).get(f"/work/{beam_work(course, at).id}") for at in (0, 1)]
    first, second = ([str(each) for each in page.html.select(".answer.drawing")] for page in pages)
    assert first == second != []
    assert not {"1", "2"} & {text.get_text() for text in pages[0].html.select(".statement svg text")}


def test_the_preview_tells_how_each_is_read(student, work):
    typed = {"M1_z": "R_A z - qz^2/2", "M2_z": "F/2l", "Q_diagram": "0..400 cm: 16000 N"}
    fields = json.loads(student.post(f"{work}/preview", typed).content)["fields"]
    assert fields["M1_z"]["note"] == "read as R_A·z − q·z²/2"
    assert fields["M2_z"]["readings"] == ["F/(2l)", "(F/2)l"]
    assert fields["Q_diagram"]["numbers"] == {"z 0": 0, "z 400 cm": 4, "value 16000 N": 16}


@pytest.mark.parametrize(("feedback", "is_named"), [(Feedback.HINTS, True), (Feedback.VERDICTS, False)])
def test_mistakes_are_named_only_where_the_assignment_gives_hints(course, student, work, feedback, is_named):
    change_assignment(course, feedback=feedback)
    receipt = student.post(work, SLIPPED)
    for text in (receipt.text, student.get(work).text, student.get(f"{receipt.path}/feedback.pdf").text):
        assert "4 ≤ z ≤ 6 m: ✗ Wrong" in text
        assert ("Jump missed" in text, "That only kinks it." in text) == (is_named, is_named)
    drawn = student.get(f"{receipt.path}/diagrams.svg").content.decode()
    assert "−24 (wrong)" in drawn and "; 8" not in drawn.partition("Shear force")[2]


def test_the_released_sheet_draws_the_students_diagram_over_the_right_one(course, student, work):
    receipt = student.post(work, SLIPPED)
    course.release()
    for page in (student.get(f"{work}/solution"), student.get(f"{receipt.path}/feedback.pdf")):
        assert "The dashed lines are your own diagram, in red where it differs." in page.text
    assert "0..4: 16 → −24; 4..6: 8 kN" in student.get(receipt.path).text


def test_staff_enter_them_from_paper_and_from_a_file(course, ta, work):
    when = {"handed-in": "2020-03-02T10:15"}
    ta.press(f"/review/{beam_work(course).id}/paper", "Enter the answers", TABLES | when)
    assert points(course) == 13
    file = io.StringIO()
    csv.writer(file).writerows([["student", *SLIPPED], [course.students[0].code, *SLIPPED.values()]])
    upload = {"file": (file.getvalue().encode(), "a.csv"), **when}
    ta.press(ta.press(f"/parts/{beam_work(course).part_id}/paper", "Preview", upload), "Enter 1 sheet")
    assert [each.marks.points for each in beam_work(course).attempts] == [13, 11]


def test_they_are_regraded_marked_by_hand_and_reported(course, student, instructor, work):
    student.post(work, SLIPPED)
    part, here = f"/parts/{beam_work(course).part_id}", f"/assignments/{course.assignment.id}"
    typed = {f"points-{beam_work(course).part_id}-Q_diagram": "6"}
    applied = apply(instructor, instructor.press(f"{here}/marking", "Preview the regrade", typed))
    assert points(course) == 13
    undo(instructor, applied)
    assert points(course) == 11

    row = instructor.press(f"{part}/correct/variant?label=1", "Preview the regrade", {"given-q": "11"})
    undo(instructor, apply(instructor, row))
    mark_step(instructor, f"/review/{beam_work(course).id}", "Q_diagram", "1.5")
    student.post(work, SLIPPED | {"jumping": "couple"})
    assert points(course) == 12.5

    first = next(
        csv.DictReader(io.StringIO(instructor.get(f"{here}/report.csv").content.decode("utf-8-sig")))
    )
    assert [first[id] for id in ("Q_diagram", "M1_z", "M_section", "jumping")] == ["1.5", "1", "1", "1"]
    assert "Q1_start" not in first
    assert "Jump missed" in instructor.get(f"{here}/insights").text
    assert "cap -16 peak 12.8 at 1.6" in instructor.get(f"{part}/variants.pdf").text
    assert "A couple" in instructor.get(f"{here}/handouts.pdf").text
    for path in (f"{here}/report.xlsx", f"{here}/report.pdf", f"{part}/variants", f"{part}/variants.xlsx"):
        assert instructor.get(path).status == 200


def test_they_can_be_practised_and_defended(course, student, instructor, work):
    change_assignment(course, allows_practice=True)
    practice = student.post(f"{work}/practice/new")
    assert (
        "Wrong shape"
        in student.press(practice, "Check", {"M_diagram-1-end": "99", "M_diagram-1-first": "0"}).text
    )
    student.post(work, EVERY_ANSWER)
    for _ in range(8):
        give_defence(*course.as_instructor, beam_work(course).id)
        task = task_of(beam_work(course), defences_of(course.database, beam_work(course))[0])
        done = student.press(f"{work}/defence", "Submit answers", SimulatedStudent().sheet(task.variant))
        assert "Right: 3 of 3" in done.text


def test_one_tick_asks_a_diagram_drawn_and_clearing_it_brings_the_ordinates_back(course, instructor, student):
    editor = f"/edit/problem/{add_problem(*course.as_instructor, course.id, load_problem(OVERHANG, ''))}"

    tab = f"{editor}/asked"

    def asked():
        return {each["value"] for each in instructor.get(tab).html.select("[name=asked][checked]")}

    before = asked()
    assert instructor.press(tab, "Save", {"diagram-M": "draw", "critical": ["M"]}).notices == ["Saved."]
    assert asked() == {id for id in before if not re.match(r"[Mz]\d", id)}
    assert 'draw = ["M"]' in instructor.get(f"{editor}/text").text
    refused = instructor.press(tab, "Save", {"letters": ["F"]})
    assert "It rests on letters, so it has no numbers to draw." in refused.text
    instructor.press(tab, "Save", {"diagram-M": "typed", "critical": None})
    assert asked() == before


def test_a_given_is_left_as_a_letter_by_one_tick(course, instructor, student):
    editor = f"/edit/problem/{add_problem(*course.as_instructor, course.id, load_problem(OVERHANG, ''))}"
    saved = instructor.press(f"{editor}/asked", "Save", {"letters": ["F"]})
    assert "cannot be decided without the values of the letters: Q_max, M_max" in saved.text
    instructor.press(instructor.press(saved.link("Assign this problem"), "Continue"), "Issue")
    page = student.get(f"/work/{max(each.id for each in own_work(course.database, course.students[0].id))}")
    assert "Answer in terms of them: F ." in page.text and not re.search(r"F\s*=", page.text)


def test_a_chapters_concept_questions_are_assigned_like_a_problem(course, instructor, visit):
    sample = instructor.get(f"/courses/{course.id}/problems/torsion-concepts")
    instructor.press(instructor.press(sample.link("Assign this problem"), "Continue"), "Issue")
    orders = set()
    for each in course.students:
        work = max(own_work(course.database, each.id), key=lambda found: found.id)
        page = visit().enter(each).get(f"/work/{work.id}")
        orders.add(tuple(option["value"] for option in page.html.select("[data-part]")))
    assert len(orders) == len(course.students)
