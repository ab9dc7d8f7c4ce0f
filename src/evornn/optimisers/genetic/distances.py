"""Euclidean distances between the members of a population."""

from typing import NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.blocks import block, fill_lanes, lane_count
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.vector import fma, registers, rows, sqrt


class Distances(NamedTuple):
    table: Array
    genes: Array


def new_distances(population: int, dimension: int) -> Distances:
    lanes = lane_count(np.float64)
    table = np.zeros((population, -(-population // lanes) * lanes))
    return Distances(table, block(dimension, dtype=np.float64))


@kernel
def measure(distances: Distances, members: Array) -> None:
    """Fill the table, with a block of members across the lanes against eight others at a time."""
    lanes = distances.genes.shape[1]
    last = len(members) - 1
    genes = rows(distances.genes)
    sums = registers(genes)
    for first in range(0, len(members), lanes):
        fill_lanes(distances.genes, members, first)
        for others in range(first, len(members), 8):
            for other in range(8):
                sums[other] = 0.0
            for gene in range(members.shape[1]):
                for other in range(8):
                    gap = genes[gene] - members[min(others + other, last), gene]
                    sums[other] = fma(gap, gap, sums[other])
            for other in range(8):
                rows(distances.table[min(others + other, last)])[first // lanes] = sqrt(sums[other])


@inlined
def between(distances: Distances, one: int, other: int) -> float:
    distance: float = distances.table[max(one, other), min(one, other)]
    return distance
