"""A water meter's reed switch. The pulse counter cannot be used, because the bounce is longer than its filter."""

from hydrostand import const
from hydrostand.drivers.switch import Switch

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

    from hydrostand.drivers.shapes import Clock, Machine

_SETTLE_MS = const(10)


class Meter:
    silence_ms = 120_000
    stray_pulses = 0  # One pulse can be a litre, and `Switch` already ignores spikes.

    def __init__(self, machine: "Machine", unit: int, pin: "Pin", clock: "Clock") -> None:
        self._pulses = 0
        self._switch = Switch(pin, clock, _SETTLE_MS, self._add_pulse)

    def _add_pulse(self) -> None:
        self._pulses += 1

    def count(self, now: int) -> int:
        self._switch.poll(now)
        return self._pulses
