"""Writes a worksheet row by row: numbers as numbers, and text that stays text."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from hydrostand_host.report.quantities import Quantity
from hydrostand_host.report.words import printable

# A Quantity fills two cells, its value and its U; NO_QUANTITY leaves both empty.
Content = Quantity | tuple[None, None] | str | float | datetime | None
NO_QUANTITY = (None, None)

NAME_WIDTH = 22
_NUMBER_WIDTH = 13
_HEADING_HEIGHT = 32


class Sheet:
    def __init__(self, book: Workbook, title: str, widths: dict[int, int], banner: str = "") -> None:
        """`widths` are of the wide columns, counted from 0. `banner` heads each printed page."""
        self._sheet: Any = book.create_sheet(title)
        self._sheet.sheet_format.defaultColWidth = _NUMBER_WIDTH
        self._sheet.oddHeader.center.text = banner or None
        for index, width in widths.items():
            self._sheet.column_dimensions[get_column_letter(index + 1)].width = width

    def fill(self, headings: list[str], rows: Iterable[list[Content]], frozen_columns: int = 0) -> None:
        self._sheet.freeze_panes = f"{get_column_letter(frozen_columns + 1)}2"
        self._sheet.row_dimensions[1].height = _HEADING_HEIGHT
        cells = [self._text(heading) for heading in headings]
        for cell in cells:
            cell.font = Font(name="Calibri", size=11, bold=True)
            cell.fill = PatternFill("solid", fgColor="E8F3FA")
            cell.alignment = Alignment(wrap_text=True, vertical="top")
        self._sheet.append(cells)
        count = 1
        for row in rows:
            self.append(row)
            count += 1
        self._sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{count}"

    def append(self, row: list[Content]) -> None:
        self._sheet.append([cell for content in row for cell in self._cells(content)])

    def _cells(self, content: Content) -> Iterable[object]:
        if isinstance(content, Quantity):
            # The cell keeps every digit, and shows those that U supports.
            places = content.places()
            return [self._formatted(number, "0." + "0" * places if places > 0 else "0") for number in content]
        if isinstance(content, tuple):
            return content
        if isinstance(content, datetime):
            return [self._formatted(content, "yyyy-mm-dd hh:mm")]
        if isinstance(content, str):
            return [self._text(content) if content else None]
        return [content]

    def _formatted(self, content: float | datetime, number_format: str) -> Any:
        cell = WriteOnlyCell(self._sheet, content)
        cell.number_format = number_format
        return cell

    def _text(self, text: str) -> Any:
        cell = WriteOnlyCell(self._sheet, printable(text))
        cell.data_type = "s"  # openpyxl takes "=..." for a formula and "#N/A" for an error
        return cell
