"""Gives each column of a table its role and its unit."""

from typing import NamedTuple

from hydrostand_host.readings.table import Table
from hydrostand_host.readings.units import BARE_C, CELSIUS, EXAMPLES, SECOND, Unit
from hydrostand_host.readings.vocabulary import DIMENSIONS, LABELS, TEMPERATURE, TIME, Role, Vocabulary
from hydrostand_host.user_text import quote


class Column(NamedTuple):
    at: int
    unit: Unit


class Columns:
    def __init__(self, table: Table, vocabulary: Vocabulary) -> None:
        self._table = table
        self.labels: dict[Role, int] = {}
        self.measured: dict[Role, Column] = {}
        self.unread: list[int] = []  # those with a unit; the rest are notes
        bare: dict[int, list[Role]] = {}
        unitless: dict[int, list[Role]] = {}
        for index, heading in enumerate(table.headings):
            roles = vocabulary.roles(heading)
            labels = [role for role in roles if role in LABELS]
            roles = [role for role in roles if role not in LABELS]
            if labels and not heading.unit:
                self._check_single(index, self.labels.setdefault(labels[0], index))
            elif not roles:
                self.unread += [index] if heading.unit else []
            elif heading.unit is None:
                unitless[index] = roles
            elif heading.unit is BARE_C:
                bare[index] = roles
            else:
                self._add(index, roles, heading.unit)
        settled = set(self.measured)
        for index, roles in bare.items():
            free = [role for role in roles if role in (TIME, TEMPERATURE) and role not in settled]
            is_time = free == [TIME] if len(free) == 1 else table.headings[index].unit_text.islower()
            self._add(index, roles, SECOND if is_time else CELSIUS)
        for index, roles in unitless.items():
            # Such as the time of day beside the stopwatch's time.
            if table.headings[index].unit_text or not all(role in self.measured for role in roles):
                raise table.heading_fault(index, self._unit_problem(index, roles))

    def _add(self, index: int, roles: list[Role], unit: Unit) -> None:
        fitting = [role for role in roles if unit.dimension in DIMENSIONS[role.kind]]
        if not fitting:
            raise self._table.heading_fault(index, self._unit_problem(index, roles))
        if len(fitting) > 1:
            problem = f"{quote(self._table.headings[index].text)} has two meanings on this stand."
            raise self._table.heading_fault(index, f"{problem} Rename that tap or meter in the stand file.")
        self._check_single(index, self.measured.setdefault(fitting[0], Column(index, unit)).at)

    def _check_single(self, index: int, first: int) -> None:
        if index != first:
            both = " and ".join(quote(self._table.headings[at].text) for at in (first, index))
            mend = "Remove or rename one; write s for seconds and °C for degrees."
            raise self._table.heading_fault(index, f"{both} are read as the same quantity. {mend}")

    def _unit_problem(self, index: int, roles: list[Role]) -> str:
        heading = self._table.headings[index]
        units = ", ".join(EXAMPLES[dimension] for role in roles for dimension in DIMENSIONS[role.kind])
        problem = f"cannot be in {quote(heading.unit_text)}" if heading.unit_text else "has no unit"
        return f"{quote(heading.name)} {problem}. Put one of these in brackets after the name: {units}."
