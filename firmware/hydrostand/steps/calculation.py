"""Calculates the results of a run from its readings."""

from hydrostand import const
from hydrostand.core import formulas
from hydrostand.core.flags import mask_of
from hydrostand.core.kinds import kind_of, series_key
from hydrostand.core.result import reduce
from hydrostand.core.sensors import SensorReadings
from hydrostand.procedure.warming import warmed_mk
from hydrostand.storage import packing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence

    from hydrostand.core.shapes import Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, Run
    from hydrostand.storage.shapes import Entry, Summary
    from hydrostand.ui.widgets import Screen


def calculate(bench: "Bench", lab: "Lab", measured: "Measured") -> "Screen[Run]":
    bench.pause("measuring", "computing")
    if "sensors" in measured and (warmed := warmed_mk(bench)):
        measured["warmed_mk"] = warmed
    if lab["choice"]:
        measured["choice"] = lab["choice"]
    trace = bench.instruments.trace if "trace" in measured else None
    summary = yield from summarise(bench, lab["indexes"], measured, memoryview(trace) if trace else None)
    return {"measured": measured, "summary": summary}


def summarise(
    bench: "Bench", indexes: list[int], measured: "Measured", trace: "Sequence[int] | None"
) -> "Generator[None, object, Summary]":
    """The results as the log keeps them. It adds to `measured` all else that is needed to calculate them again."""
    calibration = measured["calibration"] = bench.calibration
    measured["formulas"] = formulas.NEWEST
    if "sensors" in measured and "zero" in calibration:
        measured["zero_s"] = bench.zero_age_s()
        measured["flags"] |= 0 if bench.memo.zeroed else mask_of(("old_zero",))
    yield
    readings = SensorReadings(bench.stand, measured, trace)
    entries: list[Entry] = []
    first, shares = b"", bytearray()
    for index in indexes:
        yield
        entry, share = _entry(index, bench, readings, first)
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
    if "choice" in measured:
        summary["choice"] = measured["choice"]
    if measured.get("keyed"):
        summary["keyed"] = measured["keyed"]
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
    found = [result.values.get(key) for key in kind_of(element).quantities]
    while found and found[-1] is None:  # `unpack` treats missing values at the end as absent.
        found.pop()
    values = packing.pack(found, first)
    return (index, mask_of(result.flags), labels, values), result.own_share(series_key(element))
