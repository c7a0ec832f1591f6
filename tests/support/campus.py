"""The sample course linked to an LMS, and the courier's work done in the test's own thread."""

from sqlalchemy import select

from gradebook import outbox
from gradebook.lti import platforms
from gradebook.lti.keys import published_keys
from gradebook.lti.passback import queue_changed_scores
from gradebook.people.accounts import set_admin
from gradebook.tables import Errand, LmsCall, LmsCourse, PlatformKeys
from tests.support.courses import PASSWORD
from tests.support.lms import ASSISTANT, DEPLOYMENT, TEACHER, Activity, User
from tests.support.processes import eventually
from worker.courier import Courier

LECTURER = User("t1", "Lee Lecturer", email="lee@example.edu", roles=(TEACHER,))
# As Canvas has it.
TUTOR = User("t2", "Toni Tutor", roles=(ASSISTANT, TEACHER))
SAM, ANNA, MAU = (
    User("u1", "Sam Sample", "007"),
    User("u2", "Анна Образцова", "008"),
    User("u3", "Mau Nguyen", "009"),
)
PICKING = Activity(is_picking=True)


def deliver(database, mail=None):
    """All that is due now. Returns the failures."""
    queue_changed_scores(database)
    courier, failures = Courier(database, mail), []
    for lane in outbox.lanes_with_work(database):
        while (mail or lane != outbox.MAIL_LANE) and (tried := courier.try_next(lane)):
            failures += [str(tried.failure)] if tried.failure else []
    return failures


def deliver_all(database, mail=None):
    """Also what waits for its next try."""
    outbox.resume_errands(database)
    return deliver(database, mail)


def errands(database, *kinds):
    return database.scalars(select(Errand).where(Errand.kind.in_(kinds)).order_by(Errand.id))


def register(database, admin, lms, **changes):
    set_admin(database, admin.login, True)
    wanted = platforms.Registration(**{"deployment_ids": [DEPLOYMENT], **lms.details, **changes})
    return platforms.save_platform(database, admin.id, None, wanted)


class Campus:
    def __init__(self, lms, course, visit, has_courier=False):
        self._has_courier = has_courier
        self.lms, self.course, self.database, self.visit = lms, course, course.database, visit
        lms.tool_keys = lambda: {"keys": published_keys(self.database)}
        lms.members["course-1"] = [LECTURER, SAM, ANNA, MAU]
        self.platform, self.page = (
            register(self.database, course.instructor, lms),
            f"/courses/{course.id}/lms",
        )
        self._until(lambda: self.database.has_any(PlatformKeys.platform_id == self.platform.id))

    def _until(self, is_done):
        eventually(is_done) if self._has_courier else deliver(self.database)

    def link(self, activity=None):
        self.teacher = self.visit()
        page = self.lms.launch(self.teacher, LECTURER, activity)
        if page.path.endswith("/account"):
            page = self.teacher.press(
                page, "Sign in", {"login": self.course.instructor.login, "password": PASSWORD}
            )
        else:
            page = self.teacher.sign_in(self.course.instructor).get(page.path)
        self.teacher.press(page, "Link the course", {"course": self.course.id})
        self.link_id = self.database.scalars(select(LmsCourse.id).order_by(LmsCourse.id))[-1]
        return self

    def pick(self, assignment_id=None):
        page = self.lms.launch(self.teacher, LECTURER, PICKING)
        page = self.teacher.press(
            page, "Add to the LMS", {"assignments": assignment_id or self.course.assignment.id}
        )
        (activity,) = self.lms.take_picked(page.fields()["JWT"])
        return activity

    def preview(self):
        waiting = self.teacher.press(self.page, "Fetch the students")
        self._until(lambda: not errands(self.database, LmsCall.ROSTER))
        return self.teacher.get(waiting.path)

    def fetch(self):
        return self.teacher.press(self.preview(), "Save the roster")

    def come(self, user, activity=None):
        """The page that a new browser ends on. It has that browser as its `visitor`."""
        visitor = self.visit()
        page = self.lms.launch(visitor, user, activity)
        page.visitor = visitor
        return page

    def sent_at_last(self, line_item="1"):
        """Whatever is refused on the way."""
        for _ in range(3):
            deliver_all(self.database)
        return self.lms.scores(line_item)

    def sent(self, line_item="1"):
        assert deliver(self.database) == deliver(self.database) == []  # the first may only find a column
        return self.lms.scores(line_item)
