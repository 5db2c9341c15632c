"""What the report needs to know about an element kind."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from hydrostand_host.report.charts import Chart
from hydrostand_host.report.columns import Column, Number, Row
from hydrostand_host.report.words import Words


def _no_findings(rows: list[Row], language: str) -> list[str]:
    return []


@dataclass(frozen=True)
class Kind:
    title: Words  # also its sheet's name, so at most 31 characters
    element: Words  # the heading over the elements' names
    headline: Number  # the quantity that an element's budget is of
    table: tuple[Column, ...]
    details: tuple[Column, ...]  # a second table, left out of the terminal
    legend: Words
    charts: Callable[[list[Row], str], Iterable[Chart]]
    findings: Callable[[list[Row], str], list[str]] = _no_findings  # conclusions over all the runs

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.table + self.details
