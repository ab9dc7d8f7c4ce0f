"""Arrays laid out for the vector type, and moving a population into them."""

import math

import numpy as np
from numpy.typing import DTypeLike

from evornn.contracts import Array
from evornn.kernels.compilation import inlined
from evornn.kernels.vector import VECTOR_BYTES


def lane_count(dtype: DTypeLike) -> int:
    return VECTOR_BYTES // np.dtype(dtype).itemsize


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)


def block(*shape: int, dtype: DTypeLike) -> Array:
    """Zeros with the lanes as an added last axis."""
    return aligned_zeros((*shape, lane_count(dtype)), dtype)


def to_blocks(population: Array, dtype: DTypeLike) -> Array:
    """(networks, parameters) as (blocks, parameters, lanes). Spare lanes hold zeros."""
    lanes = lane_count(dtype)
    blocks = block(-(-len(population) // lanes), population.shape[1], dtype=dtype)
    for index, target in enumerate(blocks):
        members = population[index * lanes : (index + 1) * lanes]
        target[:, : len(members)] = members.T
    return blocks


def from_blocks(blocks: Array, count: int) -> Array:
    """The inverse of `to_blocks`, in float64."""
    return blocks.transpose(0, 2, 1).reshape(-1, blocks.shape[1])[:count].astype(np.float64)


@inlined
def fill_lanes(target: Array, population: Array, first: int) -> int:
    """Copy members from `first` on into the lanes of a block. Returns how many there were."""
    count: int = min(target.shape[1], population.shape[0] - first)
    for lane in range(count):
        for parameter in range(population.shape[1]):
            target[parameter, lane] = population[first + lane, parameter]
    return count
