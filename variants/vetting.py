"""Checks a variant before anyone is given it."""

from grader.conventions import mixes
from grader.messages import Message, Refusal
from grader.problem import Kind
from grader.solving import Variant, solve


def vet(variant: Variant) -> list[Message]:
    """Warnings for the instructor. Refuses a variant that some convention cannot solve."""
    try:
        keys = [solve(variant, convention) for convention in mixes(variant.layout.shortcuts)]
    except Refusal as refusal:
        raise Refusal(Message("The variant cannot be solved. {cause}", cause=refusal.messages[0])) from None
    return [
        Message(
            "{step} differs between the exact and the rounded formulas. Both answers count.", step=step.id
        )
        for step in variant.layout.asked
        if step.kind is not Kind.NUMBER and len({key.values[step.id] for key in keys}) > 1
    ]
