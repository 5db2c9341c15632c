"""The stand's instruments, built from its description and polled together."""

from hydrostand import const
from hydrostand.drivers import PRESSURE_DRIVERS
from hydrostand.drivers.bus import Bus
from hydrostand.drivers.ntc import Thermistor
from hydrostand.drivers.pulses import Hall, Reed
from hydrostand.measure.pulse_timer import PulseTimer
from hydrostand.measure.sampler import Sampler, Station
from hydrostand.overlay import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.clock import Clock

_SENSOR_BUS = const(0)


class Rig:
    def __init__(self, machine: "Any", clock: "Clock", stand: "dict[str, Any]", wiring: "dict[str, Any]") -> None:
        self.clock, self.stand, self.rules = clock, stand, wiring["measure"]
        self._machine, self._pins = machine, wiring["pins"]
        self.thermistor = Thermistor(self._adc("thermistor"), wiring["thermistor"])
        self.meter = self._timer(stand["flow_meter"], 0, "flow") if "flow_meter" in stand else None
        self.counters = [
            self._timer(counter, unit, "pulse_%d" % unit) for unit, counter in enumerate(stand["counters"], 1)
        ]
        self.timers = ([self.meter] if self.meter else []) + self.counters
        self.transducer: Any = None
        self.sampler = self._sampler(wiring["places"])

    def poll(self, now: int, with_taps: bool = True) -> None:
        for timer in self.timers:
            timer.poll(now)
        if with_taps:
            self.thermistor.poll(now)
            self.sampler.poll(now)

    def _adc(self, role: str) -> "Any":
        machine = self._machine
        return machine.ADC(machine.Pin(self._pins[role]), atten=machine.ADC.ATTN_11DB)

    def _timer(self, meter: "dict[str, Any]", unit: int, role: str) -> PulseTimer:
        pin = self._machine.Pin
        source = Hall if meter["type"] == "hall" else Reed
        return PulseTimer(source(self._machine, unit, pin(self._pins[role], pin.IN, pin.PULL_UP)))

    def _sampler(self, places: "list[list[Any]]") -> Sampler:
        """A place is an address, a multiplexer, its channel and an input."""
        machine, pins, time = self._machine, self._pins, self.clock.time
        bus: Any = None
        muxes = None
        if any(place[0] for place in places):
            bus = Bus(machine, time, _SENSOR_BUS, pins["sensor_scl"], pins["sensor_sda"])
        addresses = sorted({place[1] for place in places if place[1]})
        if addresses:
            from hydrostand.drivers.tca9548a import Multiplexers

            muxes = Multiplexers(bus, addresses, machine.Pin(pins["mux_reset"], machine.Pin.OUT, value=1), time)
            muxes.pulse_reset()
            if not bus.is_held():
                muxes.close_all()
        stations: dict[tuple[int, int, int], Station] = {}
        scales = []
        for index, (sensor, place) in enumerate(zip(self.stand["sensors"], places)):
            where = (place[1] or 0, place[2] or 0, place[0] or 0)
            if where not in stations:
                driver = load("drivers." + PRESSURE_DRIVERS[sensor["type"]])
                if place[0]:
                    chip = driver.Chip(bus, place[0])
                else:
                    chip = self.transducer = driver.Chip(self._adc("transducer"))
                stations[where] = Station(chip, place[1], place[2])
            first, last = sensor.get("range_kpa") or sensor["range_l_s"]
            scales.append(stations[where].chip.add(index, sensor, place) + (first // 10, last // 10))
        return Sampler(self.clock, bus, muxes, [stations[where] for where in sorted(stations)], scales)
