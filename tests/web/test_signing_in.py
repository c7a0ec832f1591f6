import pytest

from tests.support.courses import PASSWORD, RIGHT

NEW_PASSWORD = {"password": "another long password", "password_again": "another long password"}
FIRST = {"name": "First Instructor", "login": "first", **NEW_PASSWORD}
AT_THE_SERVER = {"environ_base": {"REMOTE_ADDR": "127.0.0.1"}}


def test_set_up_works_once(visit):
    first, late = visit(**AT_THE_SERVER), visit(**AT_THE_SERVER)
    assert first.get("/").path == late.get("/").path == "/setup"
    assert "Your courses" in first.post("/setup", FIRST).text
    assert late.post("/setup", {**FIRST, "login": "late"}).path == "/sign-in"


@pytest.mark.parametrize(
    "origin",
    [
        {"environ_base": {"REMOTE_ADDR": "192.0.2.7"}},
        {**AT_THE_SERVER, "headers": {"X-Forwarded-For": "192.0.2.7"}},
        {**AT_THE_SERVER, "base_url": "http://twistmark.example"},
    ],
)
def test_from_elsewhere_set_up_needs_the_printed_code(visit, origin):
    visitor = visit(**origin)
    assert visitor.get("/setup?code=the-setup-code").status == 200
    assert visitor.post("/setup", FIRST).status == visitor.post("/setup?code=ё", FIRST).status == 403
    assert visitor.post("/setup?code=the-setup-code", FIRST).path == "/courses"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"password_again": "something else"}, "passwords differ"),
        ({"password": "short", "password_again": "short"}, "at least 10"),
        ({"login": " "}, "Username: Fill this in"),
    ],
)
def test_a_refused_set_up_keeps_the_name_but_not_the_password(visit, change, cause):
    page = visit(**AT_THE_SERVER).post("/setup", {**FIRST, **change})
    assert cause in page.text
    assert (page.fields()["name"], page.fields()["password"]) == ("First Instructor", "")


def test_a_wrong_password_and_an_unknown_name_look_the_same(visit, course):
    pages = [visit().post("/sign-in", {"login": login, "password": "x"}) for login in (course.ta.login, "no")]
    assert (pages[0].status, pages[0].text) == (422, pages[1].text)


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/password", "/password"), ("//example.org", "/courses"), ("/\\x", "/courses")]
)
def test_signing_in_returns_only_to_our_own_pages(visit, course, wanted, reached):
    fields = {"login": course.ta.login, "password": PASSWORD}
    page = visit().post(f"/sign-in?next={wanted}", fields, follow_redirects=False)
    assert page.headers["Location"] == reached


def test_a_new_password_signs_other_browsers_out(visit, course, ta):
    elsewhere = visit().sign_in(course.ta)
    assert ta.post("/password", {"current": "wrong", **NEW_PASSWORD}).status == 422
    assert ta.post("/password", {"current": PASSWORD, **NEW_PASSWORD}).path == "/courses"
    assert elsewhere.get("/courses").path == "/sign-in"
    assert elsewhere.sign_in(course.ta, NEW_PASSWORD["password"]).get("/courses").path == "/courses"


def test_an_invitation_works_once_and_removal_ends_access(visit, course, instructor):
    staff = f"/courses/{course.id}/staff"
    page = instructor.post(staff, {"name": "New TA", "login": "new", "role": "ta"})
    link, newcomer = page.html.select_one(".secret").text, visit()
    assert "Torsion TA" in newcomer.post(link, NEW_PASSWORD).text
    assert visit().get(link).status == 404
    instructor.post(page.html.select("form[action$=remove]")[-1]["action"])
    assert newcomer.get(f"/courses/{course.id}").status == 404


def test_a_personal_link_leaves_no_token_in_the_address_or_the_page(visit, course):
    token = course.students[0].link_token
    page = visit().get(f"/s/{token.upper()}")
    assert page.path == f"/work/{course.work().id}"
    assert token not in page.content.decode().lower()


def test_a_replaced_link_ends_its_sessions_and_keeps_the_work(visit, course, instructor, student):
    course.submit(RIGHT)
    old = course.students[0]
    link = instructor.post(f"/students/{old.id}/link").html.select_one(".secret").text
    assert student.get("/work").status == 403
    assert "This link does not work" in visit().get(f"/s/{old.link_token}").text
    assert "20 of 20 points" in visit().get(link).text


def test_a_browser_is_one_person_until_signed_out(course, instructor):
    assert instructor.enter(course.students[0]).get("/courses").path == "/sign-in"
    instructor.post("/sign-out")
    assert instructor.get("/work").status == 403


@pytest.mark.parametrize(
    ("origin", "is_secure"),
    [
        ({}, False),
        ({"base_url": "https://localhost"}, True),
        ({"headers": {"X-Forwarded-Proto": "https"}}, True),
    ],
)
def test_the_cookie_is_secure_over_https(visit, course, origin, is_secure):
    page = visit(**origin).get(f"/s/{course.students[0].link_token}", follow_redirects=False)
    flags = set(page.headers["Set-Cookie"].split("; "))
    assert {"HttpOnly", "SameSite=Lax"} <= flags
    assert ("Secure" in flags) == is_secure


def test_the_first_pages_of_a_session_do_not_race_to_set_its_cookie(course, visit):
    student = visit()
    student.get(f"/s/{course.students[0].link_token}", follow_redirects=False)
    assert "Set-Cookie" not in student.get(f"/work/{course.work().id}").headers
