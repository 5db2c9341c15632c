"""Averages every sensor with the water standing."""

from hydrostand import const
from hydrostand.core.signals import is_gauge
from hydrostand.measure.averaging import Averaging
from hydrostand.measure.batches import WHOLE
from hydrostand.measure.levels import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Levels
    from hydrostand.measure.rig import Rig


class Still:
    def __init__(self, rig: "Rig") -> None:
        self._rig = rig
        self.averaging = Averaging(rig)
        self.percent = 0

    def levels(self) -> "Generator[None, object, Levels]":
        rig, averaging = self._rig, self.averaging
        pulses = [timer.pulses for timer in rig.timers]
        while self.percent < 100:
            yield
            if averaging.poll():
                self.percent = averaging.elapsed_ms() * 100_000 // rig.rules["zero_s"]
                if pulses != [timer.pulses for timer in rig.timers]:
                    raise Refused("water_moves")
        # The level that the taps of a line share cancels in their drops, so its moving is neither noise nor drift.
        in_line = self._in_line()
        common = [(index, 1) for index in in_line if averaging.batches.is_whole([(index, 1)])]
        shares = [WHOLE // len(common) * (index in in_line) for index in range(len(rig.stand["sensors"])) if common]
        summaries = yield from averaging.each_sensor(common, shares)
        levels: Levels = []
        drifting = []
        for index, (summary, sensor) in enumerate(zip(summaries, rig.stand["sensors"])):
            levels.append((summary.mean, summary.scatter) if summary and "taps" in sensor else None)
            # A gauge on its own has the level's swings in it.
            if summary and levels[index] and summary.drifts(0, 6 if is_gauge(sensor) and index not in in_line else 3):
                drifting.append((abs(summary.drift), index))
        if drifting:
            _, worst = max(drifting)  # a leak shows a little in all the others too
            raise Refused("level_drifts", worst)
        if not any(levels):
            raise Refused("no_sensors")
        return levels

    def _in_line(self) -> list[int]:
        """The gauges that are read only in differences."""
        stand = self._rig.stand
        alone = [element["taps"] for element in stand["elements"] if len(element.get("taps", ())) == 1]
        return [
            index for index, sensor in enumerate(stand["sensors"]) if is_gauge(sensor) and sensor["taps"] not in alone
        ]
