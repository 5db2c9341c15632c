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
    """In a long job, for the watchdog and for the host's deadline."""
    watchdog.feed()
    print(end=" ")


def exists(path: str) -> bool:
    try:
        return bool(os.stat(path))
    except OSError:
        return False


def has_firmware() -> bool:
    return exists("/main.py") and exists("/hydrostand")


def greet(date: "tuple[int, ...]", short_ms: int, long_ms: int) -> "list[Any]":
    """Takes over the watchdog and sets the clock."""
    global watchdog
    before, build = time.localtime()[:6], sys.implementation
    if sys.platform == "esp32":
        watchdog = machine.WDT(timeout=short_ms if has_firmware() else long_ms)
        machine.RTC().datetime(date)
    identity = binascii.hexlify(machine.unique_id()).decode()
    return [
        identity,
        sys.platform,
        getattr(build, "_machine", ""),
        build.version[:3],
        getattr(build, "_mpy", 0),
        before,
    ]


def chunks(path: str, start: int, end: int, size: int) -> "Iterator[bytes]":
    with open(path, "rb") as file:
        file.seek(start)
        while start < end:
            watchdog.feed()
            yield file.read(min(size, end - start))
            start += size
