"""Builds the instruments from the stand and its wiring. Only the drivers that a stand has are imported."""

from hydrostand import const
from hydrostand.drivers.bus import Bus
from hydrostand.drivers.ntc import Thermistor
from hydrostand.measure.pulse_timer import PulseTimer
from hydrostand.measure.sampler import Sampler, Station

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import ADC

    from hydrostand.core import shapes
    from hydrostand.drivers import adc_pin
    from hydrostand.drivers.shapes import Chip, Clock, Machine
    from hydrostand.drivers.tca9548a import Multiplexers
    from hydrostand.storage.shapes import Place, Wiring

_SENSOR_BUS = const(0)


class Assembly:
    def __init__(self, machine: "Machine", clock: "Clock", wiring: "Wiring") -> None:
        self._machine, self._clock, self._wiring, self._pins = machine, clock, wiring, wiring["pins"]
        self.transducer: adc_pin.Chip | None = None

    def thermistor(self, constants: "shapes.Thermistor") -> Thermistor:
        return Thermistor(self._adc("thermistor"), constants)

    def _adc(self, role: str) -> "ADC":
        machine = self._machine
        return machine.ADC(machine.Pin(self._pins[role]), atten=machine.ADC.ATTN_11DB)

    def timer(self, meter_type: str, unit: int, role: str) -> PulseTimer:
        machine = self._machine
        pin = machine.Pin(self._pins[role], machine.Pin.IN, machine.Pin.PULL_UP)
        if meter_type == "reed":
            from hydrostand.drivers import reed

            return PulseTimer(reed.Meter(pin, self._clock))
        from hydrostand.drivers import hall

        return PulseTimer(hall.Meter(machine, unit, pin))

    def sampler(self, sensors: "list[shapes.Sensor]", places: "list[Place]") -> Sampler:
        bus = muxes = None
        if any(address for address, _, _, _ in places):
            bus = Bus(self._machine, self._clock.time, _SENSOR_BUS, self._wiring)
            muxes = self._multiplexers(bus, sorted({mux for _, mux, _, _ in places if mux}))
        stations: dict[tuple[int, int, int], Station] = {}
        scales = []
        for index, (sensor, (address, mux, channel, pin)) in enumerate(zip(sensors, places)):
            where = (mux or 0, channel or 0, address or 0)
            if where not in stations:
                chip = _on_bus(sensor["type"], bus, address) if bus and address else self._transducer()
                stations[where] = Station(chip, mux, channel or 0)
            first, last = sensor.get("range_kpa") or sensor["range_l_s"]
            scales.append(stations[where].chip.add(index, sensor, pin or 0) + (first // 10, last // 10))
        return Sampler(self._clock, bus, muxes, [stations[where] for where in sorted(stations)], scales)

    def _multiplexers(self, bus: Bus, addresses: list[int]) -> "Multiplexers | None":
        if not addresses:
            return None
        from hydrostand.drivers.tca9548a import Multiplexers

        reset = self._machine.Pin(self._pins["mux_reset"], self._machine.Pin.OUT, value=1)
        muxes = Multiplexers(bus, addresses, reset, self._clock.time)
        muxes.pulse_reset()
        if not bus.is_held():
            muxes.close_all()
        return muxes

    def _transducer(self) -> "Chip":
        from hydrostand.drivers import adc_pin

        self.transducer = adc_pin.Chip(self._adc("transducer"))
        return self.transducer


def _on_bus(sensor_type: str, bus: Bus, address: int) -> "Chip":
    if sensor_type == "ms5837":
        from hydrostand.drivers import ms5837

        return ms5837.Chip(bus, address)
    if sensor_type == "ads1115":
        from hydrostand.drivers import ads1115

        return ads1115.Chip(bus, address)
    from hydrostand.drivers import abp2

    return abp2.Chip(bus, address)
