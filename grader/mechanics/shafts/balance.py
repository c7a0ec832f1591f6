"""The one condition on a shaft that nothing holds."""

import math
from collections.abc import Sequence

from grader.messages import Refusal

# A free shaft's loads balance if their sum is within this share of the sum of their magnitudes.
BALANCE = 1e-6


def require_balance(loads: Sequence[float]) -> None:
    excess = math.fsum(loads)
    if abs(excess) > BALANCE * sum(map(abs, loads)):
        raise Refusal(
            "Nothing holds the shaft, so its torques must balance, but they add up to {excess} N·m.",
            excess=float(f"{excess:.6g}"),
        )
