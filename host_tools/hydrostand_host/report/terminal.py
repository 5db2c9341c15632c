"""The lab's tables in a terminal."""

from collections.abc import Callable
from dataclasses import replace

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from hydrostand_host.report import geometry, overview, tables, words
from hydrostand_host.report.calibration import drift_warnings
from hydrostand_host.report.corrections import corrections_table
from hydrostand_host.report.findings import findings_of
from hydrostand_host.report.kinds import KINDS
from hydrostand_host.report.own_results import own_results_table
from hydrostand_host.report.presenting import presented
from hydrostand_host.report.remarks import explained_flags, mismatches
from hydrostand_host.report.sections import Section, rows_by_kind, sections_of
from hydrostand_host.report.tables import FLAG_MARK, Table, TextColumn
from hydrostand_host.report.unchecked import skipped_checks
from hydrostand_host.report.words import Words
from hydrostand_host.results import Json

MOST_RUNS = 50

_WIDEST_NAME = 22  # a longer one wraps
_GAP = 2
_LATEST_ONLY = Words(
    "Only the latest {shown} of {all} runs are shown. `hydrostand report` gives them all.",
    "Показаны последние {shown} опытов из {all}. Все опыты выводит `hydrostand report`.",
)


def print_results(results: Json, language: str) -> None:
    _print(results, language, _print_section)


def print_summary(results: Json, language: str) -> None:
    """A row for each element across its flows."""
    _print(results, language, _print_overview)


def _print(results: Json, language: str, print_section: Callable[[Console, Section, str], None]) -> None:
    results, language = presented(results, language)
    console = Console(markup=False, emoji=False, highlight=False)
    if results.get("simulated"):
        console.print(words.SIMULATED(language), style="bold yellow")
    if not results["runs"]:
        console.print(words.NO_RUNS(language))
    for section in sections_of(results):
        print_section(console, section, language)
        for sentence in skipped_checks(section, results, language):
            console.print(sentence, end="\n\n")
    for warning in drift_warnings(results, language):
        console.print(warning, style="bold red", end="\n\n")
    if flags := explained_flags(results["runs"], language):
        console.print(words.FLAGS(language), style="bold")
        for title, advice in flags:
            console.print(Text.assemble((title, "yellow"), f" — {advice}" if advice else ""))


def _print_overview(console: Console, section: Section, language: str) -> None:
    console.print(section.title(language), style="bold underline")
    console.print(" · ".join(section.facts(language)), end="\n\n")
    for name, rows in rows_by_kind(section.runs).items():
        for table in overview.overview_tables(KINDS[name], rows, language, brief=True):
            _print_table(console, replace(table, columns=[c for c in table.columns if not c.is_minor]))
        if findings := findings_of(KINDS[name], rows, language):
            console.print("\n".join(findings), end="\n\n")
    for mismatch in mismatches(section.runs, language):
        console.print(mismatch, style="bold red", end="\n\n")


def _print_section(console: Console, section: Section, language: str) -> None:
    console.print(section.title(language), style="bold underline")
    runs = section.runs[-MOST_RUNS:]
    if len(runs) < len(section.runs):
        console.print(_LATEST_ONLY(language, shown=len(runs), all=len(section.runs)))
    console.print()
    shown, every = rows_by_kind(runs), rows_by_kind(section.runs)
    per_run = {name: tables.has_table_per_run(rows) for name, rows in shown.items()}
    if tables.needs_runs_table(runs, per_run):
        _print_table(console, tables.runs_table(runs, language))
    for name, rows in shown.items():
        kind = KINDS[name]
        if len(shown) > 1:
            console.print(kind.title(language), style="bold")
        if dimensions := geometry.dimensions_table(kind, rows, language):
            _print_table(console, dimensions)
        for table in tables.lab_tables(kind, rows, language, per_run[name]):
            _print_table(console, table)
        console.print(kind.legend(language), style="dim", end="\n\n")
        for finding in findings_of(kind, every[name], language):
            console.print(finding, end="\n\n")
    if corrections := corrections_table(runs, language):
        _print_table(console, corrections)
    if own := own_results_table(section.runs, language):
        _print_table(console, own)
    for mismatch in mismatches(section.runs, language):
        console.print(mismatch, style="bold red", end="\n\n")


def _print_table(console: Console, table: Table) -> None:
    if table.caption:
        _print_caption(console, table)
    if not table.keys:
        console.print("\n".join([*table.routine_notes, ""]))
        return
    marks = [TextColumn("", [FLAG_MARK if flagged else "" for flagged in table.flagged])]
    keys = (marks if any(table.flagged) else []) + table.keys
    key_widths = [min(_width(key), _WIDEST_NAME) for key in keys]
    for part in _parts(table.columns, console.width - sum(width + _GAP for width in key_widths)):
        grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, 1), pad_edge=False)
        widths = key_widths + [_width(column) for column in part]
        for column, width in zip(keys + part, widths, strict=True):
            grid.add_column(
                Text("\n".join(_heading_lines(column))),
                justify="right" if column.numeric else "left",
                style="bold" if column.headline else "",
                max_width=width,
                overflow="fold",
            )
        for cells in zip(*(column.cells for column in keys + part), strict=True):
            grid.add_row(*(Text(cell) for cell in cells))
        console.print(grid)
        console.print()
    for note in table.notes:
        console.print(f"{FLAG_MARK} {note}", style="yellow")
    for note in table.routine_notes:
        console.print(note)
    if table.notes or table.routine_notes:
        console.print()


def _print_caption(console: Console, table: Table) -> None:
    """Lines break between facts, so that a value stays with its unit."""
    line = Text.assemble((table.caption, "bold"))
    for fact in table.facts:
        if line.cell_len + _GAP + cell_len(fact) > console.width:
            console.print(line)
            line = Text()
        line.append(" " * _GAP + fact)
    console.print(line)


def _heading_lines(column: TextColumn) -> list[str]:
    return [column.heading, column.unit] if column.unit else [column.heading]


def _width(column: TextColumn) -> int:
    return max(cell_len(text) for text in _heading_lines(column) + column.cells)


def _parts(columns: list[TextColumn], room: int) -> list[list[TextColumn]]:
    """A table too wide for the screen is printed in parts, since a number must never be cut."""

    def fits(some: list[TextColumn]) -> bool:
        return sum(_width(column) + _GAP for column in some) - _GAP <= room

    groups: list[list[TextColumn]] = [[]]
    for column in columns:
        if groups[-1] and (column.new_part or not fits([*groups[-1], column])):
            groups.append([])
        groups[-1].append(column)
    parts = groups[:1]
    for group in groups[1:]:
        if fits(parts[-1] + group):
            parts[-1] += group
        else:
            parts.append(group)
    return parts
