"""Products of small matrices and vectors, with a network or a window in each lane.

Each keeps about ten sums in registers, so that no multiply-add waits for the last. That needs sizes that
are known at compile time. Where the rows do not split evenly, some are worked out twice.
"""

from collections.abc import Callable

from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Rows, fma, registers


def _product(most: int, halves: int) -> Callable[..., None]:
    """Works on `most` rows at once, each with `halves` sums. The compiler drops rows that are not stored."""

    @inlined
    def product(
        matrix: Rows, height: int, down: int, length: int, along: int, vector: Rows, out: Rows, turn: int
    ) -> None:
        groups, odd, sums = -(-height // most), length % halves, registers(out)
        size = -(-height // groups)
        for group in range(groups):
            first = min(size * (groups - 1 - group if turn & 1 else group), height - size)
            top = matrix + first * down
            for row in range(most):
                sums[most * (halves - 1) + row] = sums[row] = 0.0
                if odd:
                    sums[row] = top[min(row, size - 1) * down] * vector[0]
            for step in range(length // halves):
                for half in range(halves):
                    index = odd + step * halves + half
                    for row in range(most):
                        weight, own = top[min(row, size - 1) * down + index * along], half * most + row
                        sums[own] = fma(weight, vector[index], sums[own])
            for row in range(most):
                if row < size:
                    out[first + row] = sums[row] + sums[most + row] if halves == 2 else sums[row]

    return product


_five_rows, _ten_rows = _product(5, 2), _product(10, 1)


@inlined
def multiply(matrix: Rows, height: int, width: int, vector: Rows, out: Rows) -> None:
    """out = matrix @ vector, for a matrix of few rows, stored row by row."""
    _five_rows(matrix, height, width, width, 1, vector, out, 0)


@inlined
def multiply_tall(matrix: Rows, height: int, width: int, vector: Rows, out: Rows, turn: int) -> None:
    """The same for many rows. Odd turns go from the bottom up, which is still in the cache."""
    _ten_rows(matrix, height, width, width, 1, vector, out, turn)


@inlined
def multiply_back(matrix: Rows, height: int, width: int, columns: int, vector: Rows, out: Rows) -> None:
    """out = vector @ matrix, for its first `columns` columns."""
    _five_rows(matrix, columns, 1, height, width, vector, out, 0)


@inlined
def multiply_across(matrix: Rows, height: int, width: int, vector: Rows, out: Rows) -> None:
    """out = vector @ matrix, with each sum in the order of the rows."""
    _ten_rows(matrix, width, 1, height, width, vector, out, 0)


@inlined
def add_outer(
    matrix: Rows, height: int, width: int, left: Rows, right: Rows, steps: int, stride: int
) -> None:
    """Add to the matrix the outer products of `steps` pairs of vectors, each `stride` after the last."""
    for a in range(0, height, 4):
        b, c, d = min(a + 1, height - 1), min(a + 2, height - 1), min(a + 3, height - 1)
        for column in range(0, width, 2):
            one, two = matrix + column, matrix + min(column + 1, width - 1)
            a1, b1, c1, d1 = one[a * width], one[b * width], one[c * width], one[d * width]
            a2, b2, c2, d2 = two[a * width], two[b * width], two[c * width], two[d * width]
            for step in range(steps):
                u, v = left + step * stride, right + step * stride
                x, y = v[column], v[min(column + 1, width - 1)]
                a1, b1, c1, d1 = fma(u[a], x, a1), fma(u[b], x, b1), fma(u[c], x, c1), fma(u[d], x, d1)
                a2, b2, c2, d2 = fma(u[a], y, a2), fma(u[b], y, b2), fma(u[c], y, c2), fma(u[d], y, d2)
            one[a * width], one[b * width], one[c * width], one[d * width] = a1, b1, c1, d1
            two[a * width], two[b * width], two[c * width], two[d * width] = a2, b2, c2, d2
