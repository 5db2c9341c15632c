"""Cells as a file holds them, before any has a meaning."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from hydrostand_host.errors import BadInput

MOST_COLUMNS = 200

Cell = str | float  # only a workbook has cells that are already numbers


class Limits(NamedTuple):
    size: int  # bytes
    rows: int


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    path: Path
    rows: list[Row]  # without the empty ones
    delimiter: str = ""
    name: str = ""

    def fault(self, row: Row, column: int | None, problem: str) -> BadInput:
        where = f"row {row.number}" if column is None else f"cell {column_letters(column)}{row.number}"
        sheet = f"sheet {self.name}, " if self.name else ""
        return BadInput(f"{self.path}: {sheet}{where}: {problem}")


def column_letters(index: int) -> str:
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def too_many(path: Path, most: int, what: str) -> BadInput:
    return BadInput(f"{path} has more than the limit of {most} {what}. Split it, or delete what is not needed.")
