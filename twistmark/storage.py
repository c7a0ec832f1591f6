"""Finds and opens the installation's database."""

from collections.abc import Iterator
from contextlib import contextmanager

import click
from sqlalchemy.exc import ArgumentError, DBAPIError

from gradebook.backups import back_up, is_backup
from gradebook.database import Database
from gradebook.tables import now
from grader.messages import Message, Refusal
from sheets.translation import _
from twistmark.console import naming_file
from twistmark.settings import Settings
from worker.logs import start_logging, without_secrets


@contextmanager
def connected(settings: Settings, *, create: bool) -> Iterator[Database]:
    """The database as it is, not migrated. Its errors become refusals."""
    start_logging()
    path = settings.sqlite_file
    if not settings.database_url:
        if not create and not path.exists():
            raise Refusal(Message("There is no Twistmark data here.").at(str(settings.data_dir)))
        with naming_file(settings.data_dir):
            settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
            if is_backup(path):
                cause = Message("This is a backup. Move it elsewhere, and give it to “twistmark restore”.")
                raise Refusal(cause.at(str(path)))
    try:
        database = Database(settings.database_url or path)
        database.engine.connect().close()
    except ModuleNotFoundError:
        raise Refusal(
            Message("PostgreSQL needs its driver. In Twistmark's folder, run: pip install '.[postgres]'")
        ) from None
    except (DBAPIError, ArgumentError, ValueError) as error:
        cause = Message("The database cannot be opened: {error}", error=_detail(error))
        raise Refusal(cause.at("TWISTMARK_DATABASE_URL" if settings.database_url else str(path))) from None
    try:
        yield database
    except DBAPIError as error:
        raise Refusal(
            Message("Nothing was changed, because of an error: {error}", error=_detail(error))
        ) from None


def _detail(error: Exception) -> str:
    return without_secrets(str(getattr(error, "orig", error)).strip())


def open_database(settings: Settings) -> Database:
    with connected(settings, create=True) as database:
        database.migrate(lambda: keep_a_backup(settings, database, "before-upgrade"))
        return database


def keep_a_backup(settings: Settings, database: Database, occasion: str) -> None:
    path = settings.data_dir / "backups" / f"{occasion}-{now():%Y%m%d-%H%M%S-%f}.backup"
    with naming_file(path):
        settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(mode=0o700, exist_ok=True)
        back_up(database, path)
    click.echo(_("The data as it was is saved in {file}.", file=path), err=True)
