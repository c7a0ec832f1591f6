import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import click

from grader.messages import Message, Refusal
from sheets.translation import _
from twistmark.console import warn
from twistmark.settings import Settings, read_settings, with_certificate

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
    from twistmark.storage import opened

    with ExitStack() as cleanup:
        try:
            listener = listen("127.0.0.1", DEFAULT_PORT if port is None else port)
        except Refusal:
            if port is not None:
                raise
            listener = listen("127.0.0.1", 0)
        folder = data or Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        settings = read_settings(folder)
        database = cleanup.enter_context(opened(settings))
        doors = demo_doors(database)

        address = f"http://127.0.0.1:{listener.getsockname()[1]}/demo/{doors.token}"

        def announce() -> None:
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
    help="How many serve students' pages.",
)
@click.option(
    "--tls-cert",
    envvar="TWISTMARK_TLS_CERT",
    type=Path,
    metavar="FILE",
    help="Serve HTTPS with this certificate.",
)
@click.option(
    "--tls-key", envvar="TWISTMARK_TLS_KEY", type=Path, metavar="FILE", help="The certificate's key."
)
@data_option
def serve(
    host: str, port: int, processes: int, tls_cert: Path | None, tls_key: Path | None, data: Path | None
) -> None:
    """Run the service. It marks by itself unless TWISTMARK_BROKER_URL is set."""
    from gradebook.people.accounts import needs_setup
    from twistmark.running import listen, run_service
    from twistmark.storage import opened
    from web.service import IN_THE_CLEAR

    settings = with_certificate(read_settings(data), tls_cert, tls_key)
    listener = listen(host, port)
    bound_host, bound_port = listener.getsockname()[:2]
    scheme = "https" if settings.certificate else "http"

    def announce() -> None:
        shown_host = "127.0.0.1" if host == "0.0.0.0" else f"[{host}]" if ":" in host else host
        address = settings.base_url or f"{scheme}://{shown_host}:{bound_port}"
        click.echo(f"Serving: {address}/")
        is_in_the_clear = settings.is_in_the_clear(bound_host)
        if needs_setup(database):
            # The first password need not cross the network.
            nearest = f"http://127.0.0.1:{bound_port}" if is_in_the_clear and host == "0.0.0.0" else address
            click.echo(f"Set up: {nearest}/setup?code={database.secret('setup_code')}")
        if not settings.database_url:
            click.echo(
                _("The data is in {folder}. Press Ctrl+C to stop.", folder=settings.data_dir), err=True
            )
        if is_in_the_clear:
            warn([IN_THE_CLEAR])
        _warn_of_broker(settings)

    with opened(settings) as database:
        run_service(settings, database, listener, announce, page_processes=processes)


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
    from twistmark.storage import opened
    from worker.standalone import run_worker

    settings = read_settings(data)
    if not settings.broker_url:
        raise Refusal("Set TWISTMARK_BROKER_URL. Without it, “twistmark serve” marks by itself.")
    with opened(settings) as database:
        click.echo(_("Waiting for submissions. Press Ctrl+C to stop."), err=True)
        run_worker(database, settings.broker_url, concurrency)


@click.command("password-link")
@click.argument("username")
@data_option
def password_link(username: str, data: Path | None) -> None:
    """Print a link with which a member of staff chooses a new password."""
    from gradebook.people.staffing import invite_from_console
    from twistmark.storage import opened

    settings = read_settings(data)
    with opened(settings) as database:
        token = invite_from_console(database, username)
    scheme = "https" if os.environ.get("TWISTMARK_TLS_CERT") else "http"
    address = settings.base_url or f"{scheme}://127.0.0.1:{os.environ.get('TWISTMARK_PORT') or DEFAULT_PORT}"
    click.echo(f"{address}/invitations/{token}")


@click.command()
@click.argument("username")
@click.option("--remove", is_flag=True, help="Take the right away.")
@data_option
def admin(username: str, remove: bool, data: Path | None) -> None:
    """Let a member of staff register an LMS, as whoever set the service up may."""
    from gradebook.people.accounts import set_admin
    from twistmark.storage import opened

    with opened(read_settings(data)) as database:
        set_admin(database, username, not remove)
    click.echo(_("Saved."), err=True)
