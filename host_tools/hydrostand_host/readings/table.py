"""Finds the table in a file: its delimiter or sheet, its header, and the rows below."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.delimited import DELIMITERS, split_rows
from hydrostand_host.readings.heading import Heading, is_unit, parse_heading
from hydrostand_host.readings.sheet import Limits, Row, Sheet, too_many
from hydrostand_host.readings.units import BARE_C
from hydrostand_host.user_text import decode, quote, read_bytes

_HEADER_WITHIN = 30  # rows
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Knows = Callable[[Heading], bool]


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: Row
    headings: list[Heading]
    rows: list[Row]

    def heading_fault(self, index: int | None, problem: str) -> BadInput:
        return self.sheet.fault(self.header, index, problem)


def read_table(path: Path, limits: Limits, knows: Knows, example: str) -> Table:
    """The header is the row near the top with the most headings that `knows` accepts."""
    content = read_bytes(path, limits.size)
    if content.startswith(_OLD_OFFICE):
        raise BadInput(f"{path} is an old .xls file or has a password. Save it as plain .xlsx or CSV.")
    sheet = (_workbook_sheet if content.startswith(_ZIP) else _text_sheet)(content, path, limits, knows)
    if sheet is None:
        raise BadInput(f"{path}: no header was found near the top. Add a row of names and units: {example}.")
    at = _best_header(sheet.rows, knows)[1]
    header, rows = sheet.rows[at], sheet.rows[at + 1 :]
    for row, below in pairwise(sheet.rows[:at]):
        if _best_header([row], knows)[0] > 1 and sum(map(_starts_as_number, below.cells)) > 1:
            raise sheet.fault(header, None, "a second table starts here. Keep one table to a file.")
    headings = [parse_heading(cell) for cell in header.cells]
    if rows and _holds_units(rows[0]):
        headings = _with_units(sheet, headings, rows.pop(0))
    rows = [row for row in rows if row.cells != header.cells and not _is_remark(row)]
    for row in rows:
        if len(row.cells) > len(header.cells):
            _check_overhang(sheet, row, len(header.cells))
    return Table(sheet, header, headings, rows)


def _with_units(sheet: Sheet, headings: list[Heading], units: Row) -> list[Heading]:
    joined = list(headings)
    for index, heading in enumerate(headings):
        unit = units.cell(index)
        below = parse_heading(f"unit, {unit}").unit
        if below and not heading.unit:
            joined[index] = parse_heading(f"{heading.text}, {unit}")
        elif below not in (None, BARE_C, heading.unit):
            raise sheet.fault(units, index, f"{quote(unit)} contradicts {quote(heading.text)}. Keep one unit.")
    return joined


def _best_header(rows: list[Row], knows: Knows) -> tuple[int, int]:
    """How many headings it has, and its index."""
    best = (0, 0)
    for at, row in enumerate(rows[:_HEADER_WITHIN]):
        count = sum(knows(parse_heading(cell)) for cell in row.cells if cell)
        if count > best[0] and (count > 1 or any(parse_heading(cell).unit for cell in row.cells)):
            best = count, at
    return best


def _workbook_sheet(content: bytes, path: Path, limits: Limits, knows: Knows) -> Sheet | None:
    from hydrostand_host.readings.workbook import read_sheets  # openpyxl is slow to import

    counts = [(_best_header(sheet.rows, knows)[0], sheet) for sheet in read_sheets(content, path, limits)]
    sheets = [sheet for count, sheet in counts if count > 1] or [sheet for count, sheet in counts if count]
    if len(sheets) > 1:
        names = " and ".join(quote(sheet.name) for sheet in sheets[:2])
        raise BadInput(f"{path}: sheets {names} both hold readings. Hide one, or save the other as CSV.")
    return sheets[0] if sheets else None


def _text_sheet(content: bytes, path: Path, limits: Limits, knows: Knows) -> Sheet | None:
    text = decode(content, path)
    if text.count("\n") > 2 * limits.rows:  # even if most are empty
        raise too_many(path, limits.rows, "rows")
    counts = {}
    for delimiter in DELIMITERS:
        top: list[Row] = []
        with suppress(BadInput):  # it may be the wrong delimiter; if not, this is raised again below
            top.extend(islice(split_rows(text, delimiter, path), _HEADER_WITHIN))
        counts[delimiter] = _best_header(top, knows)[0], text.count(delimiter)
    delimiter = max(counts, key=counts.__getitem__)
    rows = list(islice(split_rows(text, delimiter, path), limits.rows + 1))
    if len(rows) > limits.rows:
        raise too_many(path, limits.rows, "rows")
    return Sheet(path, rows, delimiter) if counts[delimiter][0] else None


def _holds_units(row: Row) -> bool:
    return any(map(is_unit, row.cells)) and not any(map(_starts_as_number, row.cells))


def _starts_as_number(cell: object) -> bool:
    return bool(re.match(r"[-+−.,=]*\d", str(cell)))


def _is_remark(row: Row) -> bool:
    """A comment, or a lone piece of text such as a signature."""
    filled = [cell for cell in row.cells if cell != ""]
    if not filled or str(row.cells[0]).startswith("# "):
        return True
    return len(filled) == 1 and not _starts_as_number(filled[0])


def _check_overhang(sheet: Sheet, row: Row, width: int) -> None:
    """More cells than headings can mean that the row's values have slid to the right."""
    cells = [str(cell) for cell in row.cells]
    if sheet.delimiter == "," and not any(re.fullmatch(r"-?\d*\.\d+", cell) for cell in cells):
        problem = "it has more cells than the header, as when commas part both cells and decimals."
        raise sheet.fault(row, None, f"{problem} Use decimal points, or semicolons between cells.")
    for index in range(width, len(cells)):
        if re.fullmatch(r"[-+\d.,]*\d", cells[index]):
            raise sheet.fault(row, index, f"{quote(cells[index])} has no heading. Add one, or delete it.")
