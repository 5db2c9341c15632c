"""Averages every sensor with the water standing."""

from hydrostand import const
from hydrostand.measure.averaging import Averaging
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
        summaries = yield from averaging.each_sensor()
        levels: Levels = []
        for index, summary in enumerate(summaries):
            if summary and "taps" in rig.stand["sensors"][index]:
                if summary.drifts():
                    raise Refused("level_drifts", index)
                levels.append((summary.mean, summary.scatter))
            else:
                levels.append(None)
        if not any(levels):
            raise Refused("no_sensors")
        return levels
