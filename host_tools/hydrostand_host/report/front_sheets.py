"""The workbook's first sheets: the lab's own table, and the summary with its charts."""

import textwrap
from collections.abc import Callable

from hydrostand_host.report import groups, overview, words
from hydrostand_host.report.columns import AGREEMENT, DEVIATION, Number, Row, kept
from hydrostand_host.report.findings import findings_of
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.kinds import KINDS
from hydrostand_host.report.overview import Series
from hydrostand_host.report.quantities import titled
from hydrostand_host.report.remarks import flags_cell, run_facts
from hydrostand_host.report.sections import rows_by_kind, sections_of
from hydrostand_host.report.sheet_charts import series_chart, trend_chart
from hydrostand_host.report.sheets import NAME_WIDTH, NO_QUANTITY, Content, Rounded, Sheet
from hydrostand_host.report.words import Words
from hydrostand_host.results import Json

LAB_TABLE = Words("Lab table", "Таблица опытов")
SUMMARY = Words("Summary", "Итоги")
POINTS = Words("Points of the charts", "Точки графиков")

_NARROW, _WIDEST_NAME = 11, 45
_CHARTS_ACROSS = ("A", "D", "H")
_CHART_ROWS = 16
_LETTERS_TO_A_LINE = 130
_ENDS = Words("least {symbol}", "минимум {symbol}"), Words("most {symbol}", "максимум {symbol}")

NewSheet = Callable[[Words, dict[int, int]], Sheet]


def name_width(results: Json) -> int:
    """The width of the column of elements. The label at the end of a name tells rows apart, so it must not be cut."""
    longest = max(
        (len(Row(run, element).name) for run in results["runs"] for element in run.get("elements") or []), default=0
    )
    return min(max(longest, NAME_WIDTH), _WIDEST_NAME)


def write_lab_table(new_sheet: NewSheet, results: Json, language: str) -> None:
    sheet = new_sheet(LAB_TABLE, {0: 6, 1: name_width(results)} | dict.fromkeys(range(2, 18), _NARROW))
    sheet.add_titles([words.SIMULATED(language)] * bool(results.get("simulated")))
    sheet.add_titles([] if results["runs"] else [words.NO_RUNS(language)])
    for section in sections_of(results):
        sheet.add_titles([section.title(language)])
        for name, rows in rows_by_kind(section.runs).items():
            kind = KINDS[name]
            columns = [column for column in kind.form_for(rows) if any(map(column.si, rows))]
            headings = [words.RUN(language), kind.element(language)]
            for column in columns:
                headings += [titled(column.heading, column.unit, language), *["U"] * (column is kind.headline)]
            sheet.add_headings([*headings, words.FLAGS(language)])
            for row, before in zip(rows, [None, *rows], strict=False):
                is_first = not before or before.run is not row.run
                if is_first and (facts := run_facts(row.run, language)):
                    sheet.append([None, " · ".join(facts)])
                flags = row.flags if is_first else row.element.get("flags") or []
                cells = [_cell(kind, column, row) if is_first or not column.of_run else None for column in columns]
                sheet.append([row.run["run"], row.name, *cells, flags_cell(flags, row.run, language)])
            sheet.append([])


def _cell(kind: Kind, column: Number, row: Row) -> Content:
    found = column.of(row)
    return (found or NO_QUANTITY) if column is kind.headline else found and Rounded(found, column.places(found, row))


def write_summary(new_sheet: NewSheet, results: Json, language: str) -> None:
    """The charts read their points from a sheet of their own, where each element's lie together."""
    parts = [
        (section, KINDS[name], rows, overview.series_of(KINDS[name], rows))
        for section in sections_of(results)
        for name, rows in rows_by_kind(section.runs).items()
    ]
    if not any(series for _, _, _, series in parts):
        return
    widths = {0: name_width(results)}
    sheet, points = new_sheet(SUMMARY, widths), new_sheet(POINTS, widths)
    sheet.print_upright()
    points.print_upright()
    for section, kind, rows, series in parts:
        sheet.add_titles([f"{section.title(language)}. {kind.title(language)}"])
        for some in overview.by_quantity(series):
            _write_means(sheet, kind, some, language)
        _write_sentences(sheet, findings_of(kind, rows, language))
        _write_groups(sheet, kind, rows, language)
        _place(sheet, [series_chart(points, each, language) for each in series])
        if plot := kind.plot(kept(rows), language):
            sheet.add_titles([plot.title])
            _place(sheet, [trend_chart(points, plot, trend, language) for trend in plot.trends])


def _place(sheet: Sheet, charts: list[object]) -> None:
    for start in range(0, len(charts), len(_CHARTS_ACROSS)):
        for column, chart in zip(_CHARTS_ACROSS, charts[start:], strict=False):
            sheet.add_chart(chart, column)
        sheet.skip(_CHART_ROWS)


def _write_sentences(sheet: Sheet, sentences: list[str]) -> None:
    """A long line would widen the printed page, and make all else on it small."""
    for sentence in sentences:
        for line in textwrap.wrap(sentence, _LETTERS_TO_A_LINE):
            sheet.append([line])
    sheet.append([])


def _write_means(sheet: Sheet, kind: Kind, series: list[Series], language: str) -> None:
    quantity = series[0].quantity
    name = quantity.heading(language)
    if kind.has_mean:
        mean = ", ".join(filter(None, (overview.MEAN(language, symbol=name), quantity.unit.words(language))))
        values = [mean, "U", words.HANDBOOK(language), words.SPREAD(language)]
    else:
        values = [end(language, symbol=each) for each in (name, series[0].across.heading(language)) for end in _ENDS]
    compared = [titled(DEVIATION.heading, DEVIATION.unit, language), "U, %", AGREEMENT.heading(language)]
    sheet.add_headings([kind.element(language), words.RUNS(language), *values, *compared])
    for each in series:
        cells: list[Content] = [each.mean.to(quantity.unit), each.book or NO_QUANTITY]
        if not kind.has_mean:
            cells = [*_ends(quantity, each), *_ends(series[0].across, each)]
        if deviation := DEVIATION.of(each.as_row()):
            cells += [deviation, each.verdict(language)]
        sheet.append([each.name, len(each.rows), *cells])
    sheet.add_titles(overview.split_warnings(series, language))
    _write_sentences(sheet, overview.comparison_notes(kind, series, language))


def _ends(column: Number, series: Series) -> list[Content]:
    found = [value for row in series.rows if (value := column.of(row))]
    return [Rounded(min(found)), Rounded(max(found))] if found else [NO_QUANTITY]


def _write_groups(sheet: Sheet, kind: Kind, rows: list[Row], language: str) -> None:
    if comparison := groups.compared(kind, rows):
        numbers = comparison.groups
        sheet.add_headings([kind.element(language), *(f"{words.GROUP(language)} {number}" for number in numbers)])
        for name, by_group in comparison.series.items():
            means = (by_group.get(number) for number in numbers)
            sheet.append([name, *(_of_group(kind, each, language) if each else None for each in means)])
        sheet.add_titles(groups.odd_ones(comparison, numbers, language))
        sheet.append([])


def _of_group(kind: Kind, series: Series, language: str) -> Content:
    if kind.has_mean:
        return Rounded(series.mean.to(series.quantity.unit))
    return overview.span_of(series.quantity, series.rows, language)
