"""Turns a run's averaged sensor readings and its calibration into Readings.

The board and the host both start from here, so a pulled run gives exactly the results that the board showed. Pressures
are stored in hundredths of a pascal; docs/formats.md lists the keys of `measured`.
"""

from hydrostand import const
from hydrostand.core import flow, formulas
from hydrostand.core.drift import allowed_drift
from hydrostand.core.fixed import BITS, ONE, isqrt
from hydrostand.core.flags import Unavailable, add_flag, flags_of
from hydrostand.core.readings import Readings
from hydrostand.core.signals import is_gauge, is_keyed, sensor_on, signal_name, terms_of
from hydrostand.core.value import MILLION, Value, ratio, stated, stated_mm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from hydrostand.core.shapes import Gains, Levels, Measured, Sensor, Stand

_PER_PA = const(100_000_000)


def temperature_of(stand: "Stand", offset: "int | None", millicelsius: "int | None") -> "Value | None":
    if millicelsius is None:
        return None
    if "thermistor" not in stand:  # It was read off a thermometer and keyed in.
        return ratio(millicelsius, 1000).within("temperature", stated(stand["accuracy"]["temperature_c"]))
    limit = stand["thermistor"]["accuracy_c"] if offset is None else stand["accuracy"]["temperature_c"]
    if offset is None and "type" not in stand["thermistor"]:  # A digital probe does not use the ADC.
        limit += stand["accuracy"].get("adc_pct", 0) // 2  # the divider's voltage changes by about 2 % per kelvin
    return ratio(millicelsius + (offset or 0), 1000).within("temperature", stated(limit))


class SensorReadings(Readings):
    def __init__(self, stand: "Stand", measured: "Measured", trace: "Sequence[int] | None" = None) -> None:
        accuracy, calibration = stand["accuracy"], measured["calibration"]
        flags, time, rate = flags_of(measured["flags"]), None, None
        formula_set = formulas.of_record(stand, measured)
        if "tank" in measured:
            time = flow.fill_time(accuracy, measured["ms"])
            rate = flow.tank_volume(accuracy, measured["tank"]) // time
        elif "pulses" in measured:
            curve = calibration.get("meter")
            rate, meter_flags = flow.metered(stand, curve, measured["pulses"], measured["mC"], formula_set)
            flags += meter_flags
        super().__init__(accuracy, rate, temperature_of(stand, calibration.get("thermistor"), measured["mC"]))
        self.formulas, self.is_by_hand = formula_set, False
        self.wander, self.choice = measured.get("wander", 0), measured.get("choice", {})
        self.series_is_correlated = not self.is_of_first_release
        self.time = time
        self.duration = ratio(measured["ms"], 1000)
        self._stand, self._measured, self._sensors = stand, measured, stand["sensors"]
        nothing: Levels = [None] * len(self._sensors)
        self._zeros: Levels = calibration.get("zero") or nothing
        self._gains: Gains = calibration.get("gain") or [None] * len(nothing)
        if self.temperature and "thermistor" in stand and "thermistor" not in calibration:
            flags.append("thermistor_nominal")
        if "sensors" in measured:
            self._level = self._zero_level()
            self._level_head = self._level // self.water.weight
            # Converts a sum in 1e-8 Pa to a head. The sum is used directly as the raw value of a fixed-point number.
            self._to_head = ratio(ONE, _PER_PA) // self.water.weight
            flags += self._calibration_flags()
        if "series" in measured:
            self.series = self._series
        if trace:
            from hydrostand.core.transducer import trace_of

            capture = measured["trace"]
            self.trace = trace_of(self._sensors[capture["sensor"]], capture["period_us"], trace, accuracy)
        for flag in flags:
            add_flag(self.flags, flag)

    def head(self, tap: str) -> "Value | None":
        index = sensor_on(self._sensors, [tap])
        if index is None or "sensors" not in self._measured:
            return None
        mean, scatter = self._mean(index)
        if is_keyed(self._sensors[index]):
            return self._keyed_head(self._sensors[index], mean)
        return self._head([(index, 1, mean)], scatter)

    def plain_head(self, index: int, mean: int) -> int:
        """What a sensor's reading is on a piezometer, in tenths of a millimetre and without its U."""
        sensor = self._sensors[index]
        if is_keyed(sensor):
            return (self._keyed_head(sensor, mean).raw * 20_000 + ONE) >> (BITS + 1)
        zero, gain = self._zeros[self._source(index)], self._gains[self._source(index)]
        pressure = ((mean - (zero[0] if zero else 0)) * (gain[0] if gain else MILLION) << BITS) // _PER_PA
        pressure += self._level.raw if zero and is_gauge(sensor) else 0
        return (pressure * 20_000 // self.water.weight.raw + 1) // 2

    def drop(self, up: str, down: str) -> Value:
        return self._signal([up, down])

    def net_drop(self, taps: list[str], control: list[str]) -> Value:
        return self._signal(taps + control)

    def reading(self, name: str) -> "Value | None":
        keyed = self._measured.get("keyed", {}).get(name)
        if keyed is not None:
            if name == "x":
                return stated(keyed).within("reach", stated_mm(self.accuracy["reach_mm"]))
            return stated(keyed).within_pct("reading", self.limit("reading_pct"))
        for counter, timed in zip(self._stand["counters"], self._measured.get("counters", ())):
            if name == "flow:" + counter["element"]:
                if not timed:
                    raise Unavailable("sensor_failed")
                return flow.frequency(timed, name) // stated(counter["pulses_per_litre"] * 1000)
        for index, sensor in enumerate(self._sensors):
            if name == "flow:" + sensor.get("element", ""):
                mean, scatter = self._mean(index)
                shown = ratio(mean, 100 * MILLION).within_pct("reading", self.limit("reading_pct"))
                return shown.scattered("scatter", ratio(scatter, 100 * MILLION))
        return None

    def _signal(self, taps: list[str]) -> Value:
        terms, keyed = [], []
        for index, weight in terms_of(self._sensors, taps):
            mean, _ = self._mean(index)
            if is_keyed(self._sensors[index]):
                keyed.append((self._sensors[index], weight, mean))
            else:
                terms.append((index, weight, mean))
        # The scatter of the signal itself: what the taps have in common cancels in it.
        scatter = self._measured["scatter"].get(signal_name(taps))
        if scatter is None:
            raise Unavailable("sensor_failed")
        if not keyed:
            return self._head(terms, scatter)
        from hydrostand.core import keyed_heads

        return keyed_heads.drop_of(keyed, self._stand, self._measured, self, self._level_head) + self._head(
            terms, scatter
        )

    def _keyed_head(self, sensor: "Sensor", reading: int) -> Value:
        from hydrostand.core import keyed_heads

        return keyed_heads.head_of(sensor, reading, self)

    def _source(self, index: int) -> int:
        """The sensor whose zero and gain apply. The movable sensor has them at the first of its places."""
        while index and "movable" in self._sensors[index - 1] and "movable" in self._sensors[index]:
            index -= 1
        return index

    def _mean(self, index: int) -> tuple[int, int]:
        """The sensor's mean and its scatter."""
        mean, scatter, mask = self._measured["sensors"][index]
        flags = flags_of(mask)
        if mean is None or scatter is None:
            raise Unavailable(flags[0])
        for flag in flags:
            add_flag(self.notes, flag)
        return mean, scatter

    def _head(self, terms: list[tuple[int, int, int]], scatter: int) -> Value:
        """A sum of sensors, each given by its index, its weight and its reading."""
        total = levels = shared = zero_variance = gain_variance = drift_variance = 0
        # All in hundredths of a pascal, times a million.
        drift = allowed_drift(self.accuracy, self._measured.get("zero_s", 0), self._measured.get("warmed_mk", 0))
        for index, (weight, reading, bow) in self._by_source(terms).items():
            sensor, zero, gain = self._sensors[index], self._zeros[index], self._gains[index]
            gain_variance += bow**2 // 3
            if zero:
                offset, offset_scatter = zero
                drift_variance += (weight * min(drift, sensor["offset_pa"] * 100)) ** 2 // 3
                reading -= weight * offset
                levels += weight * is_gauge(sensor)
                zero_variance += (weight * offset_scatter * MILLION) ** 2
            else:
                zero_variance += (weight * sensor["offset_pa"] * 100) ** 2 // 3
            nominal = reading * sensor["gain_pct"] // 100
            if gain:
                # Matching makes the taps agree with each other; the scale that they share is still nominal.
                shared += nominal
            factor, factor_scatter = gain[:2] if gain else (MILLION, 0)
            gain_variance += (reading * factor_scatter) ** 2 if gain else nominal**2 // 3
            total += reading * factor
        parts = {
            "zero": isqrt(zero_variance),
            # The sign matters when a falling level passes the level at which the zero was taken.
            "gain": isqrt(gain_variance + shared**2 // 3) * (-1 if total < 0 else 1),
            "scatter": scatter * MILLION,
        }
        if drift_variance:
            parts["drift"] = isqrt(drift_variance)
        head = Value(total, parts) * self._to_head
        return head + (self._level_head if levels == 1 else self._level_head * levels) if levels else head

    def _by_source(self, terms: list[tuple[int, int, int]]) -> dict[int, tuple[int, int, int]]:
        """For each physical sensor, the sums of its weights, readings and non-linearity limits (bows).

        The offset of a movable sensor then cancels between two taps.
        """
        sums: dict[int, tuple[int, int, int]] = {}
        for index, weight, reading in terms:
            source, bow = self._source(index), 0
            sensor, zero = self._sensors[source], self._zeros[source]
            if self.accuracy.get("bow_pct") and (zero or "movable" in sensor):
                bow = self._bow(sensor, zero[0] if zero else 0, reading, self._gains[source])
            weights, readings, bows = sums.get(source, (0, 0, 0))
            sums[source] = (weights + weight, readings + weight * reading, bows + weight * bow)
        return sums

    def _bow(self, sensor: "Sensor", zero: int, reading: int, gain: "tuple[int, ...] | None") -> int:
        """The limit of the error that non-linearity adds between the zero and a reading.

        The error is modelled as a parabola. The slope of a chord equals the parabola's slope at its midpoint, so the
        error is small near the levels at which the gains were matched.
        """
        low, high = sensor["range_kpa"]
        twice_middle = 200 * gain[2] if gain and len(gain) > 2 else (low + high) // 10
        bent = 8 * self.accuracy["bow_pct"] * (reading - zero) * (reading + zero - twice_middle)
        return bent // (10 * (high - low))

    def _zero_level(self) -> Value:
        """The pressure at which the gauge sensors were zeroed."""
        if "zero_level_mm" in self._stand:
            level = stated_mm(self._stand["zero_level_mm"]).within("level", stated_mm(self.accuracy["head_mm"]))
            return level * self.water.weight
        if "still" in self._measured["calibration"]:  # The sensors' heads are given on the piezometers' scale.
            piezometer = next(sensor for sensor in self._sensors if is_keyed(sensor) and is_gauge(sensor))
            level = self._keyed_head(piezometer, self._measured["calibration"]["still"])
            return (level * self.water.weight).merged("level")
        total = count = limit = 0
        for sensor, zero in zip(self._sensors, self._zeros):
            if zero and is_gauge(sensor):
                offset, _ = zero
                total, count = total + offset, count + 1
                limit = max(limit, sensor["offset_pa"] + abs(offset) * sensor["gain_pct"] // 10_000)
        return ratio(total, 100 * max(count, 1)).within("level", stated(limit))

    def _calibration_flags(self) -> list[str]:
        flags = []
        sampled = [
            index for index, each in enumerate(self._sensors) if not is_keyed(each) and self._source(index) == index
        ]
        can_match = sum(is_gauge(self._sensors[index]) for index in sampled) > 1
        for index in sampled:
            sensor, (mean, _, _) = self._sensors[index], self._measured["sensors"][index]
            if "taps" in sensor and mean is not None:
                if not self._zeros[index]:
                    flags.append("not_zeroed")
                if can_match and is_gauge(sensor) and not self._gains[index]:
                    flags.append("gain_nominal")
        return flags

    def _series(self) -> "Iterator[tuple[Value, Value]]":
        index, period_ms, means = self._measured["series"]
        self._mean(index)
        for step, mean in enumerate(means):
            if mean is not None:
                yield ratio(step * period_ms, 1000), self._head([(index, 1, mean)], 0)
