"""The ESP32's `time` module, on the virtual clock."""

from time import gmtime as _unix_gmtime
from time import mktime as _unix_mktime

import link
import wire
from link import call, catch_up, reply

_EPOCH = 946_684_800  # the board counts from 2000


def ticks_us() -> int:
    if link.slowdown:
        catch_up(1)
    else:
        link.spent += 20  # without this, a busy wait would never end
        if link.spent > 2000:
            call(wire.SLEEP)
    return (reply[wire.TICKS_US] - wire.TICKS_MASK - 1 + link.spent) & wire.TICKS_MASK


def ticks_ms() -> int:
    link.looks += 1
    if link.looks > 1000:  # a busy wait
        call(wire.SLEEP, 1000)
    if link.slowdown:
        catch_up(10_000)
    return (reply[wire.TICKS_MS] + (reply[wire.PAST_MS] + link.spent) // 1000) & wire.TICKS_MASK


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) & wire.TICKS_MASK


def ticks_diff(later: int, earlier: int) -> int:
    return ((later - earlier + 0x20000000) & wire.TICKS_MASK) - 0x20000000


def sleep_us(microseconds: int) -> None:
    if link.spent + microseconds < reply[wire.QUIET_US]:
        link.spent, link.looks = link.spent + microseconds, 0
    else:
        call(wire.SLEEP, microseconds % 1_000_000, microseconds // 1_000_000)


def sleep_ms(milliseconds: int) -> None:
    sleep_us(milliseconds * 1000)


def sleep(seconds: float) -> None:
    sleep_us(int(seconds * 1_000_000))


def time() -> int:
    return call(wire.RTC_SECONDS)


def localtime(seconds: "int | None" = None) -> tuple[int, ...]:
    return _unix_gmtime((time() if seconds is None else seconds) + _EPOCH)[:8]


gmtime = localtime


def mktime(date: tuple[int, ...]) -> int:
    return int(_unix_mktime(date)) - _EPOCH  # type: ignore[arg-type]  # the process runs with TZ=UTC
