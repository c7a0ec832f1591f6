"""A problem file as an editor saved it, or as a browser sent it."""

import re

from grader.messages import Refusal, located
from grader.problem import Problem
from variants.importing.formats.decoding import unicode_text
from variants.problem_files.folding import folded
from variants.problem_files.loading import MAX_LENGTH, MAX_PICTURES_LENGTH, load_problem

_DOCUMENTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")


def read_problem_file(content: bytes, file_name: str) -> Problem:
    with located(file_name):
        text = decoded(content)
    return load_typed(text, file_name)


def load_typed(text: str, file_name: str) -> Problem:
    """For a text that a person wrote. If it has 2q or кН·м, the problem's source has 2 * q and kN*m."""
    try:
        return load_problem(text, file_name)
    except Refusal:
        if len(folded(text)) > MAX_LENGTH:
            raise
    from variants.problem_files.spelling.whole_file import respelled

    with located(file_name):
        text = respelled(text)
    return load_problem(text, file_name)


def decoded(content: bytes) -> str:
    if len(content) > 4 * MAX_LENGTH + 2 * MAX_PICTURES_LENGTH:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH)
    if content.startswith(_DOCUMENTS):
        raise Refusal("This is a document, not plain text. Save it as plain text in UTF-8.")
    text = tidied(unicode_text(content))
    if not text.strip():
        raise Refusal("The file is empty.")
    return text


def tidied(text: str) -> str:
    """Without what cannot be seen: byte-order marks, end-of-file marks, and no-break spaces as indents."""
    lines = re.sub(r"\r{1,2}\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a\x00"))
    if fenced := re.fullmatch(r"(?s)```\w*\n(.*\n)```", lines.strip()):  # copied from a web page
        lines = fenced[1]
    return re.sub(r"(?m)^[ \u00a0]+", lambda indent: " " * len(indent[0]), lines)
