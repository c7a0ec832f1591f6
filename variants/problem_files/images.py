"""A picture kept inside a problem file, so that it goes wherever the file goes."""

import base64
import io
import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from grader.messages import Message, Refusal

if TYPE_CHECKING:
    from PIL.Image import Image, Transpose

MAX_UPLOAD_PIXELS = 30_000_000
MAX_SIDE = 1200
MAX_BYTES = 140_000


@dataclass(frozen=True)
class Bitmap:
    content: bytes
    media_type: str
    width: int
    height: int


@lru_cache(maxsize=32)
def bitmap_from(data: str) -> Bitmap:
    try:
        content = base64.b64decode("".join(data.split()), validate=True)
    except ValueError:
        raise Refusal("A PNG or JPEG picture in Base64 is needed here.") from None
    image = _opened(content, MAX_SIDE**2)
    if len(content) > MAX_BYTES or max(image.size) > MAX_SIDE:
        raise Refusal(
            "A picture in a file may have {size} kB, and {side} pixels along a side.",
            size=MAX_BYTES // 1000,
            side=MAX_SIDE,
        )
    return Bitmap(content, "image/png" if image.format == "PNG" else "image/jpeg", *image.size)


def embeddable(content: bytes) -> str:
    """Upright, on white, without its metadata, and small enough for a file. In Base64."""
    from PIL import Image

    image = _opened(content, MAX_UPLOAD_PIXELS)
    is_photograph, turn = image.format != "PNG", _turn(image)
    if image.mode.startswith("I"):
        image = image.point(lambda level: level / 256).convert("L")  # 16-bit grey would be clipped to white
    image = (image if turn is None else image.transpose(turn)).convert("RGBA")
    side = MAX_SIDE
    while True:
        image.thumbnail((side, side))
        flat = Image.new("RGB", image.size, "white")
        flat.paste(image, mask=image)
        saved = io.BytesIO()
        if is_photograph:
            flat.save(saved, "JPEG", quality=75)
        else:
            flat.quantize(128).save(saved, "PNG", optimize=True)
        if saved.tell() <= MAX_BYTES:
            return base64.encodebytes(saved.getvalue()).decode()
        side, is_photograph = side * 4 // 5 if is_photograph else side, True


def _turn(image: "Image") -> "Transpose | None":
    """What sets it upright. Pillow's own function also rewrites the EXIF data, and fails on any faulty tag."""
    from PIL.ExifTags import Base
    from PIL.Image import Transpose

    turns = {
        2: Transpose.FLIP_LEFT_RIGHT,
        3: Transpose.ROTATE_180,
        4: Transpose.FLIP_TOP_BOTTOM,
        5: Transpose.TRANSPOSE,
        6: Transpose.ROTATE_270,
        7: Transpose.TRANSVERSE,
        8: Transpose.ROTATE_90,
    }
    try:
        with warnings.catch_warnings(action="ignore"):
            return turns.get(image.getexif().get(Base.Orientation, 1))
    except Exception:  # Malformed EXIF data raises errors of every type. Viewers show the picture as it is.
        return None


def _opened(content: bytes, max_pixels: int) -> "Image":
    from PIL import Image

    too_large = Message("The picture has more than {limit} million pixels.", limit=max_pixels / 1e6)
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
            if image.width * image.height > max_pixels:
                raise Refusal(too_large)
            image.load()
    except Image.DecompressionBombError:
        raise Refusal(too_large) from None
    except (OSError, ValueError, SyntaxError):
        raise Refusal("This is not a PNG or JPEG picture, or it is damaged.") from None
    return image
