"""Registering an LMS, the service's key, and where calls may go."""

from datetime import timedelta

import pytest

from gradebook.database import Database
from gradebook.lti import keys
from gradebook.lti.hosts import origin_of
from gradebook.people.accounts import set_admin
from gradebook.tables import now
from gradebook.upkeep.backups import back_up, restore
from tests.support.campus import LECTURER, SAM, deliver, deliver_all
from tests.support.courses import PASSWORD, RIGHT
from tests.support.lms import DEPLOYMENT, TOOL, running_lms
from tests.support.term import let_pass


@pytest.fixture
def admin(database, course, instructor):
    set_admin(database, course.instructor.login, True)
    return instructor


def invitation(admin, host):
    page = admin.press("/platforms", "Make a registration link", {"name": "Campus LMS", "hosts": host})
    return page.html.select_one(".secret").text


def test_whoever_sets_the_service_up_administers_it(visit):
    first = visit()
    fields = {"name": "First Sample", "login": "first", "password": PASSWORD, "password_again": PASSWORD}
    page = first.press("/setup?code=the-setup-code", "Create account", fields)
    assert first.get(page.link("Connect an LMS")).status == 200


def test_an_instructor_does_not(instructor, lms):
    assert "Connect an LMS" not in instructor.get("/courses").text
    assert instructor.post("/platforms/new", lms.details).status == 403


def test_by_hand(admin, lms, database, visit):
    page = admin.get("/platforms/new")
    assert "http://localhost/lti/login" in page.text and "BEGIN PUBLIC KEY" in page.text
    refused = admin.press(page, "Save", lms.details | {"token_url": "http://lms.example.edu/token"})
    assert (
        "Access token URL: “http://lms.example.edu/token” is not an address that begins with https"
        in refused.text
    )
    assert "no deployment ID yet" in admin.press(refused, "Save", lms.details).text
    assert "registered with this issuer" in admin.press("/platforms/new", "Save", lms.details).text
    admin.press("/platforms/1", "Save", {"deployment_ids": f"other\r\n {DEPLOYMENT} \r\n"})
    assert deliver(database) == [] and "Connected" in admin.get("/platforms").text
    assert "Do you have a password" in lms.launch(visit(), LECTURER).text


@pytest.mark.both_databases
def test_by_a_link_which_works_once(admin, lms, database, visit):
    address, framed = lms.registration_address(invitation(admin, lms.address)), visit()
    page = framed.get(address)
    assert "Set-Cookie" not in page.headers and lms.requests == []
    assert "talking to the LMS" in framed.press(page, "Register").text and lms.requests == []
    assert deliver(database) == deliver(database) == []
    assert "Twistmark is registered" in framed.press(page, "Register").text
    assert deliver(database) == [] and lms.requests == ["/configuration", "/register", "/keys"]
    # What Moodle and Canvas require of a registration.
    assert lms.tool["token_endpoint_auth_method"] == "private_key_jwt" and lms.tool["response_types"] == [
        "id_token"
    ]
    assert lms.tool["jwks_uri"] == "http://localhost/lti/jwks" and lms.tool[TOOL]["domain"] == "localhost"
    assert [(each["type"], each["placements"]) for each in lms.tool[TOOL]["messages"]] == [
        ("LtiDeepLinkingRequest", ["ContentArea"])
    ]
    assert "Do you have a password" in lms.launch(visit(), LECTURER).text


def test_a_link_serves_only_the_lms_that_it_was_made_for_and_grows_old(admin, lms, database, visit):
    with running_lms() as other:
        link, framed = invitation(admin, other.address), visit()
        waiting = framed.press(lms.registration_address(link), "Register")
        deliver(database)
        assert f"{lms.address} is not among this LMS's addresses" in framed.get(waiting.address).text
        assert lms.requests == other.requests == []
        let_pass(database, days=8)
        assert framed.get(other.registration_address(link)).status == 403


def test_no_call_follows_a_redirect_or_a_next_page_to_another_host(campus):
    campus.link()
    with running_lms() as other:
        for answer, why in (
            (("", 302, {"Location": f"{other.address}/keys"}), "HTTP 302"),
            (({"members": []}, 200, {"Link": f'<{other.address}/keys>; rel="next"'}), "is not among"),
        ):
            campus.lms.meddle = lambda request, answer=answer: answer if "Members" in request.path else None
            assert why in campus.preview().text
        assert other.requests == []


@pytest.mark.parametrize(
    ("url", "origin"),
    [
        ("https://Moodle.Example.edu:443/mod/lti/token.php?a=1", "https://moodle.example.edu"),
        ("https://lms.example.edu:8443", "https://lms.example.edu:8443"),
        ("http://127.0.0.1:8080/x", "http://127.0.0.1:8080"),
        ("http://lms.example.edu/", None),
        ("http://127.0.0.1.example.edu/", None),
        ("https://lms.example.edu@other.example.edu/", None),
        ("https://lms.example.edu\\.other.example.edu/", None),
        ("https://lms.example.edu:99999/", None),
        ("https://lms.example.edu/\n", None),
        ("javascript:void(0)", None),
    ],
)
def test_an_address_has_one_origin_or_none(url, origin):
    assert origin_of(url) == origin


def test_the_public_key_is_published_before_any_lms_is_registered_and_a_backup_keeps_it(
    visit, database, tmp_path
):
    published = visit().get("/lti/jwks")
    (key,) = keys.published_keys(database)
    assert set(key) == {"kty", "use", "alg", "kid", "n", "e"} and key["n"].encode() in published.content
    back_up(database, tmp_path / "backup")
    restore(restored := Database(tmp_path / "restored.db"), tmp_path / "backup", lambda: None)
    assert keys.published_keys(restored) == [key]
    restored.engine.dispose()


def test_a_replaced_key_signs_at_once_and_the_old_one_is_published_for_an_hour(campus, database, monkeypatch):
    campus.link()
    (old,) = keys.published_keys(database)
    campus.teacher.press("/platforms", "Replace the key")
    new, former = keys.published_keys(database)
    assert former == old != new
    later = now() + timedelta(minutes=61)
    with monkeypatch.context() as patch:
        patch.setattr(keys, "now", lambda: later)
        assert keys.published_keys(database) == [new]
    campus.lms.tool_keys = lambda: {"keys": [new]}
    assert campus.pick().custom == {"assignment": campus.course.assignment.link_key}


def test_removing_an_lms_keeps_the_courses_work(campus, course, database):
    campus.link().pick()
    campus.come(SAM)
    course.submit(RIGHT)
    campus.teacher.press("/platforms/1", "Remove")
    assert deliver_all(database) == [] and campus.lms.scores() == {}
    assert course.work().points == 20
    assert "linked to no LMS" in campus.teacher.get(campus.page).text
