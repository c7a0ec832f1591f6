import io

import pytest
from PIL import Image

from gradebook.answering.media_types import media_type_of


def jpeg(side=300, kind="JPEG", **options):
    Image.effect_noise((side, side), 60).save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def with_thumbnail(picture):
    exif = b"Exif\0\0II*\0\x08\0\0\0" + bytes(6) + jpeg(16)
    return picture[:2] + b"\xff\xe1" + (len(exif) + 2).to_bytes(2) + exif + picture[2:]


PHOTOS = {
    "baseline": jpeg(),
    "progressive": jpeg(progressive=True),
    "restart markers": jpeg(restart_marker_rows=1),
    "thumbnail": with_thumbnail(jpeg()),
}


@pytest.mark.parametrize("kind", PHOTOS)
def test_a_jpeg_is_taken_whole_with_any_trailer_and_never_cut(kind):
    whole = PHOTOS[kind]
    for trailer in (b"", bytes(500), b"\0\0\0\x18ftypmp42\xff\xda\xff", jpeg(40)[:700]):
        assert media_type_of(whole + trailer) == "image/jpeg"
    for share in (0.01, 0.05, 0.5, 0.99):
        cut = whole[: int(len(whole) * share)]
        assert media_type_of(cut) is None
        assert media_type_of(cut.ljust(len(whole), b"\0")) is None


def test_a_jpeg_with_further_frames_is_taken():
    assert (
        media_type_of(jpeg(kind="MPO", save_all=True, append_images=[Image.new("L", (9, 9))])) == "image/jpeg"
    )


HEIC = b"\0\0\0\x18ftypheic\0\0\0\0mif1heic\0\0\0\x08meta\0\0\0\1mdat" + (916).to_bytes(8) + bytes(900)


@pytest.mark.parametrize(
    ("whole", "media_type"),
    [(jpeg(kind="PNG"), "image/png"), (jpeg(kind="WEBP"), "image/webp"), (HEIC, "image/heic")],
    ids=["png", "webp", "heic"],
)
def test_other_pictures_are_likewise(whole, media_type):
    assert media_type_of(whole) == media_type_of(whole + b"a trailer") == media_type
    assert [media_type_of(whole[: int(len(whole) * share)]) for share in (0.05, 0.5, 0.99)] == [None] * 3
