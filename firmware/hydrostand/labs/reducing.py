"""Works out a measured run."""

from hydrostand import const
from hydrostand.core.flags import mask_of
from hydrostand.core.keys import series_key
from hydrostand.core.result import kind_module, reduce
from hydrostand.core.sensors import SensorReadings
from hydrostand.labs.stages import with_room
from hydrostand.storage import packing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence

    from hydrostand.core.shapes import Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.storage.shapes import Entry, Summary


def summarise(
    bench: "Bench", indexes: list[int], measured: "Measured", trace: "Sequence[int] | None"
) -> "Generator[None, object, Summary]":
    """The results as the log keeps them. Adds the calibration to `measured`, and yields between elements."""
    calibration = measured["calibration"] = bench.calibration
    if "sensors" in measured and "zero" in calibration:
        measured["zero_s"] = bench.zero_age_s()
        measured["flags"] |= 0 if bench.memo.zeroed else mask_of(("old_zero",))
    for index in indexes:
        kind_module(bench.stand["elements"][index]["kind"])  # before the heap is strewn with numbers
    if trace:
        from hydrostand.core import transducer  # noqa: F401
    yield
    readings = SensorReadings(bench.stand, measured, trace)
    entries: list[Entry] = []
    first, shares = b"", bytearray()
    for index in indexes:
        yield
        entry, share = with_room(lambda: _entry(index, bench, readings, first))  # noqa: B023  # it is called at once
        entries.append(entry)
        shares.append(share)
        _, _, _, first = entries[0]
    yield
    summary: Summary = {
        "time": bench.clock.date(),
        "flags": mask_of(readings.flags),
        "run": packing.pack((readings.flow, readings.temperature, readings.duration)),
        "elements": entries,
        "own": bytes(shares),
    }
    _add_readings(summary, measured, readings)
    if bench.group:
        summary["group"] = bench.group
    if not summary["time"]:
        summary["on"] = (bench.memo.first_undated or bench.log.next_number, bench.clock.time.time())
    if "slowed_by" in measured:
        summary["labels"] = bytes((packing.LABELS.index(measured["slowed_by"]),))
    return summary


def _add_readings(summary: "Summary", measured: "Measured", readings: SensorReadings) -> None:
    """What a student would have read off the stand."""
    if "tank" in measured:
        summary["fill"] = (measured["tank"], measured["ms"])
    if "series" in measured:
        index, period_ms, means = measured["series"]
        if known := [(step, mean) for step, mean in enumerate(means) if mean is not None]:
            (began, high), (ended, low) = known[0], known[-1]
            ms = (ended - began) * period_ms
            summary["fall"] = (readings.plain_head(index, high), readings.plain_head(index, low), ms)
    elif "sensors" in measured:
        summary["heads"] = [
            None if mean is None else readings.plain_head(index, mean)
            for index, (mean, _, _) in enumerate(measured["sensors"])
        ]


def _entry(index: int, bench: "Bench", readings: SensorReadings, first: bytes) -> "tuple[Entry, int]":
    element = bench.stand["elements"][index]
    result = reduce(element, readings)
    labels = bytes(sorted(packing.LABELS.index(label) for label in result.labels.values()))
    values = packing.pack([result.values.get(key) for key in kind_module(element["kind"]).KEYS], first)
    return (index, mask_of(result.flags), labels, values), result.own_share(series_key(element))
