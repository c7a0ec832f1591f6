"""A launch that fails a check signs nobody in, and says why."""

import time
from datetime import timedelta

import jwt
import pytest

from gradebook.lti import launches
from gradebook.lti.claims import role_of
from gradebook.tables import LmsCall, now
from tests.support.campus import SAM, deliver_all, errands
from tests.support.lms import ASSISTANT, CLAIM, CLIENT, LEARNER, ROLE, TEACHER, key_pair

OTHER = "another-tool"


def altered(form, changes=(), key="lms", algorithm="RS256"):
    """None takes a claim out."""
    claims = jwt.decode(form["id_token"], options={"verify_signature": False}) | dict(changes)
    header = {"kid": jwt.get_unverified_header(form["id_token"])["kid"]}
    secret = key_pair(key)[0] if algorithm == "RS256" else key
    kept = {name: value for name, value in claims.items() if value is not None}
    return form | {"id_token": jwt.encode(kept, secret, algorithm, header)}


def assert_refused(visitor, form, status, why):
    page = visitor.post("/lti/launch", form, follow_redirects=False)
    assert page.status == status and why in page.text, page.text
    assert "Set-Cookie" not in page.headers
    assert visitor.get("/work").status == 403


@pytest.fixture
def begun(campus, visit):
    campus.link()
    return (visitor := visit()), campus.lms.begin(visitor, SAM)


def test_each_wrong_claim_is_refused_and_the_right_launch_still_passes(begun):
    visitor, form = begun
    for changes, status, why in [
        ({"exp": time.time() - 120}, 401, "has expired"),
        ({"iat": time.time() + 120}, 401, "dated in the future"),
        ({"exp": None}, 400, "no usable “exp”"),
        ({"aud": OTHER}, 401, "another tool"),
        ({"azp": OTHER}, 401, "another tool"),
        ({"aud": [OTHER, CLIENT], "azp": None}, 401, "another tool"),
        ({"iss": "https://elsewhere.example.edu"}, 401, "another LMS"),
        ({"nonce": "0" * 64}, 401, "another launch"),
        ({"nonce": None}, 400, "no usable “nonce”"),
        ({f"{CLAIM}deployment_id": "deployment-2"}, 403, "“deployment-2” of this LMS is not registered"),
        ({f"{CLAIM}version": "1.1"}, 400, "no usable “version”"),
        ({f"{CLAIM}message_type": "LtiSubmissionReviewRequest"}, 400, "no usable “message_type”"),
        ({f"{CLAIM}message_type": "LtiDeepLinkingRequest"}, 400, "no usable “deep_link_return_url”"),
        ({f"{CLAIM}resource_link": "text"}, 400, "no usable “resource_link”"),
        ({f"{CLAIM}context": None}, 400, "no usable “context”"),
        ({"sub": None}, 400, "no usable “sub”"),
        ({"sub": "u1\0"}, 400, "no usable “sub”"),
        ({f"{CLAIM}roles": [f"{ROLE}#Mentor"]}, 403, "does not list you"),
    ]:
        assert_refused(visitor, altered(form, changes), status, why)
    assert visitor.post("/lti/launch", form).path == "/work/1"


def test_a_clock_that_is_a_little_off_and_a_list_of_audiences_pass(begun):
    visitor, form = begun
    changes = {"iat": time.time() + 30, "exp": time.time() - 30, "aud": [OTHER, CLIENT]}
    assert visitor.post("/lti/launch", altered(form, changes)).path == "/work/1"


def test_an_unsigned_or_wrongly_signed_launch_is_refused(begun):
    visitor, form = begun
    head, _, signature = form["id_token"].split(".")
    other_claims = altered(form, {"sub": "u2"})["id_token"].split(".")[1]
    for forged in (
        altered(form, key=None, algorithm="none"),
        altered(form, key="a secret that anyone could choose for this", algorithm="HS256"),
        altered(form, key="stranger"),
        form | {"id_token": f"{head}.{other_claims}.{signature}"},
        form | {"id_token": form["id_token"].removesuffix(signature)},
    ):
        assert_refused(visitor, forged, 401, "does not bear the LMS's signature")
    assert_refused(visitor, form | {"id_token": "not.a.token"}, 400, "cannot be read")
    assert_refused(visitor, {"state": form["state"]}, 400, "no usable “id_token”")


def test_a_wrong_state_or_another_browser_is_refused(campus, begun, visit, monkeypatch):
    visitor, form = begun
    for state in ("", form["state"][:-4] + "AAAA"):
        assert_refused(visitor, form | {"state": state}, 400, "no usable “state”")
    assert_refused(visitor, form | {"state": campus.lms.begin(visitor, SAM)["state"]}, 401, "another launch")
    # Even a browser that has begun a launch of its own.
    campus.lms.begin(stranger := visit(), SAM)
    assert_refused(stranger, form, 403, "another browser")
    monkeypatch.setattr("web.launching.LOGIN_LIFETIME", timedelta(seconds=-1))
    assert_refused(visitor, form, 401, "too old")


@pytest.mark.both_databases
def test_a_launch_works_once_and_only_in_its_browser(begun, visit):
    visitor, form = begun
    onward = visitor.post("/lti/launch", form, follow_redirects=False).headers["Location"]
    assert_refused(visitor, form, 401, "used already")
    assert visit().get(onward).status == 403
    assert visitor.get(onward).path == "/work/1"
    visitor.post("/sign-out")
    assert visitor.get(onward).status == 403
    assert_refused(visitor, form, 403, "used already")


def test_a_launch_is_remembered_for_longer_than_its_state_lasts():
    assert launches.LAUNCH_LIFETIME > launches.LOGIN_LIFETIME + launches.LEEWAY


def test_a_new_key_of_the_lms_is_fetched_without_holding_up_the_launch(campus, visit, database):
    campus.link()
    campus.lms.key_name, asked = "next", len(campus.lms.requests)
    page = campus.lms.launch(visitor := visit(), SAM)
    assert page.status == 401 and "a key that Twistmark does not know" in page.text
    assert len(campus.lms.requests) == asked
    assert errands(database, LmsCall.KEYS)[0].due_at < now() + timedelta(seconds=11)
    assert deliver_all(database) == []
    assert visitor.press(page, "Try again").path == "/work/1"


def test_launches_go_on_while_the_lms_cannot_be_called(campus, database):
    campus.link().lms.meddle = lambda request: ("", 503)
    assert deliver_all(database) == ["The LMS answered: HTTP 503 SERVICE UNAVAILABLE"]
    assert campus.come(SAM).path == "/work/1"


def test_a_login_from_an_unknown_lms_or_with_no_user_is_refused(campus, visit):
    known = {"iss": campus.lms.address, "login_hint": "u1"}
    for fields, status, why in (
        (known | {"iss": "https://<b>other"}, 403, "Its issuer is “https://<b>other”"),
        (known | {"client_id": OTHER}, 403, "not registered"),
        ({"iss": campus.lms.address}, 400, "login_hint"),
        ({}, 400, "iss"),
    ):
        page = visit().post("/lti/login", fields)
        assert page.status == status and why in page.text
    assert visit().get("/lti/launch").status == 400


def test_in_a_frame_the_login_waits_for_a_window_of_its_own(campus, visit):
    address, visitor = campus.lms.login_address(SAM), visit(base_url="https://localhost")
    for headers in ({"Sec-Fetch-Dest": "iframe"}, {"Accept": "text/html"}):
        page = visitor.get(address, headers=headers)
        assert page.status == 200 and "Set-Cookie" not in page.headers
        assert "frame-ancestors" not in page.headers["Content-Security-Policy"]
    onward = visitor.get(page.link("Open Twistmark"), follow_redirects=False, headers={"Accept": "text/html"})
    assert onward.headers["Location"].startswith(f"{campus.lms.address}/login?")
    assert {"Secure", "HttpOnly", "SameSite=None", "Path=/lti"} < set(
        onward.headers["Set-Cookie"].split("; ")
    )


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        ([TEACHER], "instructor"),
        (["Instructor"], "instructor"),
        ([TEACHER, ASSISTANT], "ta"),
        ([f"{ROLE}/Instructor#Grader"], "ta"),
        ([LEARNER, "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"], "student"),
        (["Learner"], "student"),
        ([LEARNER, "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"], "test_student"),
        (["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Administrator"], None),
        (["http://purl.imsglobal.org/vocab/lis/v2/system/person#SysAdmin", f"{ROLE}#ContentDeveloper"], None),
        ([], None),
    ],
)
def test_only_a_role_in_the_course_counts(roles, role):
    assert role_of(roles) == role
