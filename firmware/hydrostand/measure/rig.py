"""The stand's instruments, polled together."""

from hydrostand.drivers import PRESSURE_DRIVERS
from hydrostand.overlay import drop, load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.clock import Clock
    from hydrostand.measure.assembly import Assembly


class Rig:
    def __init__(self, machine: "Any", clock: "Clock", stand: "dict[str, Any]", wiring: "dict[str, Any]") -> None:
        self.clock, self.stand, self.rules = clock, stand, wiring["measure"]
        self._wiring = (machine, clock, wiring["pins"])
        self._places = b"".join(bytes([number or 0 for number in place]) for place in wiring["places"])
        parts = self._assembly()
        self.thermistor = parts.thermistor(wiring["thermistor"])
        self.meter = parts.timer(stand["flow_meter"], 0, "flow") if "flow_meter" in stand else None
        self.counters = [
            parts.timer(counter, unit, "pulse_%d" % unit) for unit, counter in enumerate(stand["counters"], 1)
        ]
        self.timers = ([self.meter] if self.meter else []) + self.counters
        self.take_up_taps()

    def _assembly(self) -> "Assembly":
        parts: Assembly = load("measure.assembly").Assembly(*self._wiring)
        return parts

    def take_up_taps(self) -> None:
        parts = self._assembly()
        self.sampler = parts.sampler(self.stand["sensors"], self._places)
        self.transducer = parts.transducer
        drop("measure.assembly")

    def put_away_taps(self) -> None:
        """Their drivers' memory is what working out a run needs."""
        self.sampler = self.transducer = None  # type: ignore[assignment]
        for driver in list(PRESSURE_DRIVERS.values()) + ["tca9548a"]:
            drop("drivers." + driver)
        drop("measure.sampler")

    def poll(self, now: int, in_full: bool = True) -> None:
        for timer in self.timers:
            timer.poll(now)
        if in_full:
            self.thermistor.poll(now)
            if self.sampler:
                self.sampler.poll(now)
