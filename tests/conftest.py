"""Fixtures for the service's tests. Each imports what it needs, so the other tests start quickly."""

import gc
import os
import shutil
from functools import partial

import pytest

pytest.register_assert_rewrite("tests.support")
# Begun late, one of these files would keep one process busy for minutes after the others have ended.
LONGEST = ("test_accessibility", "test_second_click", "test_one_truth", "test_passback", "test_permissions")


def _without_skips_in_ci(report):
    if os.environ.get("CI") == "true" and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"No test may be skipped in CI. {report.longrepr[-1]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _without_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _without_skips_in_ci((yield))


@pytest.hookimpl(tryfirst=True)  # before xdist reads the marks
def pytest_collection_modifyitems(items):
    """One process takes all the tests of a problem, which share its variants. Other tests share a file's fixtures."""
    from variants.catalogue import problem_ids

    problems = problem_ids()
    for item in items:
        id = item.callspec.params.get("id") if hasattr(item, "callspec") else None
        item.add_marker(pytest.mark.xdist_group(id if id in problems else item.path.stem))
    items.sort(key=lambda item: item.path.stem not in LONGEST)


def pytest_collection_finish():
    # Thousands of tests stay in memory, and the collector would walk them all again and again.
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)


def pytest_configure(config):
    config.addinivalue_line("markers", "both_databases: runs on SQLite and on PostgreSQL")
    config.addinivalue_line(
        "markers", "new_interpreter: `start` imports everything anew, as a user's start does"
    )


@pytest.fixture(scope="session")
def postgres():
    from tests.support.servers import running_postgres

    with running_postgres() as server:
        yield server


@pytest.fixture
def redis(tmp_path):
    from tests.support.servers import Redis

    server = Redis(tmp_path)
    yield server
    server.process.kill()


@pytest.fixture(scope="module")
def chromium():
    from tests.support.chromium import running_chromium

    with running_chromium() as browser:
        yield browser


def _migrated(location):
    from gradebook.database import Database

    database = Database(location)
    database.migrate()
    database.engine.dispose()
    return location


# Copying tables is quicker than making them for each test.
@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    return _migrated(tmp_path_factory.mktemp("template") / "twistmark.db")


@pytest.fixture(scope="session")
def postgres_template(postgres):
    return _migrated(postgres.new_database())


@pytest.fixture
def database_url(request, tmp_path):
    """SQLite, unless the test is parametrized indirectly with "postgres". It is empty without `database`."""
    fixture, has_tables = request.getfixturevalue, "database" in request.fixturenames
    if getattr(request, "param", "sqlite") == "postgres":
        return fixture("postgres").new_database(like=fixture("postgres_template") if has_tables else None)
    if has_tables:
        shutil.copy(fixture("sqlite_template"), tmp_path)
    return f"sqlite:///{tmp_path / 'twistmark.db'}"


def pytest_generate_tests(metafunc):
    test = metafunc.definition
    folders = ("gradebook", "web") if os.environ.get("TWISTMARK_TEST_WEB_ON_POSTGRES") else ("gradebook",)
    on_both = test.path.parent.name in folders or test.get_closest_marker("both_databases")
    has_chosen = any("database_url" in marker.args[0] for marker in test.iter_markers("parametrize"))
    if "database_url" in metafunc.fixturenames and on_both and not has_chosen:
        metafunc.parametrize("database_url", ["sqlite", "postgres"], indirect=True)


@pytest.fixture(scope="session")
def compiled_sql():
    """By kind of database: a dialect, and the statements compiled for it. Compiling takes longer than running."""
    return {}


@pytest.fixture
def database(database_url, compiled_sql):
    from gradebook.database import Database

    fresh = Database(database_url)
    fresh.migrate()
    engine = fresh.engine
    engine.dialect, statements = compiled_sql.setdefault(engine.name, (engine.dialect, {}))
    engine.update_execution_options(compiled_cache=statements)
    yield fresh
    fresh.engine.dispose()


@pytest.fixture
def course(request, database):
    """Whatever the test does, its stored scores must be right at its end. A server may still be marking."""
    from tests.support.courses import SampleCourse
    from tests.support.scores import assert_scores_are_fresh

    yield SampleCourse(database)
    if "start" not in request.fixturenames:
        assert_scores_are_fresh(database)


@pytest.fixture
def wake_worker(database):
    """Marks in the request's own thread. Override it to leave submissions waiting."""
    from gradebook.marking.marking_jobs import mark_submission

    return partial(mark_submission, database)


@pytest.fixture
def wake_job_worker(database):
    """Runs a long job in the request's own thread. Override it to leave jobs waiting."""
    from gradebook.jobs import RunningJob, claim_job
    from worker.job_runner import run_job

    def run(job_id):
        if job := claim_job(database, job_id):
            run_job(database, job, RunningJob(database, job.account_id, job.assignment_id))

    return run


@pytest.fixture(scope="session")
def shared_app():
    """Compiling its routes and templates takes longer than most tests."""
    from web.app import create_app
    from web.service import Service

    return create_app(Service(None, None, ""), "a key for tests")


@pytest.fixture
def sends_mail():
    """Override it for a service that has a mail server."""
    return False


@pytest.fixture
def app(shared_app, database, wake_worker, wake_job_worker, sends_mail):
    """All that it remembers is in its service, which is new."""
    from gradebook.mail.queueing import switch_mail
    from web.service import Service

    switch_mail(database, sends_mail)
    shared_app.extensions["twistmark"] = Service(
        database, wake_worker, "the-setup-code", wake_job_worker=wake_job_worker, sends_mail=sends_mail
    )
    return shared_app


@pytest.fixture
def visit(app):
    """Each call is a new browser."""
    from tests.support.visitors import Visitor

    return partial(Visitor, app)


@pytest.fixture
def instructor(visit, course):
    return visit().sign_in(course.instructor)


@pytest.fixture
def ta(visit, course):
    return visit().sign_in(course.ta)


@pytest.fixture
def student(visit, course):
    return visit().enter(course.students[0])


@pytest.fixture(scope="session")
def shared_lms():
    from tests.support.lms import running_lms

    with running_lms() as lms:
        yield lms


@pytest.fixture
def lms(shared_lms):
    shared_lms.reset()
    return shared_lms


@pytest.fixture
def campus(lms, course, visit):
    """The LMS is registered, and the course's instructor administers the service."""
    from tests.support.campus import Campus

    return Campus(lms, course, visit)


@pytest.fixture
def start(request, tmp_path):
    """Starts the real command: `start("serve", broker_url=…)`. Its data is the `database` fixture's SQLite."""
    from tests.support.processes import Twistmark

    started, forked = [], not request.node.get_closest_marker("new_interpreter")

    def start(*arguments, **settings):
        log = tmp_path / f"twistmark-{len(started)}.log"
        started.append(Twistmark(arguments, log, {"data_dir": tmp_path, "port": 0, **settings}, forked))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        print(process.output)
