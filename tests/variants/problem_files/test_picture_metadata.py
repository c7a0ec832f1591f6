import io
import random
import struct

import pytest
from PIL import Image

from variants.problem_files.images import bitmap_from, embeddable


def exif(*tags):
    """Each tag is its id, type, count and value."""
    entries = b"".join(struct.pack("<HHII", *tag) for tag in tags)
    return b"Exif\0\0II*\0\x08\0\0\0" + struct.pack("<H", len(tags)) + entries + bytes(4)


def size_with(data, kind):
    Image.new("RGB", (40, 20), "red").save(file := io.BytesIO(), kind, exif=data)
    picture = bitmap_from(embeddable(file.getvalue()))
    return picture.width, picture.height


TURNED = (0x0112, 3, 1, 6)


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_faulty_exif_data_is_no_obstacle(kind):
    assert size_with(b"Exif\0\0not a TIFF header", kind) == (40, 20)
    assert size_with(b"Exif\0\0II*\0", kind) == (40, 20)
    resolution_as_text = (0x011A, 2, 3, 0x6261)
    assert size_with(exif(TURNED, resolution_as_text), kind) == (20, 40)


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_any_damage_to_exif_data_leaves_the_picture(kind):
    rng = random.Random(kind)
    for _ in range(150):
        data = bytearray(exif(TURNED, (0x011A, 5, 1, 8), (0x0128, 3, 1, 2), (0x8769, 4, 1, 8)))
        for _ in range(3):
            data[rng.randrange(6, len(data))] = rng.choice([rng.randrange(13), rng.randrange(256)])
        assert sorted(size_with(bytes(data), kind)) == [20, 40]
