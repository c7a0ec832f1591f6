"""Checks on the short texts that staff type, and the codes that the gradebook hands out."""

import hashlib
import secrets
import unicodedata

from grader.messages import Message, Refusal

MAX_LENGTH = 200
MAX_CHARACTERS = 2000
# No 0, 1, i, l or o: these codes are typed from paper.
_ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz"
# These letters have no accent to take off.
_STROKED = str.maketrans("đłøı", "dloi")


def one_line(text: str) -> str:
    printable = "".join(char for char in " ".join(text.split()) if unicodedata.category(char) != "Cc")
    return unicodedata.normalize("NFC", printable)


def required_line(text: str, field: Message) -> str:
    line = one_line(text)
    if not line:
        raise Refusal("Fill this in.").at(field)
    if len(line) > MAX_LENGTH:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH).at(field)
    return line


def readable_code(groups: int) -> str:
    """Groups of four characters, each worth 19.8 bits."""
    size = len(_ALPHABET)
    numbers = (secrets.randbelow(size**4) for _ in range(groups))
    return "-".join(
        "".join(_ALPHABET[number // size**place % size] for place in range(4)) for number in numbers
    )


def new_stamp() -> str:
    return secrets.token_urlsafe(12)


def bare(text: str) -> str:
    """Without case and accents: “nguyen duc” finds Nguyễn Đức, and “семенов” Семёнов."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_STROKED).replace("’", "'")
    return (
        letters if letters.isascii() else "".join(each for each in letters if not unicodedata.combining(each))
    )


def checked_text(text: str) -> str:
    """Of several lines."""
    kept = "".join(char for char in text if char in "\n\t" or unicodedata.category(char) != "Cc").strip()
    if not kept:
        raise Refusal("Write a few words first.")
    if len(kept) > MAX_CHARACTERS:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_CHARACTERS)
    return kept


def token_digest(token: str) -> str:
    """What is stored of a link that works once."""
    return hashlib.sha256(token.encode()).hexdigest()
