"""The folder of `--out`, in which a command replaces only what evornn wrote."""

import contextlib
import hashlib
import json
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from evornn.atomic import damaged, write_atomically
from evornn.errors import UserError
from evornn.experiment.lock import sole_use


class OutFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.work = path / "work"
        """The workflow's folder."""
        self._ledger = path / ".written_by_evornn.json"
        self._mark_of_work = self.work / ".written_by_evornn"

    def require_free(self, names: Collection[str], inputs: Iterable[Path] = ()) -> None:
        """Refuses if a file of these names, or `work`, is the user's, was edited since, or is an input."""
        written = self._written()
        taken = [name for name in names if not self._is_free(name, written.get(name, []))]
        if os.path.lexists(self.work) and not self._is_work_ours():
            taken.append(self.work.name)
        if taken:
            raise UserError(
                f"{self.path} has {', '.join(taken)}, which evornn did not write, or which changed since. "
                "The results would replace that. Move it, or name another folder with --out."
            )
        results = {(self.path / name).resolve() for name in names}
        for file in inputs:
            if file.resolve() in results:
                raise UserError(f"The results would overwrite {file}. Name another folder with --out.")

    @contextlib.contextmanager
    def working(self) -> Iterator[None]:
        """Refuses a folder in which another command, or a workflow that outlived one, is running."""
        with sole_use(self.work, "command"):
            sole_use(self.work, "workflow").lock.release()
            write_atomically(self._mark_of_work, "")
            yield

    def write(self, contents: Mapping[str, bytes]) -> None:
        """The ledger comes first and keeps each file's last checksum, so an interruption disowns nothing."""
        self.require_free(contents)
        written = self._written()
        for name, content in contents.items():
            before = [_checksum(file.read_bytes())] if (file := self.path / name).exists() else []
            written[name] = [*before, _checksum(content)]
        write_atomically(self._ledger, json.dumps(written))
        for name, content in contents.items():
            write_atomically(self.path / name, content)

    def _is_free(self, name: str, checksums: list[str]) -> bool:
        file = self.path / name
        return not os.path.lexists(file) or (file.is_file() and _checksum(file.read_bytes()) in checksums)

    def _is_work_ours(self) -> bool:
        if not self.work.is_dir():
            return False
        is_empty = {entry.name for entry in self.work.iterdir()} <= {".snakemake"}
        return is_empty or self._mark_of_work.exists()

    def _written(self) -> dict[str, list[str]]:
        try:
            return dict(json.loads(self._ledger.read_bytes())) if self._ledger.is_file() else {}
        except (ValueError, TypeError):
            raise damaged(self._ledger) from None


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
