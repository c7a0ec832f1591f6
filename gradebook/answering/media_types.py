"""What kind of file an attachment is, and whether all of it arrived. No picture is ever decoded on the server."""

import io
import re

from PIL import Image

_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis")
# Within a scan, FF is followed only by a zero or by a restart marker.
_JPEG_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd8\xff]")
_START_OF_SCAN, _END_OF_IMAGE = 0xDA, 0xD9
_MAX_SEGMENTS = 5000


def media_type_of(content: bytes) -> str | None:
    """None for a file of another kind, or one that is damaged or cut short."""
    if content.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"%PDF-"):
        return "application/pdf" if b"%%EOF" in content else None
    if content[4:8] == b"ftyp":
        is_heic = any(brand in content[8:40] for brand in _HEIC_BRANDS)
        return "image/heic" if is_heic and _is_whole_heic(content) else None
    if content[:4] == b"RIFF" and content[8:15] == b"WEBPVP8":
        # Pillow would set aside memory for the whole picture just to open it.
        return "image/webp" if 12 < int.from_bytes(content[4:8], "little") <= len(content) - 8 else None
    try:
        with Image.open(io.BytesIO(content), formats=("JPEG", "PNG")) as picture:
            picture.verify()
            if picture.format == "PNG":
                return "image/png"
    except (OSError, SyntaxError, ValueError, IndexError, Image.DecompressionBombError):
        return None
    # Many phones write MPO, which is a JPEG with further frames.
    return "image/jpeg" if _is_whole_jpeg(content) else None


def _is_whole_jpeg(content: bytes) -> bool:
    """Segments are passed over by their length, as a thumbnail has an end of its own. Anything may follow the end."""
    position, has_scan = 0, False
    for _ in range(_MAX_SEGMENTS):
        marker = _JPEG_MARKER.search(content, position)
        if marker is None:
            break
        if marker[0][1] == _END_OF_IMAGE:
            return has_scan
        has_scan |= marker[0][1] == _START_OF_SCAN
        position = marker.end() + int.from_bytes(content[marker.end() : marker.end() + 2])
    return False


def _is_whole_heic(content: bytes) -> bool:
    """Whether its boxes are whole, up to those with the description and the data. Anything may follow them."""
    position, missing = 0, {b"meta", b"mdat"}
    for _ in range(_MAX_SEGMENTS):
        size, kind = int.from_bytes(content[position : position + 4]), content[position + 4 : position + 8]
        if len(kind) < 4 or size == 0:  # 0 stands for the rest of the file
            return len(kind) == 4
        position += max(int.from_bytes(content[position + 8 : position + 16]), 16) if size == 1 else size
        if position > len(content):
            break
        missing.discard(kind)
        if not missing:
            return True
    return False
