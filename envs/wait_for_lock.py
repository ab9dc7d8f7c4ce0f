"""Locks the open file whose descriptor is given, as flock(1) does. macOS lacks that command."""

import contextlib
import fcntl
import sys

with contextlib.suppress(OSError):  # some network file systems have no locks
    fcntl.flock(int(sys.argv[-1]), fcntl.LOCK_EX)
