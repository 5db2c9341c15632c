"""Reads the cells of each row as numbers."""

import re
from decimal import Decimal

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.clock import past_midnight, starts_again_at_midnight
from hydrostand_host.readings.heading import split_remark
from hydrostand_host.readings.lab import Warn
from hydrostand_host.readings.naming.columns import NamedColumns, run_column, same_quantity
from hydrostand_host.readings.numbers import Numbers
from hydrostand_host.readings.reading import Column, Reading, Written
from hydrostand_host.readings.rows.entry import Entry, Readings, RunName
from hydrostand_host.readings.sheet import BLANKS, Row, label_of
from hydrostand_host.readings.units import in_metres
from hydrostand_host.readings.vocabulary import FLOW, Role, repeat_number
from hydrostand_host.user_text import quote

AGREE_WITHIN = 0.1  # A number that was calculated from the readings beside it is often rounded hard.

_LONGEST_RUN_NAME = 40
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")  # No Re in a lab is under 100.


def read_entries(columns: NamedColumns, warn: Warn) -> list[Entry]:
    reader = _Reader(columns)
    entries = [entry for row in columns.table.rows if (entry := reader.entry(row)).readings]
    if not entries:
        raise columns.table.heading_fault(None, "there are no readings below this header. Add a row for each run.")
    for note in reader.notes.values():
        warn(note)
    return entries


class _Reader:
    def __init__(self, columns: NamedColumns) -> None:
        self._table, self._columns, table = columns.table, columns, columns.table
        read = [column.at for column in columns.readings()]
        self._numbers = Numbers(table, read)
        self._worked = Numbers(table, read + [each.at for each in columns.worked.values()] if columns.worked else [])
        self.notes: dict[int, str] = {}  # one for each column
        for role, others in columns.others.items():
            main = table.called(columns.measured[role].at)
            self.notes |= {other.at: table.note(other.at, f"is used only where {main} is empty.") for other in others}
        for role, more in columns.repeated.items():
            self.notes[more[0].at] = table.note(columns.measured[role].at, f"is read with {len(more)} more as repeats.")
        for end, start in columns.starts.items():
            self.notes[start.at] = table.note(start.at, f"is subtracted from {table.called(end.at)}.")

    def entry(self, row: Row) -> Entry:
        columns = self._columns
        first, *repeats = self._repeats(row) or [{}]
        readings = dict(first)
        for role, column in columns.measured.items():
            if role not in columns.repeated and (value := self._read(row, column)) is not None:
                readings[role] = Reading.of(value, column)
        spares = {}
        for role, others in columns.others.items():
            for other in others:
                if (value := self._read(row, other)) is None:
                    continue
                if role not in readings:
                    readings[role] = Reading.of(value, other)
                    continue
                spares[role, other] = value
                if FLOW not in readings or role == FLOW or readings[FLOW].value:  # Each gauge has its own zero.
                    self._check_agree(row, readings[role], Reading.of(value, other))
        elements = columns.row_elements.get(row.number, ())
        return Entry(row, self._run(row), elements, readings, spares, repeats, self._results(row))

    def _read(self, row: Row, column: Column) -> float | None:
        value = self._numbers.read(row, *column)
        start = self._columns.starts.get(column) if self._columns.starts else None
        if start is None:
            return value
        before = self._numbers.read(row, *start)
        if value is None and before is None:
            return None
        if value is None or before is None:
            problem = "a counter needs both its start and its end. Fill this one in."
            raise self._table.sheet.fault(row, (column if value is None else start).at, problem)
        if starts_again_at_midnight(column.unit, (before, value)):
            before, value = past_midnight([before, value])
        if value < before:
            problem = "the end is less than the start. If the counter began again from 0, add its full count."
            raise self._table.sheet.fault(row, column.at, problem)
        return round(value - before, 12)

    def _repeats(self, row: Row) -> list[Readings]:
        """W2 goes with t2. Under equal headings, the largest volume goes with the longest time."""
        repeats: dict[int, Readings] = {}
        for role, more in self._columns.repeated.items():
            main, headings = self._columns.measured[role], self._table.headings
            read = [(value, column) for column in (main, *more) if (value := self._read(row, column)) is not None]
            is_numbered = headings[main.at].name != headings[more[0].at].name
            for place, (value, column) in enumerate(sorted(read), 1):
                number = repeat_number(headings[column.at]) or 0 if is_numbered else place
                if role in repeats.get(number, ()):
                    raise self._table.heading_fault(column.at, "two repeats have this number. Number them 1, 2, 3.")
                repeats.setdefault(number, {})[role] = Reading.of(value, main)
        return [repeats[number] for number in sorted(repeats)]

    def _check_agree(self, row: Row, used: Reading, spare: Reading) -> None:
        if (used.column.at in self._columns.u_tubes) != (spare.column.at in self._columns.u_tubes):
            return
        one, two = (in_metres(each.value, each.is_pressure) for each in (used, spare))
        digit = in_metres(self._numbers.last_digit(row, *spare.column), spare.is_pressure)
        names = [self._table.headings[each.column.at].name for each in (used, spare)]
        # "Δh (elbow)" and "Δh (tee)" in one unit are two gauges, and neither is a conversion of the other.
        are_two = used.column.unit == spare.column.unit and all(split_remark(name)[1] for name in names)
        if abs(one - two) <= (0 if are_two else abs(one) * AGREE_WITHIN) + digit / 2:
            return
        first, second = sorted((used.column.at, spare.column.at))
        if used.column.unit == spare.column.unit and not self._columns.starts:
            raise self._table.heading_fault(second, same_quantity(self._table, first, second))
        fix = 'Correct or clear the wrong cell, or give its column the meaning "note" under [columns].'
        raise self._table.sheet.fault(row, second, f"it disagrees with {self._table.called(first)}. {fix}")

    def _results(self, row: Row) -> dict[Role, Written]:
        results = {}
        for role, column in self._columns.worked.items():
            cell = row.cell(column.at)
            if role.of[0] == "Re" and isinstance(cell, str) and _THOUSANDS.fullmatch(cell):
                results[role] = Written(float(re.sub("[.,]", "", cell)), 1, column)
                continue
            try:
                if (value := self._worked.read(row, *column)) is not None:
                    results[role] = Written(value, self._worked.last_digit(row, *column), column)
            except BadInput as fault:
                self.notes.setdefault(column.at, f"{fault} It was not checked.")
        return results

    def _run(self, row: Row) -> RunName | None:
        at = run_column(self._columns)
        label = "" if at is None else label_of(row.cell(at))
        if len(label) > _LONGEST_RUN_NAME or not label.isprintable() or re.fullmatch(r"#.*[!?]", label):
            raise self._table.sheet.fault(row, at, f"{quote(label)} cannot name a run. Write its number.")
        if re.fullmatch(r"['+]?\d+([.,]\d*)?([eE]\+?0?\d)?", label):
            number = Decimal(label.lstrip("'").replace(",", "."))
            if number == int(number):
                return int(number)
        return None if label.lower() in BLANKS else label
