"""A course's own problems and a draft's copy, on both databases."""

import pytest

from gradebook.access import NotFound
from gradebook.authoring import draft_problems, own_problems
from gradebook.authoring.offer import offered_problem, own_value
from gradebook.course_lifecycle import copying
from gradebook.people import courses
from gradebook.teaching import assignments, parts
from grader.messages import Refusal
from grader.topics import TopicSettings
from tests.support.courses import SampleCourse
from tests.support.sketches import Multiple, ShaftScheme, Span, shaft_scheme, with_schemes
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants

SHAFT = built_in_problem("shaft-design")
SCHEME = ShaftScheme("right", (Span(Multiple("a"), Multiple("M1")), Span(Multiple("b"), Multiple("M2", -1))))


def own_shaft():
    return with_schemes(SHAFT, dict.fromkeys(SHAFT.schemes) | {1: SCHEME})


def first_torque(problem):
    return shaft_scheme(problem, 1).torques[1].factor


def drafted(course, problem):
    variants = draw_variants(problem, 2, "seed")
    made = assignments.create_assignment(*course.as_instructor, course.id, "Draft", 3, variants, "seed")
    with course.database.reading() as session:
        return parts.parts_of(session, made.id)[0]


def test_a_problem_belongs_to_its_course_and_a_stale_edit_is_refused(database, course):
    other, changed = SampleCourse(database, "other"), own_shaft()
    id = own_problems.add_problem(*course.as_instructor, course.id, SHAFT)
    own_problems.replace_problem(*course.as_instructor, id, SHAFT, changed)
    with pytest.raises(Refusal, match="Someone changed"):
        own_problems.replace_problem(*course.as_instructor, id, SHAFT, SHAFT)
    assert offered_problem(*course.as_instructor, course.id, own_value(id)).schemes == (1,)
    with pytest.raises(Refusal, match="no problem"):
        offered_problem(*other.as_instructor, other.id, own_value(id))
    with pytest.raises(NotFound):
        own_problems.delete_problem(*other.as_instructor, id)


def test_a_revision_is_stored_only_over_what_it_was_made_from(course):
    part = drafted(course, SHAFT)
    revision = draft_problems.revision_of(*course.as_instructor, part.id, own_shaft())
    draft_problems.revise_part(*course.as_instructor, revision)
    assert [each.scheme for each in parts.part_table(*course.as_instructor, part.id).variants] == [1, 1]
    with pytest.raises(Refusal, match="Someone changed"):
        draft_problems.revise_part(*course.as_instructor, revision)


def test_the_courses_new_sense_keeps_own_arrows_and_a_drafts_own_rule(course):
    problem, left, clockwise = (
        own_shaft(),
        TopicSettings(cut_side="left"),
        TopicSettings(positive_sense="clockwise"),
    )
    id = own_problems.add_problem(*course.as_instructor, course.id, problem)
    following, apart = drafted(course, problem), drafted(course, problem)
    draft_problems.set_signs(*course.as_instructor, apart.assignment_id, left)
    for _ in range(2):
        courses.update_course(*course.as_instructor, course.id, courses.CourseSettings("T", signs=clockwise))

    rows = [parts.part_table(*course.as_instructor, part.id).variants[0] for part in (following, apart)]
    assert [(row.signs, first_torque(row.problem)) for row in rows] == [(clockwise, -1), (left, 1)]
    assert first_torque(own_problems.open_problem(*course.as_instructor, id)[0]) == -1


def test_next_terms_copy_keeps_the_sense_that_a_drafts_schemes_are_written_in(course):
    part, clockwise = drafted(course, own_shaft()), TopicSettings(positive_sense="clockwise")
    draft_problems.set_signs(*course.as_instructor, part.assignment_id, clockwise)
    copy = copying.copy_course(*course.as_instructor, course.id, "Next year")
    with course.database.reading() as session:
        [copied] = parts.parts_of(session, assignments.assignments_of(*course.as_instructor, copy.id)[0].id)
    row = parts.part_table(*course.as_instructor, copied.id).variants[0]
    assert (row.signs, first_torque(row.problem)) == (clockwise, -1)
