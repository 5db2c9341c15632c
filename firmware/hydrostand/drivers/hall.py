"""A Hall turbine, on the ESP32's pulse counter, so that no pulse is lost while the interpreter is busy."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

    from hydrostand.drivers.shapes import Clock, Machine

_LONGEST_FILTER_NS = const(12_700)  # the hardware's limit; a larger value is silently reduced to it


class Meter:
    silence_ms = 2000
    stray_pulses = 3  # Its slowest real flow gives several pulses in a second.

    def __init__(self, machine: "Machine", unit: int, pin: "Pin", clock: "Clock") -> None:
        self._counter = machine.Counter(unit, pin, filter_ns=_LONGEST_FILTER_NS)

    def count(self, now: int) -> int:
        pulses: int = self._counter.value()
        return pulses
