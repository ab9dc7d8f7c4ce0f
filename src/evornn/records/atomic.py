"""Writing a file so that it is either whole or absent, and saying so where it is not."""

import json
import os
from pathlib import Path
from typing import Any

from evornn.errors import UserError


def write_atomically(path: Path, content: str | bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        partial.replace(path)
    except OSError as error:
        raise UserError(f"{path} could not be written: {error.strerror}.") from None
    finally:
        if partial.exists():
            partial.unlink()


def damaged(path: Path, fault: str = "is damaged or cut short") -> UserError:
    return UserError(f"{path} {fault}. Delete it and run the same command again.")


def read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except ValueError:
        raise damaged(path) from None
