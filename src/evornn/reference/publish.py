"""`python -m evornn.reference.publish` regenerates results/reference. It is for maintainers."""

import argparse
import datetime
import hashlib
import json
import lzma
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Collection
from importlib import metadata
from pathlib import Path
from typing import Any

from evornn.errors import UserError
from evornn.location import WORKFLOW
from evornn.pipeline.config import Config
from evornn.pipeline.workflow import Workflow, one_line_errors
from evornn.records.atomic import write_atomically
from evornn.reference.export import export
from evornn.report import paths, stored
from evornn.report.catalogue import study_names

_PUBLISHED = (".csv", ".md", ".txt", ".svg", ".html")
_MEASURED_APART = "benchmarks.csv"


def store_runs(scale: str, only: Collection[str] = ()) -> None:
    """Everything is exported before anything is replaced. Given `only`, the other studies stay as stored."""
    plan, studies = Workflow(WORKFLOW, {"scale": scale}).plan(scale), Config(WORKFLOW, {}).studies(scale)
    provenance, origin = _provenance_to_keep(scale, only), _origin()
    with tempfile.TemporaryDirectory(dir="results") as scratch:
        folder = Path(scratch)
        for name in only or studies:
            provenance["studies"][name] = export(plan, name, folder) | origin
            provenance["config"][name] = studies[name].model_dump(mode="json", exclude_unset=True)
        provenance["checksums"] |= {
            file.relative_to(folder).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
            for file in sorted(folder.glob("*/*"))
        }
        for part in ("studies", "config"):  # the report's chapters follow this order
            provenance[part] = {name: provenance[part][name] for name in studies if name in provenance[part]}
        write_atomically(folder / stored.PROVENANCE, json.dumps(provenance, indent=1) + "\n")
        shutil.copytree(folder, stored.RELATIVE, dirs_exist_ok=True, copy_function=shutil.copyfile)
    stored.RELATIVE.chmod(0o755)


def store_items() -> None:
    """The tables, figures and report are made from the stored runs, so that anyone can make the same."""
    rebuilt = Path(paths.RESULTS.format(scale=stored.REBUILT))
    shutil.rmtree(rebuilt, ignore_errors=True)
    _make(stored.REBUILT)
    for file in stored.RELATIVE.rglob("*"):
        if file.is_file() and file.name not in (*stored.FILES, stored.PROVENANCE, _MEASURED_APART):
            file.unlink()
    for file in (*rebuilt.glob("*.*"), *rebuilt.glob("*/*.*")):
        target, content = stored.RELATIVE / file.relative_to(rebuilt), file.read_bytes()
        if file.name.endswith(".data.csv"):
            if content.count(b"\n") > 1:
                write_atomically(target.with_name(f"{file.name}.xz"), lzma.compress(content))
        elif file.suffix in _PUBLISHED and file.name != stored.RUNS and file.parent.name != "logs":
            write_atomically(target, content)


def _provenance_to_keep(scale: str, only: Collection[str]) -> dict[str, Any]:
    if not only or not (stored.RELATIVE / stored.PROVENANCE).exists():
        return {"format": stored.FORMAT, "scale": scale, "studies": {}, "config": {}, "checksums": {}}
    provenance = stored.read_provenance(stored.RELATIVE)
    if provenance["scale"] != scale:
        raise UserError(
            f"The reference is of the {provenance['scale']} scale, so a {scale} study cannot join it."
        )
    return provenance


def _origin() -> dict[str, Any]:
    def git(*arguments: str) -> str:
        return subprocess.run(["git", *arguments], capture_output=True, text=True).stdout.strip()

    return {
        "commit": git("rev-parse", "HEAD") or None,
        "uncommitted_changes": bool(
            git("status", "--porcelain", "--", "src", "config.yaml", "workflow", "envs")
        ),
        "date": datetime.datetime.now(datetime.UTC).isoformat(timespec="minutes"),
        "packages": dict(sorted((each.name.lower(), each.version) for each in metadata.distributions())),
    }


def _make(scale: str, only: Collection[str] = ()) -> None:
    command = [
        sys.executable,
        "-c",
        "from evornn.cli.main import main; main()",
        "reproduce",
        "--scale",
        scale,
    ]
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
    given = parser.parse_args()
    with one_line_errors():
        if not given.keep_runs:
            _make(given.scale, given.study)
            store_runs(given.scale, given.study)
        store_items()


if __name__ == "__main__":
    main()
