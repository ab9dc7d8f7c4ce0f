"""`python -m evornn.reference.publish` regenerates results/reference. It is for maintainers."""

import argparse
import datetime
import json
import lzma
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Collection
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from evornn.atomic import write_atomically
from evornn.declarations import load_study, study_names
from evornn.errors import UserError, one_line_errors
from evornn.experiment.config import Config
from evornn.experiment.design import Design, load_designs
from evornn.location import WORKFLOW
from evornn.records import stored, tidy
from evornn.reference import checksums, timings
from evornn.reference.reading import KINDS, file_name, read_tidy
from evornn.reference.store import tables_and_origin

_PUBLISHED = (".csv", ".md", ".txt", ".svg", ".html")
_BY_STUDY = ("studies", "config", "choices")
_MEASURED_APART = ("benchmarks.csv", "example_ranking.csv", timings.FILE)
_REPRODUCE = (sys.executable, "-Pc", "from evornn.cli.main import main; main()", "reproduce")


def store_runs(scale: str, only: Collection[str] = ()) -> None:
    """Given `only`, the other studies stay as stored."""
    designs, tables = load_designs(Config(WORKFLOW, {}), scale), {}
    provenance = _provenance_to_keep(scale, only)
    for name in only or designs:
        tables[name], origin = tables_and_origin(designs[name], Path("results", scale))
        provenance["studies"][name] = origin | _origin()
        provenance["config"][name], provenance["choices"][name] = config_and_choices(designs[name])
    for part in _BY_STUDY:  # the report's chapters follow this order
        provenance[part] = {name: provenance[part][name] for name in designs if name in provenance[part]}
    _store(provenance, tables)


def config_and_choices(design: Design) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    choices = [choice.model_dump(mode="json", exclude_unset=True) for choice in design.study.choices]
    return design.config.model_dump(mode="json", exclude_unset=True), choices


def _store(provenance: dict[str, Any], tables: dict[str, dict[str, pd.DataFrame]]) -> None:
    """Everything is written before anything is replaced. Studies that are kept move to the current format."""
    for name in provenance["studies"].keys() - tables.keys() if provenance["format"] == 1 else ():
        tables[name] = {kind: read_tidy(stored.RELATIVE / name, kind) for kind in KINDS}
    before = provenance["checksums"]
    kept = {file: checksum for file, checksum in before.items() if Path(file).parent.name not in tables}
    with tempfile.TemporaryDirectory(dir="results") as scratch:
        for name, own in tables.items():
            for kind, table in own.items():
                tidy.write(file := Path(scratch, name, file_name(kind)), table)
                kept[f"{name}/{file.name}"] = checksums.of(file)
        provenance |= {"format": stored.FORMAT, "checksums": dict(sorted(kept.items()))}
        write_atomically(Path(scratch, stored.PROVENANCE), json.dumps(provenance, indent=1) + "\n")
        for name in tables:
            shutil.rmtree(stored.RELATIVE / name, ignore_errors=True)
        shutil.copytree(scratch, stored.RELATIVE, dirs_exist_ok=True, copy_function=shutil.copyfile)
    stored.RELATIVE.chmod(0o755)


def store_timings(scale: str) -> None:
    """Of the jobs that this config has. The folder may also hold those of an earlier one."""

    def files(target: str) -> set[Path]:
        command = [*_REPRODUCE, target, "--scale", scale, "--", "--dry-run", "--forceall"]
        listed = subprocess.check_output(command, stderr=subprocess.STDOUT, text=True)
        return set(map(Path, re.findall(r"(?m)^ +benchmark: (.+)$", listed)))

    table = timings.job_timings(Path("results", scale, "timings"), files("all"), files("papers"))
    tidy.write(stored.RELATIVE / timings.FILE, table)


def store_items() -> None:
    """The tables, figures and report are made from the stored runs, so that anyone can make the same."""
    _store(provenance := stored.read_provenance(stored.RELATIVE), {})
    shutil.rmtree(rebuilt := Path("results", stored.REBUILT), ignore_errors=True)
    _make(stored.REBUILT)
    kept = {*provenance["checksums"], stored.PROVENANCE, *_MEASURED_APART}
    for file in stored.RELATIVE.rglob("*"):
        if file.is_file() and file.relative_to(stored.RELATIVE).as_posix() not in kept:
            file.unlink()
    for file in (*rebuilt.glob("*.*"), *rebuilt.glob("*/*.*")):
        target, content = stored.RELATIVE / file.relative_to(rebuilt), file.read_bytes()
        if file.name.endswith(".data.csv"):
            if content.count(b"\n") > 1:
                write_atomically(target.with_name(f"{file.name}.xz"), lzma.compress(content))
        elif file.suffix in _PUBLISHED and file.stem not in KINDS and file.parent.name != "logs":
            write_atomically(target, content)
    for name in provenance["studies"]:
        _store_series(name, rebuilt)
    checksums.store_for_items(stored.RELATIVE)


def _store_series(study: str, results: Path) -> None:
    """Stores each series that a figure draws, rounded, so that its notebook runs on the reference alone."""
    figures = [item for item in load_study(study).items.values() if item.kind == "figure"]
    for name in {name for item in figures for name in item.series}:
        if (file := results / "data" / study / f"{name}.csv").exists():
            series = pd.read_csv(file).drop(columns="oracle", errors="ignore")  # large, and never drawn
            rounded = series.to_csv(index=False, float_format="%.6g")
            target = stored.RELATIVE / "data" / study / f"{name}.csv.xz"
            write_atomically(target, lzma.compress(rounded.encode()))


def _provenance_to_keep(scale: str, only: Collection[str]) -> dict[str, Any]:
    if not only or not (stored.RELATIVE / stored.PROVENANCE).exists():
        return {"format": stored.FORMAT, "scale": scale, **{part: {} for part in (*_BY_STUDY, "checksums")}}
    provenance = stored.read_provenance(stored.RELATIVE)
    if provenance["scale"] != scale:
        raise UserError(
            f"The reference is of the {provenance['scale']} scale, so a {scale} study cannot join it."
        )
    return provenance


def _origin() -> dict[str, Any]:
    def git(*arguments: str) -> str:
        return subprocess.run(["git", *arguments], capture_output=True, text=True).stdout.strip()

    changes = git("status", "--porcelain", "--", "src", "config.yaml", "workflow", "envs")
    return {
        "commit": git("rev-parse", "HEAD") or None,
        "uncommitted_changes": bool(changes),
        "date": datetime.datetime.now(datetime.UTC).isoformat(timespec="minutes"),
        "packages": dict(sorted((each.name.lower(), each.version) for each in metadata.distributions())),
    }


def _make(scale: str, only: Collection[str] = ()) -> None:
    command = [*_REPRODUCE, "--scale", scale]
    if left_out := [f"{name}=null" for name in study_names() if name not in (only or study_names())]:
        command += ["--", "--config", *left_out]
    if subprocess.call(command):
        raise UserError(f"The {scale} run failed. The same command resumes it.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", choices=["quick", "full"], default="full")
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--study", action="append", choices=study_names(), default=[], help="run only this one")
    part.add_argument("--keep-runs", action="store_true", help="remake only the tables, figures and report")
    part.add_argument("--keep-files", action="store_true", help="record only the checksums of the files")
    given = parser.parse_args()
    with one_line_errors():
        if given.keep_files:
            checksums.store_for_items(stored.RELATIVE)
            return
        if not given.keep_runs:
            _make(given.scale, given.study)
            store_runs(given.scale, given.study)
            if not given.study:
                store_timings(given.scale)
        store_items()


if __name__ == "__main__":
    main()
