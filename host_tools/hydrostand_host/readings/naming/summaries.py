"""Leaves out the rows that hold no readings, and those that only sum up other rows."""

from dataclasses import replace
from statistics import fmean, median, pstdev, stdev

from hydrostand_host.readings.lab import Warn
from hydrostand_host.readings.naming.columns import NamedColumns, run_column
from hydrostand_host.readings.numbers import Numbers
from hydrostand_host.readings.sheet import Row, is_blank, label_of
from hydrostand_host.readings.words import key_of, keys
from hydrostand_host.user_text import quote

_LONGEST_LABEL = 40
_MOST_BLOCK = 30  # A summary covers up to this many rows just above it, or all since the last summary, or all.


def keep_readings(columns: NamedColumns, warn: Warn) -> NamedColumns:
    table, read = columns.table, columns.readings()
    numbers = Numbers(table, [column.at for column in read])
    kept: list[Row] = []
    empty, summaries, since = [], [], 0
    labels_above = {row.number + 1: _summary_label(row) for row in table.remarks}
    for row in table.rows:
        label = _summary_label(row) or labels_above.get(row.number, "")
        if all(is_blank(cell := row.cell(column.at)) or cell == label for column in read):
            empty.append(row)
        elif (label or _is_named_among_numbers(row, kept, columns)) and _sums_up(row, kept, since, columns, numbers):
            summaries.append(row)
        else:
            since = len(kept) if summaries and kept and summaries[-1].number > kept[-1].number else since
            kept.append(row)
            if label:
                remark = f"{quote(label)} is read as a run, because its numbers do not sum up the rows above it."
                warn(table.sheet.note([row], f"{remark} If it is a summary, delete it."))
    for rows, reason in ((empty, "no reading stands here"), (summaries, "this sums up the rows above it")):
        if rows and kept:
            warn(table.sheet.note(rows, f"{reason}, so it was left out."))
    return replace(columns, table=replace(table, rows=kept))


def _summary_label(row: Row) -> str:
    """Such as "Mean" or "Average 2", in any column."""
    texts = (cell for cell in row.cells if isinstance(cell, str) and cell[:1].isalpha() and len(cell) <= _LONGEST_LABEL)
    return next(filter(_names_a_summary, texts), "")


def _names_a_summary(text: str) -> bool:
    first = key_of(text.split()[0])
    return key_of(text) in keys("summary") or (len(first) > 1 and first in keys("summary"))  # "Ø 20" is a bore.


def _is_named_among_numbers(row: Row, above: list[Row], columns: NamedColumns) -> bool:
    """Whether it has a word where the runs above have their numbers. The word may be "mean" in any language."""
    at = run_column(columns)
    if at is None or is_blank(row.cell(at)) or any(map(str.isdigit, label_of(row.cell(at)))):
        return False
    return all(is_blank(each.cell(at)) or any(map(str.isdigit, label_of(each.cell(at)))) for each in above)


def _sums_up(row: Row, above: list[Row], since: int, columns: NamedColumns, numbers: Numbers) -> bool:
    """Each of its readings must be a statistic of the same rows, to its last digit."""
    own = {each: value for each in columns.readings() if (value := numbers.read_or_none(row, *each)) is not None}
    # The statistics are those of the numbers as they are written, so the zero of a unit such as °F is put back.
    zeros = {column: float(column.unit.zero * column.unit.factor) for column in own}
    values = {column: [numbers.read_or_none(each, *column) for each in above] for column in own}
    for first in {0, since, *range(max(len(above) - _MOST_BLOCK, 0), len(above))}:
        if all(
            _is_statistic(
                value + zeros[column],
                numbers.last_digit(row, *column),
                [each + zeros[column] for each in values[column][first:] if each is not None],
            )
            for column, value in own.items()
        ):
            return True
    return False


def _is_statistic(value: float, last_digit: float, of: list[float]) -> bool:
    if len(of) < 2:
        return False
    statistics = [fmean(of), sum(of), median(of), min(of), max(of), stdev(of), pstdev(of)]
    return any(abs(value - each) <= last_digit * 0.999 + abs(each) * 1e-9 for each in statistics)
