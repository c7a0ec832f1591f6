"""A student's answers, files, practice and queries."""

from gradebook.answering import attachments
from tests.support.answering import change_assignment, picture
from tests.support.clicks import Click, case
from tests.support.courses import ONE_SLIP, RIGHT


def two_devices(scene):
    course = scene.course()
    change_assignment(course, allows_practice=True)
    student = course.students[0]
    return course, scene.student(student), scene.student(student), f"/work/{course.work().id}"


@case("student.submit")
def last_attempt(scene):
    course, phone, laptop, form = two_devices(scene)
    change_assignment(course, attempt_limit=1)
    return Click(
        phone,
        form,
        "Submit answers",
        ONE_SLIP,
        meanwhile=lambda: laptop.press(form, "Submit answers", RIGHT),
        refused="You have used all your attempts.",
    )


@case("student.submit")
def over_other_answers(scene):
    _, phone, laptop, form = two_devices(scene)
    return Click(
        phone,
        form,
        "Submit answers",
        ONE_SLIP,
        meanwhile=lambda: laptop.press(form, "Submit answers", RIGHT),
        refused="nothing is submitted yet",
        replaces=("drafts",),
    )


def asked(scene):
    _, phone, laptop, form = two_devices(scene)
    older = phone.get(form)
    laptop.press(form, "Save draft", RIGHT)
    return phone, laptop, form, phone.press(older, "Submit answers", ONE_SLIP)


@case("student.submit")
def waiting_answers(scene):
    phone, laptop, form, question = asked(scene)
    return Click(
        phone,
        question,
        "Submit the waiting answers",
        meanwhile=lambda: laptop.press(form, "Submit answers"),
        refused="nothing is submitted yet",
        replaces=("drafts",),
    )


@case("student.discard")
def discard(scene):
    phone, laptop, form, question = asked(scene)
    older = laptop.get(form)

    def hold_others():
        phone.press(form, "Save draft", {"T1": "5"})
        laptop.press(older, "Submit answers", {"T1": "6"})

    return Click(phone, question, "Keep the draft", meanwhile=hold_others, refused=None)


@case("student.save_draft")
def draft(scene):
    _, phone, laptop, form = two_devices(scene)
    return Click(
        phone,
        form,
        "Save draft",
        ONE_SLIP,
        meanwhile=lambda: laptop.press(form, "Save draft", RIGHT),
        refused="Other answers were saved from another tab or device.",
    )


@case("student.choose_reading")
def reading(scene):
    _, phone, laptop, form = two_devices(scene)
    return Click(
        phone,
        phone.press(form, "Submit answers", {"T1": "1,234"}),
        "1.234",
        meanwhile=lambda: laptop.press(form, "Save draft", RIGHT),
        refused="Other answers were saved from another tab or device.",
    )


@case("student.preview")
def preview(scene):
    _, phone, laptop, form = two_devices(scene)
    return Click(
        phone,
        form,
        "Submit answers",
        ONE_SLIP,
        script=f"{form}/preview",
        meanwhile=lambda: laptop.press(form, "Save draft", RIGHT),
        refused=None,
    )


@case("student.query")
def query(scene):
    course, phone, laptop, form = two_devices(scene)
    course.submit(ONE_SLIP)
    receipt = f"{form}/attempts/1"
    return Click(
        phone,
        receipt,
        "Query this mark",
        {"question": "Is the sign not right?"},
        meanwhile=lambda: laptop.press(receipt, "Query this mark", {"question": "And the unit?"}),
        refused=None,
    )


def attach(course, shade):
    work = course.work()
    attachments.attach(course.database, work.student.id, work.id, picture(shade=shade), f"{shade}.png")


@case("attachments.attach")
def beside_the_form(scene):
    _, phone, laptop, form = two_devices(scene)
    return Click(
        phone,
        form,
        "Attach",
        {"T1": "1", "attached-file": (picture(), "a.png")},
        meanwhile=lambda: laptop.press(form, "Save draft", RIGHT),
        refused="Other answers were saved from another tab or device.",
        replaces=("attachments",),
    )


@case("attachments.attach")
def from_the_receipt(scene):
    course, phone, _, form = two_devices(scene)
    course.submit(RIGHT)
    return Click(
        phone,
        f"{form}/attempts/1",
        "Attach",
        {"attached-file": (picture(), "a.png")},
        meanwhile=lambda: attach(course, 1),
        refused=None,
    )


@case("attachments.remove")
def replaced_file(scene):
    course, phone, laptop, form = two_devices(scene)
    course.submit(RIGHT)
    attach(course, 1)

    def replace_it():
        laptop.press(f"{form}/attempts/1", "Remove")
        attach(course, 2)

    return Click(phone, f"{form}/attempts/1", "Remove", meanwhile=replace_it, refused=None)


def practising(scene, button, typed=None, **expected):
    _, phone, laptop, form = two_devices(scene)
    page = f"{form}/practice"
    phone.press(page, "Start practising")
    script = page + expected.pop("script") if "script" in expected else None
    return Click(
        phone,
        page,
        button,
        typed or {},
        script=script,
        meanwhile=lambda: laptop.press(page, "Another variant"),
        **expected,
    )


@case("practice.begin")
def start(scene):
    _, phone, laptop, form = two_devices(scene)
    return Click(
        phone,
        f"{form}/practice",
        "Start practising",
        meanwhile=lambda: laptop.press(f"{form}/practice", "Start practising"),
        refused="so it is kept",
    )


@case("practice.begin")
def another(scene):
    return practising(scene, "Another variant", refused="so it is kept")


@case("practice.check")
def check(scene):
    return practising(scene, "Check answers", {"T1": "1"}, refused="has been replaced")


@case("practice.preview")
def practice_preview(scene):
    return practising(scene, "Check answers", {"T1": "1"}, script="/preview", refused="{}")
