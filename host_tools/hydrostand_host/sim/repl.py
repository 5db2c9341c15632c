"""The line discipline of MicroPython's REPL: friendly, raw and raw-paste. The interpreter only runs the code."""

from collections import deque
from collections.abc import Callable

from hydrostand_host.sim.on_board import wire

CTRL_A, CTRL_B, CTRL_C, CTRL_D, CTRL_E, CTRL_F = range(1, 7)
CTRL_K, CTRL_U = 11, 21

_BANNER = b'MicroPython on the Hydrostand virtual stand\r\nType "help()" for more information.\r\n'
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n"
_PASTE_WINDOW = 128
_BACKSPACES = (8, 127)


class Repl:
    def __init__(self, say: Callable[[bytes], None], soft_reset: Callable[[], None]) -> None:
        self._say, self._soft_reset = say, soft_reset
        self.raw = False
        self.jobs: deque[tuple[int, bytes]] = deque()
        self._line = bytearray()
        self._after_cursor = 0
        self._pasting = self._greet = False

    def boot(self) -> None:
        """After a soft reset in the raw REPL, main.py is not run."""
        self.jobs = deque((wire.RUN_FILE, name) for name in (b"boot.py", b"main.py")[: 1 if self.raw else 2])
        self._line.clear()
        self._pasting, self._greet = False, True

    def prompt(self) -> None:
        if self._greet:
            self._say(_RAW_BANNER if self.raw else _BANNER)
        self._greet = False
        self._say(b">" if self.raw else b">>> ")

    def take(self, byte: int) -> None:
        self._after_cursor = min(self._after_cursor, len(self._line))
        if self._pasting:
            self._take_pasted(byte)
        elif self._line and not self.raw and byte != CTRL_C:  # the control keys then only edit it
            self._take_typed(byte)
        elif byte == CTRL_A and self.raw and self._line == b"\x05A":
            self._line.clear()
            self._pasting = True
            self._say(b"R\x01" + _PASTE_WINDOW.to_bytes(2, "little") + b"\x01")
        elif byte in (CTRL_A, CTRL_B):
            self._say(b"" if byte == CTRL_A and self.raw else b"\r\n")
            self._line.clear()
            self.raw, self._greet = byte == CTRL_A, True
            self.prompt()
        elif byte == CTRL_C:
            self._line.clear()
            self._say(b"" if self.raw else b"\r\n>>> ")
        elif byte == CTRL_D and not self._line:
            self._say(b"OK\r\n" if self.raw else b"\r\n")
            self._soft_reset()
        elif not self.raw:
            self._take_typed(byte)
        elif byte == CTRL_D:
            self._say(b"OK")
            self._run(wire.RUN_RAW)
        else:
            self._line.append(byte)

    def _take_pasted(self, byte: int) -> None:
        if byte in (CTRL_C, CTRL_D):
            self._pasting = False
            self._say(b"\x04")
            if byte == CTRL_C:
                self._line[:] = b"raise KeyboardInterrupt"
            self._run(wire.RUN_RAW)
        else:
            self._line.append(byte)
            if len(self._line) % _PASTE_WINDOW == 0:
                self._say(b"\x01")

    def _take_typed(self, byte: int) -> None:
        if byte == ord("\r"):
            self._say(b"\r\n")
            if self._line:
                self._run(wire.RUN_LINE)
            else:
                self.prompt()
            return
        line, cursor = self._line, len(self._line) - self._after_cursor
        moves = {CTRL_A: 0, CTRL_B: max(cursor - 1, 0), CTRL_E: len(line), CTRL_F: min(cursor + 1, len(line))}
        if byte in moves:
            self._after_cursor = len(line) - moves[byte]
        elif byte in (CTRL_D, CTRL_K):
            del line[cursor : cursor + 1 if byte == CTRL_D else None]
            self._after_cursor = len(line) - cursor
        elif byte == CTRL_U:
            del line[:cursor]
        elif byte in _BACKSPACES and cursor:
            del line[cursor - 1]
            self._say(b"\b \b")
        elif 32 <= byte < 127:
            line.insert(cursor, byte)
            self._say(bytes((byte,)))

    def _run(self, mode: int) -> None:
        self.jobs.append((mode, bytes(self._line) + b"\n"))
        self._line.clear()
