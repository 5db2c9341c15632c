"""Builds the instruments from the stand and its wiring."""

from hydrostand import const
from hydrostand.core.signals import is_fixed, sensors_of
from hydrostand.drivers import driver_of
from hydrostand.drivers.bus import Bus
from hydrostand.measure.pulse_timer import PulseTimer
from hydrostand.measure.sampler import Sampler, Station

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array

    from machine import ADC

    from hydrostand.core import shapes
    from hydrostand.drivers import adc_pin
    from hydrostand.drivers.ds18b20 import Thermometer
    from hydrostand.drivers.ntc import Thermistor
    from hydrostand.drivers.shapes import Chip, Clock, Driver, Machine
    from hydrostand.drivers.tca9548a import Multiplexers
    from hydrostand.storage.shapes import Place, Wiring

_SENSOR_BUS = const(0)


def sampled_part(stand: "shapes.Stand", count: int) -> "shapes.Stand":
    """The stand with only the sensors that the board samples, and the elements that need no others.

    Those sensors are the first `count`, so their indexes do not change. A movable sensor is the last of them.
    """
    sensors = stand["sensors"]
    if all(map(is_fixed, sensors)):
        return stand
    part = stand.copy()
    part["sensors"] = sensors[:count]
    part["elements"] = [
        each for each in stand["elements"] if all(is_fixed(sensors[index]) for index in sensors_of(sensors, [each]))
    ]
    return part


class Assembly:
    def __init__(self, machine: "Machine", clock: "Clock", wiring: "Wiring") -> None:
        self._machine, self._clock, self._wiring, self._pins = machine, clock, wiring, wiring["pins"]
        self.transducer: adc_pin.Chip | None = None
        self._bus: Bus | None = None

    def thermistor(self, constants: "shapes.Thermistor") -> "Thermistor | Thermometer":
        if "type" in constants:  # The host leaves the key out for a thermistor.
            from hydrostand.drivers import ds18b20

            pin = self._machine.Pin
            return ds18b20.Thermometer(pin(self._pins["one_wire"], pin.OPEN_DRAIN, pin.PULL_UP, value=1))
        from hydrostand.drivers import ntc

        return ntc.Thermistor(self._adc("thermistor"), constants)

    def trace_buffer(self) -> "array[int] | None":
        """The buffer is allocated at start-up, because later the heap may have no free block that is large enough."""
        if not self.transducer:
            return None
        from hydrostand.measure import capture

        return capture.new_buffer()

    def _adc(self, role: str) -> "ADC":
        machine = self._machine
        return machine.ADC(machine.Pin(self._pins[role]), atten=machine.ADC.ATTN_11DB)

    def timer(self, meter_type: str, unit: int, role: str) -> PulseTimer:
        """Call it after `sampler`, which makes the bus."""
        if self._bus and not unit and "loop" in self._wiring:
            from hydrostand.drivers import current_loop

            return PulseTimer(current_loop.Meter(self._bus, *self._wiring["loop"]))
        machine = self._machine
        pin = machine.Pin(self._pins[role], machine.Pin.IN, machine.Pin.PULL_UP)
        return PulseTimer(driver_of(meter_type).Meter(machine, unit, pin, self._clock))

    def sampler(self, sensors: "list[shapes.Sensor]", places: "list[Place]") -> Sampler:
        bus = muxes = None
        if "loop" in self._wiring or any(address for address, _, _, _ in places):
            self._bus = bus = Bus(self._machine, self._clock.time, _SENSOR_BUS, self._wiring)
            muxes = self._multiplexers(bus, sorted({mux for _, mux, _, _ in places if mux}))
        stations: dict[tuple[int, int, int], Station] = {}
        scales = []
        for index, (sensor, (address, mux, channel, pin)) in enumerate(zip(sensors, places)):
            where = (mux or 0, channel or 0, address or 0)
            if where not in stations:
                driver = driver_of(sensor["type"])
                chip = driver.Chip(bus, address) if bus and address else self._transducer(driver)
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

    def _transducer(self, driver: "Driver") -> "Chip":
        """A sensor with no address is on the board's own ADC. Its `Chip` takes that ADC in place of a bus."""
        transducer: adc_pin.Chip = driver.Chip(self._adc("transducer"))  # type: ignore[call-arg, arg-type, assignment]
        self.transducer = transducer
        return transducer
