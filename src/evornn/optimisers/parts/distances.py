"""Euclidean distances between the members of a population."""

from typing import NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.blocks import block, fill_lanes, lane_count
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.vector import fma, rows, splat, sqrt


class Distances(NamedTuple):
    table: Array
    genes: Array


def new_distances(population: int, dimension: int) -> Distances:
    lanes = lane_count(np.float64)
    return Distances(
        np.zeros((population, -(-population // lanes) * lanes)), block(dimension, dtype=np.float64)
    )


@kernel
def measure(distances: Distances, members: Array) -> None:
    """Fill the table, with a block of members across the lanes against two others at a time."""
    lanes, last = distances.genes.shape[1], len(members) - 1
    genes = rows(distances.genes)
    for first in range(0, len(members), lanes):
        fill_lanes(distances.genes, members, first)
        for one in range(first, len(members), 2):
            two = min(one + 1, last)
            to_one = to_two = splat(0.0, genes)
            for gene in range(members.shape[1]):
                gap_one, gap_two = genes[gene] - members[one, gene], genes[gene] - members[two, gene]
                to_one, to_two = fma(gap_one, gap_one, to_one), fma(gap_two, gap_two, to_two)
            rows(distances.table[one])[first // lanes] = sqrt(to_one)
            rows(distances.table[two])[first // lanes] = sqrt(to_two)


@inlined
def between(distances: Distances, one: int, other: int) -> float:
    distance: float = distances.table[max(one, other), min(one, other)]
    return distance
