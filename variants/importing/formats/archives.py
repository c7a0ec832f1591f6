"""Holds an office file to the limits of size and nesting, which the libraries that read it do not have."""

import io
import posixpath
import zipfile
from xml.etree.ElementTree import Element, fromstring
from xml.parsers import expat

from grader.messages import Refusal

MAX_UNPACKED_BYTES = 30_000_000
MAX_PARTS = 5000
MAX_ELEMENTS = 1_000_000
MAX_DEPTH = 100

_XML = (".xml", ".rels")
_READ = (*_XML, ".vml", "mimetype")


class Archive:
    """Office ignores letter case in the names of parts."""

    def __init__(self, content: bytes) -> None:
        self.parts = _checked_parts(content)
        self._names = {name.lower(): name for name in self.parts}

    def find(self, target: str, source: str = "") -> str | None:
        """The name of the part that a link in `source` leads to."""
        path = posixpath.join("/", posixpath.dirname(source), target.replace("\\", "/"))
        return self._names.get(posixpath.normpath(path).lstrip("/").lower())

    def links(self, source: str = "") -> dict[str, tuple[str, str]]:
        """By each link's id, its kind and the part that it leads to."""
        listing = self.find(f"_rels/{posixpath.basename(source)}.rels", source)
        return {
            link.get("Id", ""): (link.get("Type", "").rpartition("/")[2], name)
            for link in (fromstring(self.parts[listing]) if listing else ())
            if (name := self.find(link.get("Target", ""), source))
        }

    def linked(self, kind: str, source: str = "") -> str | None:
        return next((name for found, name in self.links(source).values() if found == kind), None)

    def xml(self, name: str | None) -> Element:
        return fromstring(self.parts[name]) if name and self.parts.get(name) else Element("missing")

    def copy(self, name: str, new_name: str) -> None:
        self.parts[self._names.setdefault(new_name.lower(), new_name)] = self.parts[name]

    def repacked(self) -> io.BytesIO:
        """For a library, which must see nothing but what was checked."""
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name in self._names.values():
                archive.writestr(name, self.parts[name])
        file.seek(0)
        return file


def _checked_parts(content: bytes) -> dict[str, bytes]:
    """The XML files by name, each safe to parse. Pictures are left packed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [info for info in archive.infolist() if info.filename.lower().endswith(_READ)]
        if len(members) > MAX_PARTS or sum(info.file_size for info in members) > MAX_UNPACKED_BYTES:
            raise Refusal(
                "The file unpacks to more than the limit of {limit} MB or {parts} parts.",
                limit=MAX_UNPACKED_BYTES // 10**6,
                parts=MAX_PARTS,
            )
        parts = {}
        for info in members:
            if info.flag_bits & 1:
                raise password_protected()
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("Other methods unpack without a bound.")
            with archive.open(info) as member:
                # Without a size, a member that understates its own would be unpacked whole.
                parts[info.filename.replace("\\", "/")] = member.read(info.file_size)
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise password_protected()
    if sum(part.count(b"<") - part.count(b"</") for part in parts.values()) > MAX_ELEMENTS:
        raise too_complex()
    for name, part in parts.items():
        if part and name.lower().endswith(_XML):
            _check_structure(part)
    return parts


def password_protected() -> Refusal:
    return Refusal("The file is protected by a password. Save a copy without one.")


def too_complex() -> Refusal:
    return Refusal("The file is too complex. Copy the table alone into a new file.")


def _check_structure(part: bytes) -> None:
    depth = 0

    def enter(*_: object) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise too_complex()

    def leave(*_: object) -> None:
        nonlocal depth
        depth -= 1

    def refuse_entity(*_: object) -> None:
        raise too_complex()

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    parser.EntityDeclHandler = refuse_entity
    parser.Parse(part, True)
