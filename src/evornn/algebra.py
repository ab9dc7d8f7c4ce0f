"""The products and the factor that the evolution strategies need, with the same bits on every CPU.

BLAS and LAPACK order their sums to suit the CPU. Here each is a sum of rows, always in the same order.
"""

import math

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import inlined, kernel

_GROUP = 4
"""Rows are added this many at a time, which saves loading and storing the sum."""


@inlined
def _add_rows(total: Array, weights: Array, matrix: Array, first: int, is_upper: bool) -> None:
    """total[first:] += weights @ matrix[: len(weights), first:]. An upper triangle's zeros are skipped."""
    width = np.uint64(len(total))
    grouped = len(weights) - len(weights) % _GROUP
    for row in range(0, grouped, _GROUP):
        a, b, c, d = weights[row], weights[row + 1], weights[row + 2], weights[row + 3]
        # An unsigned index is not checked for its sign, and so the loop can be vectorised.
        for column in range(np.uint64(row if is_upper else first), width):
            upper_pair = a * matrix[row, column] + b * matrix[row + 1, column]
            lower_pair = c * matrix[row + 2, column] + d * matrix[row + 3, column]
            total[column] += upper_pair + lower_pair
    for row in range(grouped, len(weights)):
        weight = weights[row]
        for column in range(np.uint64(row if is_upper else first), width):
            total[column] += weight * matrix[row, column]


@kernel
def _multiply(left: Array, right: Array, is_upper: bool, out: Array) -> None:
    for row in range(len(left)):
        _add_rows(out[row], left[row], right, 0, is_upper)


@kernel
def _scatter(matrix: Array, out: Array) -> None:
    for row in range(len(out)):
        _add_rows(out[row], matrix[:, row], matrix, row, False)


@kernel
def _factorise(matrix: Array, root: Array, explained: Array) -> bool:
    for row in range(len(matrix)):
        for column in range(row, len(matrix)):
            explained[column] = 0.0
        _add_rows(explained, root[:row, row], root, row, False)
        pivot = matrix[row, row] - explained[row]
        if not pivot > 0:
            return False
        scale = 1 / math.sqrt(pivot)
        for column in range(row, len(matrix)):
            root[row, column] = scale * (matrix[row, column] - explained[column])
    return True


def weighted_sum(weights: Array, rows: Array) -> Array:
    """weights @ rows"""
    total = np.zeros((1, rows.shape[1]))
    _multiply(weights[None], rows, False, total)
    return np.asarray(total[0])


def times_upper(rows: Array, triangle: Array) -> Array:
    """rows @ triangle, which has zeros below its diagonal."""
    products = np.zeros(rows.shape)
    _multiply(rows, triangle, True, products)
    return products


def upper_scatter(rows: Array) -> Array:
    """The upper triangle of rows.T @ rows."""
    scatter = np.zeros((rows.shape[1], rows.shape[1]))
    _scatter(rows, scatter)
    return scatter


def cholesky(upper: Array) -> Array | None:
    """The upper triangle R for which R.T @ R has this upper triangle. None if it is not positive definite."""
    root = np.zeros(upper.shape)
    return root if _factorise(upper, root, np.empty(len(upper))) else None
