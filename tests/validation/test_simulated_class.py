"""The simulated class meets its targets on every problem, and the manual reports what it measures."""

from pathlib import Path

import pytest

from benchmarks.simulated_class import SimulatedClass, table_row
from variants.catalogue import built_in_problem, problem_ids

MANUAL = (Path(__file__).parents[2] / "docs" / "marking.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("id", problem_ids())
def test_the_class_is_marked_fairly(id):
    simulated = SimulatedClass(built_in_problem(id))
    assert not simulated.misses, simulated.examples
    assert table_row(id, simulated.figures, simulated.misses) in MANUAL, "run: make docs"
