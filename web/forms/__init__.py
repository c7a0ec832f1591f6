"""Reading submitted forms."""

import hashlib

from flask import flash, request

from grader.messages import Message, Refusal, excerpt
from sheets.translation import ngettext, translate
from variants.importing.grid import MAX_BYTES

MAX_FLASHES = 3


def field(name: str) -> str:
    return request.form.get(name, "")


def uploaded(name: str) -> tuple[bytes, str]:
    """The file's content and its name."""
    file = request.files.get(name)
    if file is None or not file.filename:
        raise Refusal("Choose a file.")
    return file.read(MAX_BYTES + 1), excerpt(file.filename, 80)


def file_digests() -> list[str]:
    digests = []
    for _, file in request.files.items(multi=True):
        file.seek(0)
        digests.append(hashlib.sha256(file.read()).hexdigest())
        file.seek(0)
    return digests


def flash_all(messages: tuple[Message, ...], category: str) -> None:
    """Flashes travel in the cookie, so they are kept short."""
    for message in messages[:MAX_FLASHES]:
        flash(excerpt(translate(message), 300), category)
    if (left_out := len(messages) - MAX_FLASHES) > 0:
        flash(
            ngettext("{count} more message is not shown.", "{count} more messages are not shown.", left_out),
            category,
        )
