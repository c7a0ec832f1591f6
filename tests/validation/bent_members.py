"""Members in space for PyNiteFEA, and sections as outlines, both read from a statement's figures."""

from dataclasses import replace
from itertools import pairwise

from Pynite import FEModel3D

from sheets.figures.settings import FigureSettings
from tests.validation.random_sections import material
from variants.sampling import sample_variant


def changed(problem, scheme, **givens):
    variant = sample_variant(problem, scheme)
    return replace(variant, givens={**variant.givens, **givens})


def figures_of(variant, kind):
    drawn = (each for each in variant.layout.figures if each.kind == kind)
    return [FigureSettings(each.settings, variant, variant.values) for each in drawn]


def outline_of(figure):
    parts = []
    for row in figure.rows("parts"):
        is_round = "circle" in row.word("shape")
        sizes = {
            key: row.number("width" if is_round else key)
            for key in (["d"] if is_round else ["width", "height"])
        }
        placing = {
            "x": row.number("x"),
            "y": row.number("y"),
            "mirror": row.has("mirror"),
            "hole": row.has("hole"),
        }
        parts.append({"shape": row.word("shape"), "turn": row.word("turn"), **sizes, **placing})
    # Edges that are in line differ in their last digits, and the slivers between them crash the mesher.
    outline = material(parts)
    for distance in (1e-9, -2e-9, 1e-9):
        outline = outline.buffer(distance, join_style="mitre")
    return outline.simplify(1e-8)


def corners_of(outline):
    return list(outline.convex_hull.exterior.coords)


class Member:
    """Seen from its right end, x points right and y up. It runs along the solver's X, so x is the solver's −Z."""

    def __init__(self, places, modulus=2e11, about_x=1e-5, about_y=1e-5):
        self.model, self.places = FEModel3D(), sorted({round(z, 9) for z in places})
        self.model.add_material("material", modulus, modulus / 2.6, 0.3, 0)
        self.model.add_section("section", 1e-2, about_y, about_x, about_x + about_y)
        for z in self.places:
            self.model.add_node(self.name(z), z, 0, 0)
        self.pieces = [f"piece {number}" for number in range(len(self.places) - 1)]
        for piece, (start, end) in zip(self.pieces, pairwise(self.places), strict=True):
            self.model.add_member(piece, self.name(start), self.name(end), "material", "section")

    def name(self, z):
        return f"node {self.places.index(round(z, 9))}"

    def hold(self, z, is_wall=False, is_first=True):
        self.model.def_support(self.name(z), is_first, True, True, is_first, is_wall, is_wall)

    def load(self, z, force, couple=(0, 0), torque=0):
        """`couple` is counterclockwise in the plane of the axis and of x, and then of y."""
        values = (-force[0], force[1], couple[0], couple[1], torque)
        for direction, value in zip(("FZ", "FY", "MY", "MZ", "MX"), values, strict=True):
            self.model.add_node_load(self.name(z), direction, float(value))

    def spread(self, intensity):
        for piece in self.pieces:
            for direction, value in (("FZ", -intensity[0]), ("FY", intensity[1])):
                self.model.add_member_dist_load(piece, direction, float(value), float(value))

    def solve(self):
        self.model.analyze_linear(check_stability=False, sparse=False)

    def reaction(self, z):
        node = self.model.nodes[self.name(z)]
        return -node.RxnFZ["Combo 1"], node.RxnFY["Combo 1"]

    def deflection(self, z):
        node = self.model.nodes[self.name(z)]
        return -node.DZ["Combo 1"], node.DY["Combo 1"]

    def moments(self, z):
        """In the vertical and the horizontal plane, positive if they compress the side of y and of x."""
        at = min(self.places.index(round(z, 9)), len(self.pieces) - 1)
        piece, along = self.model.members[self.pieces[at]], round(z, 9) - self.places[at]
        return -piece.moment("Mz", along), piece.moment("My", along)

    def torques(self):
        return [abs(self.model.members[piece].torque(0)) for piece in self.pieces]
