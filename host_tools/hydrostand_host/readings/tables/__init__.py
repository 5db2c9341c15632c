"""The second stage: from the cells of a file to its one table."""

import re
from dataclasses import replace
from itertools import pairwise

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.header import Knows, count_turned, find_header, is_rule, rate_header
from hydrostand_host.readings.heading import Heading
from hydrostand_host.readings.hints import Hints
from hydrostand_host.readings.sheet import Row, Sheet, is_number, starts_as_number
from hydrostand_host.readings.tables.joining import header_rows, join_headings
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.readings.tables.turning import turn_upright
from hydrostand_host.user_text import fold, quote, suggest


def find_table(sheets: list[Sheet], knows: Knows, example: str, hints: Hints) -> Table:
    """`knows` accepts the headings that are looked for. `example` is a header for a message to show."""
    sheet = _choose_sheet(sheets, knows, hints)
    if count_turned(sheet.rows, knows):
        sheet, header, body, notes = turn_upright(sheet, knows)
    else:
        header, body, notes = _split(sheet, knows, example)
    joined = join_headings(sheet, header, knows)
    width = max(len(row.cells) for row in header)
    rows: list[Row] = []
    remarks: list[Row] = []
    for row in body:
        is_remark = _is_remark(row) or any(row.cells == each.cells for each in header)
        (remarks if is_remark else rows).append(row)
        if not is_remark and len(row.cells) > width:
            _check_overhang(sheet, row, width)
    if remarks:
        notes.append(sheet.note(remarks, "only text stands here, so it was not read."))
    headings = [hints.renamed(*both) for both in joined]
    headings += [Heading("", "")] * (max((len(row.cells) for row in rows), default=0) - width)
    entries = {at: key for at, both in enumerate(joined) if (key := hints.entry_for(*both)) is not None}
    table = Table(sheet, header[0], headings, rows, tuple(notes), tuple(remarks), entries)
    scaled = [table.note(at, _say_scale(hints, key)) for at, key in entries.items() if key in hints.scales]
    return replace(table, notes=(*notes, *scaled))


def _say_scale(hints: Hints, key: str) -> str:
    """A wrong offset gives results that look good, so the note says where it puts the zero."""
    scale, offset = hints.scales[key]
    formula = f"the cell × {scale:g}" + (f" {'−' if offset < 0 else '+'} {abs(offset):g}" if offset else "")
    zero = f" So a cell of {-offset / scale:.4g} means 0." if offset else ""
    return f"is read as {quote(hints.columns[key])} = {formula}.{zero}"


def _choose_sheet(sheets: list[Sheet], knows: Knows, hints: Hints) -> Sheet:
    path, found = sheets[0].path, [(rate_header(sheet.rows, knows), sheet) for sheet in sheets]
    if hints.sheet is not None and not sheets[0].delimiter:
        for header, sheet in found:
            if fold(sheet.name) == fold(hints.sheet) and (hints.has_one_workbook or header.known > 1):
                return sheet
        if hints.has_one_workbook:
            fix = suggest(hints.sheet, [sheet.name for sheet in sheets])
            raise BadInput(f"{path} has no visible sheet {quote(hints.sheet)}. {fix}")
    likely = (
        [sheet for header, sheet in found if header.known > 1]
        or [sheet for header, sheet in found if header.known]
        or [sheet for header, sheet in found if header.width]
    )
    if len(likely) > 1:
        *first, last = (quote(sheet.name) for sheet in likely)
        names = f"{', '.join(first)} and {last} {'all' if first[1:] else 'both'}"
        raise BadInput(f"{path}: sheets {names} hold readings. Choose one with --sheet.")
    return (likely or sheets)[0]


def _split(sheet: Sheet, knows: Knows, example: str) -> tuple[list[Row], list[Row], list[str]]:
    """The rows of the header, the rows below it, and a note on those above it."""
    rows = [row for row in sheet.rows if not is_rule(row)]
    found = find_header(rows, knows)
    if not found.width:
        problem = "no header was found above the numbers."
        raise BadInput(f"{sheet.path}: {problem} Add a row of names and units: {example}.")
    first, end = header_rows(sheet, rows, found.at, knows)
    above, header, body = rows[:first], rows[first:end], rows[end:]
    for row, below in pairwise(above):
        if find_header([row], knows).known > 1 and sum(map(starts_as_number, below.cells)) > 1:
            raise sheet.fault(header[0], None, "a second table starts here. Keep one table to a file.")
    for row in above:
        if body and sum(map(is_number, row.cells)) > 2 and _kinds_of_cells(row) == _kinds_of_cells(body[0]):
            raise sheet.fault(row, None, "these readings stand above the header. Move the header to the top.")
    return header, body, [sheet.note(above, "this stands above the header, so it was not read.")] if above else []


def _kinds_of_cells(row: Row) -> list[bool]:
    return [is_number(cell) for cell in row.cells]


def _is_remark(row: Row) -> bool:
    """A comment, or a lone piece of text such as a signature. "# 2" with numbers after it is a run."""
    filled = [cell for cell in row.cells if cell != ""]
    if not filled or (len(filled) == 1 and not starts_as_number(filled[0])):
        return True
    return bool(re.match(r"# (?!\d+$)", str(filled[0]))) and sum(map(is_number, filled)) < 2


def _check_overhang(sheet: Sheet, row: Row, width: int) -> None:
    """More cells than headings can mean that the row's values have slid to the right."""
    cells = [str(cell) for cell in row.cells]
    if sheet.delimiter == "," and not any(re.fullmatch(r"-?\d*\.\d+", cell) for cell in cells):
        problem = "it has more cells than the header, as when commas separate both cells and decimals."
        raise sheet.fault(row, None, f"{problem} Use decimal points, or semicolons between cells.")
    for index in range(width, len(cells)) if sheet.delimiter else ():
        if re.fullmatch(r"[-+\d.,]*\d", cells[index]):
            raise sheet.fault(row, index, f"{quote(cells[index])} has no heading. Add one, or delete it.")
