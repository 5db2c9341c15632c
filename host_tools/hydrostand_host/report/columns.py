"""A table's rows and columns, described once for the terminal, the page, the workbook and the CSV."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache

from hydrostand_host.doubts import is_doubtful
from hydrostand_host.report.quantities import (
    ABSENT,
    CELSIUS,
    L_MIN,
    LITRE,
    MM,
    PERCENT,
    PLAIN,
    SECOND,
    Quantity,
    Unit,
    quantity_of,
)
from hydrostand_host.report.words import DOUBTFUL, NO, YES, Words, lookup, printable, symbol
from hydrostand_host.results import Json

_DEVIATION = Words("{deviation:+} ± {U} % (book ±{spread} %)", "{deviation:+} ± {U} % (спр. ±{spread} %)")
_TENTHS_BELOW_MM = 100
_WITHIN_U = Words("yes, within U", "да, с учётом U")


@dataclass(frozen=True)
class Row:
    """One element in one run. A row of the run alone has an empty element."""

    run: Json
    element: Json

    @property
    def name(self) -> str:
        """The name with its setting and labels. Each position, geometry and method then has its own series and mean."""
        element = self.element
        name = ", ".join(filter(None, (element.get("name"), element.get("setting"))))
        if "geometry" in element or "method" in element:
            name += f" [{'; '.join(element[key] for key in ('geometry', 'method') if key in element)}]"
        return printable(name)

    @property
    def number(self) -> str:
        return printable(self.run["run"])

    @property
    def time(self) -> datetime | None:
        return time_of(self.run)

    @property
    def flags(self) -> list[str]:
        """The run's and the element's."""
        return list(dict.fromkeys([*(self.run.get("flags") or []), *(self.element.get("flags") or [])]))

    @property
    def is_doubtful(self) -> bool:
        return is_doubtful(self.element) or is_doubtful(self.run)

    def __getitem__(self, key: str) -> Quantity | None:
        return quantity_of(self.element.get(key))


@dataclass(frozen=True)
class Number:
    key: str
    heading: Words
    unit: Unit = PLAIN
    with_u: bool = False
    exact: bool = False  # for a handbook value: its formula is far less certain than its inputs
    new_part: bool = False  # where a narrow screen should break the table
    source: Callable[[Row], Json | None] | None = None  # for a value that is not under the element's own key
    of_run: bool = False  # the same for all the elements of a run
    rounding: Callable[[Quantity, Row], int] | None = None  # the decimal places, if U alone does not decide them

    def si(self, row: Row) -> Quantity | None:
        return quantity_of(self.source(row)) if self.source else row[self.key]

    def of(self, row: Row) -> Quantity | None:
        found = self.si(row)
        return found and (Quantity(found.value) if self.exact else found).to(self.unit)

    def places(self, found: Quantity, row: Row) -> int | None:
        return self.rounding(found, row) if self.rounding else None

    def text(self, row: Row, language: str) -> str:
        found = self.of(row)
        return found.text(language, self.with_u, self.places(found, row)) if found else ABSENT


def three_digits(found: Quantity, row: Row) -> int:
    """A number from which others are calculated needs three digits, even if its U is wide."""
    return max(found.places(), Quantity(found.value).places())


def like_the_difference(found: Quantity, row: Row) -> int:
    """The heads share errors that cancel in their difference, so their own U would round them too far."""
    if not any(found):
        return 0
    difference = row["dh"] or row["H"]
    return _places_in_mm(difference) if difference else max(found.places(), 0)


@lru_cache  # Each of a row's heads asks for it.
def _places_in_mm(difference: Quantity) -> int:
    shown = difference.to(MM)
    return max(shown.places(), 1 if abs(shown.value) < _TENTHS_BELOW_MM else 0)


@dataclass(frozen=True)
class Deviation(Number):
    """The deviation from the handbook value, beside the handbook's own spread."""

    def text(self, row: Row, language: str) -> str:
        found, book = self.of(row), row["reference"]
        if not (found and book and book.value):
            return ABSENT
        spread = round(100 * book.U / abs(book.value))
        return _DEVIATION(language, deviation=round(found.value), U=max(round(abs(found.U)), 1), spread=spread)


def agrees_only_within_u(row: Row) -> bool:
    """Whether the value is outside the handbook's spread, but its ± U overlaps that spread."""
    deviation, book = row["deviation_pct"], row["reference"]
    if not (deviation and book and row.element.get("handbook") == "agrees"):
        return False
    return abs(deviation.value * book.value) > 100 * book.U


@dataclass(frozen=True)
class Label:
    key: str
    heading: Words
    meanings: dict[str, Words]

    def text(self, row: Row, language: str) -> str:
        label = self.element_label(row)
        if label == "agrees" and agrees_only_within_u(row):
            return _WITHIN_U(language)
        return lookup(self.meanings, label, language) if label else ABSENT

    def element_label(self, row: Row) -> str:
        label = printable(row.element.get(self.key) or "")
        return "doubtful" if label and self.key == "handbook" and row.is_doubtful else label


Column = Number | Label


def not_struck(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not row.run.get("struck")]


def kept(rows: list[Row]) -> list[Row]:
    """The rows that may go into a mean, a fit or a plot."""
    return [row for row in not_struck(rows) if not row.is_doubtful]


def time_of(record: Json) -> datetime | None:
    """The local time of a run or a zero check, or None where the board had no clock."""
    return datetime.fromisoformat(record["time"]).replace(tzinfo=None) if record.get("time") else None


def time_text(time: datetime | None, language: str) -> str:
    return time.strftime("%d.%m.%Y %H:%M" if language == "ru" else "%Y-%m-%d %H:%M") if time else ABSENT


def head_at(side: int, key: str = "taps") -> Callable[[Row], Json | None]:
    """The source of the head at an element's first or second tap."""

    def source(row: Row) -> Json | None:
        taps = row.element.get(key) or []
        return (row.run.get("heads") or {}).get(taps[side]) if side < len(taps) else None

    return source


def head_column(key: str, heading: Words, source: Callable[[Row], Json | None] | None = None) -> Number:
    """All the heads and losses of a row have the same decimal places, so that they add up."""
    return Number(key, heading, MM, source=source, rounding=like_the_difference)


def book_spread(row: Row) -> Quantity | None:
    """The handbook's value with its own spread. None for results of the first release, which had no spread."""
    return row["reference"] if row["deviation_pct"] else None


def _of_run(key: str, heading: Words, unit: Unit) -> Number:
    return Number(key, heading, unit, with_u=True, source=lambda row: row.run.get(key))


FLOW = _of_run("Q", symbol("Q"), L_MIN)
RUN_COLUMNS = (
    _of_run("W", symbol("W"), LITRE),
    _of_run("t", symbol("t"), SECOND),
    _of_run("T", symbol("T"), CELSIUS),
    FLOW,
    Number("duration", Words("duration", "длит."), SECOND, source=lambda row: row.run.get("duration")),
)


def _time(row: Row) -> Json | None:
    found: Json | None = row.run.get("t") or (row.run.get("duration") if row.run.get("Q") else None)
    return found


def _volume(row: Row) -> Json | None:
    """The run's volume. With a flow meter, it is the flow times the run's time."""
    flow, time = quantity_of(row.run.get("Q")), quantity_of(_time(row))
    return row.run.get("W") or ({"value": flow.value * time.value, "U": flow.U * time.value} if flow and time else None)


# W, t, T and Q as the lab's form has them.
FORM_OF_RUN = tuple(
    replace(column, source=source or column.source, with_u=False, of_run=True, rounding=three_digits)
    for column, source in zip(RUN_COLUMNS, (_volume, _time, None, None), strict=False)
)
H1, H2 = head_column("h1", symbol("h₁"), head_at(0)), head_column("h2", symbol("h₂"), head_at(1))
DROP = head_column("dh", symbol("Δh"))
REYNOLDS = Number("Re", symbol("Re"))
DEVIATION = Deviation("deviation_pct", Words("deviation", "отклонение"), PERCENT)
AGREEMENT = Label(
    "handbook",
    Words("agrees", "согласие"),
    {"agrees": YES, "differs": NO, "doubtful": DOUBTFUL},
)
REGIMES = {
    "laminar": Words("laminar", "ламинарный"),
    "transitional": Words("transitional", "переходный"),
    "turbulent": Words("turbulent", "турбулентный"),
}
