"""Everything wired to the ESP32, built from a stand file. Each part's error is drawn within its stated accuracy."""

import math
import random
from collections.abc import Callable
from functools import partial
from typing import Any

from hydrostand_host.sim.chips.abp2 import Abp2
from hydrostand_host.sim.chips.ads1115 import Ads1115
from hydrostand_host.sim.chips.ds3231 import Ds3231
from hydrostand_host.sim.chips.i2c import Bus
from hydrostand_host.sim.chips.ms5837 import Ms5837
from hydrostand_host.sim.chips.oled import Oled
from hydrostand_host.sim.chips.pins import Pins
from hydrostand_host.sim.clock import SECOND, Clock
from hydrostand_host.sim.faults import Faults
from hydrostand_host.sim.meters import PulseMeter, factor_curve
from hydrostand_host.sim.on_board.wire import MOST_COUNTERS
from hydrostand_host.sim.thermistor import divider_volts
from hydrostand_host.sim.water.circuit import ATMOSPHERE_PA
from hydrostand_host.sim.water.plant import Plant
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.plan import complete_input

_OUTPUT = 2  # the bit of a pin's mode
_ADC_FLOOR_MV, _ADC_LINEAR_MV, _ADC_CEILING_MV = 128, 2450, 3130
_MS5837_OFFSET_PA = 400  # its own; the rest of its stated offset is the weather


class Hardware:
    def __init__(self, file: StandFile, plant: Plant, clock: Clock, faults: Faults, rng: random.Random) -> None:
        stand = file.stand
        self._roles, self._chip = file.pins, file.board.chip
        self._plant, self._clock, self._faults, self._rng = plant, clock, faults, rng
        self.pins = Pins(clock, random.Random(str(rng.getstate())))  # so that a press does not shift the noise
        self.counters: list[tuple[PulseMeter | None, int, int]] = []  # each open one's meter, filter and start
        self.sensor_bus, self.display_bus = Bus(faults), Bus(faults)
        self.buses = [self.sensor_bus, self.display_bus, Bus(faults)]  # the last is on pins with nothing attached
        self._lines = [(self._roles[f"{bus}_scl"], self._roles[f"{bus}_sda"]) for bus in ("sensor", "display")]
        self.adc_is_calibrated = True  # early chips have no reference voltage in their eFuse
        self.adc_noise_mv = 2.0  # assumed
        # Drawn apart, so that a seed keeps the parts that a flash of an earlier release was calibrated on.
        self._flaws = random.Random(f"flaws {rng.getstate()}")
        self._adc_share, self._meter_share = self._flaws.uniform(-1, 1), self._flaws.uniform(-1, 1)  # of the limits
        self.oled = Oled(stand.display.chip, stand.display.address, faults)
        self.display_bus.attach(self.oled, "display")
        self.ds3231 = Ds3231(clock, faults)
        if stand.clock:
            self.display_bus.attach(self.ds3231, "clock")
        self.chips: dict[str, Any] = {}
        self._analogue: dict[int, Callable[[], float]] = {}
        self.meters: dict[int, PulseMeter] = {}
        if stand.thermistor:
            self._analogue[self._roles["thermistor"]] = divider_volts(stand.thermistor, plant, faults, rng)
        if (meter := stand.flow_meter) and meter.type:
            curve = factor_curve(meter, plant.most_flow, rng)
            self._add_meter("flow", meter.type, lambda flow: curve(flow) * self._meter_warming())
        pulsed = [readout for readout in stand.readout if readout.pulses_per_litre]
        for number, readout in enumerate(pulsed, 1):
            per_m3 = (readout.pulses_per_litre or 0) * 1000 * plant.shown_share(readout.element)
            self._add_meter(f"pulse_{number}", readout.type, partial(lambda factor, flow: factor, per_m3))
        for wired in stand.sensor + [readout for readout in stand.readout if readout not in pulsed]:
            self._add_input(complete_input(wired))
        plant.listeners.append(self._watch_data_line)

    def _meter_warming(self) -> float:
        plant = self._plant
        return 1 + self._meter_share * plant.rig.meter_pct_k / 100 * (plant.celsius - plant.first_celsius)

    def _add_meter(self, role: str, kind: str, per_m3: Callable[[float], float]) -> None:
        pin = self._roles[role]
        self.meters[pin] = PulseMeter(per_m3, self._clock, self._faults, self.pins if kind == "reed" else None, pin)
        self._plant.listeners.append(self.meters[pin].follow)

    def _add_input(self, keys: dict[str, Any]) -> None:
        name, plant, rng = keys.get("element") or "-".join(keys["taps"]), self._plant, self._rng
        if "element" in keys:
            low, high = keys["range_l_s"]

            def sensed() -> float:
                return 1000 * plant.flow * plant.shown_share(name)
        else:
            low, high = (1000 * kpa for kpa in keys["range_kpa"])
            limit = min(keys["offset_pa"], _MS5837_OFFSET_PA) if keys["type"] == "ms5837" else keys["offset_pa"]
            offset, gain = rng.uniform(-limit, limit), 1 + rng.uniform(-1, 1) * keys["gain_pct"] / 100
            up, *down = keys["taps"]

            bow, drift = self._flaws.uniform(-1, 1) * (high - low) / 100, self._flaws.uniform(-1, 1) / (3600 * SECOND)

            def sensed() -> float:
                pressure, rig = plant.sense(up) - (plant.sense(down[0]) if down else 0), plant.rig
                place = (pressure - low) / (high - low)
                # Makers quote it about the best straight line, from which a parabola's ends and its middle are as far.
                bent = bow * rig.bow_pct * (8 * place * (1 - place) - 1)
                return float(offset + gain * pressure + bent + drift * rig.drift_pa_h * self._clock.now)

        def share() -> float:
            return float((sensed() - low) / (high - low))

        def volts() -> float:
            if name in self._faults.dead_sensors:
                return 0.0
            first, last = keys["signal_v"]
            return float(first + min(max(share(), -0.05), 1.05) * (last - first))

        if keys["type"] == "adc":
            self._analogue[self._roles["transducer"]] = volts
            return
        place = (keys.get("mux"), keys.get("channel", 0))
        chip: Any
        if keys["type"] == "abp2":
            chip = Abp2(keys["address"], name, share, self._clock, self._faults)
        elif keys["type"] == "ms5837":
            weather = plant.weather_pa + ATMOSPHERE_PA
            chip = Ms5837(name, lambda: (sensed() + weather, plant.celsius), self._clock, self._faults, rng)
        else:
            name_of_chip = f"ads1115 {keys['address']} {place}"
            if name_of_chip not in self.chips:
                self.chips[name_of_chip] = Ads1115(keys["address"], self._clock, rng)
                self.sensor_bus.attach(self.chips[name_of_chip], name, *place)
            self.chips[name_of_chip].inputs[keys["input"]] = volts
            return
        self.chips[name] = chip
        self.sensor_bus.attach(chip, name, *place)

    def _watch_data_line(self, flow: float = 0) -> None:
        self.pins.ground(self._lines[0][1], self.sensor_bus.is_held())

    def transferred(self, served: tuple[int, int, bytes]) -> tuple[int, int, bytes]:
        """A transfer that failed may have left the data line low."""
        if served[0] < 0:
            self._watch_data_line()
        return served

    def button(self, role: str, down: bool, at: int) -> None:
        self.pins.switch(self._roles[role], down, at)

    def lose_power(self) -> None:
        for bus in self.buses:
            bus.lose_power()

    def open_bus(self, scl: int, sda: int, hertz: int) -> int:
        number = self._lines.index((scl, sda)) if (scl, sda) in self._lines else len(self._lines)
        self.buses[number].hertz = hertz
        return number

    def set_up_pin(self, pin: int, mode: int, pull_up: bool) -> bool:
        input_only = pin in self._chip.input_only
        if pin not in self._chip.gpio or (input_only and mode & _OUTPUT):
            return False
        if pull_up and not input_only:
            self.pins.pull_up(pin)
        for bus, lines in zip(self.buses, self._lines, strict=False):
            if mode and pin in lines:
                bus.hertz = 0  # the pin is taken from the controller
        return True

    def write_pin(self, pin: int, level: bool) -> None:
        if pin == self._roles["mux_reset"] and not level:
            for multiplexer in self.sensor_bus.multiplexers:
                multiplexer.lose_power()
        if pin == self._lines[0][0] and not level and not self.sensor_bus.hertz:
            self.sensor_bus.clock_by_hand()
        self._watch_data_line()

    def contacts_rest(self) -> bool:
        """Whether no button or reed switch is about to move."""
        reeds = any(meter.works_a_contact for meter in self.meters.values())
        return self.pins.moving_until < self._clock.now and not reeds

    def open_counter(self, pin: int, filter_ns: int) -> int:
        meter = self.meters.get(pin)
        self.counters.append((meter, filter_ns, meter.counted(filter_ns)[0] if meter else 0))
        return len(self.counters) - 1

    def counts(self) -> list[int]:
        """The three words of each counter."""
        words = [0] * (3 * MOST_COUNTERS)
        for number, (meter, filter_ns, start) in enumerate(self.counters):
            if meter:
                count, phase, pace = meter.counted(filter_ns)
                words[3 * number : 3 * number + 3] = count - start, phase, pace
        return words

    def read_microvolts(self, pin: int) -> int:
        """As read_uv gives it: whole millivolts, above zero at ground, and flattening past the linear range."""
        millivolts = 1000 * self._analogue[pin]() if pin in self._analogue else 0
        millivolts *= 1 + self._adc_share * self._plant.rig.adc_pct / 100
        if millivolts > _ADC_LINEAR_MV:
            room = _ADC_CEILING_MV - _ADC_LINEAR_MV
            millivolts = _ADC_LINEAR_MV + room * math.tanh((millivolts - _ADC_LINEAR_MV) / room)
        return 1000 * max(round(millivolts + self._rng.gauss(0, self.adc_noise_mv)), _ADC_FLOOR_MV)
