"""Commands for whoever runs the server."""

import os
from pathlib import Path

import click

from grader.messages import Message, Refusal
from sheets.translation import _, format_time
from twistmark.commands.service import DEFAULT_PORT, data_option
from twistmark.console import naming_file, warn
from twistmark.settings import Settings, read_settings

_replace_option = click.option(
    "--replace", is_flag=True, help="Replace the data that is there, after backing it up."
)


@click.command()
@click.argument("file", type=Path)
@data_option
def backup(file: Path, data: Path | None) -> None:
    """Save all the data in a new file. The service may keep running."""
    from gradebook.upkeep.backups import back_up
    from twistmark.storage import connected

    with connected(read_settings(data), create=False) as database, naming_file(file):
        back_up(database, file)
    click.echo(_("Saved in {file}. It holds everyone's personal link, so keep it private.", file=file))


@click.command()
@click.argument("file", type=Path)
@_replace_option
@data_option
def restore(file: Path, replace: bool, data: Path | None) -> None:
    """Bring back the data in a backup. Stop the service first."""
    with naming_file(file):
        file.open("rb").close()
    _restore(read_settings(data), file, replace)


@click.command("move-to-postgres")
@_replace_option
@data_option
def move_to_postgres(replace: bool, data: Path | None) -> None:
    """Move the data folder's data to TWISTMARK_DATABASE_URL."""
    from gradebook.upkeep.backups import is_in_use
    from gradebook.upkeep.daily_backups import BEFORE_MOVE

    settings = read_settings(data)
    source = settings.sqlite_file
    if not (settings.database_url or "").startswith("postgres"):
        raise Refusal("Set TWISTMARK_DATABASE_URL to the PostgreSQL database.")
    if not source.is_file():
        raise Refusal("There is no Twistmark data here.").at(str(settings.data_dir))
    if is_in_use(source):
        raise Refusal("Stop the service first, or what is submitted from now on would be left behind.")
    _restore(settings, source, replace)
    # Or a start without the setting would take submissions into the old data, unnoticed.
    with naming_file(source):
        old = source.replace(source.with_name(BEFORE_MOVE))
    click.echo(_("The data is in PostgreSQL. The old file is kept as {file}.", file=old))


def _restore(settings: Settings, file: Path, replace: bool) -> None:
    from gradebook.upkeep import backups
    from gradebook.upkeep.checks import refuse_if_unfit
    from twistmark.storage import connected, keep_a_backup

    with connected(settings, create=True) as database:
        refuse_if_unfit(database)

        def before_replacing() -> None:
            if not replace:
                raise Refusal(
                    "The database holds data, so nothing was changed. To replace it, add --replace."
                )
            keep_a_backup(settings, database, "before-restore")

        left_out = backups.restore(database, file, before_replacing)
        restored = backups.contents_of(database)
    click.echo(
        _(
            "Restored. Courses: {courses}. Students: {students}. Submissions: {submissions}. Attachments: {files}.",
            courses=restored.courses,
            students=restored.students,
            submissions=restored.submissions,
            files=restored.attachments,
        )
    )
    if restored.last_submitted_at:
        click.echo(
            _("The last submission was received {time}.", time=format_time(restored.last_submitted_at, "UTC"))
        )
    if not restored.courses:
        cause = Message(
            "This file holds no course. A copy of twistmark.db that was made while the service ran, or after "
            "a crash, needs the file twistmark.db-wal beside it."
        )
        warn([cause.at(str(file))])
    warn(
        Message("The table “{table}” is not Twistmark's, and was left out.", table=name) for name in left_out
    )


@click.command()
@data_option
def migrate(data: Path | None) -> None:
    """Back up older data and bring it up to date, as every start does."""
    from twistmark.storage import opened

    with opened(read_settings(data)):
        click.echo(_("The data is up to date."))


@click.command()
@data_option
def health(data: Path | None) -> None:
    """Check that the database takes a write, and that the broker answers."""
    from kombu import Connection

    from gradebook.upkeep.checks import CHECK_SECONDS, find_fault, refuse_if_unfit
    from gradebook.upkeep.disk import NEARLY_FULL, has_room_for
    from gradebook.wait_limit import waiting_at_most
    from twistmark.storage import connected
    from worker.logs import without_secrets

    settings = read_settings(data)
    with waiting_at_most(CHECK_SECONDS + 1), connected(settings, create=False) as database:
        refuse_if_unfit(database)
        if fault := find_fault(database):
            raise Refusal(fault.message)
        has_room = has_room_for(database, 0)
    if settings.broker_url:
        limits = {"socket_timeout": 3, "socket_connect_timeout": 3}
        try:
            with Connection(settings.broker_url, transport_options=limits) as broker:
                broker.ensure_connection(max_retries=0)
        except Exception as error:
            cause = Message("The broker does not answer: {error}", error=without_secrets(str(error)))
            raise Refusal(cause.at("TWISTMARK_BROKER_URL")) from None
    if has_room:
        click.echo(_("All is well."))
    else:
        warn([NEARLY_FULL])


@click.command()
@click.option(
    "--port", envvar="TWISTMARK_PORT", type=click.IntRange(1, 65535), default=DEFAULT_PORT, show_default=True
)
def ready(port: int) -> None:
    """Check that the service on this computer is ready."""
    import ssl
    from contextlib import closing
    from http.client import HTTPConnection, HTTPException, HTTPSConnection

    # Straight to the port, past any proxy in the environment. The certificate is for another name than this.
    any_certificate = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    any_certificate.check_hostname, any_certificate.verify_mode = False, ssl.CERT_NONE
    connection = (
        HTTPSConnection("127.0.0.1", port, timeout=15, context=any_certificate)
        if os.environ.get("TWISTMARK_TLS_CERT")
        else HTTPConnection("127.0.0.1", port, timeout=15)
    )
    try:
        with closing(connection):
            connection.request("GET", "/ready")
            reply = connection.getresponse()
            cause = (
                "" if reply.status == 200 else f"{reply.status} {reply.read(300).decode(errors='replace')}"
            )
    except (OSError, HTTPException) as error:
        cause = repr(error)
    if cause:
        raise Refusal("The service is not ready: {error}", error=cause.strip())
    click.echo(_("All is well."))
