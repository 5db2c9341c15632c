"""Works out a measured run."""

from hydrostand.core.flags import mask_of
from hydrostand.core.result import kind_module, reduce
from hydrostand.core.sensors import SensorReadings
from hydrostand.storage import packing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from hydrostand.app import App


def summarise(app: "App", indexes: list[int], measured: "dict[str, Any]") -> "Generator[None, object, dict[str, Any]]":
    """The results as the log keeps them. Adds the calibration to `measured`, and yields between elements."""
    calibration = measured["calibration"] = app.calibration
    if "sensors" in measured and "zero" in calibration and not app.memo.zeroed:
        measured["flags"] |= mask_of(("old_zero",))
    for index in indexes:
        kind_module(app.stand["elements"][index]["kind"])  # before the heap is strewn with numbers
    readings = SensorReadings(app.stand, measured, app.trace if "trace" in measured else None)
    elements: list[list[Any]] = []
    for index in indexes:
        yield
        element = app.stand["elements"][index]
        elements.append([index] + _packed(element, readings, elements[0][3] if elements else b""))
    yield
    summary = {
        "time": app.clock.date(),
        "flags": mask_of(readings.flags),
        "run": packing.pack((readings.flow, readings.temperature, readings.duration)),
        "elements": elements,
    }
    if "outline" in measured:
        summary["outline"] = measured.pop("outline")
    return summary


def _packed(element: "dict[str, Any]", readings: SensorReadings, first: bytes) -> "list[Any]":
    """An element's flags, its labels and its quantities."""
    result = reduce(element, readings)
    labels = bytes(sorted(packing.LABELS.index(label) for label in result.labels.values()))
    values = packing.pack([result.values.get(key) for key in kind_module(element["kind"]).KEYS], first)
    return [mask_of(result.flags), labels, values]
