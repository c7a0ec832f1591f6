"""Every POST route, sent twice and from a stale form. A new route fails here until it has a case."""

from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
from sqlalchemy import select

from gradebook.database import Database
from gradebook.tables import Job, Mail, MarkingJob, Record
from tests.support.clicks import Scene, all_cases
from tests.support.clicks.outside import SERVICE, silent_port
from tests.support.processes import Twistmark, eventually, free_port
from tests.support.routes import FOR_AN_LMS

CASES = all_cases()
each_case = pytest.mark.parametrize("name", CASES)
# Scores are derived, and other tests hold them to the records.
UNCOUNTED = ("scores", "sent_forms", "try_counts", "upkeep_notes", "ended_sessions", "secrets")
# The courier works on these meanwhile.
COURIERS = ("due_at", "tries", "cause", "done_at", "details")


@pytest.fixture
def sends_mail():
    return True


def wait_for_workers(database):
    eventually(
        lambda: (
            not database.has_any(MarkingJob.retries == 0) and not database.has_any(Job.resend_at.is_not(None))
        )
    )


def rows_in(database):
    """By table and key, once the workers have nothing left to do."""
    wait_for_workers(database)
    with database.snapshot() as connection:
        return {
            (table.name, *(row[key.name] for key in table.primary_key)): {
                name: value for name, value in row.items() if table.name != "outbox" or name not in COURIERS
            }
            for table in Record.metadata.sorted_tables
            if table.name not in UNCOUNTED
            for row in connection.execute(select(table)).mappings()
            if row.get("kind") != Mail.LINK_REQUEST
        }


def touched(before, after):
    """The table of each row that was added, changed or deleted."""
    return sorted(key[0] for key in before.keys() | after.keys() if before.get(key) != after.get(key))


def prepared(name, database, site, app):
    endpoint, make = CASES[name]
    click = make(Scene(database, site))
    wait_for_workers(database)  # a mark stored after the page is opened would make its form stale
    page = click.who.get(click.page) if isinstance(click.page, str) else click.page
    address, fields = page.filled(click.button, click.typed, click.within)
    address = click.script or address
    assert app.url_map.bind("").match(urlsplit(address).path, "POST")[0] == endpoint
    return click, address, fields


def told(page):
    return page.status, page.path, page.notices


def check_stale(name, database, site, app):
    click, address, fields = prepared(name, database, site, app)
    opened = rows_in(database)
    click.meanwhile()
    newer = rows_in(database)
    assert newer != opened, "The case changes nothing meanwhile."
    page = click.who.post(address, fields)
    after = rows_in(database)
    if click.refused is not None:
        assert click.refused in (page.text or page.content.decode()) and page.status < 500
        assert set(touched(newer, after)) <= set(click.replaces)
        return
    assert page.status == 200, page.text
    for key in (key for key in opened.keys() | newer.keys() if key[0] not in click.replaces):
        assert (key in newer) == (key in after) or opened.get(key) == newer.get(key), key
        for column, value in newer.get(key, {}).items():
            if key not in opened or opened[key][column] != value:
                assert after[key][column] == value, (key, column)


def test_every_post_route_has_a_case(shared_app):
    routes = {rule.endpoint for rule in shared_app.url_map.iter_rules() if "POST" in rule.methods}
    assert routes - set(FOR_AN_LMS) == {endpoint for endpoint, _ in CASES.values()}


@each_case
def test_sent_twice_it_acts_once_and_says_the_same(name, database, app):
    """A browser drops the first reply, with or without its cookie."""
    click, address, fields = prepared(name, database, app, app)
    without_cookie = click.who.twin(app)
    first = click.who.post(address, fields)
    assert first.status == 200, first.text
    once = rows_in(database)
    for browser in (click.who, without_cookie):
        assert told(browser.post(address, fields)) == told(first)
        assert touched(once, rows_in(database)) == []


@each_case
def test_from_a_stale_form_it_undoes_nothing(name, database, app):
    check_stale(name, database, app, app)


class TwoServers:
    def __init__(self, url, folder):
        self.database = Database(url)
        settings = {"database_url": url, "backup_days": 0, "base_url": SERVICE}
        settings |= {"smtp_url": f"smtp+plain://127.0.0.1:{silent_port()}", "mail_from": "marks@example.edu"}
        ports = {each: free_port() for each in ("first", "second")}
        self.sites = [f"http://127.0.0.1:{port}" for port in ports.values()]
        self.processes = [
            Twistmark(
                ["serve"],
                folder / f"{each}.log",
                settings | {"data_dir": folder / each, "port": port},
                forked=True,
            )
            for each, port in ports.items()
        ]
        for process in self.processes:
            process.printed("Serving")

    def stop(self):
        for process in self.processes:
            process.kill()
            print(process.output)
        self.database.engine.dispose()


@pytest.fixture(scope="module")
def two_servers(postgres, postgres_template, tmp_path_factory):
    servers = TwoServers(postgres.new_database(like=postgres_template), tmp_path_factory.mktemp("servers"))
    yield servers
    servers.stop()


@pytest.fixture
def servers(name, request, postgres, postgres_template, tmp_path):
    """Setting the service up needs one that nobody has used."""
    if CASES[name][0] != "accounts.setup":
        yield request.getfixturevalue("two_servers")
        return
    unused = TwoServers(postgres.new_database(like=postgres_template), tmp_path)
    yield unused
    unused.stop()


@each_case
def test_sent_to_two_processes_on_postgresql_at_once_it_acts_once(name, servers, database, app):
    """It touches the rows that one click touches on SQLite."""
    click, address, fields = prepared(name, database, app, app)
    before = rows_in(database)
    click.who.post(address, fields)
    expected = touched(before, rows_in(database))

    sites = servers.sites
    click, address, fields = prepared(name, servers.database, sites[0], app)
    before, browsers = rows_in(servers.database), [click.who.twin(site) for site in sites]
    with ThreadPoolExecutor() as pool:
        replies = list(
            pool.map(lambda browser: browser.post(address, fields, follow_redirects=False), browsers)
        )
    assert touched(before, rows_in(servers.database)) == expected
    first, second = (
        browser.get(reply.headers["Location"]) if "Location" in reply.headers else reply
        for browser, reply in zip(browsers, replies, strict=True)
    )
    assert told(first) == told(second) and first.status == 200


@each_case
def test_from_a_stale_form_it_undoes_nothing_on_postgresql(name, servers, shared_app):
    check_stale(name, servers.database, servers.sites[1], shared_app)
