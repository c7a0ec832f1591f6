"""Corrections, and the regrades that they lead to."""

from gradebook.regrading import applying, correcting_rows, describing, proposing
from tests.support.answering import change_assignment
from tests.support.clicks import Click, case
from tests.support.courses import RIGHT


def marked(scene):
    course = scene.course()
    course.submit(RIGHT)
    return course, scene.staff(course.instructor), course.work().part_id


def proposed(course, **givens):
    return correcting_rows.propose_row(*course.as_instructor, course.work().part_id, "1", givens, "en")


def previewed(course, regrade):
    applying.preview_regrade(*course.as_instructor, regrade.id)
    return describing.regrade_report(*course.as_instructor, regrade.id).regrade


def applied(course, regrade):
    stamp = previewed(course, regrade).previewed_at.isoformat()
    applying.apply_regrade(*course.as_instructor, regrade.id, True, stamp)
    return regrade


def correct_theta(course):
    part_id = course.work().part_id
    applied(
        course,
        proposing.propose_formula(
            *course.as_instructor, part_id, "theta", "2 * T_max / (G * J_strength)", []
        ),
    )


@case("regrades.correct_row")
def row(scene):
    course, instructor, part = marked(scene)
    return Click(
        instructor,
        f"/parts/{part}/correct/variant?label=1",
        "Preview the regrade",
        {"given-a": "1.5"},
        meanwhile=lambda: applied(course, proposed(course, b="1.2")),
        refused="b: was 1.8, now 1.2.",
    )


@case("regrades.correct_formula")
def formula(scene):
    course, instructor, part = marked(scene)
    return Click(
        instructor,
        f"/parts/{part}/correct/formula?step=theta",
        "Preview the regrade",
        {"routes": "T_max / G / J_strength"},
        meanwhile=lambda: correct_theta(course),
        refused="Formula: was T_max / (G * J_strength), now 2 *",
    )


@case("regrades.correct_text")
def definition(scene):
    course, instructor, part = marked(scene)
    return Click(
        instructor,
        f"/parts/{part}/correct/text",
        "Preview the regrade",
        {"text": course.work().variant.problem.source.replace("round steel", "round brass")},
        meanwhile=lambda: correct_theta(course),
        refused="copy of the problem: changed",
    )


@case("regrades.by_present_rules")
def present_rules(scene):
    course, instructor, _ = marked(scene)
    change_assignment(course, marking_edition=1)
    return Click(
        instructor,
        f"/assignments/{course.assignment.id}",
        "Preview a regrade",
        meanwhile=lambda: applied(
            course, proposing.propose_new_rules(*course.as_instructor, course.assignment.id)
        ),
        refused="nothing to regrade",
    )


@case("regrades.preview")
def preview(scene):
    course, instructor, _ = marked(scene)
    page = f"/regrades/{proposed(course, a='1.5').id}"
    return Click(
        instructor, page, "Preview the regrade", meanwhile=lambda: correct_theta(course), refused=None
    )


@case("regrades.apply")
def applied_meanwhile(scene):
    course, instructor, _ = marked(scene)
    regrade = previewed(course, proposed(course, a="1.5"))
    return Click(
        instructor,
        f"/regrades/{regrade.id}",
        "Apply the regrade",
        meanwhile=lambda: applied(course, regrade),
        refused="Applied: was no, now yes.",
    )


@case("regrades.undo")
def undo(scene):
    course, instructor, _ = marked(scene)
    page = f"/regrades/{applied(course, proposed(course, a='1.5')).id}"
    return Click(
        instructor,
        page,
        "Undo",
        meanwhile=lambda: correct_theta(course),
        refused="Only the latest correction",
    )
