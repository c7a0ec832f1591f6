"""A typo in a booklet whose rows are combined into variants."""

from gradebook.course_lifecycle.copying import copy_course
from gradebook.people import students
from gradebook.records.results import class_results
from gradebook.teaching import assignments, issuing
from gradebook.teaching.allowances import Whom
from gradebook.teaching.assigning import set_rule
from tests.gradebook.test_rules_and_rosters import with_table
from tests.support.booklets import DIGIT_TABLE, numbered_table
from tests.support.retakes import give_retake
from variants.assigning.rules import Rule
from variants.importing.rosters.reading import read_roster


def givens(results, id):
    return [each.work[0].variant.givens[id] for each in results.standings]


def apply(instructor, preview):
    return instructor.post(
        f"{preview.path}/apply", {**preview.fields("form:has(.falls)"), "marks": "may_fall"}
    )


def test_a_digit_tables_row_is_corrected_for_the_class_a_late_student_and_next_term(database, visit):
    course, part_id = with_table(database, "id,name\n004125,Ada\n004136,Bo\n004215,Cy\n", DIGIT_TABLE)
    course.issue()
    instructor = visit().sign_in(course.instructor)
    assert "A row of your table" in instructor.get(f"/assignments/{course.assignment.id}/regrades").text
    form = f"/parts/{part_id}/correct/variant?source=1&label=1"
    typed = instructor.get(form).fields("main form") | {"given-a": "1.75"}
    stale = instructor.post(form, typed)
    course.enrol(b"id,name\n004147,Di\n")
    course.issue()
    assert "has changed since this preview" in instructor.get(stale.path).text

    applied = apply(instructor, instructor.press(form, "Preview the regrade", {"given-a": "1.75"}))
    assert "Row 1, a: was 1.6, now 1.75." in applied.text
    # The length a goes by the third digit from the end.
    assert givens(course.results, "a") == [1.75, 1.75, 1.6, 1.75]
    course.enrol(b"id,name\n004158,Ed\n")
    course.issue()
    assert givens(course.results, "a")[-1] == 1.75

    copy = copy_course(*course.as_instructor, course.id, "Next term")
    students.enrol(*course.as_instructor, copy.id, read_roster(b"id,name\n005169,Flo\n", "a.csv").entries)
    copied = (*course.as_instructor, course.assignment.id + 2)  # after the sample's own homework
    assert assignments.open_assignment(*copied).course_id == copy.id
    issuing.issue(*copied)
    assert givens(class_results(*copied), "a") == [1.75]

    apply(instructor, instructor.post(f"{applied.path}/undo"))
    assert givens(course.results, "a") == [1.6, 1.6, 1.6, 1.6, 1.75]


def test_a_row_is_corrected_on_every_scheme_that_it_was_put_on(database, visit):
    course, part_id = with_table(database, "name,variant\nAda,1B\nBo,1C\nCy,2B\n", numbered_table(3))
    set_rule(*course.as_instructor, part_id, Rule.APART, 2, {})
    course.issue()
    instructor = visit().sign_in(course.instructor)
    apply(instructor, instructor.post(f"/parts/{part_id}/correct/variant?label=1", {"given-a": "1.5"}))
    assert givens(course.results, "a") == [1.5, 1.5, 1.02]
    assert givens(course.results, "scheme") == [2, 3, 2]


def test_a_groups_retake_passes_over_those_who_have_left(course, instructor):
    instructor.post(f"/students/{course.students[0].id}/leave")
    assert give_retake(*course.as_instructor, course.assignment.id, Whom(group_name="A")).students == 1
