"""Sequences that start alike pass through the same states, so their common steps need be run only once."""

import itertools

import numpy as np

from evornn.contracts import Array, Examples


def shared_prefixes(examples: Examples) -> tuple[Array, Array]:
    """How many sequences each step stands for, and the steps whose state a later sequence goes on from.

    A sequence's first steps stand for none if they repeat the inputs and targets of the sequence before it.
    It goes on from the latest of the listed steps, so it cannot share less than that sequence did.
    """
    steps = np.column_stack([examples.inputs, examples.scored_columns()])
    sequences = np.split(np.arange(len(steps)), examples.starts[1:])
    stand_ins = np.arange(len(steps))
    branches: set[int] = set()
    shared = 0
    for previous, sequence in itertools.pairwise(sequences):
        most = min(len(previous), len(sequence) - 1)
        same = np.isclose(steps[previous[:most]], steps[sequence[:most]], rtol=0, atol=0, equal_nan=True)
        alike = int(same.all(axis=1).cumprod().sum())
        shared = alike if alike >= shared else 0
        stand_ins[sequence[:shared]] = stand_ins[previous[:shared]]
        branches.update(stand_ins[sequence[:shared]][-1:].tolist())
    return np.bincount(stand_ins, minlength=len(steps)), np.array(sorted(branches), np.int64)
