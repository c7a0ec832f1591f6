import math
import random
from dataclasses import replace

import pytest

from grader.solving import Variant
from grader.topics import TopicSettings
from sheets.figures.drawing import statement_drawings
from sheets.figures.plots import LENGTH
from sheets.figures.scene import LOAD, Label, Path
from sheets.text import as_plain
from variants.problem_files.loading import load_problem

GIVENS = {"a": 1, "b": 2, "D": 60, "d": 40, "M": 1.5, "m": 0.5, "P": 15}
HEAD = """
format = 1
id = "figure"
title = "A figure"
statement = "A figure."
steps.x = { label = "x", unit = "m", formula = "a" }

[givens]
a.unit = "m"
b.unit = "m"
D.unit = "mm"
d.unit = "mm"
M.unit = "kN*m"
m.unit = "kN*m/m"
P.unit = "kW"

[figures.shaft]
kind = "shaft"
"""
PLAIN = 'segments = [{ length = "a" }]\n'
EVERYTHING = """
segments = [{ length = "a", d = "D", bore = "d", text = "steel" }, { length = "b", d = "d", d_end = "D" }]
sections = [{ at = "0", name = "A" }, { at = "b", name = "B" }]
torques = [{ at = "a", value = "M" }]
distributed = [{ start = "a", end = "b", from = "m", to = "-m" }]
pulleys = [{ at = "b", power = "P" }]
bearings = [{ at = "a" }]
"""


def drawn(settings, givens=GIVENS, sense="counterclockwise"):
    variant = Variant(load_problem(HEAD + settings, "figure.toml"), "1", givens)
    return statement_drawings(replace(variant, signs=TopicSettings(positive_sense=sense)))[0].scene


def written(scene):
    return " ".join(as_plain(shape.text) for shape in scene.shapes if isinstance(shape, Label))


def heads_point_down(scene):
    heads = [shape.lines[0] for shape in scene.shapes if isinstance(shape, Path) and shape.fill == LOAD]
    return {tip[1] > (one[1] + other[1]) / 2 for tip, one, other in heads}


@pytest.mark.parametrize("sense", ["counterclockwise", "clockwise"])
@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize(
    "load",
    ['torques = [{ at = "a", value = "%sM" }]', 'distributed = [{ start = "0", end = "a", from = "%sm" }]'],
)
def test_a_counterclockwise_load_moves_the_near_side_down(load, sign, sense):
    scene = drawn(PLAIN + load % sign, sense=sense)
    counterclockwise = (sign == "+") == (sense == "counterclockwise")
    assert heads_point_down(scene) == {counterclockwise}
    assert ("counterclockwise" in scene.description) == counterclockwise


@pytest.mark.parametrize(("power", "word", "enters"), [("P", "input", True), ("-P", "output", False)])
def test_a_pulley_shows_which_way_power_flows(power, word, enters):
    scene = drawn(f'{PLAIN}pulleys = [{{ at = "a", power = "{power}" }}]')
    assert heads_point_down(scene) == {enters}
    assert word in written(scene)


@pytest.mark.parametrize(("text", "told"), [("", "an idle pulley"), (', text = "brake"', "marked brake")])
def test_a_pulley_without_a_power_is_idle(text, told):
    scene = drawn(f'{PLAIN}pulleys = [{{ at = "a"{text} }}]')
    assert not heads_point_down(scene)
    assert told in scene.description
    assert ("brake" in written(scene)) == bool(text)
    assert "output" not in written(scene)


@pytest.mark.parametrize(("place", "marks"), [("0", []), ("a / 4", [LENGTH / 4]), ("a", [])])
def test_a_section_inside_a_segment_is_marked_on_the_body(place, marks):
    scene = drawn(f'{PLAIN}sections = [{{ at = "{place}", name = "C" }}]')
    dashed = [shape.lines[0] for shape in scene.shapes if isinstance(shape, Path) and shape.dashes]
    assert [start[0] for start, end in dashed if start[0] == end[0]] == marks


def test_what_is_unknown_is_neither_written_nor_described():
    scene = drawn("""
        segments = [{ length = "a", d = "D", bore = "d", unknown_size = true, text = "$2d$" }]
        torques = [{ at = "a", value = "M", text = "$3M$" }]
    """)
    for told in (written(scene), scene.description):
        assert "2d" in told
        assert "3M" in told
        assert not any(number in told for number in ("60", "40", "1.5"))


def test_any_numbers_give_a_picture_of_bounded_size():
    chance = random.Random(1)
    for _ in range(150):
        givens = {id: chance.choice((0, -1, 1e-9, 1, 3, 1e9)) for id in GIVENS}
        assert all(math.isfinite(edge) and abs(edge) < 1000 for edge in drawn(EVERYTHING, givens).bounds())
