"""An LMS, and mail. Whatever a courier tries here goes to a port of the test's own that never answers."""

import socket
from functools import cache

from gradebook.lti import keys, links, platforms, settling
from gradebook.mail import course_mail, reminders
from gradebook.mail.queueing import student_mail
from gradebook.people import accounts
from gradebook.tables import LmsColumn, LmsCourse, LmsStudent, Mail, PlatformKeys, now
from tests.support.campus import LECTURER, PICKING, register
from tests.support.clicks import Click, case
from tests.support.clicks.people import opened, renaming
from tests.support.courses import PASSWORD, new_staff
from tests.support.lms import DEPLOYMENT, Lms

SERVICE = "http://127.0.0.1"  # the servers' TWISTMARK_BASE_URL


@cache
def _silent():
    return socket.create_server(("127.0.0.1", 0))


def silent_port():
    return _silent().getsockname()[1]


def _lms(scene):
    lms = Lms()
    lms.address = f"http://127.0.0.1:{silent_port()}/{scene.name}"
    lms.trust(SERVICE if isinstance(scene.site, str) else "http://localhost")
    return lms


def _administered(scene):
    course, admin, _ = opened(scene)
    accounts.set_admin(scene.database, course.instructor.login, True)
    return course, admin, _lms(scene)


def registered(database, admin, lms):
    """With its keys as if they had been fetched."""
    platform = register(database, admin, lms)
    with database.writing() as session:
        fetched = {each["kid"]: each for each in lms.configuration.get_jwks()["keys"]}
        session.add(PlatformKeys(platform_id=platform.id, keys=fetched, fetched_at=now()))
    return platform


def link_directly(course, platform):
    """The link's id, and that of someone who waits in it."""
    with course.database.writing() as session:
        context = {"platform_id": platform.id, "deployment_id": DEPLOYMENT, "context_id": "course-1"}
        services = {"members_url": platform.keys_url, "line_items_url": platform.keys_url}
        session.add(link := LmsCourse(course_id=course.id, title="Mechanics", **context, **services))
        session.flush()
        person = {"subject": "u9", "name": "Sam Sample", "code": "", "email": ""}
        session.add(waiting := LmsStudent(lms_course_id=link.id, is_waiting=True, **person))
        session.add(
            LmsColumn(lms_course_id=link.id, assignment_id=course.assignment.id, url=platform.keys_url)
        )
    return link.id, waiting.id


def _linked(scene):
    course, instructor, lms = _administered(scene)
    link_id, known_id = link_directly(course, registered(scene.database, course.instructor, lms))
    return course, instructor, f"/courses/{course.id}/lms", link_id, known_id


def _remover(course, platform):
    return lambda: platforms.remove_platform(*course.as_instructor, platform.id)


@case("platforms.invite")
def invite(scene):
    course, admin, lms = _administered(scene)
    typed = {"name": scene.name, "hosts": lms.address}
    return Click(
        admin, "/platforms", "Make a registration link", typed, meanwhile=renaming(course), refused=None
    )


@case("platforms.add")
def add(scene):
    course, admin, lms = _administered(scene)
    return Click(
        admin,
        "/platforms/new",
        "Save",
        lms.details,
        meanwhile=lambda: register(scene.database, course.instructor, lms),
        refused="already",
    )


@case("platforms.edit")
def edit(scene):
    course, admin, lms = _administered(scene)
    platform = register(scene.database, course.instructor, lms)
    newer = platforms.Registration(**lms.details, deployment_ids=["newer"])
    return Click(
        admin,
        f"/platforms/{platform.id}",
        "Save",
        {"name": "Typed"},
        meanwhile=lambda: platforms.save_platform(*course.as_instructor, platform.id, newer),
        refused="now newer",
    )


@case("platforms.remove")
def remove(scene):
    course, admin, lms = _administered(scene)
    platform = register(scene.database, course.instructor, lms)
    return Click(
        admin,
        f"/platforms/{platform.id}",
        "Remove",
        meanwhile=lambda: link_directly(course, platform),
        refused="was 0, now 1",
    )


@case("platforms.rotate")
def rotate(scene):
    course, admin, _ = _administered(scene)

    def rotate_too():
        keys.rotate_key(*course.as_instructor)
        renaming(course)()

    return Click(admin, "/platforms", "Replace the key", meanwhile=rotate_too, refused="Twistmark's key: was")


@case("registering.register")
def register_itself(scene):
    course, _, lms = _administered(scene)
    token = platforms.invite_platform(*course.as_instructor, scene.name, [lms.address])
    platform = platforms.list_platforms(*course.as_instructor)[-1].platform
    page = lms.registration_address(f"/lti/register/{token}")
    visitor = scene.visit()
    visitor.get("/sign-in")
    return Click(
        visitor, page, "Register", meanwhile=_remover(course, platform), refused="mistyped or too old"
    )


def _arriving(scene, activity=None):
    course, _, lms = _administered(scene)
    platform, teacher = registered(scene.database, course.instructor, lms), scene.visit()
    return course, platform, teacher, lms.launch(teacher, LECTURER, activity)


def _with_password(course):
    return {"login": course.instructor.login, "password": PASSWORD}


@case("arriving.account")
def bring_account(scene):
    course, platform, teacher, page = _arriving(scene)
    return Click(
        teacher,
        page,
        "Sign in",
        _with_password(course),
        meanwhile=_remover(course, platform),
        refused="used already",
    )


@case("arriving.account")
def go_on_without_password(scene):
    course, platform, teacher, page = _arriving(scene)
    return Click(
        teacher,
        page,
        "Go on without a password",
        meanwhile=_remover(course, platform),
        refused="used already",
    )


@case("arriving.link")
def link_a_new_course(scene):
    course, platform, teacher, page = _arriving(scene)
    page = teacher.press(page, "Go on without a password")
    return Click(
        teacher,
        page,
        "Link the course",
        meanwhile=lambda: link_directly(course, platform),
        refused="has just been linked",
    )


@case("arriving.pick")
def pick(scene):
    course, _, teacher, page = _arriving(scene, PICKING)
    page = teacher.press(
        teacher.press(page, "Sign in", _with_password(course)), "Link the course", {"course": course.id}
    )
    return Click(
        teacher,
        page,
        "Add to the LMS",
        {"assignments": course.assignment.id},
        meanwhile=renaming(course),
        refused=None,
    )


@case("lms_link.fetch_roster")
def fetch_roster(scene):
    course, instructor, page, link_id, _ = _linked(scene)
    return Click(
        instructor,
        page,
        "Fetch the students",
        meanwhile=lambda: links.unlink(*course.as_instructor, link_id),
        refused="has been removed",
    )


@case("lms_link.zeros")
def zeros(scene):
    course, instructor, page, _, _ = _linked(scene)
    return Click(instructor, page, "Save", {"sends_zeros": "y"}, meanwhile=renaming(course), refused=None)


@case("lms_link.sending")
def stop_sending(scene):
    course, instructor, page, _, _ = _linked(scene)
    return Click(instructor, page, "Stop sending", meanwhile=renaming(course), refused=None)


@case("lms_link.send_again")
def send_scores_again(scene):
    course, instructor, page, _, _ = _linked(scene)
    return Click(instructor, page, "Send all scores again", meanwhile=renaming(course), refused=None)


@case("lms_link.unlink")
def unlink(scene):
    course, instructor, page, _, _ = _linked(scene)
    return Click(instructor, page, "Unlink this course", meanwhile=renaming(course), refused=None)


def _settler(course, known_id):
    return lambda: settling.settle(*course.as_instructor, known_id, course.students[0].id)


@case("lms_link.settle")
def let_in_as_new(scene):
    course, instructor, _, _, known_id = _linked(scene)
    return Click(
        instructor,
        f"/lms-students/{known_id}",
        "Let them in",
        {"who": "new"},
        meanwhile=_settler(course, known_id),
        refused="matched already",
    )


@case("lms_link.set_aside")
def set_aside(scene):
    course, instructor, _, _, known_id = _linked(scene)
    return Click(
        instructor,
        f"/lms-students/{known_id}",
        "not my student",
        meanwhile=_settler(course, known_id),
        refused="Nothing was done",
    )


@case("lms_link.undo_match")
def undo_match(scene):
    course, instructor, _, _, known_id = _linked(scene)
    _settler(course, known_id)()

    def match_with_another():
        settling.undo_match(*course.as_instructor, known_id)
        settling.settle(*course.as_instructor, known_id, course.students[1].id)

    return Click(
        instructor,
        f"/students/{course.students[0].id}",
        "This is someone else",
        meanwhile=match_with_another,
        refused="Nothing was done",
    )


def _with_email(scene):
    course, instructor, page = opened(scene)
    course.enrol(b"id,name,email\n007,Sam Sample,sam@example.edu\n")
    return (
        course,
        instructor,
        f"{page}/mail",
        lambda: course_mail.mail_link(*course.as_instructor, course.students[0].id),
    )


@case("mail.send_links")
def mail_links(scene):
    _, instructor, page, mail_link = _with_email(scene)
    return Click(instructor, page, "Mail the links", meanwhile=mail_link, refused="Nothing was sent")


@case("mail.send_link")
def mail_one_link(scene):
    course, instructor, _, mail_link = _with_email(scene)
    return Click(
        instructor,
        f"/students/{course.students[0].id}",
        "Mail them the link",
        meanwhile=mail_link,
        refused="on its way already",
    )


@case("mail.reminder")
def reminder(scene):
    course, instructor, page, _ = _with_email(scene)
    return Click(
        instructor,
        page,
        "Save",
        {"hours": 24},
        meanwhile=lambda: reminders.set_reminder(*course.as_instructor, course.id, 3),
        refused="now 3 hours before",
    )


@case("mail.send_again")
def mail_again(scene):
    course, instructor, page, _ = _with_email(scene)
    fail_a_mail(course)
    return Click(instructor, page, "Try the failed ones now", meanwhile=renaming(course), refused=None)


def fail_a_mail(course):
    with course.database.writing() as session:
        session.add(errand := student_mail(Mail.LINK, course.students[1]))
        errand.due_at, errand.cause = (
            None,
            {"key": "The mail server answered: {answer}", "values": {"answer": "550 No such user"}},
        )


@case("accounts.lost")
def lost_link(scene):
    course = scene.course()
    return Click(
        scene.visit(),
        "/lost/link",
        "Send the link",
        {"email": f"{scene.name}@example.edu"},
        meanwhile=renaming(course),
        refused=None,
    )


@case("accounts.email")
def own_email(scene):
    account = new_staff(scene.database, scene.name)
    return Click(
        scene.staff(account),
        "/email",
        "Save",
        {"email": "typed@example.edu", "current": PASSWORD},
        meanwhile=lambda: accounts.change_own_email(scene.database, account, PASSWORD, "newer@example.edu"),
        refused="now newer@example.edu",
    )
