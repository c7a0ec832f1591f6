"""Finding students by what staff type."""

import re

from sqlalchemy import ColumnElement, and_, true

from gradebook.entries import bare
from gradebook.tables import Student


def found_by(search: str) -> ColumnElement[bool]:
    """Every word must occur in the name, the id or the email address, in any order."""
    words = bare(search[:200]).replace(",", " ").split()
    return and_(true(), *(Student.search_text.contains(word, autoescape=True) for word in words))


def natural(text: str) -> list[str | int]:
    """Sorts ME-2 before ME-10."""
    return [int(piece) if index % 2 else piece for index, piece in enumerate(re.split(r"([0-9]+)", text))]
