import io

from pypdf import PdfReader

from tests.support.courses import RIGHT, SampleCourse


def language_of(page):
    return page.html.html["lang"]


def test_a_stranger_gets_the_browsers_language_until_they_choose(course, visit):
    stranger = visit(headers={"Accept-Language": "de, zh-CN;q=0.8, en;q=0.5"})
    assert language_of(stranger.get("/sign-in")) == "zh"
    assert language_of(stranger.post("/language", {"language": "vi", "next": "/sign-in"})) == "vi"
    assert stranger.post("/language", {"language": "xx", "next": "//example.org"}).path == "/sign-in"


def test_the_course_sets_the_default_and_a_students_choice_follows_them(database, visit):
    course = SampleCourse(database, language="ru", paper="letter")
    student, url = visit().enter(course.students[0]), f"/work/{course.work().id}"
    assert "2,3 кН·м" in student.get(url).text
    assert "2.3 kN·m" in student.post("/language", {"language": "en", "next": url}).text
    assert language_of(visit().enter(course.students[0]).get(url)) == "en"
    assert language_of(visit().enter(course.students[1]).get("/work")) == "ru"

    instructor = visit().sign_in(course.instructor)
    assert language_of(instructor.get("/courses")) == "ru"
    instructor.post("/language", {"language": "zh"})
    handouts = instructor.get(f"/assignments/{course.assignment.id}/handouts.pdf")
    assert "Вариант" in handouts.text
    assert list(PdfReader(io.BytesIO(handouts.content)).pages[0].mediabox)[2:] == [612, 792]


def test_a_submission_keeps_the_language_it_was_typed_in(database, visit):
    course = SampleCourse(database, language="ru")
    student, url = visit().enter(course.students[0]), f"/work/{course.work().id}"
    student.post(url, RIGHT | {"T1": "1,100"})
    assert "100%" in student.post("/language", {"language": "en", "next": f"{url}/attempts/1"}).text
    assert "Unreadable" not in student.get(f"{url}/attempts/1").text
