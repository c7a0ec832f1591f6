"""Finding students by what staff type."""

import re
import unicodedata

from gradebook.tables import Student

# These letters have no accent to take off.
_STROKED = str.maketrans("đłøı", "dloi")


def bare(text: str) -> str:
    """Without case and accents: “nguyen duc” finds Nguyễn Đức, and “семенов” Семёнов."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_STROKED).replace("’", "'")
    return (
        letters if letters.isascii() else "".join(each for each in letters if not unicodedata.combining(each))
    )


def is_found(student: Student, search: str) -> bool:
    """Every word must occur in the name, the id or the email address, in any order."""
    words = bare(search).replace(",", " ").split()
    text = bare(f"{student.name} {student.code} {student.email}") if words else ""
    return all(word in text for word in words)


def natural(text: str) -> list[str | int]:
    """Sorts ME-2 before ME-10."""
    return [int(piece) if index % 2 else piece for index, piece in enumerate(re.split(r"([0-9]+)", text))]
