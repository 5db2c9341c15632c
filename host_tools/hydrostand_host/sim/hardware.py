"""Everything wired to the ESP32, built from a stand file. Each part's error is drawn within its stated accuracy."""

import math
import random
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from hydrostand_host.sensor_types import Connection, sensor_type
from hydrostand_host.sim.chips.ds18b20 import Ds18b20
from hydrostand_host.sim.chips.ds3231 import Ds3231
from hydrostand_host.sim.chips.i2c import Bus
from hydrostand_host.sim.chips.oled import Oled
from hydrostand_host.sim.chips.pins import Pins
from hydrostand_host.sim.chips.surroundings import Surroundings
from hydrostand_host.sim.clock import SECOND, Clock
from hydrostand_host.sim.faults import Faults
from hydrostand_host.sim.meters import LOOP_NAME, PulseMeter, factor_curve, loop_volts, stalling_flow
from hydrostand_host.sim.on_board.wire import MOST_COUNTERS
from hydrostand_host.sim.thermistor import divider_volts
from hydrostand_host.sim.water.circuit import ATMOSPHERE_PA
from hydrostand_host.sim.water.plant import Plant
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.model import FlowMeter
from hydrostand_host.stand.placing import wired_inputs
from hydrostand_host.stand.plan import complete_input, loop_wiring

_OUTPUT = 2  # the bit of a pin's mode
_ADC_FLOOR_MV, _ADC_LINEAR_MV, _ADC_CEILING_MV = 128, 2450, 3130
_LOOP_SHARES = (-0.2 / 16, 16.5 / 16)  # A 4 to 20 mA transmitter stops at 3.8 and 20.5 mA (NAMUR NE43).
_LOOP_OFFSET_SHARE = 0.0075  # So its zero must be trimmed well enough to lie above 3.8 mA.


class Hardware:
    def __init__(self, file: StandFile, plant: Plant, clock: Clock, faults: Faults, rng: random.Random) -> None:
        stand = file.stand
        self._pin_of_role, self._chip = file.pins, file.board.chip
        self._plant, self._clock, self._faults, self._rng = plant, clock, faults, rng
        self.pins = Pins(clock, random.Random(str(rng.getstate())))  # so that a press does not shift the noise
        self.counters: list[tuple[PulseMeter | None, int, int]] = []  # each open one's meter, filter and start
        self.sensor_bus, self.display_bus = Bus(faults), Bus(faults)
        self.buses = [self.sensor_bus, self.display_bus, Bus(faults)]  # the last is on pins with nothing attached
        self._bus_pins = [
            (self._pin_of_role[f"{bus}_scl"], self._pin_of_role[f"{bus}_sda"]) for bus in ("sensor", "display")
        ]
        self.adc_is_calibrated = True  # early chips have no reference voltage in their eFuse
        self.adc_noise_mv = 2.0  # assumed
        # These errors have a generator of their own. Stored flashes were calibrated on the sensors that `rng` gives
        # for a seed, so the order in which numbers are drawn from `rng` must not change.
        self._flaws = random.Random(f"flaws {rng.getstate()}")
        # Each is a share of its accuracy limit.
        self._adc_error_share, self._meter_error_share = self._flaws.uniform(-1, 1), self._flaws.uniform(-1, 1)
        self.oled = Oled(stand.display.chip, stand.display.address, faults, "display_reset" in file.pins)
        self.display_bus.attach(self.oled, "display")
        self.ds3231 = Ds3231(clock, faults)
        if stand.clock:
            self.display_bus.attach(self.ds3231, "clock")
        self.chips: dict[str, Any] = {}
        self._analogue: dict[int, Callable[[], float]] = {}
        self.meters: dict[int, PulseMeter] = {}
        self.probes: dict[int, Ds18b20] = {}  # by pin
        if stand.thermistor and stand.thermistor.is_digital:
            error_c = rng.uniform(-1, 1) * stand.thermistor.accuracy_c
            self.probes[self._pin_of_role["one_wire"]] = Ds18b20(lambda: plant.celsius + error_c, clock, faults)
        elif stand.thermistor:
            self._analogue[self._pin_of_role["thermistor"]] = divider_volts(stand.thermistor, plant, faults, rng)
        if (meter := stand.flow_meter) and meter.is_loop:
            self._add_loop_meter(meter)
        elif meter and meter.type:
            curve = factor_curve(meter, plant.most_flow, rng)
            stalls_below = 0 if sensor_type(meter.type).is_contact else stalling_flow(meter)
            self._add_meter("flow", meter.type, lambda flow: curve(flow) * self._meter_share(flow, stalls_below))
        pulsed = [readout for readout in stand.readout if readout.connection is Connection.PULSE_INPUT]
        for number, readout in enumerate(pulsed, 1):
            per_m3 = (readout.pulses_per_litre or 0) * 1000 * plant.shown_share(readout.element)
            self._add_meter(f"pulse_{number}", readout.type, partial(lambda factor, flow: factor, per_m3))
        for wired in wired_inputs(stand):
            if wired.connection is not Connection.PULSE_INPUT:
                self._add_input(complete_input(wired))
        plant.listeners.append(self._watch_data_line)

    def _meter_share(self, flow: float, stalls_below: float) -> float:
        """What the flow meter gives now, as a share of the pulses that its curve says."""
        plant, faults = self._plant, self._faults
        if flow < stalls_below or faults.of_kind("dead_meter"):
            return 0
        warming = self._meter_error_share * plant.rig.meter_pct_k / 100 * (plant.celsius - plant.first_celsius)
        return (1 + warming) * (1 + plant.slow.spike_share) * max(1 - faults.flow_of("meter_sag") / flow, 0)

    def _add_meter(self, role: str, type_name: str, per_m3: Callable[[float], float]) -> None:
        pin, contact = self._pin_of_role[role], self.pins if sensor_type(type_name).is_contact else None
        self.meters[pin] = PulseMeter(per_m3, self._clock, self._faults, contact, pin)
        self._plant.listeners.append(self.meters[pin].follow)

    def _add_loop_meter(self, meter: FlowMeter) -> None:
        plant, (address, pin, *_) = self._plant, loop_wiring(meter)
        curve, nominal = factor_curve(meter, plant.most_flow, self._rng), 1000 * meter.pulses_per_litre

        def shown() -> float:
            flow = plant.flow
            return flow * curve(flow) / nominal * self._meter_share(flow, 0) if flow > 0 else 0

        # A converter senses only the voltages on its inputs.
        around = Surroundings(LOOP_NAME, address, float, float, float, self._clock, self._faults, self._rng)
        self._add_to_bus({"type": meter.type, "input": pin}, around, loop_volts(meter, shown, self._faults, self._rng))

    def _add_input(self, keys: dict[str, Any]) -> None:
        """A pressure sensor, or the analogue readout of a meter."""
        name, plant = keys.get("element") or "-".join(keys["taps"]), self._plant
        if "element" in keys:
            low, high = keys["range_l_s"]

            def sensed() -> float:
                return 1000 * plant.flow * plant.shown_share(name)
        else:
            low, high = (1000 * kpa for kpa in keys["range_kpa"])
            sensed = self._imperfect_pressure(keys, low, high)

        def share() -> float:
            return float((sensed() - low) / (high - low))

        def volts() -> float:
            if name in self._faults.dead_sensors:
                return 0.0
            (first, last), (least, most) = keys["signal_v"], _LOOP_SHARES if "signal_ma" in keys else (-0.05, 1.05)
            signal = self._faults.alarms.get(name, min(max(share(), least), most))
            return float(first + signal * (last - first))

        if sensor_type(keys["type"]).connection is Connection.ANALOGUE_PIN:
            self._analogue[self._pin_of_role["transducer"]] = volts
            return
        air_pa = plant.weather_pa + ATMOSPHERE_PA
        around = Surroundings(
            name=name,
            address=keys["address"],
            share_of_range=share,
            absolute_pa=lambda: sensed() + air_pa,
            celsius=lambda: plant.sensor_celsius,
            clock=self._clock,
            faults=self._faults,
            rng=self._rng,
            keys=keys,
        )
        self._add_to_bus(keys, around, volts)

    def _imperfect_pressure(self, keys: dict[str, Any], low: float, high: float) -> Callable[[], float]:
        """Draws a sensor's errors. Returns a function that gives the pressure with those errors, in Pa."""
        plant, rng = self._plant, self._rng
        limit = min(keys["offset_pa"], sensor_type(keys["type"]).chip_offset_pa or math.inf)
        if "signal_ma" in keys:
            limit = min(limit, _LOOP_OFFSET_SHARE * (high - low))
        offset, gain = rng.uniform(-limit, limit), 1 + rng.uniform(-1, 1) * keys["gain_pct"] / 100
        bow, drift = self._flaws.uniform(-1, 1) * (high - low) / 100, self._flaws.uniform(-1, 1) / (3600 * SECOND)
        per_kelvin = random.Random(f"warming {offset}").uniform(-1, 1)
        up, *down = keys["taps"]

        def on_own_taps() -> float:
            return plant.sense(up) - (plant.sense(down[0]) if down else 0)

        at_ports = plant.hose.pressure if keys.get("movable") else on_own_taps

        def sensed() -> float:
            pressure, rig = at_ports(), plant.rig
            place = (pressure - low) / (high - low)
            # Makers measure the bow from the best straight line. The ends and the middle are equally far from it.
            bent = bow * rig.bow_pct * (8 * place * (1 - place) - 1)
            warmed = per_kelvin * rig.drift_pa_k * (plant.sensor_celsius - plant.first_celsius)
            return float(offset + gain * pressure + bent + warmed + drift * rig.drift_pa_h * self._clock.now)

        return sensed

    def _add_to_bus(self, keys: dict[str, Any], around: Surroundings, volts: Callable[[], float]) -> None:
        entry, branch = sensor_type(keys["type"]), (keys.get("mux"), keys.get("channel", 0))
        chip_name = f"{keys['type']} {around.address} {branch}" if entry.has_several_inputs else around.name
        if not (entry.has_several_inputs and chip_name in self.chips):
            self.chips[chip_name] = import_module(entry.chip_model).build(around)
            self.sensor_bus.attach(self.chips[chip_name], around.name, *branch)
        if entry.signal_limits_v:
            self.chips[chip_name].inputs[keys.get("input", 0)] = volts

    def _watch_data_line(self, flow: float = 0) -> None:
        self.pins.ground(self._bus_pins[0][1], self.sensor_bus.is_held())

    def transferred(self, served: tuple[int, int, bytes]) -> tuple[int, int, bytes]:
        """A transfer that failed may have left the data line low."""
        if served[0] < 0:
            self._watch_data_line()
        return served

    def button(self, role: str, down: bool, at: int) -> None:
        self.pins.switch(self._pin_of_role[role], down, at)

    def lose_power(self) -> None:
        for bus in self.buses:
            bus.lose_power()
        for probe in self.probes.values():
            probe.lose_power()

    def open_bus(self, scl: int, sda: int, hertz: int) -> int:
        number = self._bus_pins.index((scl, sda)) if (scl, sda) in self._bus_pins else len(self._bus_pins)
        self.buses[number].hertz = hertz
        return number

    def set_up_pin(self, pin: int, mode: int, pull_up: bool) -> bool:
        input_only = pin in self._chip.input_only
        if pin not in self._chip.gpio or (input_only and mode & _OUTPUT):
            return False
        if pull_up and not input_only:
            self.pins.pull_up(pin)
        for bus, lines in zip(self.buses, self._bus_pins, strict=False):
            if mode and pin in lines:
                bus.hertz = 0  # the pin is taken from the controller
        return True

    def write_pin(self, pin: int, level: bool) -> None:
        if pin == self._pin_of_role.get("display_reset"):
            self.oled.drive_reset(level, self._clock.now)
        if pin == self._pin_of_role["mux_reset"] and not level:
            for multiplexer in self.sensor_bus.multiplexers:
                multiplexer.lose_power()
        if pin == self._bus_pins[0][0] and not level and not self.sensor_bus.hertz:
            self.sensor_bus.clock_by_hand()
        self._watch_data_line()

    def contacts_rest(self) -> bool:
        """Whether no button or reed switch is about to move."""
        has_contact = any(meter.works_a_contact for meter in self.meters.values())
        return self.pins.moving_until < self._clock.now and not has_contact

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
        """As `read_uv` does, it gives whole millivolts, never reads zero, and flattens above the linear range."""
        millivolts = 1000 * self._analogue[pin]() if pin in self._analogue else 0
        millivolts *= 1 + self._adc_error_share * self._plant.rig.adc_pct / 100
        if millivolts > _ADC_LINEAR_MV:
            room = _ADC_CEILING_MV - _ADC_LINEAR_MV
            millivolts = _ADC_LINEAR_MV + room * math.tanh((millivolts - _ADC_LINEAR_MV) / room)
        return 1000 * max(round(millivolts + self._rng.gauss(0, self.adc_noise_mv)), _ADC_FLOOR_MV)
