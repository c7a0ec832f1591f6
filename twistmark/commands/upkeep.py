"""Commands for whoever runs the server."""

from pathlib import Path

import click

from grader.messages import Message, Refusal
from sheets.translation import _
from twistmark.commands.service import data_option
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
    from gradebook.backups import back_up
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
    click.echo(_("The data is restored."))


@click.command("move-to-postgres")
@_replace_option
@data_option
def move_to_postgres(replace: bool, data: Path | None) -> None:
    """Move the data folder's data to TWISTMARK_DATABASE_URL."""
    from gradebook.backups import is_in_use

    settings = read_settings(data)
    source = settings.sqlite_file
    if not (settings.database_url or "").startswith("postgres"):
        raise Refusal(Message("Set TWISTMARK_DATABASE_URL to the PostgreSQL database."))
    if not source.is_file():
        raise Refusal(Message("There is no Twistmark data here.").at(str(settings.data_dir)))
    if is_in_use(source):
        raise Refusal(
            Message("Stop the service first, or what is submitted from now on would be left behind.")
        )
    _restore(settings, source, replace)
    # Or a start without the setting would take submissions into the old data, unnoticed.
    with naming_file(source):
        old = source.replace(source.with_name("twistmark-before-move.db"))
    click.echo(_("The data is in PostgreSQL. The old file is kept as {file}.", file=old))


def _restore(settings: Settings, file: Path, replace: bool) -> None:
    from gradebook import backups
    from twistmark.storage import connected, keep_a_backup

    with connected(settings, create=True) as database:

        def before_replacing() -> None:
            if not replace:
                raise Refusal(
                    Message("The database holds data, so nothing was changed. To replace it, add --replace.")
                )
            keep_a_backup(settings, database, "before-restore")

        left_out = backups.restore(database, file, before_replacing)
    warn(
        Message("The table “{table}” is not Twistmark's, and was left out.", table=name) for name in left_out
    )


@click.command()
@data_option
def migrate(data: Path | None) -> None:
    """Back up older data and bring it up to date, as every start does."""
    from twistmark.storage import open_database

    open_database(read_settings(data))
    click.echo(_("The data is up to date."))


@click.command()
@data_option
def health(data: Path | None) -> None:
    """Check that the database and the broker answer."""
    from kombu import Connection

    from twistmark.storage import connected

    settings = read_settings(data)
    with connected(settings, create=False) as database:
        if not database.is_up_to_date():
            raise Refusal(Message("The data belongs to another version of Twistmark."))
    if settings.broker_url:
        patience = {"socket_timeout": 3, "socket_connect_timeout": 3}
        try:
            with Connection(settings.broker_url, transport_options=patience) as broker:
                broker.ensure_connection(max_retries=0)
        except Exception:
            raise Refusal(Message("The broker does not answer.").at("TWISTMARK_BROKER_URL")) from None
    click.echo(_("All is well."))
