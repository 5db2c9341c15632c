"""Gives each row of an ordinary table its run."""

from hydrostand_host.readings.naming.columns import NamedColumns, run_column
from hydrostand_host.readings.rows.entry import Entry, RunName
from hydrostand_host.readings.rows.flows import is_zero_row


def number_runs(columns: NamedColumns, entries: list[Entry]) -> list[Entry]:
    at = run_column(columns)
    if at is None:
        return [entry._replace(run=number) for number, entry in enumerate(entries, 1)]
    numbered: list[Entry] = []
    run: RunName | None = None
    seen: set[str] = set()
    for entry in entries:
        if entry.run is not None:
            run, seen = entry.run, set()
            numbered.append(entry)
        elif is_zero_row(entry):
            numbered.append(entry._replace(run="zero"))
        elif run is not None and entry.elements and seen.isdisjoint(entry.elements):
            numbered.append(entry._replace(run=run))
        else:
            raise columns.table.sheet.fault(entry.row, at, "the run is empty. Number it; repeats share a number.")
        seen.update(entry.elements)
    return numbered
