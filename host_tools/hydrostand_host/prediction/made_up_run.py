"""The readings that a calibrated stand would store for one element. docs/commands.md lists the assumptions."""

import math
from dataclasses import dataclass
from typing import Any, cast

from hydrostand.core import formulas
from hydrostand.core.fixed import ONE
from hydrostand.core.keyed_heads import UNITS
from hydrostand.core.sensors import SensorReadings
from hydrostand.core.signals import is_gauge, is_keyed, sensors_of, signal_name, signals_of, terms_of
from hydrostand.core.value import ratio
from hydrostand.core.water import Water as Fluid
from hydrostand_host.sensor_types import sensor_type
from hydrostand_host.stand.model import Stand
from hydrostand_host.stand.placing import wired_inputs
from hydrostand_host.stand.plan import MILLION, recorded_stand

CELSIUS = 20
ZERO_AGE_S = 300
NOISE_PCT = 0.01  # of a sensor's span, in one reading
PA_PER_M = Fluid(ratio(CELSIUS)).weight.raw / ONE

# The water is like that of the virtual stand's rig `typical`.
_LEAST_NOISE_PA, _READINGS_A_SECOND = 3, 25
_EDDIES_PA, _EDDIES_SHARE, _EDDY_S = 5, 0.03, 0.3  # the share is of the velocity head
_SUPPLY_PA, _SUPPLY_S, _VISIT_S = 22, 4, 8  # A movable gauge averages this wander down over its visit to a tap.
_WARMED_MK = 3000  # since the meter was calibrated
_LEAST_STILL_PA = 10_000  # unless the sensors' range ends below that
_TOP_SHARE = 0.9  # The still level uses no more than this much of the range.
_LOST_UPSTREAM = 0.1  # of the still level
_GAIN_STEP = 0.3  # of the still level, between the two levels of the gain match
_SHORTEST_RUN_S, _SHORTEST_FILL_S, _CALIBRATION_FILL_S = 8, 10, 60

Keys = dict[str, Any]


class OffScale(Exception):
    """A sensor's range is too small for this flow."""


@dataclass(frozen=True)
class Water:
    flow: float  # in m³/s
    velocity_head: float  # in Pa, in the element's narrowest bore
    signals: list[float]  # in Pa: the head at an outlet's tap, or the drop and then that of a control section


class MadeUpRun:
    """A run of one element, as if it were alone in the line. Pressures are in Pa here."""

    def __init__(self, stand: Stand, index: int, setting: str = "") -> None:
        self._setting = setting
        self._stand, self._recorded = stand, recorded_stand(stand)
        self.element: Any = self._recorded["elements"][index]
        self._sensors: Any = self._recorded["sensors"]
        self._used = sensors_of(self._sensors, [self.element])
        self._gauges = [each for each in self._used if is_gauge(self._sensors[each])]

    def readings(self, water: Water, is_trial: bool = False) -> SensorReadings:
        """Raises OffScale if a pressure is outside a sensor's range, unless `is_trial` is set."""
        still, pressures = self._pressures(water)
        for index, pressure in pressures.items():
            low, high = self._range(index)
            can_be_negative = is_keyed(self._sensors[index]) and index not in self._gauges
            if not (is_trial or low <= (abs(pressure) if can_be_negative else pressure) <= high):
                raise OffScale
        seconds = self._duration(water)
        means: list[Any] = [(None, None, 0)] * len(self._sensors)
        for index, pressure in pressures.items():
            means[index] = (self._reading(index, pressure), _stored(self._scatter([(index, 1)], water, seconds)), 0)
        measured: Keys = {
            "formulas": formulas.NEWEST,
            "flags": 0,
            "ms": round(1000 * seconds),
            "mC": 1000 * CELSIUS,
            "zero_s": ZERO_AGE_S,
            "sensors": means,
            "scatter": {
                signal_name(taps): _stored(self._scatter(terms_of(self._sensors, taps), water, seconds))
                for taps in signals_of(self.element)
            },
            "calibration": self._calibration(still),
            "choice": {"settings": {self.element["name"]: self._setting}},
        }
        self._add_flow(measured, water.flow, seconds)
        return SensorReadings(cast("Any", self._recorded), cast("Any", measured))

    def _reading(self, index: int, pressure: float) -> int:
        sensor = self._sensors[index]
        if sensor.get("unit") != "mm":
            return _stored(pressure)
        density = PA_PER_M / 9.81
        heavier = abs(sensor["manometer_kg_m3"] / MILLION / density - 1) if "manometer_kg_m3" in sensor else 1
        return round(1000 * pressure / PA_PER_M / heavier) * UNITS["mm"][0]

    def _range(self, index: int) -> tuple[float, float]:
        low, high = self._sensors[index]["range_kpa"]
        return low / 1000, high / 1000

    def _pressures(self, water: Water) -> tuple[float, dict[int, float]]:
        """The still level, and what each sensor reads."""
        taps, at_tap = self.element["taps"], dict[str, float]()
        if len(taps) == 1:
            at_tap[taps[0]] = water.signals[0]
            still = self.element.get("axis_mm", 0) / MILLION / 1000 * PA_PER_M
        else:
            for (up, down), drop in zip(signals_of(self.element), water.signals, strict=False):
                at_tap.setdefault(up, at_tap[down] + drop if down in at_tap else 0)
                at_tap[down] = at_tap[up] - drop
            lowest, highest = min(at_tap.values()), max(at_tap.values())
            still = self._still_level(highest - lowest)
            top = max(still * (1 - _LOST_UPSTREAM), highest - lowest)
            at_tap = {tap: pressure - highest + top for tap, pressure in at_tap.items()}
        if self._stand.measure.zero_level_mm is not None:
            still = self._stand.measure.zero_level_mm / 1000 * PA_PER_M
        ports = {index: [at_tap[tap] for tap in self._sensors[index]["taps"]] for index in self._used}
        return still, {index: first - sum(other) for index, (first, *other) in ports.items()}

    def _still_level(self, drop: float) -> float:
        tops = [self._range(index)[1] for index in self._gauges]
        return min([max(_LEAST_STILL_PA, 2 * drop), *(_TOP_SHARE * top for top in tops)])

    def _noise(self, index: int) -> float:
        """The noise of a sensor's mean over one second, in Pa."""
        low, high = self._range(index)
        if working := sensor_type(self._sensors[index]["type"]).working_top_kpa:
            low, high = 0, 1000 * working  # Most of an absolute sensor's span is the atmosphere's.
        return max(_LEAST_NOISE_PA, (high - low) * NOISE_PCT / 100) / math.sqrt(_READINGS_A_SECOND)

    def _scatter(self, terms: list[tuple[int, int]], water: Water, seconds: float) -> float:
        eddies = 2 * _EDDY_S * (_EDDIES_PA**2 + (_EDDIES_SHARE * water.velocity_head) ** 2)
        visit_s, variance = self._stand.measure.tap_s or _VISIT_S, 0.0
        for index, weight in terms:
            sensor = self._sensors[index]
            in_one_second = self._noise(index) ** 2 + eddies * len(sensor["taps"])
            if "movable" in sensor:
                variance += weight**2 * (in_one_second + _SUPPLY_PA**2 * _SUPPLY_S * is_gauge(sensor)) / visit_s
            elif not is_keyed(sensor):
                variance += weight**2 * in_one_second / seconds
        return math.sqrt(variance)

    def _pulses_per_litre(self) -> float | None:
        return self._stand.flow_meter.pulses_per_litre if self._stand.flow_meter else None

    def _duration(self, water: Water) -> float:
        """The length of the run in seconds, by the stand's stop rule."""
        rules = self._stand.measure
        fill_s = rules.volume_l / 1000 / water.flow
        if not self._pulses_per_litre():
            return max(fill_s, _SHORTEST_FILL_S)
        if rules.stop != "auto":
            return rules.time_s if rules.stop == "time" else fill_s
        allowed = abs(water.signals[0]) * rules.target_pct / 100
        if self.element["kind"] == "fitting":
            allowed = max(allowed, rules.target * water.velocity_head)
        in_one_second = 2 * self._scatter(terms_of(self._sensors, signals_of(self.element)[-1]), water, 1)
        return min(max((in_one_second / max(allowed, 0.01)) ** 2, _SHORTEST_RUN_S), rules.limit_s)

    def _calibration(self, still: float) -> Keys:
        zeros: list[Any] = [None] * len(self._sensors)
        gains: list[Any] = [None] * len(self._sensors)
        gauges = [each for each in wired_inputs(self._stand) if len(getattr(each, "taps", ())) == 1]
        can_match = len(self.element["taps"]) == 2 and len(gauges) > 1 and still > 0
        calibration = {"zero": zeros, "gain": gains, "thermistor": 0}
        for index, sensor in enumerate(self._sensors):
            if is_keyed(sensor):
                if gauges and is_gauge(sensor):
                    calibration["still"] = self._reading(index, still)
            elif index in self._used or "movable" in sensor:
                scatter = self._noise(index) / math.sqrt(self._stand.measure.zero_s)
                zeros[index] = (_stored(still * is_gauge(sensor)), _stored(scatter))
                if can_match and is_gauge(sensor):
                    step = _GAIN_STEP * still
                    gains[index] = (MILLION, round(MILLION * math.sqrt(2) * scatter / step), round(still - step / 2))
        return calibration

    def _add_flow(self, measured: Keys, flow: float, seconds: float) -> None:
        if per_litre := self._pulses_per_litre():
            hertz = 1000 * flow * per_litre
            pulses = max(round(hertz * seconds), 1)
            measured["pulses"] = timing = (pulses, max(round(1000 * pulses / hertz), 1), 2)
            # Two points, one on each side of this flow.
            fill_ms, before = 1000 * _CALIBRATION_FILL_S, 1000 * CELSIUS - _WARMED_MK
            measured["calibration"]["meter"] = [
                (pulses * tenths, timing[1] * 10, 2, max(round(flow * 100 * tenths * fill_ms), 1), fill_ms, before)
                for tenths in (8, 12)
            ]
        else:
            measured["tank"] = max(round(flow * seconds * MILLION), 1)


def _stored(pascals: float) -> int:
    return round(100 * pascals)
