"""The readings under [given] in the stand file. They are read as a table with one row."""

from dataclasses import dataclass

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.heading import parse_heading
from hydrostand_host.readings.hints import Hints
from hydrostand_host.readings.naming.matching import match_columns
from hydrostand_host.readings.reading import GIVEN, Column, Reading
from hydrostand_host.readings.rows.entries import read_entries
from hydrostand_host.readings.sheet import Row, Sheet
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.readings.vocabulary import Role, Vocabulary
from hydrostand_host.user_text import quote


@dataclass(frozen=True)
class _GivenSheet(Sheet):
    def fault(self, row: Row, column: int | None, problem: str) -> BadInput:
        key = "" if column is None else f", key {quote(self.rows[0].cells[column])}"
        return BadInput(f"{self.path}: [given]{key}: {problem}")


def given_table(hints: Hints) -> Table:
    header, row = Row(1, list(hints.given)), Row(2, [float(value) for value in hints.given.values()])
    return Table(_GivenSheet(hints.stand_path, [header, row]), header, list(map(parse_heading, header.cells)), [row])


def read_given(hints: Hints, vocabulary: Vocabulary) -> dict[Role, Reading]:
    if not hints.given:
        return {}
    table = given_table(hints)
    columns = match_columns(table, vocabulary)
    read = {column.at for column in columns.measured.values()}
    for index in range(len(table.headings)):
        if index not in read:
            raise table.heading_fault(index, 'this reading is not known, or it is given twice. Write it like "T (°C)".')
    readings = read_entries(columns, lambda note: None)[0].readings
    return {role: each._replace(column=Column(GIVEN, each.column.unit)) for role, each in readings.items()}
