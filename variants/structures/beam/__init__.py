from variants.structures.beam.beam import Beam

STRUCTURE = Beam
