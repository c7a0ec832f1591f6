"""A course's own problems."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record


class OwnProblem(Record):
    """A problem file. An assignment keeps a copy of its own, which later edits do not reach."""

    __tablename__ = "own_problems"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an old page must not reach a newer problem
    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    definition: Mapped[str]
