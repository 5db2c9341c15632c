"""What every command needs. It asks nothing of the firmware, which may be missing or broken."""

import binascii
import json
import os
import sys
import time

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

watchdog: "Any" = None


def reply(value: "Any") -> None:
    print("\n=", json.dumps(value))


def alive() -> None:
    """Call this during a long job. It feeds the watchdog, and prints so that the host keeps waiting."""
    watchdog.feed()
    print(end=" ")


def exists(path: str) -> bool:
    try:
        return bool(os.stat(path))
    except OSError as error:
        if error.errno in (2, 20):  # ENOENT and ENOTDIR. After any other error the file may well be there
            return False
        raise


def entries(folder: str) -> "Iterator[Any]":
    for entry in os.ilistdir(folder) if exists(folder) else ():  # type: ignore[attr-defined]
        if not entry[0]:  # MicroPython raises nothing for a read error in a listing, and gives an empty name
            raise OSError(5)
        yield entry


def has_firmware() -> bool:
    return exists("/main.py") and exists("/hydrostand")


def set_clock(date: "tuple[int, ...]") -> None:
    machine.RTC().datetime(date)


def greet(date: "tuple[int, ...]", short_ms: int, long_ms: int) -> "list[Any]":
    """Takes over the watchdog. It sets the clock too, unless there are runs that must first be dated by it."""
    global watchdog
    before, build = time.localtime()[:6], sys.implementation
    undated = False
    if sys.platform == "esp32":
        watchdog = machine.WDT(timeout=short_ms if has_firmware() else long_ms)
        memo = machine.RTC().memory() or b""
        undated = before[0] < 2025 and len(memo) == 9 and any(memo[6:])
        if not undated:
            set_clock(date)
    identity = binascii.hexlify(machine.unique_id()).decode()
    return [
        identity,
        sys.platform,
        getattr(build, "_machine", ""),
        build.version[:3],
        getattr(build, "_mpy", 0),
        before,
        undated,
    ]


def chunks(path: str, start: int, end: int, size: int) -> "Iterator[bytes]":
    with open(path, "rb") as file:
        file.seek(start)
        while start < end:
            watchdog.feed()
            yield file.read(min(size, end - start))
            start += size
