import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import click

from grader.messages import Message, Refusal
from sheets.translation import _
from twistmark.console import warn
from twistmark.settings import Settings, read_settings

DEFAULT_PORT = 8000
_PORT = click.IntRange(0, 65535)
data_option = click.option(
    "--data",
    type=Path,
    envvar="TWISTMARK_DATA_DIR",
    metavar="DIR",
    help="The data folder.  [default: ~/twistmark-data]",
)


@click.command()
@click.option("--port", type=_PORT, help=f"[default: {DEFAULT_PORT}, or any free one]")
@click.option(
    "--data", type=Path, metavar="DIR", help="Keep the course here. Without it, every start is fresh."
)
def demo(port: int | None, data: Path | None) -> None:
    """Serve a ready course on this computer, with a sign-in link for each role."""
    from twistmark.demo_course import demo_doors
    from twistmark.running import listen, run_service
    from twistmark.storage import open_database

    with ExitStack() as cleanup:
        try:
            listener = listen("127.0.0.1", DEFAULT_PORT if port is None else port)
        except Refusal:
            if port is not None:
                raise
            listener = listen("127.0.0.1", 0)
        folder = data or Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        settings = read_settings(folder)
        database = open_database(settings)
        doors = demo_doors(database)

        def announce() -> None:
            address = f"http://127.0.0.1:{listener.getsockname()[1]}/demo/{doors.token}"
            for role in ("Instructor", "TA", "Student"):
                click.echo(f"{role}: {address}/{role.lower()}")
            click.echo(
                _(
                    "Open a link to become that person; a browser is one person at a time. Ctrl+C stops the demo."
                ),
                err=True,
            )
            _warn_of_broker(settings)

        run_service(settings, database, listener, announce, doors)


@click.command()
@click.option(
    "--host",
    envvar="TWISTMARK_HOST",
    default="127.0.0.1",
    show_default=True,
    help="0.0.0.0 serves the network.",
)
@click.option("--port", envvar="TWISTMARK_PORT", type=_PORT, default=DEFAULT_PORT, show_default=True)
@click.option(
    "--processes",
    envvar="TWISTMARK_WEB_PROCESSES",
    type=click.IntRange(1, 64),
    default=1,
    show_default=True,
    help="More than one needs TWISTMARK_BROKER_URL.",
)
@data_option
def serve(host: str, port: int, processes: int, data: Path | None) -> None:
    """Run the service. It marks by itself unless TWISTMARK_BROKER_URL is set."""
    from gradebook.people.accounts import needs_setup
    from twistmark.running import listen, run_service
    from twistmark.storage import open_database
    from twistmark.web_processes import run_web_processes

    settings = read_settings(data)
    if processes > 1 and not settings.broker_url:
        raise Refusal(Message("Several web processes need Redis. Set TWISTMARK_BROKER_URL."))
    listener = listen(host, port)
    database = open_database(settings)

    def announce() -> None:
        shown_host = "127.0.0.1" if host == "0.0.0.0" else f"[{host}]" if ":" in host else host
        address = settings.base_url or f"http://{shown_host}:{listener.getsockname()[1]}"
        click.echo(f"Serving: {address}/")
        if needs_setup(database):
            click.echo(f"Set up: {address}/setup?code={database.secret('setup_code')}")
        if not settings.database_url:
            click.echo(
                _("The data is in {folder}. Press Ctrl+C to stop.", folder=settings.data_dir), err=True
            )
        _warn_of_broker(settings)

    if processes == 1:
        run_service(settings, database, listener, announce)
    else:
        announce()
        run_web_processes(settings, database, listener, processes)


def _warn_of_broker(settings: Settings) -> None:
    if settings.broker_url:
        warn(
            [Message("TWISTMARK_BROKER_URL is set, so nothing is marked unless “twistmark worker” runs too.")]
        )


@click.command()
@click.option(
    "--concurrency", type=click.IntRange(1, 64), default=min(os.cpu_count() or 1, 4), help="Processes."
)
@data_option
def worker(concurrency: int, data: Path | None) -> None:
    """Mark submissions that arrive over TWISTMARK_BROKER_URL."""
    from twistmark.storage import open_database
    from worker.standalone import run_worker

    settings = read_settings(data)
    if not settings.broker_url:
        raise Refusal(Message("Set TWISTMARK_BROKER_URL. Without it, “twistmark serve” marks by itself."))
    database = open_database(settings)
    click.echo(_("Waiting for submissions. Press Ctrl+C to stop."), err=True)
    raise SystemExit(run_worker(database, settings.broker_url, concurrency))


@click.command("password-link")
@click.argument("username")
@data_option
def password_link(username: str, data: Path | None) -> None:
    """Print a link with which a member of staff chooses a new password."""
    from gradebook.people.staffing import invite_from_console
    from twistmark.storage import open_database

    settings = read_settings(data)
    token = invite_from_console(open_database(settings), username)
    address = settings.base_url or f"http://127.0.0.1:{os.environ.get('TWISTMARK_PORT') or DEFAULT_PORT}"
    click.echo(f"{address}/invitations/{token}")
