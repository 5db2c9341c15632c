"""Finds a hand-out's tables among the cells, by their headings, wherever a student has moved them."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from openpyxl.utils import get_column_letter

from hydrostand_host.errors import BadInput
from hydrostand_host.handout.contents import ELEMENT
from hydrostand_host.handout.quantities import QUANTITIES, UNITS, in_course
from hydrostand_host.marking.cells import Cell, Number, Rows, numbers_in, text_of
from hydrostand_host.report.words import LANGUAGES, RUN

_HEADING = re.compile(r"([^,(\[]*)[,(\[]?(.*)", re.DOTALL)
_MOST_COLUMNS = 500
_LONGEST_TEXT = 300


@dataclass(frozen=True)
class Entry:
    """A cell that is not empty, with the unit of its column."""

    cell: Cell
    unit: str
    address: str

    def numbers(self, key: str) -> list[Number]:
        """In SI units."""
        per_si = _per_si(key, self.unit)
        return [Number(each.value / per_si, each.last_digit / per_si) for each in numbers_in(self.cell)]


@dataclass
class Line:
    """All that a file says about one element in one run."""

    entries: dict[str, list[Entry]] = field(default_factory=dict)  # by the symbols of the columns

    def under(self, key: str, course: dict[str, str]) -> list[Entry] | None:
        """None if the table has no such column. The column in the hand-out's own unit comes first."""
        quantity = QUANTITIES[key]
        for symbol in (in_course(quantity.symbol, course), quantity.symbol, key if key in _SPELLED else ""):
            if symbol and (entries := self.entries.get(_plain(symbol))) is not None:
                own = {_plain(quantity.unit.words(language)) for language in LANGUAGES}
                return sorted(entries, key=lambda entry: entry.unit not in own)
        return None


_SPELLED = ("xi", "lambda", "mu", "phi", "epsilon", "nu", "dh", "dH")


@dataclass(frozen=True)
class Returned:
    language: str
    lines: dict[tuple[str, str], Line]  # by `line_key`


def line_key(run: str, element: str) -> tuple[str, str]:
    return re.sub(r"[.,]0+$", "", _plain(run)).casefold(), _plain(element).casefold()


def _plain(text: str) -> str:
    """Removes the differences that retyping causes: spaces, subscripts, µ for μ and ∆ for Δ."""
    return "".join(unicodedata.normalize("NFKC", text[:_LONGEST_TEXT]).replace("∆", "Δ").split()).lstrip("'")


@lru_cache(maxsize=1000)
def _per_si(key: str, written: str) -> float:
    own = QUANTITIES[key].unit
    for unit in UNITS:
        names = (_plain(unit.words(language)).casefold() for language in LANGUAGES)
        if unit.si == own.si and written.casefold().replace("^", "") in names:
            return unit.per_si
    return own.per_si


def find_tables(sheets: list[Rows]) -> Returned:
    lines: dict[tuple[str, str], Line] = {}
    language = None
    for rows in sheets:
        header, run = None, ""
        for number, whole_row in enumerate(rows, 1):
            row = whole_row[:_MOST_COLUMNS]
            if found := _header(row):
                header, language, run = found, language or found.language, ""
            elif header and header.element < len(row) and (element := text_of(row[header.element])):
                run = (text_of(row[header.run]) if header.run < len(row) else "") or run  # It may be a merged cell.
                _add(lines.setdefault(line_key(run, element), Line()), header, row, number)
    if language is None:
        raise BadInput('It is not a hand-out: no table in it has the headings "Run" and "Element".')
    return Returned(language, lines)


@dataclass(frozen=True)
class _Header:
    language: str
    run: int
    element: int
    columns: dict[int, tuple[str, str]]  # a symbol and a unit


def _header(row: list[Cell]) -> _Header | None:
    names = [cell.strip().casefold() if isinstance(cell, str) else "" for cell in row]
    for language in LANGUAGES:
        run, element = RUN(language).casefold(), ELEMENT(language).casefold()
        if run in names and element in names:
            columns = {at: _symbol_and_unit(text_of(row[at])) for at, name in enumerate(names) if name}
            if any(symbol in ("?", "?h", "?p") for symbol, _ in columns.values()):
                raise BadInput(
                    "The Greek letters of its headings were lost when it was saved. "
                    'Save the workbook as .xlsx or as "CSV UTF-8".'
                )
            return _Header(language, names.index(run), names.index(element), columns)
    return None


def _symbol_and_unit(heading: str) -> tuple[str, str]:
    parts = _HEADING.fullmatch(_plain(heading))
    assert parts
    return parts[1], parts[2] if "(" in parts[2] else parts[2].rstrip(")]")


def _add(line: Line, header: _Header, row: list[Cell], number: int) -> None:
    for at, (symbol, unit) in header.columns.items():
        entries = line.entries.setdefault(symbol, [])
        if at < len(row) and row[at] not in ("", "-", "–", "—"):
            entries.append(Entry(row[at], unit, f"{get_column_letter(at + 1)}{number}"))
