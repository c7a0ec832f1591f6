"""A picture that came with the problem file."""

from sheets.figures.scene import Box, Image, Scene
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain
from variants.problem_files.images import bitmap_from

WIDTH, HEIGHT = 420, 260


@draws("image")
def draw_image(settings: FigureSettings) -> Scene:
    bitmap = bitmap_from(settings.word("data"))
    scale = min(1, WIDTH / bitmap.width, HEIGHT / bitmap.height)
    box = Box(0, 0, bitmap.width * scale, bitmap.height * scale)
    scene = Scene(description=as_plain(settings.text("description")))
    scene.add(Image(box, bitmap.content, bitmap.media_type))
    return scene
