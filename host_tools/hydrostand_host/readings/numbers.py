"""Numbers as people write them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.clock import clock_seconds
from hydrostand_host.readings.sheet import BLANKS, Cell, Row, is_blank
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.readings.units import BARE_C, Clock, Unit, find_unit
from hydrostand_host.user_text import quote

LARGEST = Decimal(10) ** 10  # in SI
_LONGEST = 40

_TIDY = str.maketrans("−–—\u00a0\u202f\u2009’．", "---   '.", "\u200b\u200e\u200f\ufeff")
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<gap>[ ',.])\d{3}((?P=gap)\d{3})*((?!(?P=gap))[.,]\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_UNIT = re.compile(r"(.*?\d) ?([^\d\s.,:'].*)")


class Numbers:
    """Reads the cells of a table's columns. Together they show which mark is the decimal one."""

    def __init__(self, table: Table, columns: Iterable[int]) -> None:
        self._table, self._columns = table, list(columns)

    @cached_property
    def _marks(self) -> set[str]:
        marks = set()
        for index in self._columns:
            for row in self._table.rows:
                if isinstance(cell := row.cell(index), str):
                    text = _split(cell)[0]
                    if _PLAIN.fullmatch(text) and not _EITHER_WAY.fullmatch(text):
                        marks.add("," if "," in text else "." if "." in text else "")
        return marks - {""} or {"," if self._table.sheet.delimiter == ";" else "."}

    def read(self, row: Row, index: int, unit: Unit) -> float | None:
        """The cell in SI, or None if it is blank."""
        cell = row.cell(index)
        try:
            number = self._parse(cell, unit)
            if number is None:
                return None
            value = (number - unit.zero) * unit.factor
            if not value.is_finite() or abs(value) > LARGEST:
                raise ValueError("is too large. Check the number and the column's unit.")
        except ValueError as problem:
            heading = quote(self._table.headings[index].text)
            raise self._table.sheet.fault(row, index, f"{quote(cell)} under {heading} {problem}") from None
        return float(value)

    def read_or_none(self, row: Row, index: int, unit: Unit) -> float | None:
        """For a first look at a column. A bad cell is reported when the column is read."""
        try:
            return self.read(row, index, unit)
        except BadInput:
            return None

    def last_digit(self, row: Row, index: int, unit: Unit) -> float:
        """What the last digit of a cell that `read` took is worth, in SI."""
        cell = row.cell(index)
        number = self._parse(cell, unit)
        assert number is not None
        exponent = int((number if isinstance(cell, str) else number.normalize()).as_tuple().exponent)
        if not isinstance(cell, str):  # a workbook's 47000 may have been typed in full
            exponent = min(exponent, 0)
        return float(min(Decimal(10) ** exponent * abs(unit.factor), LARGEST))

    def _parse(self, cell: Cell, unit: Unit) -> Decimal | None:
        if isinstance(unit, Clock):
            return None if is_blank(cell) else clock_seconds(cell, unit)
        if not isinstance(cell, str):
            return Decimal(repr(cell))
        text, suffix = _split(cell)
        if text.lower() in BLANKS:
            return None
        if suffix and find_unit(suffix) not in (unit, BARE_C if unit.factor == 1 else unit):
            raise ValueError(_why_not(cell))
        if (doubtful := _EITHER_WAY.fullmatch(text)) and self._marks != {doubtful[1]}:
            whole = text.replace(doubtful[1], "")
            raise ValueError(f"could be thousands or a fraction. Write {whole} or {text}0.")
        if _PLAIN.fullmatch(text):
            return Decimal(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return Decimal(text.replace(grouped["gap"], "").replace(",", "."))
        raise ValueError(_why_not(cell))


def _split(cell: str) -> tuple[str, str]:
    """The number, and a unit if one follows it."""
    if len(cell) > _LONGEST:
        return "too long", ""
    if _PLAIN.fullmatch(cell):
        return cell, ""
    text = cell.translate(_TIDY).strip(" '")
    found = None if _PLAIN.fullmatch(text) else _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def _why_not(cell: str) -> str:
    if len(cell) > _LONGEST and not cell.startswith("="):
        return f"is longer than {_LONGEST} characters. Write one number, with fewer digits."
    if cell.startswith("="):
        return "is a formula with no saved value. Open the file in a spreadsheet and save it again."
    if re.match(r"\d+:\d\d|\d+[-./]\d+[-./]\d+", cell):
        return "is a date or a clock time. Type it again as a number, or give the column the unit mm:ss."
    return "is not a number. Write one number in the column's unit, or leave the cell empty."
