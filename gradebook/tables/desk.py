"""What the marking desk keeps."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record


class DeskClaim(Record):
    """Keeps a sheet from being handed to a second marker."""

    __tablename__ = "desk_claims"

    issued_variant_id: Mapped[int] = mapped_column(
        ForeignKey("issued_variants.id", ondelete="CASCADE"), primary_key=True
    )
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    until: Mapped[datetime]


class SavedComment(Record):
    """Offered to all the course's staff."""

    __tablename__ = "saved_comments"

    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    text: Mapped[str]
