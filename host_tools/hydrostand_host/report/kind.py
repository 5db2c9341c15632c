"""What the report needs to know about an element kind."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from hydrostand_host.report.charts import Chart
from hydrostand_host.report.columns import FORM_OF_RUN, Column, Number, Row
from hydrostand_host.report.trends import Plot
from hydrostand_host.report.words import Words


def _no_findings(rows: list[Row], language: str) -> list[str]:
    return []


def _no_charts(rows: list[Row], language: str) -> list[Chart]:
    return []


def _no_plot(rows: list[Row], language: str) -> Plot | None:
    return None


def _one_method(rows: list[Row]) -> list[tuple[Row, Words]]:
    return []


@dataclass(frozen=True)
class Kind:
    title: Words  # also its sheet's name, so at most 31 characters
    element: Words  # the heading over the elements' names
    headline: Number  # the quantity whose uncertainty budget is shown
    table: tuple[Column, ...]
    details: tuple[Column, ...]  # a second table, left out of the terminal
    legend: Words
    charts: Callable[[list[Row], str], Iterable[Chart]]
    findings: Callable[[list[Row], str], list[str]] = _no_findings  # conclusions over all the runs
    form: str = ""  # the keys of the lab's own table. "run" is W, t, T and Q, and "?" marks one left out when zero
    # The mean is of the first of these that an element has. The default is the headline.
    followed: tuple[Number, ...] = ()
    # These charts each show one run on a scale of its own, so doubtful runs are drawn too.
    recordings: Callable[[list[Row], str], Iterable[Chart]] = _no_charts
    plot: Callable[[list[Row], str], Plot | None] = _no_plot  # straight lines, on the page and in the workbook
    # A label for each row that was found in a way that must not be averaged with the others.
    methods: Callable[[list[Row]], Iterable[tuple[Row, Words]]] = _one_method
    has_mean: bool = True  # False if the headline follows Re by a law, so that only its range is given
    details_legend: Words | None = None  # for symbols that only the second table has

    def whole_legend(self, language: str) -> str:
        return " ".join(each(language) for each in (self.legend, self.details_legend) if each)

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.table + self.details

    def form_for(self, rows: list[Row]) -> tuple[Number, ...]:
        numbers = {column.key: column for column in self.columns if isinstance(column, Number)}
        found: list[Number] = []
        for key in self.form.split() or ["run", *numbers]:
            if key == "run":
                found += FORM_OF_RUN
            elif not key.endswith("?") or any((value := row[key[:-1]]) and value.value for row in rows):
                found.append(numbers[key.removesuffix("?")])
        return tuple(found)
