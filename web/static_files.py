"""Scripts and styles, served from memory. Their address changes with their content, so browsers keep them."""

import gzip
import hashlib
import re
from base64 import b64encode
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

# Not from `mimetypes`, which on Windows believes the registry: a browser refuses a script of the wrong type.
_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
    ".woff": "font/woff",
}
_ANSWER_FORM = ("ticks.js", "boards.js", "drawings.js", "answers.js")
# Files that pages always load together come in one request.
_BUNDLES = {
    "every-page.css": ("style.css", "answering.css"),
    "every-page.js": ("pages.js", "pinned.js", "typed.js"),
    "answer-form.js": _ANSWER_FORM,
    "student-form.js": (*_ANSWER_FORM, "drafts.js", "attachments.js", "clock.js"),
}
_ADDRESS = re.compile(r"/static/(?:(\w+)/)?([^/]+)")
SAFETY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class StaticReply(NamedTuple):
    content: bytes
    status: int
    headers: list[tuple[str, str]]


@cache
def _files() -> dict[str, bytes]:
    paths = sorted(Path(__file__).with_name("static").iterdir())
    files = {path.name: path.read_bytes() for path in paths if path.suffix in _TYPES}
    for name, parts in _BUNDLES.items():
        wrapping = b"{\n%s}\n" if name.endswith(".js") else b"%s"  # a script keeps its names to itself
        files[name] = b"".join(wrapping % files[part] for part in parts)
    return files


@cache
def _fingerprint() -> str:
    """One for all the files, so that they can refer to each other by name."""
    return hashlib.sha256(repr(_files()).encode()).hexdigest()[:12]


@cache
def _compressed(name: str) -> bytes:
    return gzip.compress(_files()[name])


def static_url(name: str) -> str:
    return f"/static/{_fingerprint()}/{name}"


@cache
def inline_url(name: str) -> str:
    """For a file that is smaller than a request for it."""
    return f"data:{_TYPES[Path(name).suffix]};base64,{b64encode(_files()[name]).decode()}"


def static_reply(environ: Mapping[str, Any]) -> StaticReply | None:
    """None unless a static file is asked for."""
    asked = _ADDRESS.fullmatch(environ["PATH_INFO"])
    if not asked or asked[2] not in _files() or environ["REQUEST_METHOD"] not in ("GET", "HEAD"):
        return None
    fingerprint, name = asked.groups()
    is_compressed = "gzip" in environ.get("HTTP_ACCEPT_ENCODING", "")
    content = _compressed(name) if is_compressed else _files()[name]
    headers = {
        **SAFETY_HEADERS,
        "Content-Type": _TYPES[Path(name).suffix],
        "Content-Length": str(len(content)),
        "Vary": "Accept-Encoding",
        # A page from before an upgrade asks by the old fingerprint.
        "Cache-Control": "public, max-age=31536000, immutable"
        if fingerprint == _fingerprint()
        else "no-cache",
        **({"Content-Encoding": "gzip"} if is_compressed else {}),
    }
    return StaticReply(content, 200, list(headers.items()))
