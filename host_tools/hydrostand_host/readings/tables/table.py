"""A table whose headings have been found."""

from dataclasses import dataclass, field

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.heading import Heading
from hydrostand_host.readings.sheet import Cell, Row, Sheet
from hydrostand_host.user_text import quote


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: Row
    headings: list[Heading]
    rows: list[Row]
    notes: tuple[str, ...] = ()  # on the rows that were left out
    remarks: tuple[Row, ...] = ()  # the rows of text below the header
    entries: dict[int, str] = field(default_factory=dict)  # the key under [columns] of each column that has one

    def heading_fault(self, index: int | None, problem: str) -> BadInput:
        return self.sheet.fault(self.header, index, problem)

    def note(self, index: int, remark: str) -> str:
        """A remark on a column, after its place and its heading."""
        return str(self.heading_fault(index, f"{self.called(index)} {remark}"))

    def called(self, index: int) -> str:
        text = self.headings[index].text
        return quote(text) if text else "a column with no heading"

    def filled(self, index: int) -> list[Cell]:
        return [cell for row in self.rows if (cell := row.cell(index)) != ""]
