"""Finding one's way among a term's assignments and their problems."""

from tests.support.term import Homework


def test_assignments_without_a_deadline_are_listed_from_the_oldest(instructor, course):
    course.new_assignment("Second")
    course.new_assignment("Third")
    listed = instructor.get(f"/courses/{course.id}").html.select(".list > li > a:first-child")
    assert [link.text for link in listed] == ["Homework", "Second", "Third"]


def test_one_link_leads_to_the_spreadsheet_of_each_problem(ta, course):
    homework = Homework(course, problems=2)
    first = ta.get(ta.get(homework.url).link("Enter answers from a spreadsheet"))
    second = ta.get(first.link("2. "))
    assert [first.path, second.path] == [f"/parts/{id}/paper" for id in homework.parts]
    assert second.html.select_one(".choices [aria-current]").text.startswith("2. ")
