"""Writing a file so that it is either whole or absent, and saying so where it is not."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from evornn.errors import UserError


@contextlib.contextmanager
def atomically(file: Path | str) -> Iterator[Path]:
    """Gives a file to write, which takes the place of `file` once it is whole."""
    path = Path(file)
    if path.name in ("", "..") or "\0" in str(path):
        raise UserError(f"{str(path)!r} is not the name of a file.")
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        partial.replace(path)
    except OSError as error:
        raise UserError(f"{path} could not be written: {error.strerror}.") from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_atomically(path: Path | str, content: str | bytes) -> None:
    with atomically(path) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)


def damaged(path: Path, fault: str = "is damaged or cut short") -> UserError:
    return UserError(f"{path} {fault}. Delete it and run the same command again.")
