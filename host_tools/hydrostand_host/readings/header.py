"""Tells a table's header from its title, its units and its numbers."""

import re
from collections.abc import Callable
from typing import NamedTuple

from hydrostand_host.readings.heading import Heading, is_unit, parse_heading
from hydrostand_host.readings.sheet import Cell, Row

HEADER_WITHIN = 30  # rows

_NUMBER = re.compile(r"[-+−]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")


class Header(NamedTuple):
    known: int  # headings
    width: int  # 0 if there is no header
    at: int


def find_header(rows: list[Row], knows: Callable[[Heading], bool]) -> Header:
    """The row near the top with the most known headings; failing that, the row of names above the first numbers."""
    best = Header(0, 0, 0)
    for at, row in enumerate(rows[:HEADER_WITHIN]):
        headings = [parse_heading(cell) for cell in row.cells if cell]
        count = sum(map(knows, headings))
        if count > best.known and (count > 1 or any(heading.unit for heading in headings)):
            best = Header(count, len(headings), at)
    if best.known < 2 and (by_shape := _above_numbers(rows[:HEADER_WITHIN])) and by_shape.at >= best.at:
        return by_shape._replace(known=best.known)
    return best


def _above_numbers(rows: list[Row]) -> Header | None:
    names = None
    for at, row in enumerate(rows):
        filled = [cell for cell in row.cells if cell != ""]
        numbers = sum(map(is_number, filled))
        if numbers > 1 and names:
            return names
        if len(filled) > 1 and not numbers and not (names and (is_rule(row) or all(map(_is_unit_or_dash, filled)))):
            names = Header(0, len(filled), at)
    return None


def _is_unit_or_dash(cell: Cell) -> bool:
    return is_unit(cell) or not str(cell).strip("-–—()[]")


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_NUMBER.fullmatch(cell[:50]))


def is_rule(row: Row) -> bool:
    """A line drawn with dashes, as under a Markdown table's header."""
    drawn = [str(cell) for cell in row.cells if cell != ""]
    return not any(cell.strip("-:=+─│┼ ") for cell in drawn) and any(len(cell) > 1 for cell in drawn)
