from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from gradebook.access import NotFound
from gradebook.importing import uploads
from gradebook.importing.roster_changes import Details
from gradebook.importing.uploads import UploadKind
from gradebook.people import staffing, students
from gradebook.tables import Role, Upload, now
from gradebook.teaching import assigning, assignments, parts
from grader.messages import Refusal
from grader.topics import TopicSettings
from tests.support.booklets import DIGIT_TABLE, numbered_table
from tests.support.courses import RIGHT, SampleCourse, new_staff
from variants.assigning.rules import Rule
from variants.catalogue import built_in_problem
from variants.importing.rosters.reading import read_roster
from variants.importing.variant_table import read_variant_table
from variants.sampling import draw_variants


def with_table(database, roster, table, rule=None):
    course = SampleCourse(database, roster=roster.encode(), issued=False)
    stock = read_variant_table(
        table.encode(), "table", built_in_problem("shaft-design"), TopicSettings()
    ).stock
    course.assignment = assignments.create_assignment(
        *course.as_instructor, course.id, "A", 3, stock, None, rule
    )
    return course, course.results.parts[0].id


def held(course):
    return [each.work[0] and each.work[0].variant.label for each in course.results.standings]


def previewed(course, part_id):
    return [
        seat.variant and seat.variant.label
        for seat in assigning.seating(*course.as_instructor, part_id).seats
    ]


def changes(course, text):
    return students.roster_changes(
        *course.as_instructor, course.id, read_roster(text.encode(), "list").entries
    )


def test_each_group_counts_from_one_and_a_late_student_shifts_nobody(database):
    course, part_id = with_table(
        database, "name,group\nAda,A\nCy,A\nDi,B\n", numbered_table(5), Rule.POSITION
    )
    seats = assigning.seating(*course.as_instructor, part_id).seats
    assert [[other.name for other in seat.shared_with] for seat in seats] == [["Di"], [], ["Ada"]]
    course.issue()
    course.enrol(b"name,group\nAda,A\nBo,A\nCy,A\n")
    assert [(each.name, each.list_number) for each in course.students] == [
        ("Ada", 1),
        ("Cy", 3),
        ("Di", 1),
        ("Bo", 2),
    ]
    assert course.issue() == 1
    assert held(course) == ["1", "2", "1", "2"]


def test_combinations_join_the_table_once_and_the_unserved_wait(database):
    course, part_id = with_table(database, "id,name\n004125,Ada\n009125,Bo\nnone,Cy\n", DIGIT_TABLE)
    assert previewed(course, part_id) == ["125", "125", None]
    assert (course.issue(), held(course)) == (2, ["125", "125", None])
    with pytest.raises(Refusal, match="Nothing was issued"):
        course.issue()
    cy = course.students[2].id
    with pytest.raises(Refusal, match="Cy: The table has no variant"):
        assigning.set_rule(*course.as_instructor, part_id, Rule.DIGIT_COLUMNS, 2, {cy: "1234"})
    assigning.set_rule(*course.as_instructor, part_id, Rule.DIGIT_COLUMNS, 2, {cy: "130"})
    assert (course.issue(), held(course)) == (1, ["125", "125", "130"])
    labels = [each.label for each in parts.part_table(*course.as_instructor, part_id).variants]
    assert labels[10:] == ["125", "130"] and len(set(labels)) == len(labels)


def test_a_combination_does_not_lengthen_the_booklet(database):
    course, part_id = with_table(database, "id,name,variant\n01,Ada,2C\n", numbered_table(2), Rule.NAMED)
    course.issue()
    course.enrol(b"id,name\n03,Bo\n")
    assigning.set_rule(*course.as_instructor, part_id, Rule.LAST_DIGITS, 2, {})
    course.issue()
    assert held(course) == ["2C", "1"]


def test_what_is_issued_is_what_was_previewed_also_when_the_table_grows(database):
    course = SampleCourse(database, issued=False)
    drawn = draw_variants(built_in_problem("shaft-design"), 1, "seed")
    course.assignment = assignments.create_assignment(
        *course.as_instructor, course.id, "A", 3, drawn, "seed", Rule.SHUFFLED
    )
    seats = assigning.seating(*course.as_instructor, course.results.parts[0].id).seats
    course.issue()
    for standing, seat in zip(course.results.standings, seats, strict=True):
        issued = standing.work[0].variant  # its problem also holds the steps that were written for it
        assert issued.problem.source == seat.variant.problem.source
        assert replace(issued, problem=seat.variant.problem) == seat.variant
    assert sorted(held(course)) == ["1", "2", "3"]


def test_one_groups_list_says_nothing_of_others_and_leaving_keeps_work(course):
    course.submit(RIGHT)
    sam, anna, other_group = (each.id for each in course.students)
    text = "id,name,group\n010,Alex Example,A\n"
    assert [each.id for each in changes(course, text).gone] == [sam, anna]
    students.enrol(
        *course.as_instructor, course.id, read_roster(text.encode(), "list").entries, [sam, anna, other_group]
    )
    assert [(each.student.code, each.score) for each in course.results.standings] == [
        ("007", 1),
        ("009", None),
        ("010", None),
    ]
    assert course.students[3].list_number == 3
    course.assignment = course.new_assignment("Next")
    assert course.issue() == 2
    assert course.enrol("id,name\n008,Вернувшаяся Анна\n".encode()).updated == 1
    assert course.issue() == 1


def test_students_without_ids_are_known_by_name_and_can_get_ids_later(database):
    course = SampleCourse(database, roster="Группа К-7\n№;ФИО\n1;Пробнёв Ян\n2;Образцова Анна\n".encode())
    assert [each.code for each in course.students] == ["S001", "S002"]
    asked = changes(course, "1. Пробнев Ян\n2. Образцова Анна\n").questions
    assert [[each.code for each in question.candidates] for question in asked] == [["S001"], ["S002"]]
    assert not changes(course, "id,name\nS001,Пробнёв Ян\n").changed
    assert changes(course, "name,group\nОбразцова Анна,К-8\n").questions[0].candidates[0].code == "S002"
    with_ids = read_roster("Шифр;ФИО\n0042;Пробнёв Ян\n0043;Образцова Анна\n".encode(), "list").entries
    with pytest.raises(Refusal, match="the same person or another"):
        students.enrol(*course.as_instructor, course.id, with_ids)
    students.enrol(
        *course.as_instructor,
        course.id,
        with_ids,
        answers=dict(enumerate(each.id for each in course.students)),
    )
    assert [(each.code, each.group_name) for each in course.students] == [("0042", "К-7"), ("0043", "К-7")]
    assert held(course) == ["1", "2"]


def test_namesakes_with_different_ids_are_two_people(course):
    assert len(changes(course, "id,name,group\n070,Sam Sample,A\n").new) == 1


def test_a_student_is_added_and_corrected_by_hand(course):
    added = students.add_student(*course.as_instructor, course.id, Details("", " Alex  Example ", "A"))
    assert (added.code, added.name, added.list_number) == ("S004", "Alex Example", 3)
    with pytest.raises(Refusal, match="007 belongs to Sam Sample"):
        students.correct_student(*course.as_instructor, added.id, Details("007", "Alex Example"))
    students.correct_student(*course.as_instructor, added.id, Details("011", "Alex Example", "B"))
    assert Details.of(course.students[3]) == Details("011", "Alex Example", "B", 2)


def test_an_upload_is_its_senders_alone_and_not_for_long(database, course):
    kept = uploads.keep_upload(*course.as_instructor, course.id, UploadKind.ROSTER, (b"x", "list"), {})
    colleague = new_staff(database, "colleague")
    staffing.add_staff(*course.as_instructor, course.id, "", colleague.login, Role.INSTRUCTOR)
    with pytest.raises(NotFound):
        uploads.open_upload(database, colleague.id, UploadKind.ROSTER, kept.id)
    uploads.discard_old_uploads(database)
    assert uploads.open_upload(*course.as_instructor, UploadKind.ROSTER, kept.id).content == b"x"
    with database.writing() as session:
        session.execute(update(Upload).values(created_at=now() - timedelta(hours=25)))
    uploads.discard_old_uploads(database)
    with database.reading() as session:
        assert session.scalar(select(Upload.id)) is None
