from concurrent.futures import ThreadPoolExecutor

import pytest

from gradebook.access import InstructorsOnly, NotFound
from gradebook.people import courses
from gradebook.people.students import Enrolment
from gradebook.teaching import assignments, issuing, releasing
from grader.messages import Refusal
from grader.topics import TopicSettings
from tests.support.courses import RIGHT, SampleCourse


def labels(course):
    return [standing.work[0] and standing.work[0].variant.label for standing in course.results.standings]


def test_variants_go_down_the_roster_and_a_late_student_shifts_nobody(course):
    assert labels(course) == ["1", "2", "1"]
    assert course.enrol(b"id,name\n001,Alex Example\n") == Enrolment(added=1, updated=0)
    assert labels(course) == ["1", "2", "1", None]
    assert course.issue() == 1
    assert labels(course) == ["1", "2", "1", "2"]


def test_a_double_click_issues_once(database):
    course = SampleCourse(database, issued=False)
    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(lambda _: course.issue(), range(3))) == [0, 0, 3]


def test_a_second_roster_keeps_links_groups_and_everyone_left_out(course):
    before = course.students[0]
    assert course.enrol(b"id,name\n007,Sam Renamed\n") == Enrolment(added=0, updated=1)
    after = course.students[0]
    assert (after.code, after.name, after.group_name) == ("007", "Sam Renamed", "A")
    assert (after.link_token, len(course.students)) == (before.link_token, 3)


def test_a_new_sign_rule_reaches_drafts_but_not_issued_work(course):
    draft, left = course.new_assignment("Next"), TopicSettings(cut_side="left")
    courses.update_course(*course.as_instructor, course.id, courses.CourseSettings("Torsion", signs=left))
    signs = {each.id: each.signs for each in assignments.assignments_of(*course.as_instructor, course.id)}
    assert signs == {draft.id: left, course.assignment.id: TopicSettings()}
    course.submit(RIGHT)
    assert course.work().counted.marks.score == 1


def test_only_a_draft_can_be_deleted_and_only_issued_work_released(course):
    draft = course.new_assignment("Next")
    with pytest.raises(Refusal, match="Issue the assignment first"):
        releasing.release_solutions(*course.as_instructor, draft.id)
    with pytest.raises(Refusal, match="Students already have"):
        assignments.delete_draft(*course.as_instructor, course.assignment.id)
    assignments.delete_draft(*course.as_instructor, draft.id)
    assert [each.title for each in assignments.assignments_of(*course.as_instructor, course.id)] == [
        "Homework"
    ]


@pytest.mark.parametrize("action", [issuing.issue, releasing.release_solutions, assignments.delete_draft])
def test_the_use_cases_check_permissions_themselves(database, course, action):
    with pytest.raises(InstructorsOnly):
        action(database, course.ta.id, course.assignment.id)
    with pytest.raises(NotFound):
        action(database, SampleCourse(database, "other").instructor.id, course.assignment.id)
