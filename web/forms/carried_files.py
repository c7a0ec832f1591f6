"""An upload that travels from a preview to its confirmation in hidden fields, so that the server keeps none."""

import re
from base64 import b64decode, b64encode
from collections.abc import Collection
from dataclasses import dataclass

from flask import request

from grader.messages import Refusal, excerpt
from sheets.safe_names import Names
from web.forms import uploaded

MAX_BYTES = 3_000_000  # a third larger when carried, and then still within the limit of an upload
_PIECE = 200_000  # Flask limits the length of one field


@dataclass(frozen=True)
class CarriedFile:
    content: bytes
    name: str

    def __post_init__(self) -> None:
        if len(self.content) > MAX_BYTES:
            raise Refusal("The file is larger than the limit of {limit} MB.", limit=MAX_BYTES // 10**6)

    @property
    def pieces(self) -> list[str]:
        text = b64encode(self.content).decode()
        return [text[start : start + _PIECE] for start in range(0, len(text), _PIECE)]

    @property
    def own_name(self) -> str:
        """For giving it back: with its extension, which Blackboard needs even though its “.xls” is text."""
        stem, _, extension = self.name.rpartition(".")
        is_known = re.fullmatch("csv|tsv|txt|xls", extension, re.IGNORECASE)
        return f"{Names().file(stem)}.{extension}" if is_known else f"{Names().file(self.name)}.csv"


def chosen_number(text: str, allowed: Collection[int]) -> int | None:
    """Of a column or a sheet of such a file."""
    return next((number for number in allowed if str(number) == text), None)


def carried_file() -> CarriedFile:
    """The file chosen now, or else the one that the page before carried."""
    pieces = request.form.getlist("file-piece")
    if request.files.get("file") or not pieces:
        file = CarriedFile(*uploaded("file"))
    else:
        try:
            file = CarriedFile(
                b64decode("".join(pieces), validate=True), excerpt(request.form.get("file-name", ""), 80)
            )
        except ValueError:
            raise Refusal("Choose a file.") from None
    return file
