"""Averages every sensor in still water."""

from hydrostand import const
from hydrostand.core.fixed import isqrt
from hydrostand.core.signals import is_gauge, signals_of, terms_of
from hydrostand.measure import tubes
from hydrostand.measure.averaging import Averaging
from hydrostand.measure.batches import WHOLE
from hydrostand.measure.levels import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Levels, Sensor
    from hydrostand.measure.batches import Summary
    from hydrostand.measure.instruments import Instruments

_MOST_DRIFT_FLOOR = const(1000)  # hundredths of a pascal
# When no sensor has a reading, the advice depends on why.
_ADVICE = {"tap_out_of_range": "level_too_high", "tap_below_range": "level_too_low", "sensor_alarm": "in_alarm"}


class StillWater:
    """With `are_tubes_on_trial`, a bad tube is only listed in `swinging` or `blocked`. Otherwise it raises Refused."""

    def __init__(self, instruments: "Instruments", are_tubes_on_trial: bool = False) -> None:
        self._instruments, self._are_tubes_on_trial = instruments, are_tubes_on_trial
        self._sensors = sensors = instruments.stand["sensors"]
        self.averaging, self.percent = Averaging(instruments), 0
        taps = [taps for element in instruments.stand["elements"] for taps in signals_of(element)[:2]]
        self._swing_watch = tubes.SwingWatch(self.averaging, [terms_of(sensors, each) for each in taps], True)
        # These gauges are read only in differences.
        in_line = [index for index, each in enumerate(sensors) if is_gauge(each) and each["taps"] not in taps]
        self._in_line = in_line if len(in_line) > 1 else []
        self.swinging: list[int] = []
        self.blocked: list[int] = []

    def levels(self) -> "Generator[None, object, Levels]":
        yield from self._average()
        averaging, in_line = self.averaging, self._in_line
        self._swing_watch.look()
        self.swinging = self._swing_watch.swinging
        self.blocked = tubes.blocked(self._sensors, in_line, (yield from averaging.each_sensor()))
        if (self.swinging or self.blocked) and not self._are_tubes_on_trial:
            raise Refused("level_stuck", *self.blocked) if self.blocked else Refused("level_swings", *self.swinging)
        # A change of level that all taps of a line share cancels in their drops, so it is not noise or drift.
        sound = [index for index in in_line if index not in self.swinging + self.blocked]
        common = [(index, 1) for index in sound if averaging.batches.is_whole([(index, 1)])]
        shares = [WHOLE // len(common) * (index in in_line) for index in range(len(self._sensors)) if common]
        summaries = yield from averaging.each_sensor(common, shares)
        levels: Levels = [
            (summary.mean, summary.scatter) if summary and "taps" in sensor else None
            for summary, sensor in zip(summaries, self._sensors)
        ]
        if not any(levels):
            advice, sensors = self.why_unread(levels)
            raise Refused(advice, *sensors) if sensors else Refused("no_sensors")
        self._refuse_drift(summaries)
        return levels

    def why_unread(self, levels: "Levels") -> tuple[str, list[int]]:
        """The advice for the sensors that answer but give no reading, and those sensors. There may be none."""
        faults = [None if level else self.averaging.batches.fault(index) for index, level in enumerate(levels)]
        for flag in sorted(_ADVICE):
            if flag in faults:
                return _ADVICE[flag], [index for index, fault in enumerate(faults) if fault == flag]
        return "", []

    def _average(self) -> "Generator[None, object, None]":
        instruments, averaging = self._instruments, self.averaging
        pulses = [timer.pulses for timer in instruments.timers]
        while self.percent < 100:
            yield
            if averaging.poll():
                self.percent = averaging.elapsed_ms() * 100_000 // instruments.rules["zero_s"]
                if any(timer.has_turned_since(count) for timer, count in zip(instruments.timers, pulses)):
                    raise Refused("water_moves")

    def _refuse_drift(self, summaries: "list[Summary | None]") -> None:
        drifting = []
        for index, (summary, sensor) in enumerate(zip(summaries, self._sensors)):
            if not (summary and "taps" in sensor):
                continue
            if is_gauge(sensor) and index not in self._in_line:
                drifts = summary.drifts(0, 10)  # A single gauge also shows the changes of the level itself.
            else:
                drifts = not self._are_tubes_on_trial and _creeps(summary, sensor)
            drifting += [(abs(summary.drift), index)] if drifts else []
        if drifting:
            worst, _ = max(drifting)  # One tap's drift shows a little in all the others too.
            raise Refused("level_drifts", *[index for size, index in drifting if 3 * size > 2 * worst])


def _creeps(summary: "Summary", sensor: "Sensor") -> bool:
    """The two halves differ by four times what their noise explains, and by a fiftieth of the sensor's offset."""
    floor = min(sensor["offset_pa"] // 500_000, _MOST_DRIFT_FLOOR)
    return abs(summary.drift) > floor + 4 * isqrt(4 * summary.jitter_squared // summary.count)
