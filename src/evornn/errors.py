"""The one exception that is shown to users as a line, without a traceback."""

import contextlib
import sys
from collections.abc import Iterator


class UserError(Exception):
    """Bad input. The message says what is wrong, where, and what to do."""


@contextlib.contextmanager
def one_line_errors() -> Iterator[None]:
    try:
        yield
    except UserError as error:
        sys.exit(str(error))
