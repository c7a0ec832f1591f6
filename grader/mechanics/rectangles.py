"""Saint-Venant's coefficients for a solid rectangle with sides a ≥ b, by the ratio a/b.

τmax = T/(αab²) at the middle of a long side, γ·τmax at the middle of a short one, and J = βab³.
"""

import math
from itertools import pairwise

from grader.messages import Refusal
from grader.units import EPSILON

# As textbooks print it: a/b, α, β, γ.
TABLE: tuple[tuple[float, float, float, float], ...] = (
    (1.0, 0.208, 0.141, 1.000),
    (1.5, 0.231, 0.196, 0.859),
    (1.75, 0.239, 0.214, 0.820),
    (2.0, 0.246, 0.229, 0.795),
    (2.5, 0.258, 0.249, 0.766),
    (3.0, 0.267, 0.263, 0.753),
    (4.0, 0.282, 0.281, 0.745),
    (6.0, 0.299, 0.299, 0.743),
    (8.0, 0.307, 0.307, 0.742),
    (10.0, 0.313, 0.313, 0.742),
    (math.inf, 0.333, 0.333, 0.742),
)

# The series converge slowly only through these two sums over odd n, so they are taken whole.
# What remains of each term falls off exponentially.
_SUM_OF_FIFTH_POWERS = 31 / 32 * 1.0369277551433699  # Σ 1/n⁵ = (31/32)·ζ(5)
_CATALAN = 0.915965594177219  # Σ ±1/n²


def alpha(ratio: float, *, rounded: bool = False) -> float:
    return _coefficients(ratio, rounded)[0]


def beta(ratio: float, *, rounded: bool = False) -> float:
    return _coefficients(ratio, rounded)[1]


def gamma(ratio: float, *, rounded: bool = False) -> float:
    return _coefficients(ratio, rounded)[2]


def _coefficients(ratio: float, rounded: bool) -> tuple[float, ...]:
    if not ratio >= 1 - EPSILON:
        raise Refusal("The ratio of the long side to the short side must be at least 1.")
    return (_from_table if rounded else _from_series)(max(ratio, 1))


def _from_series(ratio: float) -> tuple[float, ...]:
    stiffness, long_side, short_side = _SUM_OF_FIFTH_POWERS, math.pi**2 / 8, _CATALAN
    n = 1
    while (decay := math.exp(-n * math.pi * ratio / 2)) > 1e-16:
        sech = 2 * decay / (1 + decay * decay)
        one_less_tanh = sech * decay
        stiffness -= one_less_tanh / n**5
        long_side -= sech / n**2
        short_side -= (1 if n % 4 == 1 else -1) * one_less_tanh / n**2
        n += 2
    b = (1 - 192 / math.pi**5 * stiffness / ratio) / 3
    return b / (8 / math.pi**2 * long_side), b, short_side / long_side


def _from_table(ratio: float) -> tuple[float, ...]:
    low, high = next(rows for rows in pairwise(TABLE) if ratio <= rows[1][0])
    # No straight line reaches a/b = ∞, so the last interval is linear in b/a.
    share = 1 - low[0] / ratio if math.isinf(high[0]) else (ratio - low[0]) / (high[0] - low[0])
    return tuple(first + share * (second - first) for first, second in zip(low[1:], high[1:], strict=True))
