"""Products of small matrices and vectors, with a network or a window in each lane.

Each works on four rows and eight sums at once, so that no multiply-add waits for the last.
Where a count is not a multiple of four, the last row is worked out more than once.
"""

from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Rows, Vector, fma, splat


@inlined
def four_dots(
    a: Rows, b: Rows, c: Rows, d: Rows, stride: int, vector: Rows, length: int
) -> tuple[Vector, ...]:
    a1 = b1 = c1 = d1 = a2 = b2 = c2 = d2 = splat(0.0, vector)
    if length & 1:
        x = vector[0]
        a1, b1, c1, d1 = a[0] * x, b[0] * x, c[0] * x, d[0] * x
    for pair in range(length >> 1):
        index = (length & 1) + 2 * pair
        x, y, i, j = vector[index], vector[index + 1], index * stride, (index + 1) * stride
        a1, b1, c1, d1 = fma(a[i], x, a1), fma(b[i], x, b1), fma(c[i], x, c1), fma(d[i], x, d1)
        a2, b2, c2, d2 = fma(a[j], y, a2), fma(b[j], y, b2), fma(c[j], y, c2), fma(d[j], y, d2)
    return a1 + a2, b1 + b2, c1 + c2, d1 + d2


@inlined
def multiply(matrix: Rows, height: int, width: int, vector: Rows, out: Rows) -> None:
    """out = matrix @ vector, for a matrix stored row by row."""
    for a in range(0, height, 4):
        b, c, d = min(a + 1, height - 1), min(a + 2, height - 1), min(a + 3, height - 1)
        out[a], out[b], out[c], out[d] = four_dots(
            matrix + a * width, matrix + b * width, matrix + c * width, matrix + d * width, 1, vector, width
        )


@inlined
def multiply_back(matrix: Rows, height: int, width: int, columns: int, vector: Rows, out: Rows) -> None:
    """out = vector @ matrix, for its first `columns` columns."""
    for a in range(0, columns, 4):
        b, c, d = min(a + 1, columns - 1), min(a + 2, columns - 1), min(a + 3, columns - 1)
        out[a], out[b], out[c], out[d] = four_dots(
            matrix + a, matrix + b, matrix + c, matrix + d, width, vector, height
        )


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
