"""The editor's tab that says what is asked."""

from gradebook.authoring.own_problems import add_problem, open_problem
from gradebook.teaching import assignments, parts
from grader.solving import Variant
from tests.support.tasks import SOURCES, booklet
from variants.problem_files.loading import load_problem

CHECK = "Check and preview"


def own(course, source):
    """Its tab, and a function that reads what is stored."""
    id = add_problem(*course.as_instructor, course.id, load_problem(source, ""))
    return f"/edit/problem/{id}/asked", lambda: open_problem(*course.as_instructor, id)[0]


def draft(course, kind, row):
    made = assignments.create_assignment(
        *course.as_instructor, course.id, "Draft", 3, [Variant(booklet(kind), "1", row | {"scheme": 1})], None
    )
    course.assignment = made
    return course.results.parts[0].id


def test_the_preview_follows_the_ticks_and_only_saving_stores_them(course, instructor):
    tab, stored = own(course, SOURCES["beam"])
    page = instructor.press(tab, CHECK, {"strength": "round", "diagram-Q": "none"})
    preview = page.html.select_one("#task-preview").text
    assert "Choose the smallest section" in preview and "Chosen diameter" in preview
    assert "Shear force at" not in preview and stored().source == SOURCES["beam"]

    ticked = [each["value"] for each in page.html.select("[name=asked][checked]")]
    page = instructor.press(page, CHECK, {"asked": [id for id in ticked if id != "d_min"]})
    page = instructor.press(page, CHECK, {"words": ["reactions", "shear"]})
    assert instructor.press(page, "Save").notices == ["Saved."]
    asked = set(stored().asked_ids)
    assert {"diameter", "tau_max", "R_A"} <= asked and not {"d_min", "Q1_start"} & asked


def test_a_task_that_cannot_be_done_says_why_and_keeps_the_ticks(course, instructor):
    source = SOURCES["bar"].replace('fixed = "both"', 'fixed = "both"\ngap = "\'0.1 mm\'"')
    tab, stored = own(course, source)
    for button in (CHECK, "Save"):
        page = instructor.press(tab, button, {"strength": "area"})
        assert page.text.count("The area cannot be chosen where the forces depend on it") == 1
        assert page.html.select_one("[name=strength][checked]")["value"] == "area"
    assert stored().source == source


def test_a_draft_from_a_table_takes_a_task_with_its_constants(course, instructor):
    part = draft(course, "beam", {"a": 1, "b": 4, "F": 20, "q": 10})
    saved = instructor.press(f"/edit/part/{part}/asked", "Save", {"strength": "bending-check"})
    assert saved.notices == ["Saved."]
    variant = parts.part_table(*course.as_instructor, part).variants[0]
    # 40 kN·m needs 250 cm³, and No. 24 is the first that has it.
    assert variant.problem.givens["profile"].default == "24"


def test_a_column_of_the_table_is_not_dropped_for_a_task(course, instructor):
    part = draft(course, "bar", {"a": 1, "b": 3, "A": 8, "F1": 100, "F2": 60})
    page = instructor.press(f"/edit/part/{part}/asked", "Save", {"strength": "area"})
    assert page.status == 422 and "Your table gives “A”" in page.text


def test_a_file_without_a_title_or_a_statement_can_be_given_them(course, instructor):
    source = SOURCES["beam"].replace('id = "booklet"\ntitle = "Booklet"', "") + "\n[beam]\n"
    tab, stored = own(course, source)
    settings = tab.removesuffix("/asked")
    instructor.press(settings, "Save")
    assert stored().source == source
    instructor.press(settings, "Save", {"title": "Week 7", "statement-0": "Find it all."})
    assert (stored().id, stored().title, stored().layout(2).statement) == ("beam", "Week 7", "Find it all.")
