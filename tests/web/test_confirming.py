from tests.support.courses import SampleCourse


def as_sent(form):
    return {field["name"]: field["value"] for field in form.select("input")}


def test_without_javascript_a_page_asks_before_anything_is_deleted(visit, database):
    course = SampleCourse(database, issued=False)
    instructor, url = visit().sign_in(course.instructor), f"/assignments/{course.assignment.id}"
    form = instructor.get(url).html.select_one("form[action$=delete]")

    asked = instructor.post(form["action"], as_sent(form))
    assert "Delete this draft and its variants?" in asked.text
    assert asked.link("No, go back") == url
    assert instructor.get(url).status == 200

    instructor.post(asked.path, as_sent(asked.html.select_one("main form")))
    assert instructor.get(url).status == 404


def test_the_way_back_stays_on_this_site(instructor, course):
    fields = {"confirm-question": "Sure?", "form-page": "//example.org/"}
    assert instructor.post(f"/courses/{course.id}/archive", fields).link("No, go back") == "/"
