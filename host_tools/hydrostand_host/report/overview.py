"""One row for each element across its flows."""

from dataclasses import dataclass
from functools import cached_property

from hydrostand.core.fixed import ONE
from hydrostand.core.result import WHOLE_SHARE
from hydrostand.core.series import disagree, mean_of
from hydrostand_host.report import words
from hydrostand_host.report.charts import by_name
from hydrostand_host.report.columns import (
    AGREEMENT,
    DEVIATION,
    FLOW,
    REYNOLDS,
    Number,
    Row,
    agrees_only_within_u,
    book_spread,
    kept,
)
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.quantities import ABSENT, Quantity
from hydrostand_host.report.remarks import flag_title
from hydrostand_host.report.tables import Table, TextColumn
from hydrostand_host.report.words import Words

TITLE = Words("Across the flows", "Итог по всем расходам")
MEAN = Words("mean {symbol}", "{symbol} в среднем")
LEGEND = Words(
    "The mean weighs each run by 1/U². Its U counts once the errors that the runs share, such as the bore's. "
    "Doubtful results and runs that were struck out are left out.",
    "При усреднении вес каждого опыта равен 1/U². Общие для опытов погрешности, например погрешность диаметра, "
    "входят в U один раз. "
    "Сомнительные результаты и вычеркнутые опыты не учтены.",
)
_DISAGREE = Words(
    "{name}: the runs differ far more than their U and Re explain, so their mean is not a property of this element. "
    "If it is a valve that was moved, give it `settings` in the stand file.",
    "{name}: опыты расходятся намного больше, чем можно объяснить их U и разницей в Re, "
    "поэтому их среднее не характеризует элемент. "
    "Если это кран, положение которого меняли, задайте ему `settings` в файле стенда.",
)
_RANGE = Words("least – most", "от – до")
_WHY_IT_AGREES = Words(
    "{name}: the mean is outside the book's spread, but with its U it covers {own}. That overlaps the book's {book}, "
    "so they agree.",
    "{name}: среднее лежит вне разброса по справочнику, но с учётом U получается интервал {own}. "
    "Он перекрывается со справочным ({book}), поэтому согласие есть.",
)
_BOOK = Number("reference", words.HANDBOOK, exact=True)
_PIPE_MARK = "*"
_WITH_PIPE = Words(
    "* This ξ includes the friction of the pipe between the taps, which raises it.",
    "* В это значение ξ входит трение в трубе между отборами, поэтому оно завышено.",
)
NO_MEAN = Words(
    "{symbol} depends on Re, so it has no mean over the flows. Any deviation from the handbook is "
    "averaged over the runs, each at its own Re.",
    "{symbol} зависит от Re, поэтому по расходам не усредняется. "
    "Отклонение от справочника усреднено по опытам, в каждом — при своём Re.",
)


@dataclass(frozen=True)
class Series:
    name: str
    quantity: Number
    rows: list[Row]  # each has the quantity
    mean: Quantity
    book: Quantity | None  # with the handbook's spread

    @cached_property
    def across(self) -> Number:
        """The quantity on the x axis: Re if every row has it, or else the flow."""
        return REYNOLDS if all(map(REYNOLDS.si, self.rows)) else FLOW

    @property
    def includes_pipe(self) -> bool:
        return any(row.element.get("friction") == "none" for row in self.rows)

    @cached_property
    def is_split(self) -> bool:
        """Whether the runs are too far apart to have one mean. λ is left out, since it follows Re by a law."""
        found, across = [], self.across
        for row in self.rows:
            if value := self.quantity.si(row):
                place = across.si(row) or Quantity(0)
                own = row.element.get("own_share")
                share = round((1 if own is None else min(max(own, 0), 1)) * WHOLE_SHARE)
                found.append((round(value.value * ONE), round(value.U * ONE), share, round(place.value * ONE)))
        return self.quantity.key != "lambda" and disagree(found)

    def as_row(self) -> Row:
        """For the columns that compare a result with the handbook."""
        if not (self.book and self.book.value) or self.is_split:
            return Row({}, {})
        deviation, agrees = self.mean.value - self.book.value, self.mean.U + self.book.U
        element = {
            "reference": self.book._asdict(),
            "deviation_pct": {"value": 100 * deviation / self.book.value, "U": 100 * self.mean.U / self.book.value},
            "handbook": "agrees" if abs(deviation) <= agrees else "differs",
        }
        return Row({}, element)

    def verdict(self, language: str) -> str:
        """Whether it agrees with the handbook."""
        text = AGREEMENT.text(self.as_row(), language)
        return f"{text} {_PIPE_MARK}" if self.includes_pipe and text != ABSENT else text


def _mean(values: list[float], weights: list[tuple[int, int]]) -> Quantity:
    """Each weight is a result's U and its own share, as the core takes them."""
    points = [(round(value * ONE), *weight) for value, weight in zip(values, weights, strict=True)]
    return Quantity(*(raw / ONE for raw in mean_of(points)))


def series_of(kind: Kind, rows: list[Row]) -> list[Series]:
    found = []
    for name, runs in by_name(kept(rows)).items():
        quantity = next((each for each in kind.followed or (kind.headline,) if any(map(each.si, runs))), None)
        if quantity:
            found.append(series_from(name, quantity, [row for row in runs if quantity.si(row)]))
    # An element's several rows stand together, in the place of its first.
    names = [each.rows[0].element.get("name") for each in found]
    return sorted(found, key=lambda each: names.index(each.rows[0].element.get("name")))


def series_from(name: str, quantity: Number, rows: list[Row]) -> Series:
    """Every row must have a value of `quantity`."""
    found = [value for row in rows if (value := quantity.si(row))]
    shares = [round(min(row.element.get("own_share") or 0, 1) * WHOLE_SHARE) for row in rows]
    weights = [(round(value.U * ONE), share) for value, share in zip(found, shares, strict=True)]
    mean = _mean([value.value for value in found], weights)
    books, book = [book for row in rows if (book := book_spread(row))], None
    if len(books) == len(rows):
        book = Quantity(*(_mean(list(part), weights).value for part in zip(*books, strict=True)))
    return Series(name, quantity, rows, mean, book)


def by_quantity(series: list[Series]) -> list[list[Series]]:
    return [[each for each in series if each.quantity is quantity] for quantity in _quantities(series)]


def _quantities(series: list[Series]) -> list[Number]:
    return list({each.quantity.key: each.quantity for each in series}.values())


def split_warnings(series: list[Series], language: str) -> list[str]:
    return [_DISAGREE(language, name=each.name) for each in series if each.is_split]


def comparison_notes(kind: Kind, series: list[Series], language: str, brief: bool = False) -> list[str]:
    """What a reader needs to understand the verdicts."""
    if not kind.has_mean:
        return [NO_MEAN(language, symbol=kind.headline.heading(language))]
    notes = [
        _WHY_IT_AGREES(
            language, name=each.name, own=_ends(each.mean, each, language), book=_ends(each.book, each, language)
        )
        for each in series
        if each.book and not brief and agrees_only_within_u(each.as_row())
    ]
    return notes + [_WITH_PIPE(language)] * any(each.verdict(language).endswith(_PIPE_MARK) for each in series)


def _ends(interval: Quantity, series: Series, language: str) -> str:
    ends = (Quantity(interval.value + side * interval.U) for side in (-1, 1))
    return " – ".join(end.text(language, places=series.mean.places()) for end in ends)


def overview_tables(kind: Kind, rows: list[Row], language: str, brief: bool = False) -> list[Table]:
    """A brief table has fewer notes, so that it fits on a terminal's screen."""
    return [_table(kind, some, language, brief) for some in by_quantity(series_of(kind, rows))]


def span_of(column: Number, rows: list[Row], language: str) -> str:
    found = sorted(value for row in rows if (value := column.of(row)))
    return " – ".join(dict.fromkeys(value.text(language) for value in found[:1] + found[-1:])) or ABSENT


def _table(kind: Kind, series: list[Series], language: str, brief: bool) -> Table:
    quantity, compared = series[0].quantity, [each.as_row() for each in series]
    across = REYNOLDS if all(each.across is REYNOLDS for each in series) else FLOW
    means = [each.mean.to(quantity.unit).text(language, with_u=True) for each in series]
    books = [Quantity(each.book.value).text(language) if each.book else ABSENT for each in series]
    spans = [span_of(across, each.rows, language) for each in series]
    heading, unit = MEAN(language, symbol=quantity.heading(language)) + " ± U", quantity.unit.words(language)
    ranges = [span_of(quantity, each.rows, language) for each in series]
    if kind.has_mean:
        values = [
            TextColumn(heading, means, unit, numeric=True, headline=True),
            TextColumn(_RANGE(language), ranges, unit, numeric=True, is_minor=True),
        ]
    else:
        values = [
            TextColumn(f"{quantity.heading(language)}, {_RANGE(language)}", ranges, unit, numeric=True, headline=True)
        ]
        books = [span_of(_BOOK, each.rows, language) for each in series]
    columns = [
        TextColumn(words.RUNS(language).lower(), [str(len(each.rows)) for each in series], numeric=True, is_minor=True),
        TextColumn(across.heading(language), spans, across.unit.words(language), numeric=True, is_minor=kind.has_mean),
        *values,
        TextColumn(words.HANDBOOK(language), books, numeric=True, new_part=True),
        TextColumn(DEVIATION.heading(language), [DEVIATION.text(row, language) for row in compared], numeric=True),
        TextColumn(AGREEMENT.heading(language), [each.verdict(language) for each in series]),
    ]
    places: dict[str, dict[str, None]] = {}
    for each in series:
        for flag in (flag for row in each.rows for flag in row.element.get("flags") or []):
            places.setdefault(flag, {})[each.name] = None
    flags = [f"{flag_title(flag, language)} — {', '.join(names)}" for flag, names in places.items()]
    return Table(
        [TextColumn(kind.element(language), [each.name for each in series])],
        [column for column in columns if set(column.cells) != {ABSENT}],
        [each.is_split for each in series],
        notes=split_warnings(series, language),
        routine_notes=comparison_notes(kind, series, language, brief) + flags,
    )
