"""Cross-sections, and what each makes of a torque."""

import math
from dataclasses import dataclass
from itertools import pairwise

from grader.mechanics import rectangles
from grader.mechanics.limits import require_entries, require_not_negative, require_size, require_smaller
from grader.mechanics.round_bars import polar_modulus, polar_moment
from grader.messages import Refusal
from grader.units import EPSILON

MAX_TAPER_RATIO = 1e6


@dataclass(frozen=True)
class Response:
    """The lists have an entry for each wall, strip or layer, or one for a section that has no parts."""

    stiffness: float  # GJ
    stresses: tuple[float, ...]  # the largest shear stress under a unit torque
    shares: tuple[float, ...] = ()  # of the torque, where the parts carry it side by side


@dataclass(frozen=True)
class Circle:
    d: float

    def __post_init__(self) -> None:
        require_size("d", self.d)

    def response(self, G: float) -> Response:
        return Response(G * polar_moment(self.d), (1 / polar_modulus(self.d),))


@dataclass(frozen=True)
class Tube:
    d_outer: float
    d_inner: float

    def __post_init__(self) -> None:
        require_size("d_outer", self.d_outer)
        require_not_negative("d_inner", self.d_inner)
        require_smaller("d_inner", self.d_inner, "d_outer", self.d_outer)

    def response(self, G: float) -> Response:
        diameters = self.d_outer, self.d_inner
        return Response(G * polar_moment(*diameters), (1 / polar_modulus(*diameters),))


@dataclass(frozen=True)
class Taper:
    """A solid cone."""

    d_start: float
    d_end: float

    def __post_init__(self) -> None:
        require_size("d_start", self.d_start)
        require_size("d_end", self.d_end)
        if max(self.d_start, self.d_end) > MAX_TAPER_RATIO * (1 + EPSILON) * min(self.d_start, self.d_end):
            raise Refusal(
                "d_start and d_end may differ by a factor of {limit} at most.", limit=MAX_TAPER_RATIO
            )

    def response(self, G: float) -> Response:
        """At the left end."""
        return Circle(self.d_start).response(G)


@dataclass(frozen=True)
class Rectangle:
    """The sides come in either order."""

    a: float
    b: float

    def __post_init__(self) -> None:
        require_size("a", self.a)
        require_size("b", self.b)

    def response(self, G: float) -> Response:
        short, long = sorted((self.a, self.b))
        modulus = rectangles.alpha(long / short) * long * short**2
        return Response(G * rectangles.beta(long / short) * long * short**3, (1 / modulus,))


@dataclass(frozen=True)
class Wall:
    """A stretch of a thin-walled section's midline, and its thickness."""

    length: float
    t: float

    def __post_init__(self) -> None:
        require_size("length", self.length)
        require_size("t", self.t)


@dataclass(frozen=True)
class ThinClosed:
    """One cell, by Bredt's formulas."""

    area: float  # inside the midline
    walls: tuple[Wall, ...]

    def __post_init__(self) -> None:
        require_size("area", self.area)
        require_entries("walls", self.walls)
        # A circle encloses the most. The margin lets one through whose figures were rounded.
        if self.area > 1.02 * sum(wall.length for wall in self.walls) ** 2 / (4 * math.pi):
            raise Refusal("The walls are too short to enclose this area.")
        if sum(wall.length * wall.t for wall in self.walls) >= 4 * self.area:
            raise Refusal("The walls are so thick that they fill the area inside them.")

    def response(self, G: float) -> Response:
        J = 4 * self.area**2 / sum(wall.length / wall.t for wall in self.walls)
        return Response(G * J, tuple(1 / (2 * self.area * wall.t) for wall in self.walls))


@dataclass(frozen=True)
class ThinOpen:
    strips: tuple[Wall, ...]
    eta: float = 1.0  # the allowance for a rolled section's fillets

    def __post_init__(self) -> None:
        require_entries("strips", self.strips)
        require_size("eta", self.eta)
        for number, strip in enumerate(self.strips, 1):
            if strip.t > strip.length:
                raise Refusal("Strip {number} is thicker than it is long.", number=number)

    def response(self, G: float) -> Response:
        weights = [strip.length * strip.t**3 for strip in self.strips]
        total = sum(weights)
        J = self.eta * total / 3
        return Response(G * J, tuple(strip.t / J for strip in self.strips), tuple(w / total for w in weights))


@dataclass(frozen=True)
class Layer:
    G: float
    tube: Tube

    def __post_init__(self) -> None:
        require_size("G", self.G)


@dataclass(frozen=True)
class Composite:
    """Concentric layers, each of its own material, that twist as one."""

    layers: tuple[Layer, ...]

    def __post_init__(self) -> None:
        require_entries("layers", self.layers)
        outward = sorted(enumerate((layer.tube for layer in self.layers), 1), key=lambda x: x[1].d_outer)
        for (first, inner), (second, outer) in pairwise(outward):
            if outer.d_inner < inner.d_outer * (1 - EPSILON):
                raise Refusal("Layers {first} and {second} overlap.", first=first, second=second)

    def response(self) -> Response:
        stiffnesses = [layer.tube.response(layer.G).stiffness for layer in self.layers]
        total = sum(stiffnesses)
        return Response(
            total,
            tuple(layer.G * layer.tube.d_outer / 2 / total for layer in self.layers),
            tuple(stiffness / total for stiffness in stiffnesses),
        )


Section = Circle | Tube | Taper | Rectangle | ThinClosed | ThinOpen | Composite
