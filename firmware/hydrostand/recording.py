"""Works out a measured run and puts it in the log."""

from hydrostand.core.flags import mask_of
from hydrostand.core.result import reduce
from hydrostand.core.sensors import SensorReadings
from hydrostand.storage import cbor, frames, packing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from hydrostand.app import App


def summarise(app: "App", indexes: list[int], measured: "dict[str, Any]") -> "Generator[None, object, dict[str, Any]]":
    """The results as the log keeps them. Adds the calibration to `measured`, and yields between elements."""
    calibration = measured["calibration"] = app.settings.calibration()
    if "sensors" in measured and "zero" in calibration and not app.memo.zeroed:
        measured["flags"] |= mask_of(("old_zero",))
    readings = SensorReadings(app.stand, measured, app.trace if "trace" in measured else None)
    elements = []
    for index in indexes:
        yield
        element = app.stand["elements"][index]
        result = reduce(element, readings)
        yield
        elements.append(packing.pack_element(index, element, result))
    yield
    summary = {
        "time": app.clock.date(),
        "flags": mask_of(readings.flags),
        "run": packing.pack_run(readings),
        "elements": elements,
    }
    if "trace" in measured:
        from hydrostand.measure.capture import outline

        summary["outline"] = outline(app.trace)
    return summary


def save(app: "App", summary: "dict[str, Any]", measured: "dict[str, Any]") -> "int | None":
    """The run's number once it is on the flash, or None if the flash would not take it."""
    parts = [app.packed_stand, cbor.encode(summary), cbor.encode(measured)]
    if "trace" in measured:
        import uctypes

        # The samples as bytes, without a copy.
        parts.append(uctypes.bytearray_at(uctypes.addressof(app.trace), 2 * len(app.trace)))
    try:
        return app.log.append(frames.RUN, parts)
    except OSError:
        return None
