"""The rows of a readings table as numbers in SI."""

import re
from dataclasses import dataclass
from decimal import Decimal

from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.numbers import BLANKS, LARGEST, Numbers
from hydrostand_host.readings.sheet import Cell, Row
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.vocabulary import ELEMENT, FLOW, ROW_NUMBER, RUN, TIME, VOLUME, Role
from hydrostand_host.user_text import fold, quote

_SUMMARIES = {fold(word) for word in ("total", "totals", "sum", "mean", "average", "итого", "всего", "среднее")}
_LONGEST_RUN_NAME = 40
_SHORTEST_S = 0.001
_FLOWS_AGREE_WITHIN = 0.1  # a Q written beside W and t is often rounded hard

RunName = int | str


@dataclass
class Entry:
    row: Row
    run: RunName | None
    element: str
    values: dict[Role, float]
    pressures: frozenset[Role]  # which of the values are in pascals


def read_entries(table: Table, columns: Columns) -> list[Entry]:
    numbers = Numbers(table, [column.at for column in columns.measured.values()])
    run_at = columns.labels.get(RUN, columns.labels.get(ROW_NUMBER))
    element_at = columns.labels.get(ELEMENT)
    pressures = frozenset(role for role, column in columns.measured.items() if column.unit.dimension == "pressure")
    entries = []
    for row in table.rows:
        run, element = ("" if at is None else _label(row.cell(at)) for at in (run_at, element_at))
        if any(fold(text).rstrip(":") in _SUMMARIES for text in (run, element, _label(row.cells[0]))):
            continue
        read = {role: numbers.read(row, *column) for role, column in columns.measured.items()}
        values = {role: value for role, value in read.items() if value is not None}
        if len(run) > _LONGEST_RUN_NAME or not run.isprintable() or re.fullmatch(r"#.*[!?]", run):
            raise table.sheet.fault(row, run_at, f"{quote(run)} cannot name a run. Write its number.")
        if values:
            entries.append(Entry(row, _run_name(run), element, values, pressures))
    if not entries:
        raise table.heading_fault(None, "there are no readings below this header. Add a row for each run.")
    return entries


def _label(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def _run_name(label: str) -> RunName | None:
    if re.fullmatch(r"['+]?\d+([.,]\d*)?([eE]\+?0?\d)?", label):
        number = Decimal(label.lstrip("'").replace(",", "."))
        if number == int(number):
            return int(number)
    return None if label.lower() in BLANKS else label


def work_out_flows(table: Table, columns: Columns, entries: list[Entry]) -> None:
    """Turn each row's volumes into flows. A volume that is timed again need be written only once in a run."""
    in_volumes = [role for role, column in columns.measured.items() if column.unit.dimension == "volume"]
    volumes: dict[RunName | None, float] = {}
    for entry in entries:
        values, time = entry.values, entry.values.get(TIME)
        if VOLUME in values:
            volumes[entry.run] = values[VOLUME]
        elif time is not None and FLOW not in values and VOLUME in columns.measured:
            if entry.run not in volumes:
                raise table.sheet.fault(entry.row, columns.measured[VOLUME].at, "W is empty. Fill it in.")
            values[VOLUME] = volumes[entry.run]
        if time is None and FLOW in values:
            values.pop(VOLUME, None)
        timed = [role for role in in_volumes if role in values]
        if time is None and not timed:
            continue
        if time is None or time < _SHORTEST_S:
            at = columns.measured[TIME if TIME in columns.measured else timed[0]].at
            raise table.sheet.fault(entry.row, at, "the time t is missing or not above zero. Fill it in.")
        for role in timed:
            values[role] /= time
            if abs(values[role]) > LARGEST:
                raise table.sheet.fault(entry.row, columns.measured[role].at, "it is too large. Check its unit.")
        if VOLUME in timed:
            flow = values.pop(VOLUME)
            if abs(values.get(FLOW, flow) - flow) > abs(flow) * _FLOWS_AGREE_WITHIN:
                problem = f"Q disagrees with W/t, which is {flow * 1000:.4g} L/s. Correct or clear one."
                raise table.sheet.fault(entry.row, columns.measured[FLOW].at, problem)
            values[FLOW] = flow
