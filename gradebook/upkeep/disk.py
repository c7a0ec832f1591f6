"""Room on the disk. Files stop well before it is full, so that answers still fit."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import text

from gradebook.database import Database
from grader.messages import Message

MEGABYTE = 10**6
NEARLY_FULL = Message("The server's disk is nearly full, so it takes no more files. Answers are still taken.")


@dataclass(frozen=True)
class Disk:
    free: int
    total: int

    @property
    def reserve(self) -> int:
        """For answers alone."""
        return max(10 * MEGABYTE, min(500 * MEGABYTE, self.total // 10))

    @property
    def spare(self) -> int:
        return self.free - self.reserve


def disk_under(folder: Path) -> Disk:
    usage = shutil.disk_usage(next(each for each in (folder, *folder.absolute().parents) if each.exists()))
    return Disk(usage.free, usage.total)


def disk_of(database: Database) -> Disk | None:
    """PostgreSQL does not tell of its disk, so that of the data folder stands for it."""
    folder = database.file.parent if database.file else database.folder
    return disk_under(folder) if folder else None


def has_room_for(database: Database, size: int) -> bool:
    disk = disk_of(database)
    return disk is None or disk.spare >= 2 * size  # it is written to the database's log first


def size_of(database: Database) -> int:
    """In bytes, with the indexes and the unused space."""
    query = (
        "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        if database.is_sqlite
        else "SELECT pg_database_size(current_database())"
    )
    return int(database.scalars(text(query))[0])
