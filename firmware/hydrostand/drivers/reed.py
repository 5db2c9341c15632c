"""A water meter's reed switch. It is no job for the pulse counter, whose filter its bounce outlasts."""

from hydrostand import const
from hydrostand.drivers.switch import Switch

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

    from hydrostand.drivers.shapes import Clock

_SETTLE_MS = const(10)


class Meter:
    silence_ms = 120_000

    def __init__(self, pin: "Pin", clock: "Clock") -> None:
        self._pulses = 0
        self._switch = Switch(pin, clock, _SETTLE_MS, self._add_pulse)

    def _add_pulse(self) -> None:
        self._pulses += 1

    def count(self, now: int) -> int:
        self._switch.poll(now)
        return self._pulses
