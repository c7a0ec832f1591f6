"""Small linear systems. Their coefficients differ in unit, so each row is scaled before it is a pivot."""

import math


def first_unknown(*numbers: float) -> float:
    """Each equation is its coefficients, then its constant term, and equals zero."""
    count = math.isqrt(len(numbers))
    rows = [list(numbers[start : start + count + 1]) for start in range(0, count * (count + 1), count + 1)]
    for column in range(count - 1, 0, -1):
        pivot = max(rows, key=lambda row: abs(row[column]) / max(map(abs, row[: column + 1])))
        rows = [
            [each - row[column] / pivot[column] * other for each, other in zip(row, pivot, strict=True)]
            for row in rows
            if row is not pivot
        ]
    return -rows[0][-1] / rows[0][0]
