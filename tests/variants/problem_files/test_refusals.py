"""What the loader refuses, and that it says where and why."""

import base64
import io
from pathlib import Path

import pytest
from PIL import Image

from grader.messages import Refusal
from sheets.problem_check import check_problem
from variants.problem_files.images import MAX_BYTES, bitmap_from, embeddable
from variants.problem_files.loading import load_problem
from variants.problem_files.saved_files import read_problem_file

EXAMPLE = (Path(__file__).parents[3] / "examples" / "stepped-bar.toml").read_text(encoding="utf-8")
FORMULA = '"N1 / A1"'


def changed(old, new):
    assert old in EXAMPLE
    return EXAMPLE.replace(old, new, 1)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("format = 1", "format = 2", "reads only format = 1"),
        ('id = "stepped-bar"', 'id = "../x"', "id: Small Latin"),
        ('"A stepped bar under axial forces"', '""', "“title” is missing"),
        ('"stepped-bar"', "“stepped-bar”", "line 2, column 6: Curly quotes"),
        ("points = 2", "points = 2,5", "with a point"),
        ("points = 2", "points\u00a0= 2", "invisible character"),
        ("points = 2", "pionts = 2", "steps.u2: “pionts” is not a known key"),
        ("points = 2", "points = nan", "points: A number is needed"),
        ("points = 2", "points = 1e90", "points: Enter a number from 0 to 100"),
        ("points = 2", "a" + ".a" * 50_000 + " = 1", "at most 12 parts"),
        ("points = 2", "routes2 = " + "[" * 5000 + "]" * 5000, "nested deeper"),
        ('"Strength"', '"$\\beta$"', "backslash"),
        ('"Strength"', '"' + "x" * 601 + '"', "heading: This is too long"),
        ("{F1}", "{N1}", "statement: “N1” is not defined"),
        (FORMULA, '"N1 / A3"', "steps.sigma1: formula: “A3” is not defined"),
        (FORMULA, '"N1 / a"', "steps.sigma1: formula"),
        (FORMULA, '"N1 /"', "not a complete formula"),
        (FORMULA, '"u2 * E / a"', "depend on each other"),
        (FORMULA, "\"__import__('os').getcwd()\"", "not allowed in a formula"),
        (FORMULA, '"open(N1)"', "not a known function"),
        (FORMULA, '"N1.real.imag"', "not allowed in a formula"),
        (FORMULA, '"N1.real"', "is not defined"),
        (FORMULA, '"[x for x in N1]"', "not allowed in a formula"),
        (FORMULA, '"N1^(9^9^9)"', "no finite value"),
        (FORMULA, '"' + "sqrt(" * 5 + "N1" + ")" * 5 + '"', "steps.sigma1"),
        ("step = 5", "step = 0", "step greater than zero"),
        ("step = 5", "step = 1e-30", "at most 10000 values"),
        ("[6, 8, 10, 12]", "[0, 8]", "givens.A1: choices"),
        ("[6, 8, 10, 12]", str(list(range(1, 600))), "At most 500 entries"),
        ('unit = "kN"', 'unit = "furlong"', "givens.F1: unit"),
        ("[steps.N2]", "[steps.pi]", "steps"),
        ("mistakes.end-force-forgotten =", "mistakes.unheard-of =", "“unheard-of” is not a known key"),
        ('description = "A bar', 'caption = "A bar', "“description” is missing"),
        ("iVBORw0KGgo", "R0lGODlhAQA", "not a PNG or JPEG"),
        ("iVBORw0KGgo", "picture.png", "in Base64"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named(old, new, told):
    with pytest.raises(Refusal, match=r"^bar\.toml: ") as refusal:
        load_problem(changed(old, new), "bar.toml")
    assert told in str(refusal.value)


def test_the_work_of_loading_and_marking_is_bounded():
    long = "+".join(["(" + "+".join("a" * 14) + ")"] * 14)
    steps = "".join(f'[steps.s{n}]\nlabel = "s"\nunit = "m"\nformula = "{long}"\n' for n in range(20))
    chain = "".join(
        f'[steps.s{n}]\nlabel = "s"\nunit = "m"\npoints = {n // 30}\nformula = "a + {f"s{min(n, 30) - 1}" if n else "b"}"\n'
        f"routes = {['a + b'] * 12}\n"
        for n in range(60)
    )
    schemes = "".join(f"[schemes.{n}]\n" for n in range(1, 101))
    for extra in (steps, chain, steps[: steps.index("[steps.s5]")] + schemes):
        with pytest.raises(Refusal, match="too large to mark quickly"):
            load_problem(EXAMPLE + extra, "")
    with pytest.raises(Refusal, match="too long"):
        load_problem(EXAMPLE + "#" * 400_000, "")


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('"sigma1 * a / E"', '"sigma1 * b / E"', "steps.u1: Route 1 gives"),
        ("[20, 300]", "[2000, 3000]", "Widen or move the ranges"),
        (", choices = [2, 3, 4, 5]", "", "no numbers to test the problem with: A2"),
        ('formula = "F2 - F1"', 'formula = "F2 - F1"\nbalance = "N1 + F2"', "balance does not come to zero"),
    ],
)
def test_a_file_that_loads_may_still_be_unsound(old, new, told):
    assert told in str(check_problem(load_problem(changed(old, new), "")).faults[0])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_however_it_is_saved_it_reads_the_same(encoding, ending):
    assert read_problem_file(EXAMPLE.replace("\n", ending).encode(encoding), "").source == EXAMPLE


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ('format = 1\ntitle = "Брус"'.encode("cp1251"), "line 2: The text is not in Unicode"),
        (b"PK\x03\x04...", "not plain text"),
        (b" \r\n", "empty"),
    ],
)
def test_other_files_are_explained(content, told):
    with pytest.raises(Refusal, match=told):
        read_problem_file(content, "")


def test_a_pasted_text_keeps_its_meaning():
    assert read_problem_file(f"```toml\n{EXAMPLE}```\n".encode(), "").source == EXAMPLE
    formula = load_problem(changed("F2 - F1", "2 × F2 – F1"), "").layouts[0].steps["N1"].formula
    assert formula.value({"F1": 3.0, "F2": 5.0}, frozenset()) == 7


def saved(image, kind, **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def test_a_picture_is_made_small_upright_and_opaque():
    exif = Image.Exif()
    exif[0x0112] = 6
    photograph = bitmap_from(embeddable(saved(Image.effect_noise((2400, 1600), 80), "JPEG", exif=exif)))
    assert photograph.width < photograph.height <= 1200
    assert len(photograph.content) <= MAX_BYTES
    clear = base64.b64decode(embeddable(saved(Image.new("RGBA", (9, 9)), "PNG")))
    assert Image.open(io.BytesIO(clear)).convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_other_pictures_are_refused():
    whole = saved(Image.effect_noise((99, 99), 80), "PNG")
    for content in (b"<svg/>", saved(Image.new("L", (9, 9)), "GIF"), whole[:500], b""):
        with pytest.raises(Refusal, match="not a PNG or JPEG"):
            embeddable(content)
    with pytest.raises(Refusal, match="million pixels"):
        embeddable(saved(Image.new("1", (6000, 6000)), "PNG"))
