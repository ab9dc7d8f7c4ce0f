"""Runs as a data frame, from wherever they are kept."""

import os
import warnings
from pathlib import Path

import pandas as pd

from evornn.atomic import damaged
from evornn.errors import UserError
from evornn.records import stored, tidy, versions
from evornn.records.record import KEY, read_records
from evornn.reference.reading import read_tidy

_WANTED = "Give a study's folder, such as results/reference/lim2019, or a file of records (.jsonl.gz)."


def read_runs(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A row for each run: its key, its results, and a column for each resolved setting.

    `path` is a study's folder, fresh or in the reference, or a file of records.
    """
    if not isinstance(path, str | os.PathLike):
        raise UserError(f"read_runs takes a path, and not a {type(path).__name__}. {_WANTED}")
    given = Path(path).expanduser()
    try:
        if not given.exists():
            raise UserError(f"{given} does not exist. {_WANTED}")
        if given.is_dir() or given.name == "runs.csv":
            return _of_study(given if given.is_dir() else given.parent)
        if not given.name.endswith(".jsonl.gz"):
            raise UserError(f"{given} is not a file of records. {_WANTED}")
        return _of_records(given)
    except OSError as error:
        raise UserError(f"{given} cannot be read: {error.strerror}.") from None


def _of_records(file: Path) -> pd.DataFrame:
    rows = [
        tidy.results(record)
        | ({} if record.trial is None else {"trial": record.trial})
        | dict(tidy.flattened(record.settings))
        for record in read_records(file)
    ]
    return pd.DataFrame(rows).astype({"operations": float})


def _of_study(folder: Path) -> pd.DataFrame:
    whole = folder.resolve()
    if (whole / "runs.csv").exists() and (whole.parent / stored.PROVENANCE).exists():
        stored.read_provenance(whole.parent)  # refuses a later format
        return _joined(read_tidy(whole, "runs"), read_tidy(whole, "settings").infer_objects())
    folders, latest = _current(folder), versions.read(folder / "tidy")
    runs = pd.concat(_with_currency(each, folder, latest) for each in folders)
    runs = runs.sort_values("is_current", ascending=False, kind="stable").drop_duplicates(list(KEY))
    is_current = runs.pop("is_current")
    remedy = f"Ask Snakemake for {folder / 'runs.csv'} to make them again."
    if not is_current.any():
        raise UserError(f"The runs in {folder} are all of earlier settings or code. {remedy}")
    if not is_current.all():
        stale = ", ".join(runs.loc[~is_current.to_numpy(), "method"].unique())
        message = f"Left out runs of {stale} that are of earlier settings or code. {remedy}"
        warnings.warn(message, stacklevel=3)
    return runs[is_current.to_numpy()].reset_index(drop=True)


def _with_currency(folder: Path, study: Path, latest: dict[str, str] | None) -> pd.DataFrame:
    """The runs, and whether the latest config would make the same. Runs from a reference have no versions."""
    runs = _of_tidy_folder(folder)
    if latest is None:
        return runs.assign(is_current=True)
    own = versions.read(study / "tidy" / "all" if folder == study else folder) or {}
    names = [versions.NAME.format(**run) for run in runs[list(KEY)].to_dict("records")]
    return runs.assign(is_current=pd.Index(names).isin(versions.still_current(own, latest)))


def _current(folder: Path) -> list[Path]:
    """The folders of tidy files, newest first. Any older than the table of all runs may be stale."""
    files = [*folder.glob("runs.csv"), *folder.glob("tidy/*/runs.csv")]
    if not files:
        raise UserError(f"{folder} holds no runs. {_WANTED}")
    found = []
    for file in sorted(files, key=lambda file: file.stat().st_mtime_ns, reverse=True):
        if file.with_name("settings.csv").exists():
            found.append(file.parent)
            if file.parent in (folder, folder / "tidy" / "all"):
                break
    if not found:
        raise UserError(
            f"{folder} has runs but no settings.csv. Ask Snakemake for {folder / 'settings.csv'}, "
            f"or read the study in {stored.RELATIVE}."
        )
    return found


def _of_tidy_folder(folder: Path) -> pd.DataFrame:
    tables = []
    for file in (folder / "runs.csv", folder / "settings.csv"):
        try:
            tables.append(tidy.read(file))
        except ValueError:
            raise damaged(file) from None
        if not set(KEY) <= set(tables[-1]):
            raise UserError(f"{file} is not a table of runs. {_WANTED}")
    return _joined(*tables)


def _joined(runs: pd.DataFrame, settings: pd.DataFrame) -> pd.DataFrame:
    return runs.merge(settings, how="left", on=list(KEY))
