"""Keeps the models and their MicroPython on one core.

They take turns thousands of times a second, and one core makes that five times as fast.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_LAST_CORE_FIELD = 36  # of /proc's stat, counted after the program's name


class OneCore:
    """The core that this thread is on now. Where the system has no such control, it does nothing."""

    def __init__(self, worker: int | None = None) -> None:
        """Workers that run side by side give their numbers, and get a core each."""
        try:
            allowed = sorted(os.sched_getaffinity(0))
            if worker is None:
                stat = Path("/proc/thread-self/stat").read_text().rpartition(")")[2]
                self._cores = {int(stat.split()[_LAST_CORE_FIELD])} & set(allowed)
            else:
                self._cores = {allowed[worker % len(allowed)]}
        except (OSError, AttributeError):
            self._cores = set()

    def take(self, process: int = 0) -> None:
        if self._cores:
            os.sched_setaffinity(process, self._cores)

    @contextmanager
    def visited(self) -> Iterator[None]:
        """Runs the calling thread on this core, and then gives it its other cores back."""
        before = os.sched_getaffinity(0) if self._cores else set()
        self.take()
        try:
            yield
        finally:
            if before:
                os.sched_setaffinity(0, before)
