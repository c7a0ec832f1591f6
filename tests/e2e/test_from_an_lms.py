"""From registration to a regraded score: the real service by HTTPS, an LMS on another site, and a browser."""

import pytest
import trustme
from playwright.sync_api import expect

from gradebook.people.accounts import set_admin
from tests.support.browsing import PHONE, click, fill, shows, sign_in, submit
from tests.support.campus import ANNA, LECTURER, MAU, PICKING, SAM
from tests.support.courses import PASSWORD, RIGHT
from tests.support.lms import User, running_lms
from tests.support.processes import eventually

KEEPS_A_COOKIE = (
    "() => (document.cookie = 'probe=1; SameSite=None; Secure', document.cookie.includes('probe'))"
)


@pytest.fixture
def new_page(chromium):
    contexts, errors = [], []

    def new_page(**options):
        contexts.append(context := chromium.new_context(ignore_https_errors=True, **options))
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("console", lambda line: "Content Security" in line.text and errors.append(line.text))
        page = context.new_page()
        devtools = context.new_cdp_session(page)
        devtools.send("Network.enable")
        blocking = (
            "enableThirdPartyCookieRestriction",
            "disableThirdPartyCookieMetadata",
            "disableThirdPartyCookieHeuristics",
        )
        devtools.send("Network.setCookieControls", dict.fromkeys(blocking, True))
        return page

    yield new_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def server(start, course, tmp_path, monkeypatch):
    authority = trustme.CA()
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        pem := tmp_path / "own.pem"
    )
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))  # for the LMS to fetch our key
    set_admin(course.database, course.instructor.login, True)
    return start("serve", tls_cert=pem, tls_key=pem)


def from_a_frame(page, lms, user, activity=None):
    """The tab that opens."""
    page.goto(lms.framing(lms.login_address(user, activity)))
    button = page.frame_locator("iframe").get_by_role("link", name="Open Twistmark")
    expect(button).to_be_visible()
    assert not page.frames[1].evaluate(KEEPS_A_COOKIE)
    with page.expect_popup() as opened:
        button.click()
    return opened.value


def test_a_term_through_an_lms_whose_frames_get_no_cookies(server, course, new_page):
    with running_lms("localhost") as lms:
        admin = sign_in(new_page(), server.address, course.instructor)
        click(admin, "Connect an LMS")
        fill(admin, {"Title": "Campus LMS", "Addresses of the LMS": lms.address})
        click(admin, "Make a registration link")
        admin.goto(lms.framing(lms.registration_address(admin.inner_text(".secret"))))
        admin.evaluate("addEventListener('message', (event) => (document.title = event.data.subject))")
        admin.frame_locator("iframe").get_by_role("button", name="Register").click()
        admin.frame_locator("iframe").get_by_role("button", name="Back to the LMS").click()
        expect(admin).to_have_title("org.imsglobal.lti.close")

        teacher = new_page()
        tab = from_a_frame(teacher, lms, LECTURER, PICKING)
        fill(tab, {"Username": course.instructor.login, "Password": PASSWORD})
        tab.keyboard.press("Enter")
        tab.get_by_label("Torsion").check()
        click(tab, "Link the course")
        tab.get_by_label("Homework").check()
        click(tab, "Add to the LMS")
        expect(teacher.frame_locator("iframe").locator("body")).to_have_text("Added: 1")
        (activity,) = lms.activities

        lms.members["course-1"] = [LECTURER, SAM, ANNA, MAU, User("u9", "Noor Newcomer", "2099")]
        teacher.goto(lms.login_address(LECTURER, activity))
        teacher.get_by_role("link", name="LMS", exact=True).click()
        click(teacher, "Fetch the students from the LMS")
        shows(teacher, "1 new student")
        click(teacher, "Save the roster")
        shows(teacher, "Noor Newcomer")
        assert len([each for each in lms.requests if "Members" in each]) == 3

        student = from_a_frame(new_page(viewport=PHONE), lms, SAM, activity)
        submit(student, RIGHT | {"theta": "0.0386"})  # 3.6% too much
        eventually(lambda: lms.scores() == {"u1": (19, 20)})

        teacher.on("dialog", lambda question: question.accept())
        teacher.goto(f"{server.address}/assignments/1/marking")
        teacher.fill("#tolerance", "5")
        click(teacher, "Preview the regrade")
        click(teacher, "Apply the regrade")
        eventually(lambda: lms.scores() == {"u1": (20, 20)})
        assert "Traceback" not in server.output
