"""A MicroPython process and the pipes to it."""

import atexit
import os
import re
import select
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from hydrostand_host.errors import Failure
from hydrostand_host.payload import compile_source
from hydrostand_host.sim.affinity import OneCore
from hydrostand_host.sim.on_board import wire
from hydrostand_host.sim.requirements import micropython_command

REQUEST = struct.Struct(f"{wire.REQUEST_WORDS}i")
REPLY = struct.Struct(f"{wire.REPLY_WORDS}i")

_CARRIES_BYTES = {wire.FLASH_PROGRAM, wire.I2C_WRITE, wire.MEMO_WRITE, wire.UART_WRITE}
_HUNG_S = 120
_CPUCLOCK_SCHED = 2  # for a process's clock id, as in clock_getcpuclockid, which Python lacks
_STDIN_BUFFER = 260  # as on the board; more is silently dropped


@cache
def _compiled_shim() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="hydrostand-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for source in (Path(__file__).parent / "on_board").glob("[a-z]*.py"):
        # The protocol's numbers are inlined, so that `wire` takes none of the heap that the firmware is measured on.
        text = re.sub(r"\bwire\.([A-Z_0-9]+)", lambda name: str(getattr(wire, name[1])), source.read_text("utf-8"))
        inlined = folder / f"{source.stem}.txt"
        inlined.write_text(text.replace("import wire\n", "\n"), "utf-8")
        inlined.with_suffix(".mpy").write_bytes(compile_source(inlined, source.stem, "-O3"))
    (folder / "run.py").write_text("import start\nstart.main()\n")
    return folder


class Interpreter:
    def __init__(self, heap: str, core: OneCore, flash_file: int) -> None:
        self._requests, their_requests = os.pipe()
        their_replies, self._replies = os.pipe()
        self._unread, self._stdin = os.pipe()
        self._stdout, their_stdout = os.pipe()
        os.set_blocking(self._stdout, False)
        shared = (their_requests, their_replies, flash_file)
        self._process = subprocess.Popen(
            [*micropython_command(), "-X", f"heapsize={heap}", "run.py", *map(str, shared)],
            cwd=_compiled_shim(),
            stdin=self._unread,
            stdout=their_stdout,
            stderr=their_stdout,
            pass_fds=shared,
            env=os.environ | {"TZ": "UTC"},
            start_new_session=True,  # Ctrl-C in the terminal is for the host
        )
        core.take(self._process.pid)
        for descriptor in (their_requests, their_replies, their_stdout):
            os.close(descriptor)
        self._poll = select.poll()
        self._poll.register(self._requests, select.POLLIN)
        self._poll.register(self._stdout, select.POLLIN)
        self._used_ns = 0
        self.printed = b""  # the board takes it from here

    def request(self, patience_ms: int | None) -> tuple[tuple[int, ...], bytes] | None:
        """The next request's words and bytes. With `patience_ms`, None if the interpreter is silent or only prints."""
        while True:
            ready = self._poll.poll(_HUNG_S * 1000 if patience_ms is None else patience_ms)
            if len(ready) == 1 and ready[0][0] == self._requests:
                break
            self._hear()
            if len(ready) == 2:
                break
            if patience_ms is not None:
                return None
            if not ready:
                raise Failure(f"The virtual stand's MicroPython has been silent for {_HUNG_S} s.")
        data = os.read(self._requests, 8192)
        if not data:
            self._hear()
            raise Failure(f"The virtual stand's MicroPython stopped. {self.printed[-300:].decode(errors='replace')}")
        words = REQUEST.unpack_from(data)
        if words[wire.OPERATION] not in _CARRIES_BYTES:
            return words, b""
        while len(data) < REQUEST.size + words[wire.COUNT]:
            data += os.read(self._requests, 65536)
        return words, data[REQUEST.size :]

    def at_most_used(self, microseconds: int) -> int:
        """Limits `microseconds` to the CPU time that the interpreter has used since the last call.

        Only Linux can tell.
        """
        if sys.platform != "linux":
            return microseconds
        before, self._used_ns = self._used_ns, time.clock_gettime_ns(~self._process.pid << 3 | _CPUCLOCK_SCHED)
        return min(microseconds, (self._used_ns - before) // 1000)

    def reply(self, data: bytes) -> None:
        os.write(self._replies, data)

    def _hear(self) -> None:
        with suppress(BlockingIOError):
            self.printed += os.read(self._stdout, 65536)

    def type_in(self, data: bytes) -> None:
        os.write(self._stdin, (self.take_unread() + data)[:_STDIN_BUFFER])

    def take_unread(self) -> bytes:
        """What the program has not read of its input. On a board, the REPL gets it."""
        return os.read(self._unread, 65536) if select.select([self._unread], [], [], 0)[0] else b""

    def interrupt(self) -> None:
        self._process.send_signal(signal.SIGINT)

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for descriptor in (self._requests, self._replies, self._unread, self._stdin, self._stdout):
            os.close(descriptor)
