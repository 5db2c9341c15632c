"""Several groups' results side by side, and those that stand out."""

import math
from dataclasses import dataclass
from statistics import median

from hydrostand_host.report import words
from hydrostand_host.report.columns import Row
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.overview import Series, series_of, span_of
from hydrostand_host.report.quantities import ABSENT, Quantity
from hydrostand_host.report.tables import FLAG_MARK, Table, TextColumn
from hydrostand_host.report.words import Words
from hydrostand_host.results import Json

TITLE = Words("The groups side by side", "Сравнение бригад")
LEGEND = Words(
    "Each group's mean ± U, or its range of λ. "
    "Of three or more groups, one is marked if it lies further from the others' median "
    "than both their U allow, and than 5 %.",
    "Среднее ± U каждой бригады, а для λ — диапазон. "
    "Если бригад три или больше, отмечена та, что отстоит от медианы остальных "
    "больше, чем допускают их U, и больше чем на 5 %.",
)
_STANDS_OUT = Words("Group {group} stands out: {names}.", "Выделяется бригада {group}: {names}.")
_FEWEST_OTHERS = 2
_LEAST_SHARE = 0.05  # groups choose their own flows, and a coefficient moves this much with Re
_TO_A_TABLE = 6


@dataclass(frozen=True)
class Comparison:
    groups: list[int]
    series: dict[str, dict[int, Series]]  # by element and group

    def stands_out(self, name: str, group: int) -> bool:
        own, every = self.series[name].get(group), self.series[name].values()
        if not own or len(every) <= _FEWEST_OTHERS:
            return False
        by_book = all(each.book and each.book.value for each in every)
        if own.quantity.key == "lambda" and not by_book:  # λ falls steeply with Re, so its means cannot be compared
            return False
        found, others = _level(own, by_book), [_level(each, by_book) for each in every if each is not own]
        middle, usual_u = (median(part) for part in zip(*others, strict=True))
        # With three groups, the median of the other two is their mean. One outlier would then make the two good groups
        # look wrong, so the median of all is tried too.
        distance = min(abs(found.value - middle), abs(found.value - median(x.value for x in (found, *others))))
        return bool(distance > max(math.hypot(found.U, usual_u), _LEAST_SHARE * abs(middle)))


def _level(series: Series, by_book: bool) -> Quantity:
    scale = series.book.value if by_book and series.book else 1
    return Quantity(series.mean.value / scale, series.mean.U / abs(scale))


def groups_in(runs: list[Json]) -> list[int]:
    return sorted({run["group"] for run in runs if run.get("group")})


def compared(kind: Kind, rows: list[Row]) -> Comparison | None:
    """None with fewer than two groups."""
    found: dict[str, dict[int, Series]] = {}
    for group in groups_in([row.run for row in rows]):
        for series in series_of(kind, [row for row in rows if row.run.get("group") == group]):
            found.setdefault(series.name, {})[group] = series
    groups = sorted({group for by_group in found.values() for group in by_group})
    return Comparison(groups, found) if len(groups) > 1 else None


def odd_ones(comparison: Comparison, groups: list[int], language: str) -> list[str]:
    odd = {group: [name for name in comparison.series if comparison.stands_out(name, group)] for group in groups}
    return [_STANDS_OUT(language, group=group, names=", ".join(names)) for group, names in odd.items() if names]


def group_tables(kind: Kind, rows: list[Row], language: str) -> list[Table]:
    if not (comparison := compared(kind, rows)):
        return []
    names = list(comparison.series)
    labels = [f"{name}, {next(iter(comparison.series[name].values())).quantity.heading(language)}" for name in names]

    def cell(name: str, group: int) -> str:
        series = comparison.series[name].get(group)
        if not series:
            return ABSENT
        mean = series.mean.to(series.quantity.unit).text(language, with_u=True)
        text = mean if kind.has_mean else span_of(series.quantity, series.rows, language)
        return f"{FLAG_MARK} {text}" if comparison.stands_out(name, group) or series.is_split else text

    return [
        Table(
            [TextColumn(kind.element(language), labels)],
            [TextColumn(f"{words.GROUP(language)} {n}", [cell(name, n) for name in names], numeric=True) for n in some],
            notes=odd_ones(comparison, some, language),
        )
        for some in (comparison.groups[at : at + _TO_A_TABLE] for at in range(0, len(comparison.groups), _TO_A_TABLE))
    ]
