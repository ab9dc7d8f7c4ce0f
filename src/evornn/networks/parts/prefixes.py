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
    stand_ins, branches, shared_before = np.arange(len(steps)), set(), 0
    for before, own in itertools.pairwise(sequences):
        most = min(len(before), len(own) - 1)
        same = np.isclose(steps[before[:most]], steps[own[:most]], rtol=0, atol=0, equal_nan=True)
        count = int(same.all(axis=1).cumprod().sum())
        shared_before = count = count if count >= shared_before else 0
        stand_ins[own[:count]] = stand_ins[before[:count]]
        branches.update(stand_ins[own[:count]][-1:].tolist())
    return np.bincount(stand_ins, minlength=len(steps)), np.array(sorted(branches), np.int64)
