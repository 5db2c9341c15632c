"""One-byte requests on the serial port, answered while the firmware runs. docs/formats.md has the protocol."""

import json
import select
import sys
from binascii import b2a_base64, crc32

from hydrostand import VERSION, const
from hydrostand.storage.config import PATH  # and not the module, which is unloaded after start-up

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.measure.live import Live
    from hydrostand.storage.log import Log

STOP_IF_IDLE = 0x21  # !
LIVE = 0x2A  # *
PIECE = 0x40  # @

_CHOOSE_FILE = const(0x24)  # $
_PIECE_BYTES = const(192)
_NUMBER_LIMIT = const(10_000_000)  # Ten times this is still a small integer, so noise cannot make `poll` allocate.


class Console:
    def __init__(self) -> None:
        self._input = select.poll()
        self._input.register(sys.stdin, select.POLLIN)
        self._byte = bytearray(1)
        self._number = self._run = 0

    def announce(self) -> None:
        print("#hydrostand ready", VERSION)

    def poll(self, busy: bool) -> int:
        """The byte that has come, or 0. Allocates nothing, so a capture may call it."""
        for _ in self._input.ipoll(0):  # type: ignore[attr-defined]
            sys.stdin.buffer.readinto(self._byte)  # type: ignore[union-attr]
            request = self._byte[0]
            if request == STOP_IF_IDLE and not busy:
                print("#hydrostand stopping")
                raise KeyboardInterrupt
            if request in b"?!*":
                print("#hydrostand busy" if busy else "#hydrostand idle")
            if 0x30 <= request <= 0x39:
                self._number = self._number % _NUMBER_LIMIT * 10 + request - 0x30
            elif request != PIECE:
                if request == _CHOOSE_FILE:
                    self._run = self._number
                self._number = 0
            return request
        return 0

    def report(self, live: "Live", log: "Log") -> None:
        readings = live.readings()
        readings["run"] = log.next_number - 1
        print("#live", end=" ")
        json.dump(readings, sys.stdout)  # sent in pieces: the heap may have no block for the whole line
        print()

    def send(self, log: "Log") -> None:
        """Sends one piece of the chosen file. The file is not kept open, so the log can be written at any time."""
        first, start = 0, self._number
        try:
            first = self._run and log.file_of(self._run)
            with log.open_file(first, "rb") if self._run else open(PATH, "rb") as file:
                size = file.seek(0, 2)
                file.seek(min(start, size))
                data = file.read(_PIECE_BYTES)
            print("#piece", first, size, start, crc32(data, first + size + start), b2a_base64(data)[:-1].decode())
            self._number += len(data)
        except (OSError, MemoryError):
            print("#piece")  # The host asks again later. Being watched must never crash the stand.
