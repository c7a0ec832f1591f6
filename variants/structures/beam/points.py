"""Where slopes and deflections are asked if the file names no points: at the free ends, and in each span's middle."""

from functools import cmp_to_key
from itertools import pairwise

from variants.structures.algebra import ZERO, Expression
from variants.structures.structure import Row

_NAMES = "CDKLNPSTUVWXYZHGB"  # enough for nine points beside eight supports


def usual_points(beam: Row) -> tuple[Row, ...]:
    """Issued steps are stored under these names, so the places and their order must not change."""
    held = sorted((row["at"] for row in beam["supports"]), key=cmp_to_key(_order))
    middles = [((left + right) / 2).opened for left, right in pairwise(held)]
    places = [at for at in (ZERO, *middles, beam["length"]) if all((at - each).opened for each in held)]
    taken = {row["name"].upper() for row in beam["supports"]}
    names = (name for name in _NAMES if name not in taken)
    return tuple({"name": name, "at": at} for name, at in zip(names, places, strict=False))


def _order(one: Expression, other: Expression) -> int:
    """As the file lists them, unless their formulas tell."""
    return -1 if (one - other).opened.is_negative else 0
