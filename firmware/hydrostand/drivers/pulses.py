"""Pulse outputs of flow meters. `count(now)` is the number of pulses so far."""

from hydrostand import const
from hydrostand.drivers.switch import Switch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from machine import Pin

_LONGEST_FILTER_NS = const(12_700)  # the hardware's limit; more is clamped in silence
_REED_SETTLE_MS = const(10)


class Hall:
    """Counted by the ESP32's pulse counter, so none is lost while the interpreter is busy."""

    silence_ms = 2000

    def __init__(self, machine: "Any", unit: int, pin: "Pin") -> None:
        self._counter = machine.Counter(unit, pin, filter_ns=_LONGEST_FILTER_NS)

    def count(self, now: int) -> int:
        pulses: int = self._counter.value()
        return pulses


class Reed:
    """Polled, because its bounce outlasts the pulse counter's filter."""

    silence_ms = 120_000

    def __init__(self, machine: "Any", unit: int, pin: "Pin") -> None:
        self._switch = Switch(pin, _REED_SETTLE_MS)
        self._pulses = 0

    def count(self, now: int) -> int:
        if self._switch.poll(now):
            self._pulses += 1
        return self._pulses
