"""Ends the jobs of daemon threads before the interpreter ends.

Python kills such a thread when it next takes the interpreter's lock, and inside C++ that aborts the
process.
"""

import atexit
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# A job that waits for a pipe cannot stop, but nor will it take the lock.
_PATIENCE_SECONDS = 10


class _Jobs:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._changed = threading.Condition()
        self._running: set[object] = set()
        self._exiting_thread: int | None = None

    def check(self) -> None:
        """End the calling thread quietly, if another one is ending the interpreter."""
        if self._exiting_thread not in (None, threading.get_ident()):
            raise SystemExit

    @contextmanager
    def running(self) -> Iterator[None]:
        job = object()
        with self._changed:
            self.check()
            self._running.add(job)
        try:
            yield
        finally:
            with self._changed:
                self._running.discard(job)
                self._changed.notify_all()

    def stop_all(self) -> None:
        with self._changed:
            self._exiting_thread = threading.get_ident()
            self._changed.wait_for(lambda: not self._running, _PATIENCE_SECONDS)


JOBS = _Jobs()
atexit.register(JOBS.stop_all)
os.register_at_fork(after_in_child=JOBS.reset)
