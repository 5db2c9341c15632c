"""report.xlsx: after the front sheets, one for each element kind, and sheets for the calibration and the recordings."""

from collections.abc import Iterable
from itertools import zip_longest

from hydrostand import VERSION
from hydrostand_host.report import calibration, corrections, front_sheets, geometry, words
from hydrostand_host.report.budget import INPUTS, mean_budget
from hydrostand_host.report.columns import RUN_COLUMNS, Column, Number, Row, time_of
from hydrostand_host.report.findings import findings_of
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.kinds import KINDS
from hydrostand_host.report.own_results import own_results_table
from hydrostand_host.report.presenting import presented
from hydrostand_host.report.quantities import (
    CELSIUS,
    KPA,
    L_MIN,
    MM,
    MS,
    PA,
    PLAIN,
    SECOND,
    Quantity,
    Unit,
    quantity_of,
    titled,
)
from hydrostand_host.report.quick_book import QuickBook
from hydrostand_host.report.remarks import explained_flags, flags_cell, mismatch_of, named_runs, run_list
from hydrostand_host.report.sections import board_of, rows_by_kind, sections_of, stand_of
from hydrostand_host.report.sheets import NAME_WIDTH, NO_QUANTITY, Content, Rounded, Sheet
from hydrostand_host.report.tables import Table
from hydrostand_host.report.unchecked import skipped_checks
from hydrostand_host.report.words import Words, lookup, symbol
from hydrostand_host.results import Json

LATEST_TRACES = 30  # of thousands of samples each; results.json has them all

_NOTE_WIDTH = 44
_TRACE_AXES = (("t", MS), ("p", KPA))
_ABOUT = Words("About", "Сведения")
_TRACES = Words("Traces", "Записи давления")
_FALLING = Words("Falling head", "Переменный напор")
_METER_CURVE = Words("Flow meter calibration", "Тарировка расходомера")
_SHARE = Words("share of U: {input}", "вклад в U: {input}")
_DATA = Words("Data", "Данные")
_CHECK = Words("Own results", "Проверка")
_DIMENSIONS = Words("Dimensions", "Размеры")
_CELLS = Words(
    "U is the expanded uncertainty, at about 95 %. Cells hold unrounded numbers.",
    "U — расширенная неопределённость (около 95 %). В ячейках хранятся неокруглённые числа.",
)
_LATEST_ONLY = Words(
    "Only the latest {count} traces are here. Choose others with --runs.",
    "Здесь только {count} последних записей давления. Другие можно выбрать через --runs.",
)


def workbook_bytes(results: Json, language: str) -> bytes:
    results, language = presented(results, language)
    writer = _Writer(results, language)
    front_sheets.write_lab_table(writer.new_sheet, results, language)
    front_sheets.write_summary(writer.new_sheet, results, language)
    writer.about()
    for name, rows in rows_by_kind(results["runs"]).items():
        writer.elements(KINDS[name], rows)
    writer.dimensions()
    writer.corrections()
    writer.own_results()
    writer.calibrations()
    writer.zero_checks()
    writer.traces()
    writer.falling_heads()
    return writer.book.finish()


def _quantity(found: Json | None, unit: Unit) -> Content:
    quantity = quantity_of(found)
    return quantity.to(unit) if quantity else NO_QUANTITY


def _as_number(cell: str) -> Content:
    """Converts a cell to a number, so that a formula can use it. Two bores in one cell stay text."""
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return cell


class _Writer:
    def __init__(self, results: Json, language: str) -> None:
        self.book = QuickBook()
        self.results = results
        self.language = language
        self.simulated = bool(results.get("simulated"))

    def about(self) -> None:
        results, language = self.results, self.language
        sheet = self.new_sheet(_ABOUT, {0: 2 * NAME_WIDTH, 1: 2 * _NOTE_WIDTH})
        if self.simulated:
            sheet.append([words.SIMULATED(language)])
        if everything := results.get("selected_from"):
            sheet.append([words.SELECTION(language, count=len(results["runs"]), all=everything)])
        for section in sections_of(results):
            sheet.append([section.title(language), named_runs([run["run"] for run in section.runs], language)])
            for sentence in skipped_checks(section, results, language):
                sheet.append([sentence])
            for name, rows in rows_by_kind(section.runs).items():
                for finding in findings_of(KINDS[name], rows, language):
                    sheet.append([finding])
        sheet.append([])
        sheet.append([_CELLS(language) if results["runs"] else words.NO_RUNS(language)])
        for name in rows_by_kind(results["runs"]):
            sheet.append([KINDS[name].whole_legend(language)])
        if sum(bool(run.get("trace")) for run in results["runs"]) > LATEST_TRACES:
            sheet.append([_LATEST_ONLY(language, count=LATEST_TRACES)])
        sheet.append([])
        for title, advice in explained_flags(results["runs"], language):
            sheet.append([title, advice])
        for note in results.get("notes") or []:
            sheet.append([words.NOTES(language), note])
        sheet.append([f"Hydrostand {VERSION}"])

    def dimensions(self) -> None:
        tables = [
            (section.title(self.language), geometry.dimensions_table(KINDS[name], rows, self.language))
            for section in sections_of(self.results)
            for name, rows in rows_by_kind(section.runs).items()
        ]
        self._text_tables(_DIMENSIONS, tables)

    def corrections(self) -> None:
        tables = [
            (section.title(self.language), corrections.corrections_table(section.runs, self.language))
            for section in sections_of(self.results)
        ]
        self._text_tables(corrections.TITLE, tables)

    def _text_tables(self, title: Words, tables: list[tuple[str, Table | None]]) -> None:
        """Each table comes with the title of its section."""
        if not (found := [(caption, table) for caption, table in tables if table]):
            return
        sheet = self.new_sheet(title, dict.fromkeys(range(5), NAME_WIDTH))
        for caption, table in found:
            columns = table.keys + table.columns
            sheet.add_titles([caption])
            sheet.add_headings([", ".join(filter(None, (column.heading, column.unit))) for column in columns])
            for line in zip(*(map(_as_number if c.numeric else str, c.cells) for c in columns), strict=True):
                sheet.append(list(line))
            for note in table.routine_notes:
                sheet.append([note])
            sheet.append([])

    def own_results(self) -> None:
        if table := own_results_table(self.results["runs"], self.language):
            columns = table.keys + table.columns
            sheet = self.new_sheet(_CHECK, dict.fromkeys(range(1, len(columns)), NAME_WIDTH))
            sheet.append([" ".join(table.facts)])
            for line in zip(*([column.heading, *column.cells] for column in columns), strict=True):
                sheet.append(list(line))

    def elements(self, kind: Kind, rows: list[Row]) -> None:
        language, inputs = self.language, mean_budget(rows).inputs
        columns = [column for column in (*RUN_COLUMNS, *kind.columns) if self._is_used(column, rows)]
        headings = self._say(words.RUN, kind.element)
        for column in columns:
            if isinstance(column, Number):
                headings += self._pair(column.heading, column.unit)
            else:
                headings += self._say(column.heading)
        headings += [f"{_SHARE(language, input=lookup(INPUTS, name, language))}, %" for name in inputs]
        texts = self._say(words.FLAGS, words.MISMATCH, words.TIME, words.STAND, words.BOARD, words.GROUP, words.STRUCK)
        texts += self._say(words.DOUBTFUL)
        widths = {1: front_sheets.name_width(self.results)} | {
            len(headings) + index: width
            for index, width in enumerate((_NOTE_WIDTH, _NOTE_WIDTH, NAME_WIDTH, NAME_WIDTH, NAME_WIDTH))
        }
        lines = (self._element_line(row, columns, inputs) for row in rows)
        self._table(kind.title, headings + texts, lines, widths, frozen_columns=2)

    def calibrations(self) -> None:
        sensors: list[list[Content]] = []
        points: list[list[Content]] = []
        for section in sections_of(self.results):
            for group in calibration.calibration_groups(section.runs):
                where: list[Content] = [section.stand, section.board, run_list(group.numbers)]
                offset = group.calibration.get("thermistor_offset")
                for sensor in group.calibration.get("sensors") or [{"name": ""}]:
                    zero, gain = _quantity(sensor.get("zero"), PA), _quantity(sensor.get("gain"), PLAIN)
                    sensors.append([*where, sensor["name"], zero, gain, offset])
                for point in group.calibration.get("meter") or []:
                    factor = _quantity(point.get("pulses_per_litre"), PLAIN)
                    points.append([*where, _quantity(point.get("Q"), L_MIN), factor])
        places, widths = self._say(words.STAND, words.BOARD, words.RUNS), {0: NAME_WIDTH, 1: NAME_WIDTH}
        if sensors:
            headings = self._say(calibration.SENSOR) + self._pair(calibration.ZERO, PA)
            headings += [
                *self._pair(calibration.GAIN, PLAIN),
                titled(calibration.OFFSET, CELSIUS, self.language),
            ]
            self._table(calibration.TITLE, places + headings, sensors, widths)
        if points:
            headings = self._pair(symbol("Q"), L_MIN) + self._pair(calibration.PULSES, PLAIN)
            self._table(_METER_CURVE, places + headings, points, widths)

    def zero_checks(self) -> None:
        lines: list[list[Content]] = []
        for check in self.results.get("zero_checks") or []:
            where: list[Content] = [board_of(check), time_of(check), check.get("after_run")]
            for tap, drift in (check.get("drift") or {}).items():
                drifted = words.YES(self.language) if tap in (check.get("drifted") or []) else None
                lines.append([*where, tap, _quantity(drift, PA), drifted])
        if lines:
            headings = self._say(words.BOARD, words.TIME, calibration.AFTER_RUN, calibration.SENSOR)
            headings += self._pair(calibration.DRIFT, PA) + self._say(calibration.DRIFTED)
            self._table(calibration.CHECKS_TITLE, headings, lines, {0: NAME_WIDTH, 1: NAME_WIDTH})

    def traces(self) -> None:
        """Side by side, a pair of columns to a run, which is how a spreadsheet plots them."""
        headings: list[str] = []
        columns: list[list[float]] = []
        for run in [run for run in self.results["runs"] if run.get("trace")][-LATEST_TRACES:]:
            period, pressures = run["trace"]["period"], run["trace"]["p"]
            name = f"{board_of(run)} {words.RUN(self.language)} {run['run']}".lstrip()
            headings += [f"{name}: {titled(symbol(key), unit, self.language)}" for key, unit in _TRACE_AXES]
            columns.append([index * period * MS.per_si for index in range(len(pressures))])
            columns.append([pressure * KPA.per_si for pressure in pressures])
        if columns:
            lines: Iterable[list[Content]] = (list(line) for line in zip_longest(*columns))
            self._table(_TRACES, headings, lines, dict.fromkeys(range(len(columns)), NAME_WIDTH))

    def falling_heads(self) -> None:
        lines: list[list[Content]] = [
            [stand_of(run, self.results), board_of(run), run["run"], time, level * MM.per_si]
            for run in self.results["runs"]
            if (series := run.get("series"))
            for time, level in zip(series["t"], series["h"], strict=True)
        ]
        if lines:
            headings = self._say(words.STAND, words.BOARD, words.RUN)
            headings += [titled(symbol("t"), SECOND, self.language), titled(symbol("h"), MM, self.language)]
            self._table(_FALLING, headings, lines, {0: NAME_WIDTH, 1: NAME_WIDTH})

    def _element_line(self, row: Row, columns: list[Column], inputs: list[str]) -> list[Content]:
        line: list[Content] = [row.run["run"], row.name]
        for column in columns:
            if isinstance(column, Number):
                found = column.of(row)
                if found and column.rounding:
                    places = column.places(found, row)
                    line += [Rounded(Quantity(number), places) for number in found]
                else:
                    line.append(found or NO_QUANTITY)
            else:
                line.append(column.element_label(row) and column.text(row, self.language))
        budget = row.element.get("budget")
        line += [round(100 * budget.get(name, 0), 1) if budget else None for name in inputs]
        return [
            *line,
            flags_cell(row.flags, row.run, self.language),
            mismatch_of(row.run),
            row.time,
            stand_of(row.run, self.results),
            board_of(row.run),
            row.run.get("group"),
            words.YES(self.language) if row.run.get("struck") else None,
            words.YES(self.language) if row.is_doubtful else None,
        ]

    def new_sheet(self, title: Words, widths: dict[int, int]) -> Sheet:
        banner = words.SIMULATED(self.language) if self.simulated else ""
        return self.book.new_sheet(title(self.language), widths, banner)

    def _table(
        self,
        title: Words,
        headings: list[str],
        lines: Iterable[list[Content]],
        widths: dict[int, int],
        frozen_columns: int = 0,
    ) -> None:
        if self.simulated:  # on every row, so that it survives being copied out
            headings = headings + self._say(_DATA)
            lines = ([*line, words.SIMULATED_MARK(self.language)] for line in lines)
        sheet = self.new_sheet(title, widths)
        sheet.fill(headings, lines, frozen_columns)
        if title in (_TRACES, _FALLING):
            sheet.print_only_the_top()

    def _say(self, *texts: Words) -> list[str]:
        return [text(self.language) for text in texts]

    def _pair(self, name: Words, unit: Unit) -> list[str]:
        """The headings of a quantity and of its U."""
        of_u = Words(f"U({name.en})", f"U({name.ru})")
        return [titled(name, unit, self.language), titled(of_u, unit, self.language)]

    @staticmethod
    def _is_used(column: Column, rows: list[Row]) -> bool:
        return any(column.si(row) if isinstance(column, Number) else column.element_label(row) for row in rows)
