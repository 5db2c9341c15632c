"""A head whose column has an error limit of its own, as a transmitter's has."""

from hydrostand_host.readings.hints import Hints
from hydrostand_host.readings.lab import Warn
from hydrostand_host.readings.naming.columns import NamedColumns
from hydrostand_host.readings.reading import Reading
from hydrostand_host.readings.rows.entry import Entry
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.results import RECORDED_METRE


def apply_limits(columns: NamedColumns, entries: list[Entry], hints: Hints, warn: Warn) -> list[Entry]:
    table, usual = columns.table, hints.accuracy["head_mm"] / RECORDED_METRE
    heads = {each.at for role in columns.measured if role.kind in ("head", "drop") for each in columns.all_of(role)}
    note_unused_limits(table, hints, heads, warn)
    widenings = {}
    for at in sorted(heads):
        if (key := table.entries.get(at)) in hints.limits:
            widenings[at] = hints.limits[key] / usual
        elif key in hints.scales:
            remark = f"is taken to be right within head_mm = {usual * 1000:g}, as a piezometer is."
            warn(table.note(at, f"{remark} If it is from a sensor, give its entry a `limit`, or U will be too small."))

    def widened(reading: Reading) -> Reading:
        return reading._replace(widening=widenings.get(reading.column.at, reading.widening))

    if not widenings:
        return entries
    return [entry.changed({role: widened(each) for role, each in entry.readings.items()}) for entry in entries]


def note_unused_limits(table: Table, hints: Hints, heads: set[int], warn: Warn) -> None:
    for at, key in table.entries.items():
        if key in hints.limits and at not in heads:
            warn(table.note(at, "has a `limit`, which was not used: it is only for the heads of a steady run."))
