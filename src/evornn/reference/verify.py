"""Checks the reference results against this code on this machine."""

import signal
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from evornn.errors import UserError
from evornn.fitting.method import NO_NETWORK
from evornn.records import stored
from evornn.records.environment import environment
from evornn.records.record import KEY
from evornn.reference import checksums
from evornn.reference.reading import read_tidy
from evornn.reference.rerun import TOLERANCE, rerun

_LONGEST_SECONDS = 3.0
_SAME_ROUNDING = ("cpu", "rounding", "numpy", "scipy", "numba")


def verify(reference: Path, count: int, seed: int, cores: int = 1) -> None:
    provenance, failures = stored.read_provenance(reference), 0
    print(checksums.check(reference))
    exact = {name: _is_the_same_kind(name, study) for name, study in provenance["studies"].items()}
    sample = _sample(reference, exact, count, seed)
    with ProcessPoolExecutor(min(cores, count), initializer=_ignore_ctrl_c) as pool:
        for agrees, line in pool.map(rerun, *zip(*sample, strict=True)):
            failures += not agrees
            print(line, flush=True)
    if failures or not sample:
        raise UserError(
            f"{failures} of {len(sample)} runs differ from the reference. To repeat this sample, add --seed "
            f"{seed}."
        )
    ways = {
        True: "were rerun, and agree to the last bit",
        False: f"have stored weights that give their errors within {TOLERANCE:.1%}",
    }
    counts = Counter(ways[is_exact] for *_, is_exact in sample)
    how = f": {'; '.join(f'{count} {way}' for way, count in counts.items())}"
    how = f"agree{how}" if len(counts) > 1 else next(iter(counts))
    print(f"All {len(sample)} runs {how} (--seed {seed}).")


def _ignore_ctrl_c() -> None:
    """A worker leaves Ctrl-C to the main process, which ends without a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _is_the_same_kind(name: str, study: dict[str, Any]) -> bool:
    here = environment()
    differences = {
        f"{part} is {here[part]}, not {there[part]}"
        for there in study["environments"]
        for part in _SAME_ROUNDING
        if here[part] != there[part]
    }
    if differences:
        print(
            f"{name} ran on a machine that may round differently ({'; '.join(sorted(differences))}). "
            "Training magnifies that, so its stored weights are checked, and no training is rerun."
        )
    return not differences


def _sample(reference: Path, exact: dict[str, bool], count: int, seed: int) -> list[tuple[Path, Any, bool]]:
    """The arguments of `rerun`. The studies take turns, since one of them has most of the runs."""
    rng, turns = np.random.default_rng(seed), {}
    for name, is_exact in exact.items():
        runs = read_tidy(reference / name, "runs")
        if is_exact:
            runs = runs[(runs["seconds"] <= _LONGEST_SECONDS) & (runs["network"] != NO_NETWORK)]
        else:
            runs = runs.merge(read_tidy(reference / name, "weights")[list(KEY)].drop_duplicates())
        for turn, run in enumerate(runs.sample(min(count, len(runs)), random_state=rng).to_dict("records")):
            turns[turn + rng.random()] = reference / name, run, is_exact
    return [turns[turn] for turn in sorted(turns)[:count]]
