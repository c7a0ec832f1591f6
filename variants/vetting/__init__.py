"""Checks variants before anyone is given them."""

from collections.abc import Sequence

from grader.messages import Message
from grader.solving import Variant
from variants.vetting.soundness import doubts_about, solved

__all__ = ["solved", "vet_all"]


def vet_all(variants: Sequence[Variant]) -> list[list[Message]]:
    """For each variant its warnings, also of an earlier one like it. One that cannot be solved is refused."""
    from variants.vetting.likeness import Crowd

    crowd = Crowd(variants[0].problem)
    warnings = []
    for variant in variants:
        keys = solved(variant)
        doubts = [*doubts_about(keys), *crowd.doubts_about(keys[0])]
        crowd.add(keys[0])
        warnings.append([doubt.message for doubt in doubts])
    return warnings
