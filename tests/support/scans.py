"""Made-up scans of a booklet's drawings."""

import io
import random

from PIL import Image, ImageChops, ImageDraw, ImageFilter


def scan(number, size=(1800, 900), format="JPEG"):
    """A hatched and lettered beam, askew on grainy yellow paper. It is 15 cm wide at 300 dpi."""
    chance, page = random.Random(number), Image.new("L", (1800, 900), 255)
    pen = ImageDraw.Draw(page)
    pen.line((150, 400, 1650, 400), 20, 12)
    for x in range(150, 700 + 20 * number, 45):
        pen.line((x, 260, x, 395), 30, 4)
        pen.polygon((x - 9, 365, x + 9, 365, x, 395), 30)
    for x in (150, chance.randrange(1100, 1650)):
        pen.polygon((x, 405, x - 45, 490, x + 45, 490), outline=30, width=5)
        for at in range(x - 70, x + 70, 14):
            pen.line((at, 520, at + 22, 492), 40, 3)
    pen.line((150, 700, 1650, 700), 90, 2)
    for at, x in enumerate(range(150, 1651, 375)):
        pen.line((x, 540, x, 730), 90, 2)
        pen.text((x + 40, 635), f"a{at + 1}", 20, font_size=52)
    pen.text((120, 60), f"{number}    q, kN/m      F1      M", 20, font_size=70)
    page = page.rotate(chance.uniform(-1.5, 1.5), Image.Resampling.BICUBIC, fillcolor=255)
    page = page.filter(ImageFilter.GaussianBlur(1)).resize(size)
    grain = Image.frombytes("L", size, chance.randbytes(size[0] * size[1])).point(lambda level: level // 12)
    paper = Image.new("RGB", size, (243, 237, 220))
    ImageChops.multiply(ImageChops.subtract(page, grain).convert("RGB"), paper).save(
        file := io.BytesIO(), format, quality=88
    )
    return file.getvalue()
