"""The ESP32's `time` module, on the virtual clock."""

from time import gmtime as _unix_gmtime
from time import mktime as _unix_mktime

import wire
from link import call, now_us

_PERIOD = 1 << 30
_EPOCH = 946_684_800  # the board counts from 2000


def ticks_us() -> int:
    return now_us() & (_PERIOD - 1)


def ticks_ms() -> int:
    return now_us() // 1000 & (_PERIOD - 1)


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) & (_PERIOD - 1)


def ticks_diff(later: int, earlier: int) -> int:
    return ((later - earlier + _PERIOD // 2) & (_PERIOD - 1)) - _PERIOD // 2


def sleep_us(microseconds: int) -> None:
    call(wire.SLEEP, microseconds)


def sleep_ms(milliseconds: int) -> None:
    call(wire.SLEEP, milliseconds * 1000)


def sleep(seconds: float) -> None:
    call(wire.SLEEP, int(seconds * 1_000_000))


def time() -> int:
    return call(wire.RTC_SECONDS)


def localtime(seconds: "int | None" = None) -> tuple[int, ...]:
    return _unix_gmtime((time() if seconds is None else seconds) + _EPOCH)[:8]


gmtime = localtime


def mktime(date: tuple[int, ...]) -> int:
    return int(_unix_mktime(date)) - _EPOCH  # type: ignore[arg-type]  # the process runs with TZ=UTC
