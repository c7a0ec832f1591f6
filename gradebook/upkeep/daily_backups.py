"""The backups that the service keeps by itself, in the data folder."""

import shutil
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from gradebook.database import Database
from gradebook.tables import Course, Student, Upkeep, now
from gradebook.upkeep import KEPT_DAYS
from gradebook.upkeep.backups import UNFINISHED, back_up, holds_student
from gradebook.upkeep.disk import disk_under, size_of
from gradebook.upkeep.scrubbing import noted_at
from grader.messages import Message

BEFORE_MOVE = "twistmark-before-move.db"
_DAY = timedelta(days=1)
_DAILY = "daily"
_ABANDONED = timedelta(minutes=10)


@dataclass(frozen=True)
class KeptBackup:
    path: Path
    made_at: datetime
    size: int
    kept_until: datetime | None  # None for one that only a person deletes


@dataclass(frozen=True)
class BackupFolder:
    data_folder: Path
    days: int = KEPT_DAYS  # 0 makes and deletes none

    @property
    def path(self) -> Path:
        return self.data_folder / "backups"

    def new_name(self, occasion: str) -> Path:
        self.data_folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.path.mkdir(mode=0o700, exist_ok=True)
        return self.path / f"{occasion}-{now():%Y%m%d-%H%M%S-%f}.backup"

    def daily(self) -> list[KeptBackup]:
        """Oldest first."""
        return self._found(list(self.path.glob(f"{_DAILY}-*.backup")))

    def holding(self, student: Student) -> list[KeptBackup]:
        paths = [
            *self.path.glob("*.backup"),
            *self.data_folder.glob("*.backup"),
            *self.data_folder.glob(BEFORE_MOVE),
        ]
        return [each for each in self._found(paths) if holds_student(each.path, student)]

    def _found(self, paths: list[Path]) -> list[KeptBackup]:
        found = []
        for path in paths:
            facts = path.stat()
            made_at = datetime.fromtimestamp(facts.st_mtime, UTC)
            expires = self.days and path.parent == self.path and path.name.startswith(f"{_DAILY}-")
            found.append(
                KeptBackup(path, made_at, facts.st_size, made_at + self.days * _DAY if expires else None)
            )
        return sorted(found, key=lambda each: each.made_at)

    def is_due(self, database: Database, grace: timedelta = timedelta()) -> bool:
        is_recent = any(abs(now() - each.made_at) < _DAY + grace for each in self.daily())
        return bool(self.days) and not is_recent and database.has_any(Course.id > 0)

    def why_none(self, database: Database) -> Message | None:
        """If today's is missing, and not just under way."""
        if self.is_due(database) and self.to_make_room(database) is None:
            return Message("The disk has no room for a new daily backup. Free some space.")
        if self.daily() and self.is_due(database, grace=timedelta(hours=2)):
            return Message("The last daily backup is over a day old. The server's log says why.")
        return None

    def to_make_room(self, database: Database) -> list[KeptBackup] | None:
        """The old ones that must go for a new one to fit, or None if it cannot. The newest always stays."""
        disk = disk_under(self.path)
        # Backups stop before attachments do: they must not be what fills the disk.
        lacking = size_of(database) + disk.reserve - disk.spare
        going = []
        for each in self.daily()[:-1]:
            if lacking > 0:
                going.append(each)
                lacking -= each.size
        return going if lacking <= 0 else None

    def keep_up(self, database: Database) -> None:
        """Makes today's if it is due, and deletes those that have expired."""
        self._delete_unfinished()
        if self.is_due(database) and (going := self.to_make_room(database)) is not None:
            for each in going:
                each.path.unlink(missing_ok=True)
            path, erased_at = self.new_name(_DAILY), noted_at(database, Upkeep.ERASED)
            back_up(database, path)
            if noted_at(database, Upkeep.ERASED) != erased_at:
                path.unlink()  # it holds a student whose instructor was not told of it
        for each in self.daily()[:-1]:
            if each.kept_until and each.kept_until <= now():
                each.path.unlink(missing_ok=True)

    def _delete_unfinished(self) -> None:
        """What a stop in the middle of a backup has left."""
        for folder in self.path.glob(f"{UNFINISHED}*"):
            touched = max(each.stat().st_mtime for each in (folder, *folder.iterdir()))
            if now() - datetime.fromtimestamp(touched, UTC) > _ABANDONED:
                shutil.rmtree(folder)
