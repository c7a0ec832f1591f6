"""The diagrams that are drawn from a student's own answers."""

import pytest

from grader.marking import Verdict
from sheets.figures.own_diagrams import own_plots
from tests.support.structures import posed

SUPPORTS = [{"name": "A", "at": "0", "kind": "pin"}, {"name": "B", "at": 4, "kind": "roller"}]
LOAD = {"start": "0", "end": 4, "from": -2000}


def moment_trace(answers, wrong=(), length=4, **load):
    forces = [{"at": length, "value": -100}] if length > 4 else []
    model = {"length": length, "supports": SUPPORTS, "forces": forces, "distributed": [LOAD | load]}
    in_si = {id: 1000 * value for id, value in answers.items()}
    plots = own_plots(posed("beam", model), in_si, dict.fromkeys(wrong, Verdict.WRONG))
    return next(plot for plot in plots if plot.diagram.id == "M").traces[0]


def test_the_curve_is_the_parabola_through_the_students_ends_and_extremum():
    trace = moment_trace({"M1_ext": 1, "M1_end": -8}, length=5)
    last = len(trace.values) - 1
    assert trace.values == pytest.approx([1 - 16 * (at / last - 0.25) ** 2 for at in range(last + 1)])
    assert trace.peaks == ((0.25, 1),)


def test_without_an_extremum_nothing_shows_the_curve():
    assert moment_trace({}) is None
    assert moment_trace({"M1_end": -8}, length=5).values == (0, -8)


@pytest.mark.parametrize(("peak", "end"), [(0, 0), (0, 5), (5, 5), (2, 5), (1e305, -1e305)])
def test_any_typed_extremum_is_drawn_between_its_ends(peak, end):
    trace = moment_trace({"M1_ext": peak, "M1_end": end}, ["M1_ext"], length=5)
    assert trace.verdict is Verdict.WRONG and (trace.values[0], trace.values[-1]) == pytest.approx((0, end))
    assert all(min(0, end) <= each <= max(peak, end) for each in trace.values)


def test_two_extrema_make_a_wave():
    trace = moment_trace({"M1_ext": 1, "M1_ext2": -1}, to=2000)
    assert [value for _, value in trace.peaks] == [1, -1]
    assert (max(trace.values), min(trace.values)) == pytest.approx((1, -1), abs=0.01)
