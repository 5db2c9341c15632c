"""A water meter's reed switch. It is polled, because its bounce outlasts the pulse counter's filter."""

from hydrostand import const
from hydrostand.drivers.switch import Switch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from machine import Pin

_SETTLE_MS = const(10)


class Meter:
    silence_ms = 120_000

    def __init__(self, machine: "Any", unit: int, pin: "Pin") -> None:
        self._switch = Switch(pin, _SETTLE_MS)
        self._pulses = 0

    def count(self, now: int) -> int:
        if self._switch.poll(now):
            self._pulses += 1
        return self._pulses
