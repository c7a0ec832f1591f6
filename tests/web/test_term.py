"""An instructor's term, through the pages."""

import pytest

from tests.support.courses import ONE_SLIP, RIGHT


def press(visitor, page, form, **fields):
    return visitor.post(page.html.select_one(form).get("action", page.path), page.fields(form) | fields)


def test_a_typo_is_corrected_told_to_its_student_and_undone(instructor, student, course):
    course.submit(RIGHT)
    work = course.work()
    address = f"/parts/{work.part_id}/correct/variant?label=1"
    typed = instructor.get(address).fields("main form")
    refused = instructor.post(address, typed | {"given-M1": "three"})
    assert refused.status == 422 and refused.fields("main form")["given-M1"] == "three"

    preview = instructor.post(address, typed | {"given-M1": "3.2"})
    assert "Variant 1, M1: was 2.3, now 3.2." in preview.text and "Marks that fall: 1." in preview.text
    applied = press(instructor, preview, "form[action$=apply]", marks="protected")
    assert "Applied" in applied.text
    assert "M1: was 2.3 kN·m, now 3.2 kN·m." in student.get(f"/work/{work.id}").text

    undoing = press(instructor, applied, "form[action$=undo]")
    press(instructor, undoing, "form[action$=apply]", marks="may_fall")
    assert course.work().variant.givens["M1"] == 2.3
    assert "was undone" in instructor.get(applied.path).text


RENAMED = """
[steps.phi4]
points = 0

[steps.phi_end]
label = "At the free end"
unit = "rad"
formula = "phi4"
"""


def test_a_kept_marking_shows_one_score_everywhere_after_its_step_is_deleted(instructor, student, course):
    course.submit({**RIGHT, "tau_max": "99"})
    work, assignment = course.work(), f"/assignments/{course.assignment.id}"
    text = work.variant.problem.source + RENAMED
    preview = instructor.post(f"/parts/{work.part_id}/correct/text", {"text": text.replace("\n", "\r\n")})
    press(instructor, preview, "form[action$=apply]", marks="protected")
    assert "phi_end" in course.work().variant.layout.steps
    course.release()

    attempt = f"/work/{work.id}/attempts/1"
    for page in (
        student.get(attempt),
        student.get(f"{attempt}/feedback.pdf"),
        instructor.get(f"/review/{work.id}"),
    ):
        assert "19 of 20 points" in page.text and "before a correction" in page.text
    assert student.get(attempt).html.select("[data-step=phi4] .correct")
    assert student.get(f"/work/{work.id}/solution").status == student.get(f"/work/{work.id}").status == 200
    assert b",19,20," in instructor.get(f"{assignment}/report.csv").content


def test_the_rules_page_saves_until_there_are_submissions_and_then_previews(instructor, course):
    page = instructor.get(f"/assignments/{course.assignment.id}/marking")
    assert "rules are saved" in press(instructor, page, "main form", tolerance="2").text
    course.submit(ONE_SLIP)
    preview = press(
        instructor, instructor.get(page.path), "main form", **{f"points-{course.work().part_id}-phi4": "0"}
    )
    assert "Points for phi4: was 1, now 0." in preview.text and "19 of 19 points" in preview.text
    assert course.work().max_points == 20


def test_a_refused_formula_is_shown_back(instructor, course):
    page = instructor.post(
        f"/parts/{course.work().part_id}/correct/formula?step=theta", {"formula": "T1 + a"}
    )
    assert (
        page.status == 422
        and "dimensions" in page.text
        and page.filled("Preview")[1]["formula"] == ["T1 + a"]
    )


def test_grants_and_retakes_are_listed_and_revoked(instructor, student, course):
    assignment = f"/assignments/{course.assignment.id}"
    instructor.press(
        f"{assignment}/retakes?retake_whom=student:{course.students[0].id}&attempts=1", "Give a fresh"
    )
    page = instructor.press(f"{assignment}/extensions/new?whom=group:A&extra_attempts=3", "Grant")
    assert "Extra attempts: 3." in page.text and "4 attempts left" in student.get("/").text
    page = instructor.press(instructor.press(page.link("Revoke"), "Revoke"), "Take back")
    assert "Nobody has an extension" in page.text and "Nobody has a retake" in page.text


def test_an_archived_course_is_listed_apart_and_can_still_be_read(instructor, student, course):
    press(instructor, instructor.get(f"/courses/{course.id}/settings"), "form[action$=archive]")
    assert student.post("/language", {"language": "ru"}).status == 200
    assert instructor.get("/courses").html.select_one("#archived a").text == "Torsion"
    assert (
        "Sam Sample"
        in instructor.get(
            instructor.post(f"/assignments/{course.assignment.id}/handouts").link("Download")
        ).text
    )


@pytest.mark.parametrize("wake_job_worker", [lambda job_id: None])
def test_a_large_class_waits_for_its_handouts_without_javascript(instructor, course, monkeypatch):
    monkeypatch.setattr("web.downloads.LARGEST_CLASS_AT_ONCE", 2)
    page = press(instructor, instructor.get(f"/assignments/{course.assignment.id}/handouts.pdf"), "main form")
    assert "Waiting for its turn" in page.text and page.html.select("noscript meta[http-equiv=refresh]")
    assert instructor.get(f"{page.path}/file").status == 404
