"""Gives each column of a table its role and its unit."""

from decimal import Decimal
from typing import NamedTuple

from hydrostand_host.readings.hints import is_note
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.units import BARE_C, CELSIUS, EXAMPLES, METRE_PER_SECOND, SECOND, Unit
from hydrostand_host.readings.vocabulary import (
    BORE,
    DIMENSIONS,
    LABELS,
    TEMPERATURE,
    TIME,
    VELOCITY,
    WHICH,
    Role,
    Vocabulary,
    is_optional,
)
from hydrostand_host.user_text import fold, quote

_PLAIN = Unit("number", Decimal(1))


class Column(NamedTuple):
    at: int
    unit: Unit


class Columns:
    def __init__(self, table: Table, vocabulary: Vocabulary) -> None:
        self._table = table
        self.labels: dict[Role, int] = {}
        self.measured: dict[Role, Column] = {}  # the first column of each
        self.repeated: dict[Role, list[Column]] = {}  # those after it that were read again in the same way
        self.others: dict[Role, list[Column]] = {}  # a second gauge, or the same reading in a second unit
        self.worked: dict[Role, Column] = {}
        self.choosers: list[int] = []  # may say which element a row belongs to
        self.unread: list[int] = []  # those with a unit; the rest are notes
        self._reasons: dict[int, str] = {}
        bare: dict[int, list[Role]] = {}
        unitless: dict[int, list[Role]] = {}
        for index, heading in enumerate(table.headings):
            roles = [] if is_note(heading) else vocabulary.roles(heading)
            labels = [role for role in roles if role in LABELS]
            roles = [role for role in roles if role not in LABELS]
            plain = [role for role in roles if _PLAIN.dimension in DIMENSIONS[role.kind]]
            if labels and not heading.unit:
                self._check_single(index, self.labels.setdefault(labels[0], index))
            elif roles and {*roles} <= {WHICH, BORE}:
                self.choosers.append(index)
            elif plain and not heading.unit_text.strip("-–—1"):
                self.worked.setdefault(plain[0], Column(index, _PLAIN))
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
            self._add(index, roles, self._bare_unit(index, roles, settled))
        self._add_numbered(vocabulary)
        for index, roles in unitless.items():
            needed = [role for role in roles if not is_optional(role)]
            # Not the time of day beside the stopwatch's time, nor one beside the flow.
            is_spare = any(role in self.measured for role in roles) and not {TIME, TEMPERATURE} <= {*roles}
            if needed and not (is_spare or all(role in self.measured or self._is_clock(role) for role in needed)):
                raise table.heading_fault(index, self._unit_problem(index, needed))
            self._reasons[index] = "it has no unit that is known"

    def all_of(self, role: Role) -> list[Column]:
        return [self.measured[role], *self.repeated.get(role, []), *self.others.get(role, [])]

    def leave_out(self, role: Role, reason: str) -> list[Column]:
        columns = self.all_of(role)
        self._reasons |= {column.at: reason for column in columns}
        for kept in (self.measured, self.repeated, self.others):
            kept.pop(role, None)
        return columns

    def pass_over(self, index: int, reason: str) -> None:
        self._reasons[index] = reason

    def idle(self) -> list[int]:
        """The columns that hold something, and have no role."""
        used = {column.at for role in self.measured for column in self.all_of(role)}
        used |= {*self.labels.values(), *(column.at for column in self.worked.values())}
        headings = enumerate(self._table.headings)
        return [at for at, heading in headings if at not in used and not is_note(heading) and self._table.filled(at)]

    def notes(self, reason: str = "the stand has no reading of that name") -> list[str]:
        return [self._table.note(at, f"was not read: {self._reasons.get(at, reason)}.") for at in self.idle()]

    def _is_clock(self, role: Role) -> bool:
        dimensions = {column.unit.dimension for column in self.measured.values()}
        return role == TIME and bool(dimensions & {"flow", "mass flow", "frequency"}) and "volume" not in dimensions

    def _bare_unit(self, index: int, roles: list[Role], settled: set[Role]) -> Unit:
        free = [role for role in roles if role in (TIME, TEMPERATURE) and role not in settled]
        is_time = free == [TIME] if len(free) == 1 else self._table.headings[index].unit_text.islower()
        return SECOND if is_time else CELSIUS

    def _add(self, index: int, roles: list[Role], unit: Unit) -> None:
        heading = self._table.headings[index]
        if VELOCITY in roles and fold(heading.unit_text) == "ms":  # as in v_m_s
            unit = METRE_PER_SECOND
        fitting = [role for role in roles if unit.dimension in DIMENSIONS[role.kind]]
        fitting = [role for role in fitting if not is_optional(role)] or fitting[:1]
        if not fitting:
            if needed := [role for role in roles if not is_optional(role)]:
                raise self._table.heading_fault(index, self._unit_problem(index, needed))
            self.unread.append(index)
        elif len(fitting) > 1:
            problem = f"{quote(heading.text)} has two meanings on this stand."
            raise self._table.heading_fault(index, f"{problem} Rename that tap or meter in the stand file.")
        elif fitting[0] == BORE:
            self.choosers.append(index)
        elif fitting[0].kind == "worked velocity":
            self.worked.setdefault(fitting[0], Column(index, unit))
        elif (first := self.measured.setdefault(fitting[0], Column(index, unit))).at != index:
            is_repeat = self._table.headings[first.at][1:] == heading[1:]
            (self.repeated if is_repeat else self.others).setdefault(fitting[0], []).append(Column(index, unit))

    def _add_numbered(self, vocabulary: Vocabulary) -> None:
        """Such as t1, t2 and t3. Beside a plain t, which is their mean, they are not needed."""
        found: dict[Role, list[Column]] = {}
        for index in self.unread:
            heading = self._table.headings[index]
            roles = vocabulary.numbered_roles(heading)
            unit = self._bare_unit(index, roles, set(self.measured)) if heading.unit is BARE_C else heading.unit
            fitting = [role for role in roles if unit and unit.dimension in DIMENSIONS[role.kind]]
            if unit and fitting:
                found.setdefault(fitting[0], []).append(Column(index, unit))
        for role, columns in found.items():
            if role in self.measured:
                used = quote(self._table.headings[self.measured[role].at].text)
                self._reasons |= {column.at: f"{used} is used" for column in columns}
            elif len(columns) > 1 and len({column.unit.dimension for column in columns}) == 1:
                self.measured[role], *self.repeated[role] = columns
            else:
                continue
            self.unread = [index for index in self.unread if index not in {column.at for column in columns}]

    def _check_single(self, index: int, first: int) -> None:
        if index != first:
            raise self._table.heading_fault(index, same_quantity(self._table, first, index))

    def _unit_problem(self, index: int, roles: list[Role]) -> str:
        heading = self._table.headings[index]
        units = ", ".join(EXAMPLES[dimension] for role in roles for dimension in DIMENSIONS[role.kind])
        problem = f"cannot be in {quote(heading.unit_text)}" if heading.unit_text else "has no unit"
        return f"{quote(heading.name)} {problem}. Put one of these in brackets after the name: {units}."


def same_quantity(table: Table, first: int, second: int) -> str:
    both = " and ".join(quote(table.headings[at].text) for at in (first, second))
    return f"{both} are read as the same quantity. Remove or rename one; write s for seconds and °C for degrees."
