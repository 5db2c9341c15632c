"""The latest readings, calibrated but not averaged, for live screens and for `hydrostand watch`."""

from hydrostand import const
from hydrostand.core import MILLION, PER_MM_OF_WATER
from hydrostand.core.meter_curve import nanolitres_a_second
from hydrostand.core.signals import is_gauge, sensor_name
from hydrostand.measure.sampler import OUT_OF_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Calibration, Timing
    from hydrostand.measure.instruments import Instruments


class Live:
    def __init__(self, instruments: "Instruments", calibration: "Calibration") -> None:
        self._instruments, self._calibration = instruments, calibration
        self._timing: Timing | None = None
        self._flow = 0  # calculated once for each timing

    def microlitres_a_second(self) -> "int | None":
        meter = self._instruments.meter
        if not (meter and meter.latest):
            return None
        if meter.latest is not self._timing:
            flow = nanolitres_a_second(self._instruments.stand, self._calibration.get("meter"), meter.latest)
            self._timing, self._flow = meter.latest, flow // 1000
        return self._flow

    def millicelsius(self) -> "int | None":
        thermistor = self._instruments.thermistor
        reading = thermistor.millicelsius() if thermistor else None
        return None if reading is None else reading + self._calibration.get("thermistor", 0)

    def pressures(self, means: "list[int] | None" = None) -> "list[int | None]":
        """In hundredths of a pascal. None where a sensor has failed or is out of its range.

        They are the latest, unless other `means` are given.
        """
        stand = self._instruments.stand
        sensors = stand["sensors"]
        zeros = self._calibration.get("zero") or [None] * len(sensors)
        gains = self._calibration.get("gain") or [None] * len(sensors)
        if "zero_level_mm" in stand:
            level = stand["zero_level_mm"] * PER_MM_OF_WATER // MILLION
        else:
            levels = [zero[0] for zero, sensor in zip(zeros, sensors) if zero and is_gauge(sensor)]
            level = sum(levels) // max(len(levels), 1)
        found: list[int | None] = []
        for mean, sensor, zero, gain in zip(means or self._instruments.sampler.means, sensors, zeros, gains):
            if mean <= OUT_OF_RANGE:
                found.append(None)
            elif zero:
                (offset, _), (factor, _) = zero, gain[:2] if gain else (MILLION, 0)
                found.append((mean - offset) * factor // MILLION + level * is_gauge(sensor))
            else:
                found.append(mean)
        return found

    def readings(self) -> dict[str, object]:
        """The readings in the form that the console sends to the host."""
        instruments = self._instruments
        found: dict[str, object] = {"mC": self.millicelsius()}
        if instruments.meter:
            found["uL_s"] = self.microlitres_a_second() or 0
            found["steady"] = instruments.meter.is_steady()
        if instruments.sampler.batches:
            found["sensors"] = [
                [sensor_name(sensor), "Pa" if "taps" in sensor else "mL/s", value]
                for sensor, value in zip(instruments.stand["sensors"], self.pressures())
            ]
        return found
