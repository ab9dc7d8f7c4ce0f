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

_PUBLISHED = (".csv", ".md", ".txt", ".svg", ".html")
_MEASURED_APART = "benchmarks.csv"


def store_runs(scale: str, only: Collection[str] = ()) -> None:
    """Everything is exported before anything is replaced."""
    plan, studies = Workflow(WORKFLOW, {"scale": scale}).plan(scale), Config(WORKFLOW, {}).studies(scale)
    studies = {name: study for name, study in studies.items() if name in (only or studies)}
    with tempfile.TemporaryDirectory(dir="results") as scratch:
        folder = Path(scratch)
        provenance: dict[str, Any] = {"format": stored.FORMAT, "scale": scale, **_commit()}
        provenance["date"] = datetime.datetime.now(datetime.UTC).isoformat(timespec="minutes")
        provenance["studies"] = {name: export(plan, name, folder) for name in studies}
        provenance["checksums"] = {
            file.relative_to(folder).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
            for file in sorted(folder.glob("*/*"))
        }
        provenance["packages"] = dict(
            sorted((each.name.lower(), each.version) for each in metadata.distributions())
        )
        provenance["config"] = {
            name: study.model_dump(mode="json", exclude_unset=True) for name, study in studies.items()
        }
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


def _commit() -> dict[str, Any]:
    def git(*arguments: str) -> str:
        return subprocess.run(["git", *arguments], capture_output=True, text=True).stdout.strip()

    changes = git("status", "--porcelain", "--", "src", "config.yaml", "workflow", "envs")
    return {"commit": git("rev-parse", "HEAD") or None, "uncommitted_changes": bool(changes)}


def _make(scale: str) -> None:
    if subprocess.call(
        [sys.executable, "-c", "from evornn.cli.main import main; main()", "reproduce", "--scale", scale]
    ):
        raise UserError(f"The {scale} run failed. The same command resumes it.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", choices=["quick", "full"], default="full")
    parser.add_argument("--keep-runs", action="store_true", help="remake only the tables, figures and report")
    given = parser.parse_args()
    with one_line_errors():
        if not given.keep_runs:
            _make(given.scale)
            store_runs(given.scale)
        store_items()


if __name__ == "__main__":
    main()
