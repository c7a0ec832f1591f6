"""Structures that are drawn with the sketcher's tools, against closed forms."""

import io
import math
import random
from base64 import b64encode
from contextlib import suppress
from dataclasses import replace

import pytest
from PIL import Image

from grader.messages import Refusal
from grader.problem import SCHEME
from grader.solving import Variant, solve
from sheets.figures.drawing import statement_drawings
from sheets.figures.sketches import draw_sketch
from sheets.problem_check import check_problem
from tests.support.sketches import BLANK, pressed, sketched, with_sketch
from variants.adapting.pictures import Picture, pictures_of, with_pictures
from variants.adapting.schemes import (
    as_problem,
    in_schemes,
    remove_schemes,
    renumber_schemes,
    variant_to_draw,
    with_arrows_kept,
)
from variants.adapting.sketched import Sketching, free_to_sketch
from variants.catalogue import built_in_problem, problem_ids
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of, written_afresh
from variants.sampling import draw_variants
from variants.sketching import SKETCHERS
from variants.sketching.glyphs import Spot

OVERHANG = "pin point-0, roller point-2, distributed segment-0, distributed segment-1, forces point-3"
PORTAL = "y+ nodes-0, x+ nodes-1, y- nodes-2, pin nodes-0, roller nodes-3, distributed members-1"


def key(problem, scheme=1, **givens):
    return solve(Variant(problem, "", {**givens, SCHEME: scheme})).answers


def mirrored(problem):
    sketching = Sketching(problem, 1)
    sketching.sketcher.mirror(sketch := sketching.stored())
    return sketching.saved_as(sketch, 2)


def test_a_beam_and_its_mirror_image():
    problem = mirrored(sketched("beam", f"{OVERHANG}, couples point-1"))
    givens = {"a": 1, "b": 3, "c": 2, "q": 10, "F": 6, "M": 8}
    at_the_roller = (10 * 4 * 2 + 6 * 6 + 8) / 4
    reactions = [10 * 4 + 6 - at_the_roller, at_the_roller]
    first, second = key(problem, **givens), key(problem, 2, **givens)
    assert [first["R_A"], first["R_B"]] == pytest.approx(reactions)
    assert [second["R_B"], second["R_A"]] == pytest.approx(reactions)
    assert second["M_max"] == pytest.approx(first["M_max"])
    assert not check_problem(problem).faults


def test_measures_are_named_as_a_booklet_names_them():
    typed = {f"segments-{n}-length": text for n, text in enumerate(("l1", "2l1", "0,5 l1"))}
    problem = sketched("beam", "fixed point-0, forces point-3", typed | {"forces-0-value": "q l1"})
    assert {id: given.unit.name for id, given in problem.givens.items()} == {"l1": "m", "q": "kN/m"}
    assert key(problem, l1=2, q=5)["M_max"] == pytest.approx(5 * 2 * 7)


@pytest.mark.parametrize(("text", "factor"), [("qa", 2), ("2qa", 4), ("qa²/b", 4), ("Mb/c²", 1), ("Fa", 1)])
def test_a_load_in_lengths_is_a_product_even_without_its_letter_alone(text, factor):
    problem = sketched("beam", "fixed point-0, forces point-3", {"forces-0-value": text})
    (load,) = problem.givens.keys() - {*"abc"}
    assert load == ("Fa" if text == "Fa" else text.lstrip("2")[0])
    assert key(problem, a=2, b=1, c=1, **{load: 5})["R_A"] == pytest.approx(5 * factor)


@pytest.mark.parametrize("text", ["ql", "qa2", "q1a"])
def test_a_product_that_cannot_be_read_is_asked_about(text):
    sketching = Sketching(BLANK, 1, kind="beam")
    sketch = pressed(sketching, "forces point-1")
    sketch["forces"][0]["value"] = text
    assert "looks like a product" in str(sketching.read(sketch, "en").faults["forces-0-value"])


def test_no_random_variant_has_a_segment_without_length():
    presses = "pin point-0, roller point-3, forces point-1, couples point-2"
    problem = sketched("beam", presses, {"segments-1-length": "l - a - c"})
    assert all(x.givens["l"] > x.givens["a"] + x.givens["c"] for x in draw_variants(problem, 20, "seed"))


def test_a_fault_stands_by_its_field():
    sketching = Sketching(BLANK, 1, kind="beam")
    sketch = pressed(sketching, "forces point-1")
    sketch["forces"][0]["value"], sketch["segments"][1]["length"] = "a", ""
    assert sketching.read(sketch, "en").faults.keys() == {"forces-0-value", "segments-1-length"}


def test_a_mechanism_is_explained():
    sketching = Sketching(BLANK, 1, kind="beam")
    variant = sketching.variant(pressed(sketching, f"{OVERHANG}, hinges point-1"))
    assert "mechanism" in str(variant.layout.fault)


def test_segments_come_and_go_under_what_stands_on_them():
    problem = sketched("beam", f"{OVERHANG}, segment end-0, erase segment-2, erase segment-2, forces point-0")
    assert problem.givens.keys() == {"l4", "a", "c", "F", "F2"}
    assert key(problem, l4=1, a=2, c=3, F=4, F2=10)["R_B"] == pytest.approx((4 * 5 - 10 * 1) / 2)


def test_a_bar_between_walls_and_its_mirror_image():
    presses = "fixed point-3, forces point-1"
    problem = mirrored(sketched("bar", presses, {"segments-0-area": "2A"}))
    givens = {"a": 2, "b": 1, "c": 2, "A": 10, "F": 100}
    assert key(problem, **givens)["R_left"] == pytest.approx(-100 * 3 / (3 + 2 / 2))
    assert key(problem, 2, **givens)["R_right"] == pytest.approx(75)


def test_a_shaft_under_a_distributed_torque():
    problem = sketched("shaft", "torques point-3, torques point-3, distributed segment-1")
    assert key(problem, a=1, b=2, c=1, M1=3, m=0.5)["M_R"] == pytest.approx(3 - 0.5 * 2)


def test_a_portal_frame_and_its_mirror_image():
    problem = mirrored(sketched("frame", f"{PORTAL}, forces nodes-1, forces nodes-1"))
    assert problem.givens.keys() == {"h", "l", "q", "F"}
    for scheme, sense in ((1, 1), (2, -1)):
        answers = key(problem, scheme, h=3, l=4, q=10, F=8)
        assert [answers[id] for id in ("H_A", "R_A", "R_D")] == pytest.approx([-8 * sense, 14, 26])
    assert not check_problem(problem).faults


def test_a_tee_with_a_hole():
    problem = sketched("section", "rectangle corner, rectangle above-0, circle inside-0")
    answers = key(problem, b=10, h=20, b2=30, h2=4, d=5)
    areas, heights = (200, 120, -math.pi * 25 / 4), (10, 22, 10)
    centroid = sum(map(math.prod, zip(areas, heights, strict=True))) / sum(areas)
    assert [answers["A"], answers["x_C"], answers["y_C"]] == pytest.approx([sum(areas), 5, centroid])
    assert not check_problem(problem).faults


def test_a_channel_against_a_plate_and_its_mirror_image():
    problem = mirrored(sketched("section", "rectangle corner, channel right-0"))
    # GOST 8240: channel 16 has 18.1 cm², with its centroid 1.8 cm from its back.
    offset = 18.1 * (1 + 1.8) / (18.1 + 40)
    for scheme, sense in ((1, 1), (2, -1)):
        assert key(problem, scheme, b=2, h=20, channel="16U")["x_C"] == pytest.approx(1 + sense * offset)


def test_each_scheme_asks_only_for_its_own_givens_through_renumbering_and_removal():
    problem = with_sketch(sketched("beam", OVERHANG), 2, "fixed point-0, couples point-3")
    contents = in_schemes(problem)
    renumber_schemes(contents, {1: 7, 2: 1})
    problem = as_problem(problem, contents)
    assert [set(problem.layout(n).givens) - set("abc") for n in problem.schemes] == [{"M"}, {"F", "q"}]
    remove_schemes(contents, [7])
    assert as_problem(problem, contents).givens.keys() == {*"abcM"}
    with pytest.raises(Refusal, match="Two schemes have the number 7"):
        renumber_schemes(in_schemes(problem), {1: 7})


def test_what_the_text_wrote_outlives_a_sketch():
    source = sketched("beam", OVERHANG).source.replace('value = "-F"', 'value = "-F", text = "crane"')
    problem = load_problem(f"# From the 1987 booklet\n{source}\n[steps.R_B]\npoints = 3\n", "")
    problem = with_sketch(with_sketch(problem, 1, "couples point-1"), 2, "fixed point-0, forces point-3")
    assert all(words in problem.source for words in ("1987 booklet", "crane"))
    assert problem.layout(1).steps["R_B"].points == 3
    assert not check_problem(problem).faults


@pytest.mark.parametrize("owner", [None, 1])
def test_a_picture_never_hides_a_figure_that_was_drawn_after_it(owner):
    Image.new("L", (40, 20)).save(file := io.BytesIO(), "PNG")
    picture = Picture(b64encode(file.getvalue()).decode(), "A scan", is_alone=True)
    problem = mirrored(with_pictures(sketched("beam", OVERHANG), {owner: picture}))

    def shown(problem, number):
        drawings = statement_drawings(variant_to_draw(problem, number, problem.notation))
        return sorted(each.scene.description[:6] for each in drawings)

    assert [shown(problem, 1), shown(problem, 2)] == [["A scan"], ["A beam", *["A scan"] * (not owner)]]
    assert shown(with_sketch(problem, 1, "couples point-1"), 1) == ["A beam", "A scan"]
    assert shown(with_pictures(problem, {owner: None}), 2) == ["A beam"]
    shaft = with_pictures(built_in_problem("shaft-design"), {owner: picture})
    assert [len(shown(each, 1)) for each in (shaft, with_arrows_kept(shaft))] == [1, 2]


@pytest.mark.parametrize("formula", ["F * c", "R_A * a", "M2_end"])
def test_formulas_for_one_figure_get_no_other(formula):
    step = f'\n[steps.X]\nlabel = "X"\nunit = "kN*m"\nformula = "{formula}"\n'
    with pytest.raises(Refusal, match="written for its figure"):
        Sketching(load_problem(sketched("beam", OVERHANG).source + step, ""), 1)


@pytest.mark.parametrize("id", problem_ids())
def test_a_built_in_scheme_keeps_its_key_through_the_sketcher(id):
    problem = built_in_problem(id)
    free = free_to_sketch(in_schemes(problem))
    if not free:
        with pytest.raises(Refusal, match="written for its figure"):
            Sketching(problem, 1)
    for number in random.Random(id).sample(free, min(len(free), 3)):
        sketching = Sketching(problem, number)
        try:
            sketch = sketching.stored()
        except Refusal as refusal:
            assert "in the text of the file" in str(refusal)
            continue
        assert not sketching.read(sketch, "en").faults
        before = variant_to_draw(problem, number, problem.notation)
        after = Variant(sketching.saved_as(sketch, number), "", before.givens)
        assert solve(after).answers == pytest.approx(solve(before).answers)


@pytest.mark.parametrize("kind", SKETCHERS)
def test_any_presses_are_drawn_and_then_solved_or_refused(kind):
    chance, solved = random.Random(kind), 0
    for _ in range(6):
        sketching = Sketching(BLANK, 1, kind=kind)
        sketch = sketching.stored()
        for _ in range(25):
            assert not sketching.read(sketch, "en").faults
            sketcher = sketching.sketcher
            glyphs = list(sketcher.glyphs(sketch))
            assert draw_sketch(glyphs).shapes
            with suppress(Refusal):
                if chance.random() < 0.2:
                    solve(variant := sketching.variant(sketch))
                    again = Sketching(variant.problem, 1)
                    assert again.sketcher.written(again.stored()) == sketcher.written(sketch)
                    solved += 1
                spot = chance.choice([each for each in glyphs if isinstance(each, Spot)])
                sketcher.use(sketch, chance.choice(list(sketcher.tools)), spot.id)
                if chance.random() < 0.1:
                    sketching.read(sketch, "en")
                    sketching.sketcher.mirror(sketch)
    assert solved or kind == "frame"


def test_a_problem_without_schemes_is_redrawn_with_its_statement_and_its_picture():
    contents = contents_of(sketched("beam", OVERHANG).source)
    contents |= {"statement": "A beam.", "beam": contents.pop("schemes")["1"]["beam"]}
    Image.new("L", (40, 20)).save(file := io.BytesIO(), "PNG")
    picture = Picture(b64encode(file.getvalue()).decode(), "A scan", is_alone=True)
    sketching = Sketching(with_pictures(load_problem(written_afresh(contents), ""), {None: picture}), 1)
    problem = sketching.saved_as(pressed(sketching, "couples point-1"), 1, "A beam with a couple.")
    assert (problem.schemes, problem.layout(None).statement) == ((), "A beam with a couple.")
    assert pictures_of(problem) == {None: replace(picture, is_alone=False)}
    assert "M" in problem.givens
