"""The core of a cross-section: where a normal force may act for the stress to have one sign all over."""

from collections.abc import Iterable

from grader.mechanics.plane_figures import Point, Polygon, area_of, edges_of


def convex_hull(points: Iterable[Point]) -> Polygon:
    ordered = sorted(set(points))
    hull: list[Point] = []
    for run in (ordered, ordered[::-1]):
        side: list[Point] = []
        for point in run:
            while len(side) > 1 and area_of([*side[-2:], point]) <= 0:
                side.pop()
            side.append(point)
        hull += side[:-1]
    return hull


def core_of(hull: Polygon, area: float, about_x: float, about_y: float, product: float = 0) -> Polygon:
    """All is measured from the centroid. A force at each corner puts the neutral axis on one side of the hull."""
    corners = []
    for (x0, y0), (x1, y1) in edges_of(hull):
        # That side is the line 1 + ux + vy = 0.
        u, v = (each / (x0 * y1 - x1 * y0) for each in (y0 - y1, x1 - x0))
        corners.append(((u * about_y + v * product) / area, (u * product + v * about_x) / area))
    return corners
