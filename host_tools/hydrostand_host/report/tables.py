"""The lab's tables as text, for the terminal and the page alike."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from hydrostand.core.flags import is_serious
from hydrostand_host.report import words
from hydrostand_host.report.columns import RUN_COLUMNS, Column, Deviation, Number, Row
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.quantities import ABSENT
from hydrostand_host.report.remarks import flag_note, flag_notes, flag_title, named_runs, run_facts, slowness, when
from hydrostand_host.results import Json

FLAG_MARK = "!"

_ELEMENTS_FOR_OWN_TABLE = 3  # with fewer to a run, the runs share one table


@dataclass(frozen=True)
class TextColumn:
    heading: str
    cells: list[str]
    unit: str = ""
    numeric: bool = False
    headline: bool = False
    new_part: bool = False
    is_minor: bool = False  # a short summary leaves it out


@dataclass(frozen=True)
class Table:
    keys: list[TextColumn]  # what tells the rows apart
    columns: list[TextColumn]
    flagged: list[bool] = field(default_factory=list)  # whether each row is doubtful
    caption: str = ""
    facts: list[str] = field(default_factory=list)  # what holds for all the rows
    notes: list[str] = field(default_factory=list)  # These are shown as warnings,
    routine_notes: list[str] = field(default_factory=list)  # and these plainly.

    def lines(self) -> Iterator[tuple[str, ...]]:
        """The cells of each row, with the keys first."""
        return zip(*(column.cells for column in self.keys + self.columns), strict=True)


def has_table_per_run(rows: list[Row]) -> bool:
    return any(len(run) >= _ELEMENTS_FOR_OWN_TABLE for run in _by_run(rows))


def needs_runs_table(runs: list[Json], per_run: dict[str, bool]) -> bool:
    """Whether some run has no table of its own, whose caption would give its flow and flags."""
    return not all(any(per_run[element["kind"]] for element in run.get("elements") or []) for run in runs)


def lab_tables(kind: Kind, rows: list[Row], language: str, per_run: bool) -> list[Table]:
    if not per_run:
        return [_shared_table(kind, rows, kind.table, language)]
    return [_table_of_run(kind, run, kind.table, language) for run in _by_run(rows)]


def form_tables(kind: Kind, rows: list[Row], language: str, per_run: bool) -> list[Table]:
    """Tables with the columns of the lab's own form. W, t, T and Q are only on a run's first row."""
    form, tables = kind.form_for(rows), []
    of_run = {column.heading(language) for column in form if column.of_run}
    for some in _by_run(rows) if per_run else [rows]:
        if per_run:
            facts = [*run_facts(some[0].run, language), *filter(None, [slowness(some[0].run, language)])]
            table = replace(_table_of_run(kind, some, form, language), facts=facts)
        else:
            table = _shared_table(kind, some, form, language)
        repeats = [bool(place) and row.run is some[place - 1].run for place, row in enumerate(some)]
        columns = [
            replace(column, cells=["" if again else cell for cell, again in zip(column.cells, repeats, strict=True)])
            if column.heading in of_run
            else column
            for column in table.columns
        ]
        tables.append(replace(table, columns=columns))
    return tables


def details_table(kind: Kind, rows: list[Row], language: str) -> Table | None:
    """All that the lab's form has no column for."""
    form = kind.form_for(rows)
    table = _shared_table(kind, rows, tuple(column for column in kind.columns if column not in form), language)
    return Table(table.keys, table.columns) if rows and table.columns else None


def runs_table(runs: list[Json], language: str) -> Table:
    """What was measured once in each run, where the elements' tables have no caption to say it."""
    rows = [Row(run, {}) for run in runs]
    times = TextColumn(words.TIME(language), [when(run, language) or ABSENT for run in runs])
    groups = TextColumn(words.GROUP(language), [str(run.get("group") or ABSENT) for run in runs])
    circuits = TextColumn(words.CIRCUIT(language), [words.printable(run.get("circuit") or ABSENT) for run in runs])
    slow = TextColumn("", [slowness(run, language) or ABSENT for run in runs])
    flags: dict[str, list[object]] = {}
    for row in rows:
        for flag in row.flags:
            flags.setdefault(flag, []).append(row.run["run"])
    notes = {
        flag: f"{flag_title(flag, language)} — {named_runs(numbers, language, capital=False)}"
        for flag, numbers in flags.items()
    }
    return Table(
        [_numbers(rows, language)],
        _filled([groups, circuits, times, *(_text_column(column, rows, language) for column in RUN_COLUMNS), slow]),
        _flagged(rows),
        notes=[note for flag, note in notes.items() if is_serious(flag)],
        routine_notes=[note for flag, note in notes.items() if not is_serious(flag)],
    )


def _by_run(rows: list[Row]) -> list[list[Row]]:
    return [list(group) for _, group in groupby(rows, key=lambda row: id(row.run))]


def _text_column(column: Column, rows: list[Row], language: str, headline: bool = False) -> TextColumn:
    heading, cells = column.heading(language), [column.text(row, language) for row in rows]
    if not isinstance(column, Number):
        return TextColumn(heading, cells)
    if isinstance(column, Deviation):
        return TextColumn(heading, cells, numeric=True)
    heading += " ± U" if any("±" in cell for cell in cells) else ""
    return TextColumn(heading, cells, column.unit.words(language), True, headline, column.new_part)


def _filled(columns: list[TextColumn]) -> list[TextColumn]:
    return [column for column in columns if column.headline or set(column.cells) != {ABSENT}]


def _columns(kind: Kind, rows: list[Row], columns: tuple[Column, ...], language: str) -> list[TextColumn]:
    return _filled([_text_column(column, rows, language, column is kind.headline) for column in columns])


def _numbers(rows: list[Row], language: str) -> TextColumn:
    marks = (("struck", words.STRUCK(language)), ("amended", words.CORRECTED(language)))
    cells = [", ".join([row.number, *(mark for key, mark in marks if row.run.get(key))]) for row in rows]
    return TextColumn(words.RUN(language), cells)


def _names(kind: Kind, rows: list[Row], language: str) -> TextColumn:
    return TextColumn(kind.element(language), [row.name for row in rows])


def _flagged(rows: list[Row]) -> list[bool]:
    return [row.is_doubtful for row in rows]


def _shared_table(kind: Kind, rows: list[Row], columns: tuple[Column, ...], language: str) -> Table:
    keys = [_numbers(rows, language), _names(kind, rows, language)]
    serious, routine = _element_notes(rows, language, True)
    return Table(keys, _columns(kind, rows, columns, language), _flagged(rows), notes=serious, routine_notes=routine)


def _table_of_run(kind: Kind, rows: list[Row], columns: tuple[Column, ...], language: str) -> Table:
    run = Row(rows[0].run, {})
    facts = run_facts(run.run, language)
    facts += [
        f"{column.heading(language)} = {column.text(run, language)} {column.unit.words(language)}"
        for column in RUN_COLUMNS
        if column.of(run)
    ]
    facts += filter(None, [slowness(run.run, language)])
    of_run, of_elements = flag_notes(run.flags, run.run, language), _element_notes(rows, language, False)
    serious, routine = (first + second for first, second in zip(of_run, of_elements, strict=True))
    return Table(
        [_names(kind, rows, language)],
        _columns(kind, rows, columns, language),
        _flagged(rows),
        f"{words.RUN(language)} {run.number}",
        facts,
        serious,
        routine,
    )


def _element_notes(rows: list[Row], language: str, name_runs: bool) -> tuple[list[str], list[str]]:
    """Each flag, with where it was raised: the serious ones, and the routine ones."""
    places: dict[tuple[str, str], dict[str, list[object]]] = {}
    for row in rows:
        for flag in row.element.get("flags") or []:
            names = places.setdefault((flag, flag_note(flag, row.run, language)), {})
            names.setdefault(row.name, []).append(row.run["run"])
    serious: list[str] = []
    routine: list[str] = []
    for (flag, title), names in places.items():
        where = (
            f"{name} ({named_runs(numbers, language, capital=False)})" if name_runs else name
            for name, numbers in names.items()
        )
        (serious if is_serious(flag) else routine).append(f"{title} — {', '.join(where)}")
    return serious, routine
