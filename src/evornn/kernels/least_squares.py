"""Least squares by Householder QR, with a problem in each lane and the rows arriving eight at a time.

No matrix of states is kept, and unlike the normal equations it does not square the condition number.
`triangle` has a row for each feature, holding R and then the rotated targets. `pending` has eight
vectors for each feature and each target.
"""

import math

from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Rows, Vector, fma, splat, sqrt

PENDING = 8


@inlined
def begin(triangle: Rows, features: int, width: int, ridge: float) -> None:
    """The ridge must be above zero. A tiny one picks the smallest solution, as the pseudoinverse does."""
    for row in range(features):
        for column in range(width):
            triangle[row * width + column] = math.sqrt(ridge) if row == column else 0.0


@inlined
def _eight(column: Rows) -> tuple[Vector, ...]:
    return column[0], column[1], column[2], column[3], column[4], column[5], column[6], column[7]


@inlined
def _dot(a: tuple[Vector, ...], b: tuple[Vector, ...], start: Vector) -> Vector:
    first = fma(a[0], b[0], fma(a[1], b[1], fma(a[2], b[2], fma(a[3], b[3], start))))
    return first + fma(a[4], b[4], fma(a[5], b[5], fma(a[6], b[6], a[7] * b[7])))


@inlined
def absorb(triangle: Rows, features: int, width: int, pending: Rows) -> Vector:
    """Fold the pending rows into the triangle. Returns what they add to the least summed squared error."""
    for pivot in range(features):
        row, mirror = triangle + pivot * width, _eight(pending + pivot * PENDING)
        norm = sqrt(_dot(mirror, mirror, row[pivot] * row[pivot]))
        head = row[pivot] + norm
        scale, row[pivot] = -1.0 / (norm * head), norm
        for index in range(pivot + 1, width):
            column = pending + index * PENDING
            values = _eight(column)
            shift = scale * _dot(mirror, values, head * row[index])
            row[index] = -fma(shift, head, row[index])  # negated, so that the diagonal stays positive
            for place in range(PENDING):
                column[place] = fma(shift, mirror[place], values[place])
    residual = splat(0.0, triangle)
    for index in range(features, width):
        values = _eight(pending + index * PENDING)
        residual = _dot(values, values, residual)
    return residual


@inlined
def solve(triangle: Rows, features: int, width: int, solutions: Rows) -> None:
    """A row of `features` weights for each target."""
    for target in range(width - features):
        weights = solutions + target * features
        for pivot in range(features - 1, -1, -1):
            row = triangle + pivot * width
            total = row[features + target]
            for index in range(pivot + 1, features):
                total = fma(-row[index], weights[index], total)
            weights[pivot] = total / row[pivot]
