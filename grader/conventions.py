"""Where textbooks round a constant, as in W = 0.2d³. Students use any mix of these roundings."""

from itertools import combinations

Convention = frozenset[str]  # the ids of the roundings that are taken
EXACT: Convention = frozenset()


def mixes(shortcuts: Convention) -> list[Convention]:
    """Every way to take some of the shortcuts: none first, all second."""
    ordered = sorted(shortcuts)
    partial = [frozenset(taken) for size in range(1, len(ordered)) for taken in combinations(ordered, size)]
    return [EXACT, shortcuts, *partial] if shortcuts else [EXACT]
