"""A picture kept inside a problem file, so that it goes wherever the file goes."""

import base64
import io
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from grader.messages import Message, Refusal

if TYPE_CHECKING:
    from PIL.Image import Image, Transpose

MAX_UPLOAD_PIXELS = 30_000_000
MAX_SIDE = 1200
MAX_BYTES = 140_000
# Thirty of these fit into a file.
SCHEME_SIDE, SCHEME_BYTES = 1000, 24_000
_GREYS = 4


@dataclass(frozen=True)
class Bitmap:
    content: bytes
    media_type: str
    width: int
    height: int


@lru_cache(maxsize=128)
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


def embeddable(content: bytes, is_one_of_many: bool = False) -> str:
    """Upright, on white, without its metadata, and small enough for a file. In Base64."""
    from PIL import Image

    image = _opened(content, MAX_UPLOAD_PIXELS)
    is_photograph, turn = image.format != "PNG", _turn(image)
    if image.mode.startswith("I"):
        image = image.point(lambda level: level / 256).convert("L")  # 16-bit grey would be clipped to white
    image = (image if turn is None else image.transpose(turn)).convert("RGBA")
    side, limit = (SCHEME_SIDE, SCHEME_BYTES) if is_one_of_many else (MAX_SIDE, MAX_BYTES)
    while True:
        image.thumbnail((side, side))
        flat = Image.new("RGB", image.size, "white")
        flat.paste(image, mask=image)
        for content in _encodings(flat, is_photograph, is_one_of_many):
            if len(content) <= limit:
                return base64.b64encode(content).decode()
        side, is_photograph = min(side, max(image.size)) * 4 // 5, True


def _encodings(image: "Image", is_photograph: bool, may_be_cleaned: bool) -> Iterator[bytes]:
    """The best first."""

    def saved(picture: "Image", format: str, **options: object) -> bytes:
        picture.save(file := io.BytesIO(), format, **options)
        return file.getvalue()

    if not is_photograph:
        yield saved(image.quantize(128), "PNG", optimize=True)
    if may_be_cleaned and (drawing := _as_line_drawing(image)):
        yield saved(drawing, "PNG", optimize=True)
    yield saved(image, "JPEG", quality=75)


def _as_line_drawing(image: "Image") -> "Image | None":
    """In a few greys on white, without the paper's grain. None unless it is colourless lines on even paper."""
    from PIL import ImageChops, ImageStat

    grey, pixels = image.convert("L"), image.width * image.height
    paper, counts = ImageStat.Stat(grey).median[0], grey.histogram()
    white = paper * 9 // 10
    red, green, blue = image.split()
    colour = ImageChops.lighter(ImageChops.difference(red, green), ImageChops.difference(green, blue))
    if paper < 150 or sum(counts[white:]) < 0.8 * pixels or sum(colour.histogram()[60:]) > pixels / 2000:
        return None
    ink = min(next(level for level, count in enumerate(counts) if count), white // 2)
    # Whatever is darker than the paper stays visible, as faint lines must.
    shades = [min(_GREYS - 1, max(0, (level - ink) * (_GREYS - 1) // (white - ink))) for level in range(256)]
    drawing = grey.point(shades)
    drawing.putpalette([255 * shade // (_GREYS - 1) for shade in range(_GREYS) for _ in "RGB"])
    return drawing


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
