"""Unpacks the ZIP archive of an office file, within limits."""

import io
import zipfile
from xml.parsers import expat

from grader.messages import Message, Refusal

MAX_UNPACKED_BYTES = 30_000_000
MAX_PARTS = 5000
MAX_ELEMENTS = 1_000_000
MAX_DEPTH = 100


def xml_parts(content: bytes) -> dict[str, bytes]:
    """The XML files by name, each safe to parse. Pictures are left packed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [info for info in archive.infolist() if info.filename.endswith((".xml", ".rels"))]
        if len(members) > MAX_PARTS or sum(info.file_size for info in members) > MAX_UNPACKED_BYTES:
            raise Refusal(
                Message(
                    "The file unpacks to more than the limit of {limit} MB or {parts} parts.",
                    limit=MAX_UNPACKED_BYTES // 10**6,
                    parts=MAX_PARTS,
                )
            )
        parts = {}
        for info in members:
            if info.flag_bits & 1:
                raise password_protected()
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("Other methods unpack without a bound.")
            with archive.open(info) as member:
                # Without a size, a member that understates its own would be unpacked whole.
                parts[info.filename] = member.read(info.file_size)
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise password_protected()
    if sum(part.count(b"<") - part.count(b"</") for part in parts.values()) > MAX_ELEMENTS:
        raise _too_complex()
    for part in filter(None, parts.values()):
        _check_structure(part)
    return parts


def password_protected() -> Refusal:
    return Refusal(Message("The file is protected by a password. Save a copy without one."))


def _too_complex() -> Refusal:
    return Refusal(Message("The file is too complex. Copy the table alone into a new file."))


def _check_structure(part: bytes) -> None:
    depth = 0

    def enter(*_: object) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise _too_complex()

    def leave(*_: object) -> None:
        nonlocal depth
        depth -= 1

    def refuse_entity(*_: object) -> None:
        raise _too_complex()

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    parser.EntityDeclHandler = refuse_entity
    parser.Parse(part, True)
