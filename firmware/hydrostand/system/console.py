"""One-byte requests on the serial port, answered while the firmware runs. docs/formats.md has the protocol."""

import json
import select
import sys

from hydrostand import VERSION, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.measure.live import Live

STOP_IF_IDLE = 0x21  # !
LIVE = 0x2A  # *


class Console:
    def __init__(self) -> None:
        self._input = select.poll()
        self._input.register(sys.stdin, select.POLLIN)
        self._byte = bytearray(1)

    def announce(self) -> None:
        print("#hydrostand ready", VERSION)

    def poll(self, busy: bool) -> bool:
        """True if live readings are asked for. Allocates nothing, so a capture may call it."""
        for _ in self._input.ipoll(0):  # type: ignore[attr-defined]
            sys.stdin.buffer.readinto(self._byte)  # type: ignore[union-attr]
            request = self._byte[0]
            if request == STOP_IF_IDLE and not busy:
                print("#hydrostand stopping")
                raise KeyboardInterrupt
            if request in b"?!*":
                print("#hydrostand busy" if busy else "#hydrostand idle")
            return request == LIVE
        return False

    def report(self, live: "Live") -> None:
        readings = live.readings()
        print("#live", end=" ")
        json.dump(readings, sys.stdout)  # in pieces: a large stand may have no gap for the whole line
        print()
