"""A falling level."""

from pathlib import Path

from hydrostand.core.readings import Readings
from hydrostand.core.value import stated_mm
from hydrostand_host.readings.recording import read_recording
from hydrostand_host.readings.sheet import Limits
from hydrostand_host.results import exact

LIMITS = Limits(size=1_000_000, rows=10_000)
_FEWEST_POINTS = 4


def add_series(readings: Readings, path: Path, tap: str) -> None:
    recording = read_recording(path, tap, LIMITS, _FEWEST_POINTS, "t (s), h (mm)")
    limit = stated_mm(readings.accuracy["head_mm"])
    points = []
    for time, level in zip(recording.times, recording.levels, strict=True):
        head = exact(level) // readings.water.weight if recording.is_pressure else exact(level)
        # One input for all: the scale's offset. The core takes their scatter from the residuals.
        points.append((exact(time), head.within("head", limit)))
    readings.series = lambda: points
