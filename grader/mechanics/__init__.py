"""The reference engine. Everything is in SI.

No formula calls `connections`, `pure_shear`, `rods` or `springs`: the catalogue's keys are tested against them.
"""
