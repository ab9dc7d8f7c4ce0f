"""The checksums of the reference's files, which provenance.json holds."""

import hashlib
import json
from pathlib import Path

from evornn.atomic import write_atomically
from evornn.errors import UserError
from evornn.records import stored

_MOST_NAMED = 5


def of(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def store_for_items(reference: Path) -> None:
    """Records every file that is not one of runs: the tables, figures, verdicts and report."""
    provenance = stored.read_provenance(reference)
    names = {file.relative_to(reference).as_posix() for file in reference.rglob("[!.]*") if file.is_file()}
    items = sorted(names - {*provenance["checksums"], stored.PROVENANCE})
    provenance["item_checksums"] = {name: of(reference / name) for name in items}
    write_atomically(reference / stored.PROVENANCE, json.dumps(provenance, indent=1) + "\n")


def check(reference: Path) -> str:
    """Fails where a file differs. Otherwise it says what was checked."""
    provenance = stored.read_provenance(reference)
    runs, items = provenance["checksums"], provenance.get("item_checksums", {})
    changed = [
        name
        for name, checksum in (runs | items).items()
        if not (reference / name).is_file() or of(reference / name) != checksum
    ]
    if changed:
        more = f" and {len(changed) - _MOST_NAMED} more" if len(changed) > _MOST_NAMED else ""
        raise UserError(
            f"These files of {reference} are missing, or do not match their checksums in "
            f"{stored.PROVENANCE}: {', '.join(changed[:_MOST_NAMED])}{more}."
        )
    if not items:
        return (
            f"The {len(runs)} files of runs match their checksums. This reference has no checksums for its "
            "tables, figures and report, so those were not checked."
        )
    return f"All {len(runs) + len(items)} files match their checksums: the runs, tables, figures and report."
