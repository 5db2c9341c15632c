"""Writes a worksheet row by row: numbers as numbers, and text that stays text."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from hydrostand_host.report.quantities import Quantity
from hydrostand_host.report.words import printable


@dataclass(frozen=True)
class Rounded:
    """A value alone, shown to the digits that its U supports unless it is given its decimal places."""

    quantity: Quantity
    places: int | None = None


# A Quantity fills two cells, its value and its U; NO_QUANTITY leaves both empty.
Content = Quantity | Rounded | tuple[None, None] | str | float | datetime | None
NO_QUANTITY = (None, None)

NAME_WIDTH = 22
_NUMBER_WIDTH = 13
_HEADING_HEIGHT = 32
_COLUMNS_TO_A_PAGE = 24
_MOST_PRINTED_ROWS = 40  # of a recording


def _number_format(places: int) -> str:
    return "0." + "0" * places if places > 0 else "0"


class Sheet:
    def __init__(self, book: Workbook, title: str, widths: dict[int, int], banner: str = "") -> None:
        """`widths` are of the wide columns, counted from 0. `banner` heads each printed page."""
        self._sheet: Any = book.create_sheet(title)
        self.rows = 0
        self._sheet.sheet_properties.pageSetUpPr.fitToPage = True
        setup = self._sheet.page_setup
        setup.paperSize, setup.orientation, setup.fitToWidth, setup.fitToHeight = 9, "landscape", 1, 0  # A4
        self._sheet.page_margins.left = self._sheet.page_margins.right = 0.4
        self._sheet.page_margins.top = self._sheet.page_margins.bottom = 0.7
        self._sheet.page_margins.header = 0.3
        self._sheet.sheet_format.defaultColWidth = _NUMBER_WIDTH
        self._sheet.oddHeader.center.text = banner or None
        for index, width in widths.items():
            self._sheet.column_dimensions[get_column_letter(index + 1)].width = width

    def fill(self, headings: list[str], rows: Iterable[list[Content]], frozen_columns: int = 0) -> None:
        self._sheet.freeze_panes = f"{get_column_letter(frozen_columns + 1)}2"
        self._sheet.page_setup.fitToWidth = -(-len(headings) // _COLUMNS_TO_A_PAGE)
        self.add_headings(headings)
        for row in rows:
            self.append(row)
        self._sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{self.rows}"

    @property
    def page(self) -> Any:
        return self._sheet

    def print_upright(self) -> None:
        self._sheet.page_setup.orientation = "portrait"

    def print_only_the_top(self) -> None:
        self._sheet.print_area = f"A1:F{_MOST_PRINTED_ROWS}"
        self._sheet.page_setup.fitToWidth = self._sheet.page_setup.fitToHeight = 1

    def add_chart(self, chart: Any, column: str) -> None:
        """Puts the chart at the next row. Call `skip` afterwards to leave room for it."""
        self._sheet.add_chart(chart, f"{column}{self.rows + 1}")

    def skip(self, rows: int) -> None:
        for _ in range(rows):
            self.append([])

    def add_titles(self, titles: list[str]) -> None:
        for cell in map(self._text, titles):
            cell.font = Font(name="Calibri", size=11, bold=True)
            self._add_styled_texts([cell])

    def add_headings(self, headings: list[str]) -> None:
        self._sheet.row_dimensions[self.rows + 1].height = _HEADING_HEIGHT
        cells = [self._text(heading) for heading in headings]
        for cell in cells:
            cell.font = Font(name="Calibri", size=11, bold=True)
            cell.fill = PatternFill("solid", fgColor="E8F3FA")
            cell.alignment = Alignment(wrap_text=True, vertical="top", horizontal="center")
        self._add_styled_texts(cells)

    def _add_styled_texts(self, cells: list[Any]) -> None:
        self._add_row(cells)

    def _add_row(self, cells: list[object]) -> None:
        self._sheet.append(cells)
        self.rows += 1

    def append(self, row: list[Content]) -> None:
        self._add_row([cell for content in row for cell in self._cells(content)])

    def _cells(self, content: Content) -> Iterable[object]:
        if isinstance(content, Quantity):
            # The cell keeps every digit, and shows those that U supports.
            shown = _number_format(content.places())
            return [self._formatted(number, shown) for number in content]
        if isinstance(content, Rounded):
            places = content.quantity.places() if content.places is None else content.places
            return [self._formatted(content.quantity.value, _number_format(places))]
        if isinstance(content, tuple):
            return content
        if isinstance(content, datetime):
            return [self._formatted(content, "yyyy-mm-dd hh:mm")]
        return [None if content is None or content == "" else self._plain(content)]

    def _plain(self, content: str | float) -> object:
        return self._text(content) if isinstance(content, str) else content

    def _formatted(self, content: float | datetime, number_format: str) -> Any:
        cell = WriteOnlyCell(self._sheet, content)
        cell.number_format = number_format
        return cell

    def _text(self, text: str) -> Any:
        cell = WriteOnlyCell(self._sheet, printable(text))
        cell.data_type = "s"  # openpyxl takes "=..." for a formula and "#N/A" for an error
        return cell
