"""Finds the table in a file: its delimiter or sheet, its header, and the rows below."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise
from pathlib import Path

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.aligned import AlignedText
from hydrostand_host.readings.code_page import decode_table
from hydrostand_host.readings.delimited import DELIMITERS, split_rows
from hydrostand_host.readings.header import HEADER_WITHIN, Header, find_header, is_rule
from hydrostand_host.readings.heading import Heading, is_unit, parse_heading
from hydrostand_host.readings.hints import NO_HINTS, Hints, Renamed
from hydrostand_host.readings.sheet import Cell, Limits, Row, Sheet, too_many
from hydrostand_host.readings.units import BARE_C
from hydrostand_host.user_text import fold, quote, read_bytes, suggest

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SPACES = " "

Knows = Callable[[Heading], bool]


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: Row
    headings: list[Heading]
    rows: list[Row]

    def heading_fault(self, index: int | None, problem: str) -> BadInput:
        return self.sheet.fault(self.header, index, problem)

    def note(self, index: int, remark: str) -> str:
        """A remark on a column, after its place and its heading."""
        text = self.headings[index].text
        return str(self.heading_fault(index, f"{quote(text) if text else 'a column with no heading'} {remark}"))

    def filled(self, index: int) -> list[Cell]:
        return [cell for row in self.rows if (cell := row.cell(index)) != ""]


def is_workbook(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(len(_ZIP)) == _ZIP
    return False


def read_table(
    path: Path, limits: Limits, knows: Knows, example: str, hints: Hints = NO_HINTS, names: Iterable[str] = ()
) -> Table:
    """`knows` accepts the headings that are looked for, and `names` may tell the code page."""

    def is_known(heading: Heading) -> bool:
        renamed = hints.renamed(heading)
        return isinstance(renamed, Renamed) or knows(renamed)

    content = read_bytes(path, limits.size)
    if content.startswith(_OLD_OFFICE):
        raise BadInput(f"{path} is an old .xls file or has a password. Save it as plain .xlsx or CSV.")
    if content.startswith(_ZIP):
        sheet = _workbook_sheet(content, path, limits, is_known, hints)
    else:
        text = decode_table(content, path, [*names, *hints.columns, *hints.names_ru.values()])
        sheet = _text_sheet(text, path, limits, is_known)
    found = find_header(sheet.rows, is_known)
    if not found.width:
        raise BadInput(f"{path}: no header was found above the numbers. Add a row of names and units: {example}.")
    header, rows = sheet.rows[found.at], [row for row in sheet.rows[found.at + 1 :] if not is_rule(row)]
    for row, below in pairwise(sheet.rows[: found.at]):
        if find_header([row], is_known).known > 1 and sum(map(_starts_as_number, below.cells)) > 1:
            raise sheet.fault(header, None, "a second table starts here. Keep one table to a file.")
    headings = written = [parse_heading(cell) for cell in header.cells]
    if rows and _holds_units(rows[0]):
        headings = _with_units(sheet, written, rows.pop(0))
    rows = [row for row in rows if row.cells != header.cells and not _is_remark(row)]
    for row in rows:
        if len(row.cells) > len(header.cells):
            _check_overhang(sheet, row, len(header.cells))
    headings = [hints.renamed(*both) for both in zip(headings, written, strict=True)]
    unheaded = max((len(row.cells) for row in rows), default=0) - len(headings)
    return Table(sheet, header, headings + [Heading("", "")] * unheaded, rows)


def _with_units(sheet: Sheet, headings: list[Heading], units: Row) -> list[Heading]:
    joined = list(headings)
    for index, heading in enumerate(headings):
        unit = units.cell(index)
        below = parse_heading(f"unit, {unit}").unit
        if below and (not heading.unit or heading.text.endswith((" in", "_in"))):  # an inlet, not inches
            joined[index] = parse_heading(f"{heading.text}, {unit}")
        elif below not in (None, BARE_C, heading.unit):
            raise sheet.fault(units, index, f"{quote(unit)} contradicts {quote(heading.text)}. Keep one unit.")
    return joined


def _workbook_sheet(content: bytes, path: Path, limits: Limits, knows: Knows, hints: Hints) -> Sheet:
    from hydrostand_host.readings.workbook import read_sheets  # openpyxl is slow to import

    found = [(find_header(sheet.rows, knows), sheet) for sheet in read_sheets(content, path, limits)]
    if hints.sheet is not None:
        for header, sheet in found:
            if fold(sheet.name) == fold(hints.sheet) and (hints.has_one_workbook or header.known > 1):
                return sheet
        if hints.has_one_workbook:
            mend = suggest(hints.sheet, [sheet.name for _, sheet in found])
            raise BadInput(f"{path} has no visible sheet {quote(hints.sheet)}. {mend}")
    sheets = (
        [sheet for header, sheet in found if header.known > 1]
        or [sheet for header, sheet in found if header.known]
        or [sheet for header, sheet in found if header.width]
    )
    if len(sheets) > 1:
        *first, last = (quote(sheet.name) for sheet in sheets)
        names = f"{', '.join(first)} and {last} {'all' if first[1:] else 'both'}"
        raise BadInput(f"{path}: sheets {names} hold readings. Choose one with --sheet.")
    return sheets[0] if sheets else Sheet(path, [])


def _text_sheet(text: str, path: Path, limits: Limits, knows: Knows) -> Sheet:
    if text.count("\n") > 2 * limits.rows:  # even if most are empty
        raise too_many(path, limits.rows, "rows")
    readers: dict[str, Callable[[], Iterator[Row]]] = {
        delimiter: partial(split_rows, text, delimiter, path) for delimiter in DELIMITERS
    }
    headers = {delimiter: _header_of(reader(), knows) for delimiter, reader in readers.items()}
    if max(headers.values()).known < 2:
        readers[_SPACES] = AlignedText(text, path, lambda cells: sum(knows(parse_heading(c)) for c in cells)).rows
        headers[_SPACES] = _header_of(readers[_SPACES](), knows)

    def merit(delimiter: str) -> tuple[int, bool, int]:
        header = headers[delimiter]
        return header.known, header.known > 1 or header.width > 1, text.count(delimiter) * (delimiter != _SPACES)

    delimiter = max(headers, key=merit)
    rows = list(islice(readers[delimiter](), limits.rows + 1))
    if len(rows) > limits.rows:
        raise too_many(path, limits.rows, "rows")
    return Sheet(path, rows, delimiter)


def _header_of(rows: Iterator[Row], knows: Knows) -> Header:
    top: list[Row] = []
    with suppress(BadInput):  # it may be the wrong delimiter; if not, this is raised again
        top.extend(islice(rows, HEADER_WITHIN))
    return find_header(top, knows)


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
