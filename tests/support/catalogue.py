"""Each built-in problem's variants, drawn once for all the tests that need many."""

from functools import cache

from benchmarks.simulated_class import draw_class
from variants.catalogue import built_in_problem


@cache
def drawn(id):
    """200 of them. The schemes take turns, so the first few dozen cover them too."""
    return tuple(draw_class(built_in_problem(id)))
