"""Sheets on a built-up section, worked by numbers in centimetres with no help from the written steps."""

import math
from functools import cache

import pytest

from grader.marking import mark
from grader.reading.answers import read_sheet
from grader.solving import Variant
from tests.support.structures import lost_steps
from variants.problem_files.loading import load_problem

FILE = """
format = 1
tables.channels.from = "gost-8240"
givens = { p = { table = "channels" }, b = { unit = "cm" }, h = { unit = "cm" }, d = { unit = "cm" } }
[section]
ask = ["angle", "radii"]
parts = [
    { shape = "triangle", width = "b", height = "h", x = "b / 3", y = "h / 3" },
    { shape = "circle", d = "d", x = "d", y = "d", hole = true },
    { shape = "profile", profile = "p", x = "p.h / 2", y = "-p.z_0", turn = "270" },
]
"""
# Area, centroid and own moments. The channel is No. 30 of GOST 8240.
PARTS = [
    {
        "A": 12 * 18 / 2,
        "x": 4,
        "y": 6,
        "I_x": 12 * 18**3 / 36,
        "I_y": 18 * 12**3 / 36,
        "I_xy": -(12**2) * 18**2 / 72,
    },
    {"A": -4 * math.pi, "x": 4, "y": 4, "I_x": -4 * math.pi, "I_y": -4 * math.pi, "I_xy": 0},
    {"A": 40.5, "x": 15, "y": -2.52, "I_x": 327, "I_y": 5810, "I_xy": 0},
]
STEPS = ["A", "x_C", "y_C", "I_x", "I_y", "I_xy", "alpha_0", "I_max", "I_min", "i_max", "i_min"]


@cache
def variant():
    return Variant(load_problem(FILE, "section.toml"), "1", {"p": "30U", "b": 12, "h": 18, "d": 4})


def worked(slip="", factor=1.2, changes=None, way="offsets", transfer=1):
    """`changes` are other values for the parts, by their positions."""
    parts, sheet = [part | (changes or {}).get(at, {}) for at, part in enumerate(PARTS)], {}

    def note(id, value):
        sheet[id] = float(f"{value * (factor if id == slip else 1):.4g}")
        return sheet[id]

    area = note("A", sum(part["A"] for part in parts))
    centroid = {x: note(f"{x}_C", sum(part["A"] * part[x] for part in parts) / area) for x in "xy"}
    for id, (u, v) in {"I_x": "yy", "I_y": "xx", "I_xy": "xy"}.items():
        if way == "origin":
            moved = sum(p["A"] * p[u] * p[v] for p in parts) - area * centroid[u] * centroid[v]
        else:
            moved = sum(p["A"] * (p[u] - centroid[u]) * (p[v] - centroid[v]) for p in parts)
        note(id, sum(part[id] for part in parts) + moved * (transfer if id == "I_xy" else 1))
    x, y, xy = sheet["I_x"], sheet["I_y"], sheet["I_xy"]
    angle = math.radians(note("alpha_0", math.degrees(math.atan(2 * xy / (y - x)) / 2)))
    pair = [(x + y) / 2 + sign * math.hypot((x - y) / 2, xy) for sign in (1, -1)]
    if way == "angle":
        turned = x * math.cos(angle) ** 2 + y * math.sin(angle) ** 2 - xy * math.sin(2 * angle)
        pair = sorted((turned, x + y - turned), reverse=True)
    greatest = note("I_max", pair[0])
    least = note("I_min", x + y - greatest if way == "sum" else pair[1])
    if way == "moments first":
        note("alpha_0", math.degrees(math.atan(xy / (y - (greatest if x > y else least)))))
    note("i_max", math.sqrt(greatest / area))
    note("i_min", math.sqrt(least / area))
    return sheet


def marked(sheet, of=None):
    of = of or variant()
    return mark(of, read_sheet(of.layout, {id: str(value) for id, value in sheet.items()}, "en"))


@pytest.mark.parametrize("way", ["offsets", "origin", "angle", "sum", "moments first"])
def test_one_slip_costs_that_step_whichever_way_the_student_works(way):
    assert marked(worked(way=way)).score == 1
    for id in STEPS:
        assert lost_steps(marked(worked(id, 0.9, way=way))) == [id]


@pytest.mark.parametrize("way", ["offsets", "origin"])
def test_a_slip_in_a_parts_value_or_a_misread_table_costs_one_step(way):
    for at, part in enumerate(PARTS):
        for key in part if at != 1 else ("A", "x", "y"):
            if part[key]:
                marks = marked(worked(changes={at: {key: part[key] * 1.6}}, way=way))
                assert len(lost_steps(marks)) == 1, (at, key)


@pytest.mark.parametrize(
    ("mistake", "sheet"),
    [
        ("parallel-axis-left-out", {"transfer": 0}),
        ("parallel-axis-sign", {"transfer": -1}),
        ("own-product", {"changes": {0: {"I_xy": 648}}}),
        ("own-product", {"changes": {0: {"I_xy": 0}}}),
        ("hole-added", {"changes": {1: dict.fromkeys(("A", "I_x", "I_y"), 4 * math.pi)}}),
        ("width-and-height-swapped", {"changes": {0: {"I_x": 864, "I_y": 1944}}}),
        ("moment-about-base", {"changes": {0: {"I_x": 5832}}}),
        ("profile-not-turned", {"changes": {2: {"I_x": 5810, "I_y": 327}}}),
        ("triangle-centroid", {"changes": {0: {"y": 12}}}),
    ],
)
def test_typical_mistakes_are_named(mistake, sheet):
    marks = marked(worked(**sheet))
    assert mistake in marks.steps[lost_steps(marks)[0]].mistakes
    assert not {"alpha_0", "I_max", "I_min", "i_max", "i_min"} & set(lost_steps(marks))


def test_values_near_zero_have_a_band_that_goes_by_the_sections_size():
    text = """
        format = 1
        givens = { b = { unit = "cm" }, e = { unit = "cm" } }
        section.parts = [{ shape = "rectangle", width = "b", height = "2 * b", x = "0", y = "0" },
                         { shape = "circle", d = "b / 10", x = "e", y = "e", hole = true }]
    """
    problem = load_problem(text, "section.toml")
    for b in (1, 100):
        # The centroid is 0.0004b off the middle, and the product is −0.00008b⁴.
        of = Variant(problem, "1", {"b": b, "e": b / 10})
        assert marked({"x_C": 0, "I_xy": 0}, of).points == 2
        assert marked({"x_C": b / 100, "I_xy": b**4 / 100}, of).points == 0


def test_a_thin_plates_smaller_moment_has_the_usual_band():
    text = """
        format = 1
        givens = { b = { unit = "cm" } }
        section.parts = [{ shape = "rectangle", width = "b", height = "60 * b", x = "0", y = "0" }]
    """
    of = Variant(load_problem(text, "section.toml"), "1", {"b": 1})
    assert marked({"I_y": 5.04, "I_min": 5.04}, of).points == 2
    assert marked({"I_y": 5.2}, of).points == marked({"I_min": 5.2}, of).points == 0
