"""Builds the instruments from the stand and its wiring. It is in memory only while it runs."""

from hydrostand import const
from hydrostand.drivers import PRESSURE_DRIVERS
from hydrostand.drivers.bus import Bus
from hydrostand.drivers.ntc import Thermistor
from hydrostand.measure.pulse_timer import PulseTimer
from hydrostand.measure.sampler import Sampler, Station
from hydrostand.overlay import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.clock import Clock

_SENSOR_BUS = const(0)


class Assembly:
    def __init__(self, machine: "Any", clock: "Clock", pins: dict[str, int]) -> None:
        self._machine, self._clock, self._pins = machine, clock, pins
        self.transducer: Any = None

    def thermistor(self, constants: "dict[str, Any]") -> Thermistor:
        return Thermistor(self._adc("thermistor"), constants)

    def _adc(self, role: str) -> "Any":
        machine = self._machine
        return machine.ADC(machine.Pin(self._pins[role]), atten=machine.ADC.ATTN_11DB)

    def timer(self, meter: "dict[str, Any]", unit: int, role: str) -> PulseTimer:
        pin = self._machine.Pin
        source = load("drivers." + meter["type"]).Meter
        return PulseTimer(source(self._machine, unit, pin(self._pins[role], pin.IN, pin.PULL_UP)))

    def sampler(self, sensors: "list[dict[str, Any]]", wired: bytes) -> Sampler:
        """Each sensor's place is four bytes: its address, its multiplexer, the channel, and its input."""
        machine, pins, time = self._machine, self._pins, self._clock.time
        places = [list(wired[at : at + 4]) for at in range(0, len(wired), 4)]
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
        for index, (sensor, place) in enumerate(zip(sensors, places)):
            where = (place[1], place[2], place[0])
            if where not in stations:
                driver = load("drivers." + PRESSURE_DRIVERS[sensor["type"]])
                if place[0]:
                    chip = driver.Chip(bus, place[0])
                else:
                    chip = self.transducer = driver.Chip(self._adc("transducer"))
                stations[where] = Station(chip, place[1], place[2])
            first, last = sensor.get("range_kpa") or sensor["range_l_s"]
            scales.append(stations[where].chip.add(index, sensor, place) + (first // 10, last // 10))
        return Sampler(self._clock, bus, muxes, [stations[where] for where in sorted(stations)], scales)
