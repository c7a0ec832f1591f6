"""The figures of a beam on rods and of a two-bar truss show what the key is worked from."""

import math
from dataclasses import replace

import pytest

from grader.solving import solve
from sheets.figures.drawing import solution_drawings, statement_drawings, strictly
from sheets.figures.rods.parts import ROD_WIDTH
from sheets.figures.rods.rigid_beam import LENGTH
from sheets.figures.scene import INK, LOAD, Path
from tests.validation.rod_systems import figure_of, pointing
from variants.catalogue import built_in_problem
from variants.sampling import sample_variant

BEAM, TRUSS = map(built_in_problem, ("rigid-beam-on-rods", "two-bar-truss"))


def lines_of(scene, colour, width):
    paths = (shape for shape in scene.shapes if isinstance(shape, Path))
    return [path.lines[0] for path in paths if (path.stroke, path.width) == (colour, width)]


def direction(line):
    """With y up."""
    (x0, y0), (x1, y1) = line[0], line[-1]
    return (x1 - x0) / math.dist(line[0], line[-1]), (y0 - y1) / math.dist(line[0], line[-1])


@pytest.mark.parametrize("scheme", TRUSS.schemes)
def test_the_bars_and_the_force_point_as_stated_and_the_joint_moves_as_the_key_says(scheme):
    variant = sample_variant(TRUSS, scheme)
    figure, scene, key = figure_of(variant), statement_drawings(variant)[0].scene, solve(variant)
    lines = [*lines_of(scene, INK, ROD_WIDTH), *lines_of(scene, LOAD, 2.1)]
    for line, row in zip(lines, [*figure.rows("bars"), *figure.rows("forces")], strict=True):
        assert direction(line) == pytest.approx(tuple(pointing(row)))
    (move,) = lines_of(solution_drawings(key)[0].scene, LOAD, 1.4)
    assert direction(move) == pytest.approx([key.values[id] / key.values["delta_C"] for id in ("u_C", "v_C")])


@pytest.mark.parametrize("scheme", BEAM.schemes)
def test_the_beam_moves_as_the_key_says_and_stays_on_its_hinge(scheme):
    variant = sample_variant(BEAM, scheme)
    figure, key = figure_of(variant), solve(variant)
    first_piece = lines_of(statement_drawings(variant)[0].scene, INK, ROD_WIDTH)[0]
    assert direction(first_piece) == pytest.approx(tuple(pointing(figure.rows("rods")[0])), abs=0.04)
    (((_, left), (right_end, right)),) = lines_of(solution_drawings(key)[0].scene, INK, 3)
    length = sum(row.number("length") for row in figure.rows("spans"))

    def rise(at):
        return -(left + (right - left) * at / length)

    assert right_end == LENGTH
    assert rise(figure.rows("points")[0].number("at")) * key.values["v_C"] > 0
    if figure.has("hinge"):
        assert rise(figure.number("hinge")) == pytest.approx(0, abs=1e-6)


def test_the_beam_is_described_well_enough_to_solve():
    variant = sample_variant(BEAM, 10)
    givens = {"F": 200, "a": 1, "b": 2, "c": 1.5, "l1": 1.2, "l2": 2, "A1": 8, "A2": 9}
    variant = replace(variant, givens={**variant.givens, **givens, "beta2": 50, "delta": 0.4, "dt": 30})
    assert statement_drawings(variant)[0].scene.description.replace("\u00a0", " ") == (
        "A level rigid beam. Its spans, from the left: a = 1 m; b = 2 m; c = 1.5 m. "
        "The hinge O is 0 m from the left end. "
        "Rod 1 is fastened 1 m from the left end, and runs straight up. It has l1 = 1.2 m; A1 = 8 cm². "
        "It is cooled by Δt = 30 °C. "
        "Rod 2 is fastened 4.5 m from the left end, and runs down and to the left, at β2 = 50° to the horizontal. "
        "It has l2 = 2 m; A2 = 9 cm². It was made too long by δ = 0.4 mm. "
        "The force F = 200 kN acts straight down, 3 m from the left end. Point C is 3 m from the left end."
    )


def test_the_truss_is_described_well_enough_to_solve():
    variant = sample_variant(TRUSS, 11)
    variant = replace(variant, givens={**variant.givens, "F": 50, "a": 1, "alpha2": 30, "gamma": 70})
    assert statement_drawings(variant)[0].scene.description.replace("\u00a0", " ") == (
        "Bars join the joint C to a wall, a = 1 m to its right. From C, bar 1 runs straight to the right. "
        "From C, bar 2 runs down and to the right, at α2 = 30° to the horizontal. "
        "At C the force F = 50 kN acts up and to the left, at γ = 70° to the horizontal."
    )


@pytest.mark.parametrize("angle", [1, 15, 89])
@pytest.mark.parametrize(("problem", "scheme", "id"), [(BEAM, 5, "beta1"), (TRUSS, 5, "alpha1")])
def test_an_angle_far_outside_the_ranges_is_drawn(problem, scheme, id, angle):
    variant = sample_variant(problem, scheme)
    variant = replace(variant, givens={**variant.givens, id: angle})
    with strictly():
        for drawing in (*statement_drawings(variant), *solution_drawings(solve(variant))):
            assert max(map(abs, drawing.scene.bounds())) < 600
