"""A structure as an instructor draws it. Each kind turns its table in a problem file into a sketch, and back."""

from variants.sketching.bar import BarSketcher
from variants.sketching.beam import BeamSketcher
from variants.sketching.frame import FrameSketcher
from variants.sketching.section import SectionSketcher
from variants.sketching.shaft import ShaftSketcher
from variants.sketching.sketcher import Sketcher

# Where a file has a member and its section, the first of these is the one that is sketched.
SKETCHERS: dict[str, type[Sketcher]] = {
    each.name: each for each in (BeamSketcher, ShaftSketcher, BarSketcher, FrameSketcher, SectionSketcher)
}
