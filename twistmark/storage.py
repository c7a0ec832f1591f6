"""Finds and opens the installation's database."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click
from sqlalchemy.exc import ArgumentError, DBAPIError

from gradebook.database import Database
from gradebook.upkeep.backups import back_up, is_backup
from gradebook.upkeep.checks import refuse_if_unfit
from gradebook.upkeep.daily_backups import BackupFolder
from grader.messages import Message, Refusal
from sheets.translation import _
from twistmark.console import naming_file, warn
from twistmark.settings import Settings
from worker.logs import start_logging, without_secrets


@contextmanager
def connected(settings: Settings, *, create: bool) -> Iterator[Database]:
    """The database as it is, not migrated. Its errors become refusals."""
    start_logging()
    path = settings.sqlite_file
    if not settings.database_url:
        if not create and not path.exists():
            raise Refusal("There is no Twistmark data here.").at(str(settings.data_dir))
        with naming_file(settings.data_dir):
            settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
            if is_backup(path):
                cause = Message("This is a backup. Move it elsewhere, and give it to “twistmark restore”.")
                raise Refusal(cause.at(str(path)))
    try:
        database = Database(settings.database_url or path, settings.data_dir)
        database.connect().close()
    except ModuleNotFoundError:
        raise Refusal(
            "PostgreSQL needs its driver. Install it with the same pip as Twistmark: pip install {driver}",
            driver='"psycopg[binary]"',
        ) from None
    except (DBAPIError, ArgumentError, ValueError) as error:
        cause = Message("The database cannot be opened: {error}", error=_detail(error))
        raise Refusal(cause.at("TWISTMARK_DATABASE_URL" if settings.database_url else str(path))) from None
    try:
        yield database
    except DBAPIError as error:
        raise Refusal("Nothing was changed, because of an error: {error}", error=_detail(error)) from None
    finally:
        database.engine.dispose()


def _detail(error: Exception) -> str:
    return without_secrets(str(getattr(error, "orig", error)).strip())


@contextmanager
def opened(settings: Settings) -> Iterator[Database]:
    """The database, up to date. On leaving, SQLite's file holds everything."""
    with connected(settings, create=True) as database:
        refuse_if_unfit(database)
        database.migrate(lambda: keep_a_backup(settings, database, "before-upgrade"))
        try:
            yield database
        finally:
            _leave_one_file(database)


def _leave_one_file(database: Database) -> None:
    with suppress(DBAPIError):
        if database.fold_log(2):
            return
    warn([Message("The latest changes are still in the file ending in “-wal”. Keep it with the database.")])


def keep_a_backup(settings: Settings, database: Database, occasion: str) -> None:
    folder = BackupFolder(settings.data_dir)
    with naming_file(folder.path):
        back_up(database, path := folder.new_name(occasion))
    click.echo(_("The data as it was is saved in {file}.", file=path), err=True)
