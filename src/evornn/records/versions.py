"""Which settings, data and code made a tidy file's runs, so that old runs are not mixed with new ones.

`tidy/versions.json` has a hash for each method under the latest config. Each subset has its own such file.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

from evornn.atomic import damaged, write_atomically

FILE = "versions.json"
NAME = "{experiment}/{protocol}/{network}/{method}"


def of(made_by: Any) -> str:
    return hashlib.sha256(json.dumps(made_by, sort_keys=True, default=repr).encode()).hexdigest()[:16]


def write(folder: Path, versions: dict[str, str]) -> None:
    write_atomically(folder / FILE, json.dumps(versions, indent=0))


def read(folder: Path) -> dict[str, str] | None:
    try:
        return dict(json.loads((folder / FILE).read_bytes()))
    except FileNotFoundError:
        return None
    except (ValueError, TypeError):
        raise damaged(folder / FILE) from None


def still_current(versions: dict[str, str], latest: dict[str, str]) -> set[str]:
    """A method that the latest config lacks is current only if all that were collected with it are."""
    changed = {name for name, version in versions.items() if latest.get(name, version) != version}
    return versions.keys() & latest.keys() - changed if changed else set(versions)
