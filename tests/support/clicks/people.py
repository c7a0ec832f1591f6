"""Accounts, courses, staff and students."""

from gradebook.people import accounts, courses, staffing, students
from gradebook.people.courses import set_archived
from gradebook.tables import Role
from tests.support.clicks import Click, case
from tests.support.courses import PASSWORD, RIGHT, new_staff

NEW_PASSWORD = {"password": "another long password", "password_again": "another long password"}


def opened(scene, **options):
    course = scene.course(**options)
    return course, scene.staff(course.instructor), f"/courses/{course.id}"


def renaming(course):
    return lambda: courses.update_course(*course.as_instructor, course.id, courses.CourseSettings("Renamed"))


@case("accounts.setup")
def setup(scene):
    return Click(
        scene.visit(),
        "/setup" if isinstance(scene.site, str) else "/setup?code=the-setup-code",
        "Create account",
        {"name": "First Sample", "login": "first", **NEW_PASSWORD},
        meanwhile=lambda: accounts.set_up(scene.database, "Quicker Sample", "quicker", PASSWORD),
        refused="Staff sign-in",
    )


@case("accounts.sign_in")
def sign_in(scene):
    account = new_staff(scene.database, scene.name)
    return Click(
        scene.visit(),
        "/sign-in",
        "Sign in",
        {"login": account.login, "password": PASSWORD},
        meanwhile=lambda: accounts.change_password(scene.database, account, PASSWORD, "a newer password"),
        refused="the password is wrong",
    )


@case("accounts.sign_out")
def sign_out(scene):
    course, instructor, page = opened(scene)
    return Click(instructor, page, "Sign out", within="header", meanwhile=renaming(course), refused=None)


@case("accounts.sign_out_elsewhere")
def sign_out_elsewhere(scene):
    course = scene.course()
    return Click(
        scene.student(course.students[0]),
        "/work",
        "Sign out everywhere else",
        meanwhile=lambda: students.replace_link(*course.as_instructor, course.students[0].id),
        refused="sign-in",
    )


@case("accounts.invitation")
def invitation(scene):
    course = scene.course()
    invited, token = staffing.add_staff(
        *course.as_instructor, course.id, "New Sample", f"{scene.name}-new", Role.TA
    )
    return Click(
        scene.visit(),
        f"/invitations/{token}",
        "Save and sign in",
        NEW_PASSWORD,
        meanwhile=lambda: staffing.remove_staff(*course.as_instructor, course.id, invited.id),
        refused="This link does not work",
    )


@case("accounts.password")
def password(scene):
    account = new_staff(scene.database, scene.name)
    return Click(
        scene.staff(account),
        "/password",
        "Save",
        {"current": PASSWORD, **NEW_PASSWORD},
        meanwhile=lambda: accounts.change_password(scene.database, account, PASSWORD, "a newer password"),
        refused="Staff sign-in",
    )


@case("accounts.name")
def own_name(scene):
    account = new_staff(scene.database, scene.name)
    return Click(
        scene.staff(account),
        "/name",
        "Save",
        {"name": "Typed Sample"},
        meanwhile=lambda: accounts.change_own_name(scene.database, account.id, "Newer Sample"),
        refused="now Newer Sample",
    )


@case("language.choose")
def language(scene):
    course, instructor, page = opened(scene)
    return Click(instructor, page, "Русский", within="header", meanwhile=renaming(course), refused=None)


@case("courses.new")
def new_course(scene):
    course, instructor, _ = opened(scene)
    return Click(
        instructor, "/courses/new", "Create", {"title": "Beams"}, meanwhile=renaming(course), refused=None
    )


@case("courses.settings")
def course_settings(scene):
    course, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/settings",
        "Save",
        {"paper": "letter"},
        meanwhile=renaming(course),
        refused="now Renamed",
    )


@case("ending.copy")
def copy(scene):
    course, instructor, page = opened(scene)
    return Click(instructor, f"{page}/copy", "Copy the course", meanwhile=renaming(course), refused=None)


@case("ending.archive")
def archive(scene):
    course, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/settings",
        "Archive the course",
        meanwhile=lambda: set_archived(*course.as_instructor, course.id, True),
        refused=None,
    )


@case("ending.delete")
def delete_course(scene):
    _, instructor, page = opened(scene)
    copied = instructor.press(f"{page}/copy", "Copy the course").path
    return Click(
        instructor,
        f"{copied}/delete",
        "Delete the course",
        meanwhile=lambda: instructor.post(f"{copied}/own-problems/new", {"problem": "shaft-design"}),
        refused="own problems: was 0, now 1.",
    )


@case("ending.erase")
def erase(scene):
    course, instructor, _ = opened(scene)
    course.submit(RIGHT)
    page = f"/students/{course.students[0].id}"
    return Click(
        instructor,
        f"{page}/erase",
        "Erase for good",
        {"code": "007"},
        meanwhile=lambda: instructor.press(page, "Save", {"name": "Someone Else"}),
        refused="now Someone Else",
    )


@case("people.upload_roster")
def upload_roster(scene):
    course, instructor, page = opened(scene)
    pasted = {"pasted": "id,name\n010,Late Sample\n"}
    return Click(
        instructor, f"{page}/students", "Upload roster", pasted, meanwhile=renaming(course), refused=None
    )


@case("people.add_student")
def add_student(scene):
    course, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/students",
        "Add the student",
        {"name": "Late Sample"},
        meanwhile=lambda: course.enrol(b"id,name\n010,Other Sample\n"),
        refused=None,
    )


def on_a_students_page(scene, button, typed, other_button, other_typed, refused, has_left=False):
    course, instructor, _ = opened(scene)
    page = f"/students/{course.students[0].id}"
    students.set_left(*course.as_instructor, course.students[0].id, has_left=has_left)
    return Click(
        instructor,
        page,
        button,
        typed,
        meanwhile=lambda: instructor.press(page, other_button, other_typed),
        refused=refused,
    )


@case("people.correct_student")
def correct_student(scene):
    return on_a_students_page(
        scene, "Save", {"name": "Sam Example"}, "Save", {"group": "B"}, "Group: was A, now B."
    )


@case("people.mark_left")
def mark_left(scene):
    return on_a_students_page(scene, "Mark as having left", {}, "Save", {"code": "777"}, "was 007, now 777")


@case("people.take_back")
def take_back(scene):
    return on_a_students_page(
        scene, "Take the student back", {}, "Take the student back", {}, "was has left", True
    )


@case("people.replace_link")
def replace_link(scene):
    return on_a_students_page(
        scene, "Replace the link", {}, "Replace the link", {}, "Personal link: changed."
    )


@case("staffing.add")
def add_staff(scene):
    _, instructor, page = opened(scene)
    login = f"{scene.name}-new"
    return Click(
        instructor,
        f"{page}/staff",
        "Add to staff",
        {"name": "New Sample", "login": login},
        meanwhile=lambda: new_staff(scene.database, login),
        refused="belongs to",
    )


@case("staffing.invite_again")
def password_link(scene):
    course, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/staff",
        "New password link",
        meanwhile=lambda: staffing.invite_again(*course.as_instructor, course.id, course.ta.id),
        refused="Password link: changed.",
    )


@case("staffing.remove")
def remove_staff(scene):
    course, instructor, page = opened(scene)

    def promote():
        staffing.remove_staff(*course.as_instructor, course.id, course.ta.id)
        staffing.add_staff(*course.as_instructor, course.id, "", course.ta.login, Role.INSTRUCTOR)

    return Click(
        instructor, f"{page}/staff", "Remove", meanwhile=promote, refused="Role: was TA, now Instructor."
    )


@case("staffing.rename")
def rename(scene):
    course, instructor, page = opened(scene)
    return Click(
        instructor,
        f"{page}/staff/{course.ta.id}/name",
        "Save",
        {"name": "Typed Sample"},
        meanwhile=lambda: accounts.change_own_name(scene.database, course.ta.id, "Own Sample"),
        refused="now Own Sample",
    )
