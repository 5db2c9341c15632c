"""A table in which each column has its role and its unit."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from hydrostand_host.readings.hints import is_note
from hydrostand_host.readings.reading import Column
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.readings.vocabulary import ROW_NUMBER, RUN, Role


@dataclass(frozen=True)
class NamedColumns:
    table: Table
    labels: dict[Role, int] = field(default_factory=dict)
    measured: dict[Role, Column] = field(default_factory=dict)  # the main column of each reading
    repeated: dict[Role, list[Column]] = field(default_factory=dict)  # more columns that were read in the same way
    others: dict[Role, list[Column]] = field(default_factory=dict)  # a second gauge, or the reading in a second unit
    starts: dict[Column, Column] = field(default_factory=dict)  # a counter's first reading, by its second one
    worked: dict[Role, Column] = field(default_factory=dict)  # the student's own results
    sizes: dict[int, Role] = field(default_factory=dict)  # such as a bore
    choosers: tuple[int, ...] = ()  # They may say which element a row belongs to.
    unread: tuple[int, ...] = ()  # They have a unit, but a name that is not known.
    u_tubes: frozenset[int] = frozenset()  # They may be the height of another liquid than water.
    reasons: dict[int, str] = field(default_factory=dict)  # why a column is not read
    row_elements: dict[int, tuple[str, ...]] = field(default_factory=dict)  # by the number of the row

    def all_of(self, role: Role) -> list[Column]:
        return [self.measured[role], *self.repeated.get(role, []), *self.others.get(role, [])]

    def readings(self) -> list[Column]:
        return [column for role in self.measured for column in self.all_of(role)] + list(self.starts.values())

    def without(self, role: Role, reason: str) -> "NamedColumns":
        measured, repeated, others = dict(self.measured), dict(self.repeated), dict(self.others)
        for kept in (measured, repeated, others):
            kept.pop(role, None)
        rest = replace(self, measured=measured, repeated=repeated, others=others)
        return rest.explained([column.at for column in self.all_of(role)], reason)

    def with_worked(self, role: Role, column: Column) -> "NamedColumns":
        return replace(self, worked={role: column} | self.worked)

    def explained(self, indexes: Iterable[int], reason: str) -> "NamedColumns":
        return replace(self, reasons=self.reasons | dict.fromkeys(indexes, reason))

    def idle(self) -> list[int]:
        """The columns that hold something, and have no role."""
        used = {column.at for column in (*self.readings(), *self.worked.values())}
        used |= {*self.labels.values(), *self.sizes}
        headings = enumerate(self.table.headings)
        return [at for at, heading in headings if at not in used and not is_note(heading) and self.table.filled(at)]

    def notes(self, reason: str = "the stand has no reading of that name") -> list[str]:
        return [self.table.note(at, f"was not read: {self.reasons.get(at, reason)}.") for at in self.idle()]


def same_quantity(table: Table, first: int, second: int) -> str:
    both = " and ".join(table.called(at) for at in sorted((first, second)))
    return f"{both} are read as the same quantity. Remove or rename one; write s for seconds and °C for degrees."


def run_column(columns: NamedColumns) -> int | None:
    return columns.labels.get(RUN, columns.labels.get(ROW_NUMBER))
