"""What the service notes about its own storage."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record


class Upkeep(StrEnum):
    PROBED = "probed"  # a check wrote here, to see that it can
    ERASED = "erased"
    SCRUBBED = "scrubbed"  # what was erased before this is gone from the files


class UpkeepNote(Record):
    """When something last happened. The migration makes one row for each."""

    __tablename__ = "upkeep_notes"
    name: Mapped[str] = mapped_column(primary_key=True)
    noted_at: Mapped[datetime | None]
    filler: Mapped[bytes | None] = mapped_column(deferred=True)
