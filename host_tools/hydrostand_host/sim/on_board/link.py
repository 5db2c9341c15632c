"""The interpreter's end of the pipe, and its copy of the clock and the pins. It allocates nothing."""

import sys
from array import array
from time import ticks_diff as _real_diff  # type: ignore[attr-defined]
from time import ticks_us as _real_us  # type: ignore[attr-defined]

import wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BUSY_WAIT_US = 20  # what a look at the clock costs, so that a busy loop ends
_RESYNC_US = 2000

_send = open(int(sys.argv[1]), "wb").write  # noqa: SIM115
_receive = open(int(sys.argv[2]), "rb").readinto  # noqa: SIM115
# As "l", which is 64 bits here: reading a "q" always makes a heap integer.
_request = array("l", [0] * wire.REQUEST_WORDS)
reply = array("l", [0] * wire.REPLY_WORDS)
handlers: "list[Any]" = []  # pins that have an interrupt handler
slowdown = 0
fed = 0
_spent = _resumed = 0


def call(operation: int, a: int = 0, b: int = 0, out: "Any" = None, into: "Any" = None) -> int:
    """Send `out`, and on success fill `into`. A negative result is an errno."""
    global fed, _spent, _resumed
    request = _request
    request[4] = _spent + slowdown * _real_diff(_real_us(), _resumed)
    request[0], request[1], request[2] = operation, a, b
    request[3] = len(out) if out else len(into) if into else 0
    request[5] = fed
    fed = _spent = 0
    _send(request)
    if out:
        _send(out)
    _receive(reply)
    result = reply[0]
    if into and result >= 0:
        _receive(into)
    _resumed = _real_us()
    if reply[3]:
        for pin in handlers:
            if reply[3] >> pin.number & 1:
                pin.handler(pin)
        if reply[3] & wire.INTERRUPT:
            raise KeyboardInterrupt
    if result < 0:
        raise OSError(-result)
    return result


def now_us() -> int:
    global _spent
    if slowdown:
        return int(reply[1] + slowdown * _real_diff(_real_us(), _resumed))
    _spent += _BUSY_WAIT_US
    if _spent > _RESYNC_US:
        call(wire.SLEEP)
    return reply[1] + _spent
