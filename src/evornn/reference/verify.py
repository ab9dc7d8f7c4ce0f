"""Checks the reference results against this code on this machine."""

import functools
import hashlib
import signal
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from evornn.errors import UserError
from evornn.pipeline.condition import NO_NETWORK
from evornn.records.environment import environment
from evornn.reference.rerun import TOLERANCE, rerun
from evornn.report import stored

_LONGEST_SECONDS = 3.0
_SAME_ROUNDING = ("cpu", "rounding", "numpy", "scipy", "numba")


def verify(reference: Path, count: int, seed: int, cores: int = 1) -> None:
    provenance, failures = stored.read_provenance(reference), 0
    _check_files(reference, provenance["checksums"])
    exact = _is_the_same_kind(provenance)
    sample = _sample([reference / name for name in provenance["studies"]], count, seed, exact)
    with ProcessPoolExecutor(min(cores, count), initializer=_ignore_ctrl_c) as pool:
        for agrees, line in pool.map(functools.partial(rerun, exact=exact), *zip(*sample, strict=True)):
            failures += not agrees
            print(line, flush=True)
    if failures or not sample:
        raise UserError(
            f"{failures} of {len(sample)} runs differ from the reference. To repeat this sample, add --seed "
            f"{seed}."
        )
    how = (
        "were rerun, and agree to the last bit"
        if exact
        else f"have stored weights that give their errors within {TOLERANCE:.1%}"
    )
    print(f"All {len(sample)} runs {how} (--seed {seed}).")


def _ignore_ctrl_c() -> None:
    """A worker leaves it to the main process, which ends without a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _check_files(reference: Path, checksums: dict[str, str]) -> None:
    for name, checksum in checksums.items():
        file = reference / name
        if not file.is_file() or hashlib.sha256(file.read_bytes()).hexdigest() != checksum:
            raise UserError(
                f"{file} is missing or has been changed: it does not match its checksum in "
                f"{stored.PROVENANCE}."
            )
    print(f"The {len(checksums)} files of runs match their checksums.")


def _is_the_same_kind(provenance: dict[str, Any]) -> bool:
    here = environment()
    differences = {
        f"{name} is {here[name]}, not {there[name]}"
        for study in provenance["studies"].values()
        for there in study["environments"]
        for name in _SAME_ROUNDING
        if here[name] != there[name]
    }
    if differences:
        print(
            f"This machine may round differently from the reference's ({'; '.join(sorted(differences))}), "
            "and a search magnifies the last bit. So no training is rerun: stored weights are checked "
            "against their errors."
        )
    return not differences


def _sample(studies: list[Path], count: int, seed: int, exact: bool) -> list[tuple[Path, int]]:
    """Rows of each study's runs. The studies take turns, since one of them has most of the runs."""
    rng = np.random.default_rng(seed)
    queues = [(study, rng.permutation(_eligible(study, exact))) for study in studies]
    turns = [
        (turn + rng.random(), study, int(row))
        for study, rows in queues
        for turn, row in enumerate(rows[:count])
    ]
    return [(study, row) for _, study, row in sorted(turns)[:count]]


def _eligible(study: Path, exact: bool) -> list[int]:
    if not exact:
        return list(map(int, stored.read_details(study)["weights"]))
    runs = stored.read_runs(study)
    return list(runs.index[(runs["seconds"] <= _LONGEST_SECONDS) & (runs["network"] != NO_NETWORK)])
