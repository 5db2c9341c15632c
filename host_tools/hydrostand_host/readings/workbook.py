"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from pathlib import Path

import openpyxl

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.sheet import MOST_COLUMNS, Cell, Limits, Row, Sheet, too_many

_MOST_PARTS = 200
_MOST_SHEET_BYTES = 10_000_000
_MOST_OTHER_BYTES = 1_000_000  # styles and shared strings, which openpyxl holds in memory
_MOST_CELLS = 100_000
_TAGS_PER_CELL = 5
_LAST_ROW = 1_048_576


def read_sheets(content: bytes, path: Path, limits: Limits) -> list[Sheet]:
    """The visible sheets."""
    try:
        has_formulas = _inspect(content, path, limits)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no readings
            sheets = _load(content, path, limits, computed=True)
            if has_formulas:
                for sheet, written in zip(sheets, _load(content, path, limits, computed=False), strict=True):
                    _show_uncomputed(sheet, written)
    except BadInput:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise BadInput(f"{path} is not a readable .xlsx workbook. Save it again as .xlsx or CSV.") from None
    return sheets


def _inspect(content: bytes, path: Path, limits: Limits) -> bool:
    """Refuse what would be slow or huge to parse. Returns whether any sheet has a formula."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if len(archive.infolist()) > _MOST_PARTS:
            raise too_many(path, _MOST_PARTS, "sheets and pictures")
        parts = [part for part in archive.infolist() if "/media/" not in part.filename]
        sheets = [part for part in parts if re.fullmatch(r"xl/worksheets/[^/]+", part.filename)]
        if sum(part.file_size for part in sheets) > _MOST_SHEET_BYTES:
            raise too_many(path, _MOST_SHEET_BYTES // 1000, "kB of unpacked cells")
        if sum(part.file_size for part in parts if part not in sheets) > _MOST_OTHER_BYTES:
            raise too_many(path, _MOST_OTHER_BYTES // 1000, "kB of unpacked text and styles")
        has_formulas, rows, tags = False, 0, 0
        for part in parts:
            with archive.open(part) as file:
                xml = file.read(part.file_size)
            if b"<!DOCTYPE" in xml:  # its entities could expand without bound
                raise ValueError(part.filename)
            rows += xml.count(b"<row")
            tags += xml.count(b"<")
            if rows > limits.rows:
                raise too_many(path, limits.rows, "rows")
            if tags > _MOST_CELLS * _TAGS_PER_CELL:
                raise too_many(path, _MOST_CELLS, "cells")
            has_formulas |= bool(re.search(rb"<(\w+:)?f[ >]", xml))
    return has_formulas


def _load(content: bytes, path: Path, limits: Limits, *, computed: bool) -> list[Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed, keep_links=False)
    sheets = []
    for page in book.worksheets:
        if page.sheet_state != "visible":
            continue
        page.reset_dimensions()  # some programs state them wrongly
        rows: list[Row] = []
        for number, values in enumerate(page.iter_rows(values_only=True), 1):
            if number > _LAST_ROW or len(rows) > limits.rows:
                raise too_many(path, limits.rows, "rows")
            if values.count(None) == len(values):
                continue
            if any(values[MOST_COLUMNS:]):
                raise too_many(path, MOST_COLUMNS, "columns")
            cells = [_cell(value) for value in values[:MOST_COLUMNS]]
            if cells.count("") < len(cells):
                rows.append(Row(number, cells))
        sheets.append(Sheet(path, rows, name=page.title))
    book.close()
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()


def _show_uncomputed(sheet: Sheet, written: Sheet) -> None:
    """A formula saved without its value reads as empty. Put its text there, so that it is refused."""
    rows = {row.number: row for row in sheet.rows}
    for row in written.rows:
        computed = rows.get(row.number, Row(row.number, []))
        for index, formula in enumerate(row.cells):
            # A formula that can give "" is empty on purpose.
            if computed.cell(index) != "" or '""' in str(formula):
                row.cells[index] = computed.cell(index)
    sheet.rows[:] = written.rows
