"""A sixth of the simulated class, for time, meets the targets on every problem. `make docs` runs it all."""

import pytest

from benchmarks.simulated_class import SimulatedClass
from tests.support.catalogue import drawn
from variants.catalogue import problem_ids


@pytest.mark.parametrize("id", problem_ids())
def test_the_class_is_marked_fairly(id):
    simulated = SimulatedClass(drawn(id), every=6)
    assert not simulated.misses, (simulated.misses, simulated.examples)
