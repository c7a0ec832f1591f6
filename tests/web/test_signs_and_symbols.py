"""A course's settings, from its form to what students and staff read."""

import pytest

from gradebook.teaching.assignments import open_assignment
from grader.topics import SETTINGS, TopicSettings
from tests.support.beams import BARE, RIGHT, assign_beam, beam_work

BENT = BARE.replace("[beam]", 'I = { unit = "cm^4", default = 500 }\n[beam]') + (
    'stiffness = "\'200 GPa\' * I"\npoints = [{ name = "C", at = "a" }]\n'
)
# Fl³/48EI = 54 mm, downward.
MIDSPAN = "variant,l,s,a,b,F,M0,q\n1,6,6,3,3,12,0,0\n"
OTHERS = {name: list(each.options)[1] for name, each in SETTINGS.items()}


def with_settings(course, instructor, **settings):
    instructor.press(f"/courses/{course.id}/settings", "Save", settings)
    course.assignment = course.new_assignment("Next")


def symbols(page):
    return {"".join(each.get_text().split()) for each in page.html.select(".symbol")}


def test_both_forms_offer_every_setting_as_a_sign_or_a_symbol(course, instructor):
    draft = course.new_assignment("Next")
    for path in (f"/courses/{course.id}/settings", f"/assignments/{draft.id}/signs"):
        groups = {
            each.legend.text: {field["name"] for field in each.select("select")}
            for each in instructor.get(path).html.select("fieldset")
        }
        assert groups["Symbols"] == {name for name in SETTINGS if name.endswith("_symbol")}
        assert groups["Sign convention"] == SETTINGS.keys() - groups["Symbols"]
    instructor.press(path, "Save", OTHERS)
    assert open_assignment(*course.as_instructor, draft.id).signs == TopicSettings(**OTHERS)


def test_the_settings_reach_the_students_pages_and_the_staffs(course, instructor, student):
    with_settings(course, instructor, **OTHERS)
    assign_beam(course, BENT, MIDSPAN)
    work, here = beam_work(course), f"/assignments/{course.assignment.id}"
    form = student.get(f"/work/{work.id}")
    feedback = student.post(form.path, {"Q_max": "6", "v_C": "54"})
    assert course.results.standings[0].points == 2
    course.release()

    staff = [instructor.get(path) for path in (f"{here}/marking", f"{here}/insights", f"/review/{work.id}")]
    for page in (form, feedback, *staff):
        assert {"Vmax", "yC"} <= symbols(page) and not {"Qmax", "vC"} & symbols(page), page.path
    assert "J = 500" in " ".join(form.html.select_one(".data").text.split())
    assert "V" in form.html.select_one("[data-diagram=Q]").text
    handout = instructor.get(f"{here}/handouts.pdf")
    for page in (form, handout):
        assert "tensioned fibres" in page.text and "positive downward" in page.text
    keys = instructor.get(f"/parts/{work.part_id}/variants.pdf")
    for pdf in (handout, keys, student.get(f"{feedback.path}/feedback.pdf")):
        letters = "".join(pdf.text.split())
        assert "Vmax" in letters and "Qmax" not in letters, pdf.path
    assert "Q_max" in instructor.get(f"{here}/report.csv").content.decode()


@pytest.mark.parametrize(("side", "is_below"), [("compressed", False), ("tensioned", True)])
def test_a_students_own_sagging_moment_is_drawn_on_the_courses_side(
    course, instructor, student, side, is_below
):
    with_settings(course, instructor, moment_side=side)
    assign_beam(course)
    work = f"/work/{beam_work(course).id}"
    student.post(f"{work}/draft", RIGHT["1"])
    heights = {x.text: float(x["y"]) for x in student.get(work).html.select("[data-diagram=M] text")}
    assert (heights["34"] > heights["22"]) == is_below
