"""The interpreter's end of the pipe, and its copy of the clock and the pins. It allocates nothing."""

import sys
from array import array
from time import ticks_diff as _real_diff  # type: ignore[attr-defined]
from time import ticks_us as _real_us  # type: ignore[attr-defined]

import uctypes
import wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_send = open(int(sys.argv[1]), "wb").write  # noqa: SIM115
_receive: "Any" = open(int(sys.argv[2]), "rb").readinto  # noqa: SIM115
_image = open(int(sys.argv[3]), "rb")  # noqa: SIM115
_request = array("i", [0] * wire.REQUEST_WORDS)
reply = array("i", [0] * wire.REPLY_WORDS)
_round = array("i", [0] * (wire.TRANSFER_WORDS * wire.MOST_TRANSFERS))
_round_bytes = uctypes.bytearray_at(uctypes.addressof(_round), 4 * len(_round))
handlers: "list[Any]" = []  # pins that have an interrupt handler
slowdown = flash_slowness = 0
fed = spent = looks = 0
_computed = _resumed = _played = _playable = 0


def call(operation: int, a: int = 0, b: int = 0, out: "Any" = None, into: "Any" = None) -> int:
    """Send `out`, and on success fill `into`. A negative result is an errno."""
    global fed, spent, looks, _computed, _resumed, _played, _playable
    if slowdown:
        stop_clock()
    request = _request
    request[wire.SPENT], request[wire.COMPUTED] = spent, _computed
    request[wire.OPERATION], request[wire.FIRST], request[wire.SECOND] = operation, a, b
    request[wire.COUNT] = len(out) if out else len(into) if into else 0
    request[wire.FED], request[wire.PLAYED] = fed, _played
    fed = spent = looks = _computed = _played = 0
    _send(request)
    if out:
        _send(out)
    _receive(reply)
    result, _playable = reply[wire.RESULT], reply[wire.ROUND]
    if into and result >= 0:
        _receive(into)
    if _playable:
        _receive(_round, 4 * wire.TRANSFER_WORDS * _playable)
    interrupted, low, high = reply[wire.INTERRUPT], reply[wire.EDGES], reply[wire.EDGES + 1]
    _resumed = _real_us()
    while low:
        for pin in handlers:
            if pin.number == (low & 63) - 1:
                pin.moved()
        low >>= 6
        if not low:
            low, high = high, 0
    if interrupted:
        raise KeyboardInterrupt
    if result < 0:
        raise OSError(-result)
    return result


def stop_clock() -> None:
    """Stops counting computing time.

    What follows runs the model, and the time of the real driver is charged instead.
    """
    global _computed, _resumed
    if _resumed:
        _computed += _real_diff(_real_us(), _resumed)
        _resumed = 0


def catch_up(within_us: int) -> None:
    """Updates the clock from the board model, if the computing time not yet charged has reached `within_us`."""
    if slowdown * (_computed + _real_diff(_real_us(), _resumed)) >= within_us:
        call(wire.SLEEP)


def transfer(target: int, word: int, into: "Any") -> None:
    """A short write, or a read. If it is the next transfer of the round, the model is not asked."""
    global spent, _played, _resumed
    at = _played * wire.TRANSFER_WORDS
    if _played == _playable or _round[at + 1] != word or _round[at] != target:
        call(wire.I2C_READ if word < 0 else wire.I2C_WRITE_SHORT, target, word, None, into)
        return
    _played += 1
    spent += _round[at + 2]
    if into:
        at = 4 * at + 12
        for place in range(-word):
            into[place] = _round_bytes[at + place]
    if slowdown:
        _resumed = _real_us()


def read_flash(at: int, buffer: "Any") -> None:
    global spent, _resumed
    if slowdown:
        stop_clock()
    spent += flash_slowness * (wire.FLASH_CALL_US + len(buffer) // wire.FLASH_READ_BYTES_PER_US)
    _image.seek(at)
    _image.readinto(buffer)
    _resumed = _real_us()
    if spent + slowdown * _computed > 4000 and spent >= reply[wire.QUIET_US]:
        call(wire.FLASH_WAIT)
