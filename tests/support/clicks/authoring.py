"""Adding, adapting and deleting problems."""

import io

from PIL import Image

from gradebook.authoring.own_problems import add_problem
from gradebook.teaching import parts
from tests.support.clicks import Click, case
from tests.support.profiles import joist
from tests.support.sketches import with_schemes
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants

SHAFT = built_in_problem("shaft-design")


def with_draft(scene):
    course = scene.course(issued=False)
    return course, scene.staff(course.instructor)


def with_own(scene, tab=""):
    """It has few schemes, since saving tries each."""
    course, instructor = with_draft(scene)
    own = add_problem(*course.as_instructor, course.id, with_schemes(SHAFT, dict.fromkeys(SHAFT.schemes[3:])))
    return instructor, f"/edit/problem/{own}{tab}"


def picture(colour):
    Image.new("RGB", (40, 20), colour).save(file := io.BytesIO(), "PNG")
    return {"picture": (file.getvalue(), "shaft.png"), "description": "A shaft"}


def add_part(course, problem=SHAFT):
    return parts.add_part(*course.as_instructor, course.assignment.id, draw_variants(problem, 2, "a"), "a")


@case("parts.new_assignment")
def drawn(scene):
    course, instructor = with_draft(scene)
    page = f"/courses/{course.id}/assignments/new"
    return Click(instructor, page, "Continue", meanwhile=lambda: course.new_assignment("Other"), refused=None)


@case("parts.add")
def issued_meanwhile(scene):
    course, instructor = with_draft(scene)
    page = f"/assignments/{course.assignment.id}/parts/new"
    return Click(instructor, page, "Continue", meanwhile=course.issue, refused="stays as it is")


@case("parts.remove")
def id_given_to_another(scene):
    course, instructor = with_draft(scene)
    part = add_part(course)

    def replace_it():
        parts.remove_part(*course.as_instructor, part.id)
        add_part(course, built_in_problem("punching"))

    page, refused = (
        f"/assignments/{course.assignment.id}",
        "Problem: changed" if scene.database.is_sqlite else "has been removed",
    )
    return Click(
        instructor, page, "Remove", within=".list li:last-child", meanwhile=replace_it, refused=refused
    )


@case("assigning.save")
def picks(scene):
    course, instructor = with_draft(scene)
    page, (first, second, _) = f"/parts/{course.results.parts[0].id}/rule", course.students
    return Click(
        instructor,
        page,
        "Save",
        {f"pick-{first.id}": "2"},
        meanwhile=lambda: instructor.press(page, "Save", {f"pick-{second.id}": "1"}),
        refused="Variant for Образцова Анна: was none, now 1.",
    )


@case("own_problems.add")
def copy(scene):
    course, instructor = with_draft(scene)
    return Click(
        instructor,
        f"/courses/{course.id}/own-problems/new?problem=punching",
        "Copy and adapt",
        meanwhile=lambda: add_problem(*course.as_instructor, course.id, SHAFT),
        refused=None,
    )


@case("own_problems.delete")
def edited_meanwhile(scene):
    instructor, page = with_own(scene)
    return Click(
        instructor,
        f"{page}/delete",
        "Delete the problem",
        meanwhile=lambda: instructor.press(page, "Save", {"title": "Newer"}),
        refused="Problem: changed",
    )


@case("problem_settings.edit")
def numbers(scene):
    course, instructor = with_draft(scene)
    page = f"/edit/part/{course.results.parts[0].id}"
    return Click(
        instructor,
        page,
        "Save",
        {"title": "Mine"},
        meanwhile=lambda: instructor.press(page, "Save", {"default-G": "79"}),
        refused="G: Constant: was 80, now 79.",
    )


@case("problem_settings.edit")
def statement(scene):
    instructor, page = with_own(scene)
    return Click(
        instructor,
        page,
        "Save",
        {"default-G": "79"},
        meanwhile=lambda: instructor.press(page, "Save", {"statement-0": "Newer words."}),
        refused="Statement: changed",
    )


@case("problem_tasks.edit")
def what_is_asked(scene):
    instructor, page = with_own(scene, "/asked")
    return Click(
        instructor,
        page,
        "Save",
        {"diagram-T": "draw"},
        meanwhile=lambda: instructor.press(page, "Save", {"critical": ["T"]}),
        refused="Critical section picked: was none, now T.",
    )


@case("problem_settings.signs")
def signs(scene):
    course, instructor = with_draft(scene)
    page = f"/assignments/{course.assignment.id}/signs"
    return Click(
        instructor,
        page,
        "Save",
        {"cut_side": "left"},
        meanwhile=lambda: instructor.press(page, "Save", {"positive_sense": "clockwise"}),
        refused="now clockwise",
    )


@case("sketcher.edit")
def scheme(scene):
    instructor, page = with_own(scene, "/schemes/2")
    return Click(
        instructor,
        page,
        "Save",
        {"segments-0-length": "c"},
        meanwhile=lambda: instructor.press(page, "Save", {"ends-0-fixed": "right"}),
        refused="Scheme 2: changed.",
    )


@case("sketcher.begin")
def first_scheme(scene):
    course, instructor = with_draft(scene)
    torque = {"rest": "", "at": "3", "value": "M1", "sense": "+"}
    typed = {f"torques-0-{key}": text for key, text in torque.items()}
    page = f"/edit/new/{course.id}/sketch/shaft"
    return Click(
        instructor, page, "Save", typed, meanwhile=lambda: course.new_assignment("Other"), refused=None
    )


@case("own_schemes.index")
def removing_a_scheme(scene):
    instructor, page = with_own(scene, "/schemes")
    return Click(
        instructor,
        page,
        "Remove",
        meanwhile=lambda: instructor.press(f"{page}/1", "Save", {"ends-0-fixed": "right"}),
        refused="Schemes: changed",
    )


@case("problem_file.text")
def text(scene):
    instructor, page = with_own(scene)
    source = instructor.get(f"{page}/file").content.decode()
    return Click(
        instructor,
        f"{page}/text",
        "Save",
        {"text": source.replace("round steel", "round brass")},
        meanwhile=lambda: instructor.press(page, "Save", {"default-G": "79"}),
        refused="Text of the file: changed",
    )


@case("profile_tables.edit")
def another_table(scene):
    course, instructor = with_draft(scene)
    page = f"/edit/problem/{add_problem(*course.as_instructor, course.id, joist())}/tables/1"
    return Click(
        instructor,
        page,
        "Use this table",
        {"built_in": "ipe"},
        meanwhile=lambda: instructor.press(page, "Use this table", {"built_in": "gb-706-i"}),
        refused="Table: changed",
    )


@case("problem_file.picture")
def another_picture(scene):
    instructor, page = with_own(scene, "/picture")
    return Click(
        instructor,
        page,
        "Save",
        picture("red"),
        meanwhile=lambda: instructor.press(page, "Save", picture("blue")),
        refused="Picture: changed",
    )
