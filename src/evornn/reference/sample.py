"""Which stored runs `verify` trains: a random sample, or those that are named."""

import difflib
import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from evornn.errors import UserError
from evornn.fitting.method import NO_NETWORK
from evornn.records.record import KEY, run_key
from evornn.reference.reading import read_tidy

LONGEST_SECONDS = 3.0


class StoredRun(NamedTuple):
    folder: Path
    row: dict[str, Any]


def random_runs(studies: Sequence[Path], count: int, seed: int) -> list[StoredRun]:
    """The studies take turns, and so do the methods of each, since a few have most of the runs."""
    rng = np.random.default_rng(seed)
    turns = [_short_runs(studies[place], count, rng) for place in rng.permutation(len(studies))]
    in_turn = itertools.chain.from_iterable(itertools.zip_longest(*turns))
    return list(itertools.islice(filter(None, in_turn), count))


def _short_runs(study: Path, count: int, rng: np.random.Generator) -> Iterator[StoredRun]:
    """A method that has only long runs gives its shortest."""
    runs = read_tidy(study, "runs")
    runs = runs[runs["network"] != NO_NETWORK].sample(frac=1, random_state=rng)
    methods = ["network", "method"]
    shortest = runs.groupby(methods)["seconds"].transform("min")
    runs = runs[runs["seconds"] <= shortest.clip(lower=LONGEST_SECONDS)]
    groups = runs.groupby(methods)
    order = np.lexsort((rng.permutation(groups.ngroups)[groups.ngroup()], groups.cumcount()))
    return (StoredRun(study, row) for row in runs.iloc[order[:count]].to_dict("records"))


def named_run(studies: Sequence[Path], key: str) -> StoredRun:
    name, *parts = key.split("/")
    if len(parts) != len(KEY):
        raise UserError(f"--run is {key!r}; it must have the form {run_key('study', KEY)}.")
    by_name = {study.name: study for study in studies}
    _require_among(key, "study", name, pd.Series(list(by_name)))
    runs = read_tidy(by_name[name], "runs")
    for column, part in zip(KEY, parts, strict=True):
        _require_among(key, column, part, runs[column])
        runs = runs[runs[column].astype(str) == part]
    return StoredRun(by_name[name], runs.to_dict("records")[0])


def _require_among(key: str, kind: str, name: str, known: pd.Series) -> None:
    names = [str(each) for each in known.unique()]
    if name not in names:
        nearest = ", ".join(difflib.get_close_matches(name, names, n=4, cutoff=0))
        raise UserError(f"The reference has no run {key}. In place of the {kind} {name}, it has {nearest}.")
