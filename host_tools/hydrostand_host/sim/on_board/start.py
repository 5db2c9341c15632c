"""Swaps in the board's modules and flash, then runs what the board model's REPL hands over."""

import gc
import io
import os
import sys

import board_machine
import board_time
import link
import vfs
import wire
from link import call

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BLOCK_COUNT = 4
_BLOCK_SIZE = 5
_BLOCK_ERASE = 6


class Flash:
    def readblocks(self, block: int, buffer: "Any", offset: int) -> None:
        call(wire.FLASH_READ, block * wire.BLOCK_SIZE + offset, 0, None, buffer)

    def writeblocks(self, block: int, buffer: "Any", offset: int) -> None:
        call(wire.FLASH_PROGRAM, block * wire.BLOCK_SIZE + offset, 0, buffer)

    def ioctl(self, operation: int, block: int) -> int:
        if operation == _BLOCK_ERASE:
            call(wire.FLASH_ERASE, block * wire.BLOCK_SIZE)
        return wire.BLOCK_COUNT if operation == _BLOCK_COUNT else wire.BLOCK_SIZE if operation == _BLOCK_SIZE else 0


class Output(io.IOBase):
    """On the board, text gains a carriage return at each line end and `buffer` does not."""

    def __init__(self, buffer: "Output | None") -> None:
        self.buffer = buffer

    def write(self, data: "Any") -> int:
        if self.buffer:
            return sys.stdout.write(data)
        return call(wire.UART_WRITE, 0, 0, data)


class Overlay:
    """A built-in module, with some of its names replaced."""

    def __init__(self, module: "Any", **names: "Any") -> None:
        self._module = module
        for name, value in names.items():
            setattr(self, name, value)

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._module, name)


def _urandom(count: int) -> bytes:
    return bytes([call(wire.FACT, wire.RANDOM) for _ in range(count)])


def _run(text: bytearray, mode: int, names: "dict[str, Any]") -> None:
    error = None
    try:
        if mode != wire.RUN_FILE:
            exec(compile(text.decode(), "<stdin>", "single" if mode == wire.RUN_LINE else "exec"), names)
        elif text.decode() in os.listdir("/"):
            execfile(text.decode(), names)  # type: ignore[name-defined]  # noqa: F821
    except SystemExit:
        board_machine.soft_reset()
    except BaseException as caught:
        error = caught
    end = "\x04" * (mode == wire.RUN_RAW)
    sys.stdout.write(end)
    if error:
        sys.print_exception(error, sys.stdout)  # type: ignore[attr-defined]
    sys.stdout.write(end)


def main() -> None:
    if gc.mem_free() > 200_000:  # type: ignore[attr-defined]
        # A stand this large outgrows the table of names, whose next part takes 14K in one piece. The ESP32
        # would add a region to its heap for that; this port cannot, so the table is grown while there is room.
        for number in range(1200):
            hasattr(sys, str(number))
    vfs.umount("/")
    vfs.mount(vfs.VfsLfs2(Flash(), mtime=True), "/")  # type: ignore[arg-type]
    os.chdir("/")
    sys.path[:] = ["", "/lib"]
    modules: dict[str, Any] = sys.modules
    modules["machine"], modules["time"] = board_machine, board_time
    modules["os"] = Overlay(os, urandom=_urandom)
    modules["sys"] = Overlay(sys, stdout=Output(Output(None)), platform="esp32")
    link.slowdown = call(wire.FACT, wire.SLOWDOWN)
    names = {"__name__": "__main__"}
    while True:
        try:
            job = call(wire.NEXT_JOB)
            text = bytearray(job >> 2)
            call(wire.JOB_TEXT, 0, 0, None, text)
            _run(text, job & 3, names)
        except KeyboardInterrupt:
            pass  # it came as the job was ending
