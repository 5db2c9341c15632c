"""Runs a virtual stand against the wall clock, with its UART on a pseudo-terminal."""

import os
import select
import shutil
import tempfile
import threading
import time
import tty
from pathlib import Path
from types import TracebackType
from typing import Self

from hydrostand_host.sim.board import POWER_ON
from hydrostand_host.sim.clock import SECOND
from hydrostand_host.sim.uart import BAUD
from hydrostand_host.sim.virtual_stand import VirtualStand

_NAP_S = 0.001
_NAP_WHILE_CLOSED_S = 0.01
_LONGEST_STEP_S = 0.02  # on a busy computer the stand runs slow instead of jumping ahead
_PATIENCE_MS = 20


class SerialPort:
    """While it is open, hold `lock` to touch the stand from another thread, and do not call its `run`."""

    def __init__(self, stand: VirtualStand, baud: int | None = BAUD, speed: float = 1) -> None:
        self.stand, self.speed, self._baud = stand, speed, baud
        self.lock = threading.Lock()
        self.reboots_on_open = False  # as boards do whose DTR and RTS reach the reset pin
        self.cut_after_bytes: int | None = None  # the cable is pulled once this many have passed, either way
        self.bytes_passed = 0
        self.error: BaseException | None = None
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self) -> Self:
        self._master, slave = os.openpty()
        tty.setraw(slave)
        os.set_blocking(self._master, False)
        # Through a link, because mpremote ignores its time-outs on a path under /dev/pts.
        self._folder = Path(tempfile.mkdtemp(prefix="hydrostand-"))
        self.path = str(self._folder / "port")
        os.symlink(os.ttyname(slave), self.path)
        os.close(slave)
        board = self.stand.board
        self._patience_before, board.patience_ms = board.patience_ms, _PATIENCE_MS
        board.to_host.baud = board.from_host.baud = self._baud
        board.to_host.take()  # what it printed before the cable was plugged in reached nobody
        self._thread.start()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._stop.set()
        self._thread.join()
        os.close(self._master)
        shutil.rmtree(self._folder, ignore_errors=True)
        self.stand.board.patience_ms = self._patience_before
        if self.error and not error:
            raise self.error

    def wait(self) -> None:
        """Blocks until the stand fails, which it should never do."""
        self._thread.join()

    def _serve(self) -> None:
        try:
            with self.stand.board.core.visited():
                self._keep_pace()
        except BaseException as error:
            self.error = error

    def _keep_pace(self) -> None:
        board, clock = self.stand.board, self.stand.clock
        hang_up = select.poll()
        hang_up.register(self._master, select.POLLIN)
        was_open, then, unsent = False, time.monotonic(), b""
        while not self._stop.is_set():
            events = dict(hang_up.poll(0)).get(self._master, 0)
            is_open = not events & select.POLLHUP
            now = time.monotonic()
            with self.lock:
                if is_open and not was_open and self.reboots_on_open:
                    board.reset(POWER_ON)
                if events & select.POLLIN:
                    board.from_host.put(self._through_cable(self._read()))
                board.run_until(clock.now + round(min(now - then, _LONGEST_STEP_S) * self.speed * SECOND))
                sent = board.to_host.take()
            was_open, then = is_open, now
            unsent = self._write(unsent + self._through_cable(sent)) if is_open else b""
            time.sleep(_NAP_S if is_open else _NAP_WHILE_CLOSED_S)

    def _through_cable(self, data: bytes) -> bytes:
        if self.cut_after_bytes is not None:
            data = data[: max(self.cut_after_bytes - self.bytes_passed, 0)]
        self.bytes_passed += len(data)
        return data

    def _read(self) -> bytes:
        try:
            return os.read(self._master, 4096)
        except OSError:
            return b""  # the other end has just closed

    def _write(self, data: bytes) -> bytes:
        """Returns what the terminal had no room for."""
        try:
            return data[os.write(self._master, data) :] if data else b""
        except OSError:
            return data
