"""Faults in real processes while a class submits. Every receipt must end in exactly one marking."""

import signal
from contextlib import contextmanager
from itertools import count

import pytest
from redis import Redis
from sqlalchemy import func, select, text, update

from gradebook.records.student_problem import MAX_RETRIES
from gradebook.tables import MarkingJob, Submission, now
from tests.support.courses import RIGHT
from tests.support.crowd import Crowd, LargeCourse, tally_markings
from tests.support.installation import installed
from tests.support.processes import eventually
from tests.support.visitors import Visitor
from worker.dispatch import Dispatcher


class Night:
    """An installation, and a class that has signed in to it."""

    def __init__(self, site, webs):
        self.site, self.database, self.failed = site, site.database, set()
        tally_markings(site.database)
        self.ports = site.start(webs)
        self.address = f"http://127.0.0.1:{self.ports[0]}"
        self._names = (f"class-{number}" for number in count())

    def new_course(self, size):
        return LargeCourse(self.database, size, next(self._names)).issue()

    @contextmanager
    def while_a_class_submits(self):
        self.course = self.new_course(40)
        crowd = Crowd(self.course, self.ports)
        with crowd.submitting(pause=0.25):
            crowd.gets_receipts()
            yield crowd
            crowd.gets_receipts()
        self.settle()
        crowd.check_receipts(self.failed)

    def settle(self):
        """Until only those that should fail are left, out of tries."""
        is_given_up = MarkingJob.submission_id.in_(self.failed) & (MarkingJob.retries == MAX_RETRIES)

        def is_settled():
            if not self.site.queued:  # or slow workers would get copies faster than they take them
                self.hurry()
            return not self.database.has_any(~is_given_up)

        eventually(is_settled)

    def hurry(self, *which):
        """Spares the test the sweeper's waits, which grow to a minute."""
        with self.database.writing() as session:
            session.execute(
                update(MarkingJob).where(MarkingJob.resend_at > now(), *which).values(resend_at=now())
            )

    def scalar(self, query):
        with self.database.reading() as session:
            return session.scalar(query)

    def execute(self, *statements):
        with self.database.writing() as session:
            for statement in statements:
                session.execute(text(statement))

    @contextmanager
    def refusing(self, table, error, when="true"):
        """PostgreSQL answers an insert with this error."""
        self.execute(
            "CREATE OR REPLACE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS "
            f"$$ BEGIN PERFORM nextval('refusals'); RAISE {error}; END $$",
            "CREATE SEQUENCE refusals",
            f"CREATE TRIGGER refuse BEFORE INSERT ON {table} FOR EACH ROW WHEN ({when}) EXECUTE FUNCTION refuse()",
        )
        try:
            yield lambda: self.scalar(text("SELECT last_value FROM refusals"))
        finally:
            self.execute(f"DROP TRIGGER refuse ON {table}", "DROP SEQUENCE refusals")

    @contextmanager
    def mid_task(self):
        """A worker has marked something, and is held just before it stores that."""
        held = "SELECT count(*) FROM pg_locks WHERE relation = 'markings'::regclass AND NOT granted"
        with self.database.writing() as session:
            session.execute(text("LOCK TABLE markings IN SHARE MODE"))
            eventually(lambda: self.scalar(text(held)))
            yield


@pytest.fixture(scope="module")
def night(tmp_path_factory):
    """Two web processes, a worker, Redis and PostgreSQL. Each test leaves them all running."""
    with installed(tmp_path_factory.mktemp("faults"), embedded=False, forked=True) as site:
        yield Night(site, webs=2)


def test_kill_9_the_embedded_server(tmp_path):
    with installed(tmp_path, embedded=True, forked=True) as site:
        night = Night(site, webs=1)
        with night.while_a_class_submits():
            site.webs[night.ports[0]].kill()
            site.start_web(night.ports[0])


def test_kill_9_a_web_process(night):
    with night.while_a_class_submits() as crowd:
        night.site.webs[night.ports[1]].kill()
        crowd.gets_receipts()
        night.site.start_web(night.ports[1]).printed("Serving")


def test_kill_9_a_marking_process_mid_task(night):
    with night.while_a_class_submits(), night.mid_task():
        night.site.kill_marking_processes()


def test_kill_9_the_whole_worker_mid_task(night):
    with night.while_a_class_submits():
        with night.mid_task():
            night.site.worker.kill()
        night.site.start_worker()


def test_freeze_redis(night):
    with night.while_a_class_submits() as crowd:
        night.site.redis.process.send(signal.SIGSTOP)
        crowd.gets_receipts(30)
        night.site.redis.process.send(signal.SIGCONT)


def test_stop_and_restart_redis(night):
    with night.while_a_class_submits() as crowd:
        night.site.redis.process.stop()
        crowd.gets_receipts()
        night.site.redis.start()


def test_flush_redis_with_a_backlog(night):
    with night.while_a_class_submits(), Redis.from_url(night.site.redis.url) as redis, night.mid_task():
        eventually(lambda: night.site.queued)
        redis.flushall()


def test_every_task_delivered_twice(night):
    broker = Dispatcher(night.database, night.site.redis.url)
    with night.while_a_class_submits(), night.mid_task():
        latest = night.scalar(select(func.max(Submission.id)))
        for id in 2 * list(range(latest - 10, latest + 1)):
            assert broker.send(id)


def test_restart_postgres_and_a_student_resends_from_the_page_that_told_them(night):
    (work,) = night.new_course(1).all_work
    student = Visitor(night.address).enter(work.student)
    with night.while_a_class_submits():
        night.site.postgres.crash()
        try:
            told = student.post(f"/work/{work.id}", RIGHT)
        finally:
            night.site.postgres.start()
        assert "There is no receipt for your answers" in told.text
        assert "received and saved" in student.post(told.path, told.fields("#resend")).text
    assert night.scalar(select(Submission.typed).where(Submission.issued_variant_id == work.id)) == RIGHT


def test_with_a_full_disk_the_student_is_told_and_keeps_what_they_typed(night):
    course = night.new_course(1)
    (work,) = course.all_work
    student = Visitor(night.address).enter(work.student)
    with night.refusing("marking_jobs", "disk_full"):
        told = student.post(f"/work/{work.id}", RIGHT)
    assert "There is no receipt for your answers" in told.text
    assert all(f"{id} {typed}" in told.text for id, typed in RIGHT.items())
    assert told.fields("#resend").items() >= RIGHT.items()
    assert course.all_work[0].attempts == ()


def test_an_outage_does_not_use_up_a_sound_submissions_tries(night):
    with night.while_a_class_submits():
        sound = night.scalar(select(func.max(Submission.id))) + 20
        with night.refusing("markings", "disk_full", f"NEW.submission_id = {sound}") as refusals:
            eventually(lambda: refusals() > MAX_RETRIES + 1 or night.hurry(MarkingJob.submission_id == sound))


def test_a_task_that_always_fails_is_shown_to_staff_and_holds_up_no_other(night):
    broken = (night.scalar(select(func.max(Submission.id))) or 0) + 5
    night.failed.add(broken)
    with night.refusing("markings", "data_exception", f"NEW.submission_id = {broken}"):
        with night.while_a_class_submits():
            pass
        assert night.scalar(select(MarkingJob.retries).filter_by(submission_id=broken)) == MAX_RETRIES
        instructor = Visitor(night.address).sign_in(night.course.instructor)
        assert "Marking failed 1" in instructor.get(f"/assignments/{night.course.assignment.id}").text
