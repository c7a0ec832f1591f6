"""Mail, as a real SMTP server receives it."""

import ssl
from dataclasses import replace

import pytest
import trustme
from aiosmtpd.smtp import AuthResult
from sqlalchemy import select, update

from gradebook import outbox
from gradebook.acceptance.decisions import take_back_decision
from gradebook.answering import appeals
from gradebook.grades.excusals import set_excused
from gradebook.mail import course_mail, queueing, reminders, requests
from gradebook.mail.addresses import Encryption
from gradebook.people import staffing
from gradebook.people.languages import choose_language
from gradebook.people.students import replace_link, set_left
from gradebook.tables import Course, Errand, Mail, Role, Student
from grader.messages import Refusal
from tests.support.answering import attach_and_query, change_assignment
from tests.support.campus import deliver, deliver_all, errands
from tests.support.courses import PASSWORD, RIGHT, SampleCourse
from tests.support.mail import running_smtp
from tests.support.term import Homework, hours, let_pass, timed_test

pytestmark = pytest.mark.both_databases
EMAILS = "id,name,email\n007,Sam Sample,sam@example.edu\n008,Образцова Анна,Anna@Example.edu\n".encode()
NEW_PASSWORD = {"password": "another long password", "password_again": "another long password"}
PAGE = "/courses/1/mail"


@pytest.fixture
def sends_mail():
    return True


@pytest.fixture(scope="module")
def server():
    with running_smtp() as mailbox:
        yield mailbox


@pytest.fixture
def post(app, server, course, database):
    """Delivers what is due, and gives the letters that came."""
    course.enrol(EMAILS)
    server.letters, server.refusals = [], {}

    def post(failures=()):
        assert deliver(database, server.settings) == list(failures)
        return server.take()

    return post


def change(database, table, id, **values):
    with database.writing() as session:
        session.execute(update(table).filter_by(id=id).values(values))


def test_each_student_gets_their_own_link_in_their_own_language_and_only_once(
    post, instructor, course, database, visit
):
    choose_language(database, course.students[1], "ru")
    page = instructor.press(PAGE, "Mail the links")
    assert "2 links are on their way" in page.text and "1 student has none" in page.text
    sam, anna = post()
    assert (sam.recipients, sam["Subject"]) == (["sam@example.edu"], "Torsion: Your personal link")
    assert anna["Subject"] == "Torsion: Ваша личная ссылка" and "Образцова Анна" in anna.text
    assert anna["From"].addresses[0].display_name == "Кафедра, Twistmark" and anna.raw.isascii()
    assert "Образцова Анна" in visit().get(anna.links[0]).text
    assert (
        "Nothing was sent" in instructor.press(PAGE, "Mail the links").text
        and "Sent: 2" in instructor.get(PAGE).text
    )
    for _ in range(4):
        instructor.press(PAGE, "Mail the links", {"again": "y", "group": "A"})
        page = instructor.press("/students/1", "Mail them the link")
        assert "on its way already" in page.text
        post()
    assert len(errands(database, Mail.LINK)) == 2 * course_mail.LINKS_A_DAY


@pytest.mark.parametrize(
    "text",
    [
        "Анна\r\nBcc: other@example.edu\r\n\r\n.\r\nRCPT TO:<other@example.edu>",
        "张三\u2028Nguyễn Văn Mẫu\x85, <x@example.edu>; " * 4,
        "=?utf-8?q?a=0D=0ABcc:_other@example.edu?=",
    ],
)
def test_a_name_or_a_title_stays_text(post, instructor, database, text):
    change(database, Student, 1, name=text)
    change(database, Course, 1, title=text)
    instructor.press("/students/1", "Mail them the link")
    (letter,) = post()
    assert letter.recipients == ["sam@example.edu"] == [each.addr_spec for each in letter["To"].addresses]
    assert "Bcc" not in letter and not letter.defects and letter.links
    assert letter["Subject"].split() == f"{text.replace('=?', '= ?')}: Your personal link".split()
    assert text.split()[0] in letter.text


def test_a_wrong_or_refused_address_is_shown_and_holds_up_no_other(
    post, server, instructor, course, database
):
    course.enrol(
        "id,name,email\n009,Nguyễn Văn Mẫu,mau@пример.рф\n010,Two Mails,a@example.edu; b@example.edu\n".encode()
    )
    server.refusals = {"sam@example.edu": "550 No such user", "Anna@Example.edu": "451 Greylisted"}
    instructor.press(PAGE, "Mail the links")
    answered = "The mail server answered: "
    failures = [
        f"{answered}550 No such user",
        f"{answered}451 Greylisted",
        "“a@example.edu; b@example.edu” is not an email address.",
    ]
    assert [each.recipients for each in post(failures)] == [["mau@xn--e1afmkfd.xn--p1ai"]]
    page = instructor.get(PAGE)
    assert (
        f"Sam Sample Personal link Not sent {answered}550" in page.text and "Will be tried again" in page.text
    )
    server.refusals = {}
    outbox.resume_errands(database)
    assert [each.recipients for each in post()] == [["Anna@Example.edu"]]
    instructor.press(page, "Try the failed ones now")
    assert [each.recipients for each in post(failures[2:])] == [["sam@example.edu"]]


def test_mail_waits_for_a_server_that_is_down_but_not_for_ever(post, instructor, course, database):
    with running_smtp() as stopped:
        settings = stopped.settings
    instructor.press(PAGE, "Mail the links")
    assert "127.0.0.1 cannot be reached" in deliver(database, settings)[0]
    replace_link(*course.as_instructor, 1)
    with running_smtp(settings.port) as restarted:
        assert deliver_all(database, settings) == []
        assert restarted.take()[0].links == [f"/s/{course.students[0].link_token}"]
        instructor.press("/students/1", "Mail them the link")
        let_pass(database, days=4)
        outbox.tidy_outbox(database)
        assert deliver_all(database, settings) == restarted.take() == []
    assert "could not be sent in time" in instructor.get(PAGE).text
    let_pass(database, days=30)
    outbox.tidy_outbox(database)
    assert database.scalars(select(Errand)) == []


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("encryption", [Encryption.STARTTLS, Encryption.TLS])
def test_a_password_goes_only_to_a_server_whose_certificate_is_good(
    post, server, instructor, database, tmp_path, monkeypatch, encryption
):
    authority, context, logins = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), []
    authority.issue_cert("127.0.0.1").configure_cert(context)

    def check(server, session, envelope, mechanism, given):
        logins.append(given.password)
        return AuthResult(success=given.password == b"right", handled=False)

    options = (
        {"tls_context": context}
        if encryption is Encryption.STARTTLS
        else {"ssl_context": context, "auth_require_tls": False}
    )
    instructor.press("/students/1", "Mail them the link")
    with running_smtp(authenticator=check, **options) as secure:
        settings = replace(secure.settings, encryption=encryption, user="twistmark", password="right")
        assert "CERTIFICATE_VERIFY_FAILED" in deliver_all(database, settings)[0]
        assert (
            deliver_all(database, replace(settings, port=server.settings.port))
            and logins == server.letters == []
        )
        authority.cert_pem.write_to_path(tmp_path / "ca.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
        assert "answered: 535" in deliver_all(database, replace(settings, password="wrong"))[0]
        assert deliver_all(database, settings) == [] and len(secure.letters) == 1


def test_send_me_my_link_tells_a_stranger_nothing_and_has_limits(post, visit, course, database, monkeypatch):
    SampleCourse(database, "beams", roster=EMAILS, language="vi")
    set_left(*course.as_instructor, 1, has_left=True)
    stranger = visit()
    assert stranger.get("/work").link("Send me my link") == "/lost/link"

    def ask(email):
        page = stranger.press(
            "/lost/link", "Send the link", {"email": email}, headers={"X-Forwarded-Host": "evil.example"}
        )
        return page.status, page.text

    replies = {email: [ask(email) for _ in range(6)] for email in (" anna@example.EDU", "nobody@example.edu")}
    known, unknown = replies.values()
    assert known == unknown and [status for status, _ in known] == [200] * 5 + [429]
    letters = post()
    assert len(letters) == 10 and {each.recipients[0] for each in letters} == {"Anna@Example.edu"}
    assert {each["Content-Language"] for each in letters} == {"en", "vi"}
    ask("sam@example.edu")
    assert [each["Subject"].partition(":")[0] for each in post()] == ["Beams"]
    assert errands(database, Mail.LINK_REQUEST) == [] and ask("two words")[0] == 422
    monkeypatch.setattr(requests, "FROM_A_NETWORK", 11)
    assert ask("another@example.edu")[0] == 429


def test_a_link_that_is_asked_for_goes_before_a_whole_classs(post, instructor, visit):
    instructor.press(PAGE, "Mail the links")
    visit().press("/lost/link", "Send the link", {"email": "anna@example.edu"})
    assert [each.recipients[0][0] for each in post()] == ["A", "s", "A"]


def test_an_invitation_and_then_a_forgotten_password(post, instructor, visit):
    invited = {"name": "Новый Ассистент", "login": "new", "email": "typed@example.edu"}
    assert (
        "being mailed to typed@example.edu"
        in instructor.press("/courses/1/staff", "Add to staff", invited).text
    )
    visit().press("/lost/password", "Send the link", {"email": "typed@example.edu"})
    (letter,) = post()
    assert letter["Subject"] == "Torsion: Invitation to Twistmark" and "username is “new”" in letter.text
    page = (newcomer := visit()).get(letter.links[0])
    assert page.fields("main")["email"] == "typed@example.edu"
    newcomer.press(page, "Save and sign in", NEW_PASSWORD | {"email": "own@example.edu"})

    for email in ("typed@example.edu", "own@example.edu"):
        visit().press("/lost/password", "Send the link", {"email": email})
    (letter,) = post()
    assert letter.recipients == ["own@example.edu"] and newcomer.get("/courses").path == "/courses"
    assert visit().press(letter.links[0], "Save and sign in", NEW_PASSWORD).path == "/courses"
    assert newcomer.get("/courses").path == "/sign-in" and visit().get(letter.links[0]).status == 404


def test_a_password_link_that_has_ended_is_not_mailed_and_none_stays_stored(
    post, instructor, ta, course, database
):
    assert (
        "password is wrong"
        in ta.press("/email", "Save", {"email": "ta@example.edu", "current": "wrong"}).text
    )
    ta.press("/email", "Save", {"email": "ta@example.edu", "current": PASSWORD})
    tokens = [staffing.invite_again(*course.as_instructor, course.id, course.ta.id)[1] for _ in range(2)]
    assert [each.links for each in post()] == [[f"/invitations/{tokens[1]}"]]
    assert [each.details for each in errands(database, Mail.INVITATION)] == [{}, {}]


def test_invitations_have_a_limit(post, course, monkeypatch):
    monkeypatch.setattr(queueing, "INVITATIONS_A_DAY", 1)
    staffing.add_staff(*course.as_instructor, course.id, "One", "one", Role.TA, "one@example.edu")
    with pytest.raises(Refusal, match="invitations a day"):
        staffing.add_staff(*course.as_instructor, course.id, "Two", "two", Role.TA, "two@example.edu")


def test_a_reply_and_a_return_are_told_without_a_personal_link(post, course, database):
    course.submit(RIGHT)
    _, query_id = attach_and_query(course)
    appeals.reply(*course.as_instructor, course.work().id, query_id, "It is.\nLook again.")
    homework = Homework(course, "Second", problems=2, needs_acceptance=True)
    for student in range(3):
        homework.decide("returned", student)
    take_back_decision(*course.as_instructor, homework.work(1).id)
    reply, returned = post()
    assert "> Is the sign not right?\n\nThe reply:\n\n> It is.\n> Look again." in reply.text
    assert reply.links == ["/work/1", "/lost/link"] and course.students[0].link_token not in reply.text
    assert returned["Subject"] == "Torsion: “Second” is returned for correction"
    assert returned.recipients == ["sam@example.edu"] and "> See the second segment." in returned.text


@pytest.mark.parametrize("is_open", [True, False])
def test_changed_givens_are_told_to_those_who_have_seen_them(post, instructor, course, is_open):
    change_assignment(course, opens_at=hours(-1 if is_open else 1))
    page = instructor.get("/parts/1/correct/variant?label=1")
    form = "main form[method=post]"
    preview = instructor.post(
        page.html.select_one(form).get("action") or page.address, page.fields(form) | {"given-M1": "2.5"}
    )
    assert post() == []
    instructor.post(
        preview.html.select_one("form[action$=apply]")["action"], preview.fields("form[action$=apply]")
    )
    letters = post()
    assert [each.recipients for each in letters] == [["sam@example.edu"]] * is_open
    assert all("was 2.3\xa0kN·m, now 2.5\xa0kN·m" in each.text for each in letters)


def test_a_reminder_goes_once_to_those_with_work_to_hand_in(post, instructor, course, database):
    def remind():
        reminders.queue_reminders(database)
        return post()

    course.enrol("id,name,email\n009,Nguyễn Văn Mẫu,mau@example.edu\n".encode())
    homework = Homework(course, "Second", problems=2, due_at=hours(30))
    timed_test(course, due_at=hours(30))
    homework.submit(3), homework.draft(3, problem=1)
    homework.submit(3, student=1), homework.submit(3, student=1, problem=1)
    set_excused(*course.as_instructor, course.students[2].id, [homework.key])
    instructor.press(PAGE, "Save", {"hours": 24})
    assert remind() == []
    let_pass(database, hours=7)
    (letter,) = remind()
    assert (
        letter.links[0] == f"/work/{homework.work(problem=1).id}"
        and "counts only once it is submitted" in letter.text
    )
    let_pass(database, hours=22)
    assert remind() == []
    homework.change(due_at=hours(48))
    instructor.press(PAGE, "Save", {"hours": 0})
    let_pass(database, hours=30)
    assert remind() == []


@pytest.mark.parametrize("sends_mail", [False])
def test_with_no_mail_server_nothing_is_offered_or_queued(post, instructor, visit, course, database):
    Homework(course, needs_acceptance=True).decide("returned")
    instructor.post(
        "/courses/1/staff", {"name": "New", "login": "new", "role": "ta", "email": "new@example.edu"}
    )
    assert database.scalars(select(Errand)) == []
    assert instructor.get(PAGE).status == visit().get("/lost/link").status == 404
    assert "mail" not in (visit().get("/sign-in").text + instructor.get("/courses/1/staff").text).lower()


def test_a_reminder_waits_for_the_opening_and_another_lead_does_not_repeat_it(post, course, database):
    def remind(lead):
        reminders.set_reminder(*course.as_instructor, course.id, lead)
        reminders.queue_reminders(database)
        return len(post())

    homework = Homework(course, "Second", opens_at=hours(10), due_at=hours(20))
    assert remind(72) == 0
    homework.change(opens_at=hours(-1))
    assert remind(72) == 2
    with database.writing() as session:
        session.execute(update(Errand).values(created_at=hours(-30)))
    assert remind(24) == 0


def test_a_corrected_address_gets_the_link_and_the_instructor_is_warned_of_the_former(post, instructor):
    instructor.press(PAGE, "Mail the links")
    post()
    assert (
        "mailed to the former address"
        in instructor.press("/students/1", "Save", {"email": "right@example.edu"}).text
    )
    instructor.press(PAGE, "Mail the links")
    assert [each.recipients for each in post()] == [["right@example.edu"]]
