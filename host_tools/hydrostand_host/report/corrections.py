"""What `hydrostand amend` changed, with each old value beside the new one."""

from collections.abc import Iterator
from dataclasses import replace

from hydrostand_host.report import geometry, words
from hydrostand_host.report.columns import AGREEMENT, RUN_COLUMNS, Number, Row
from hydrostand_host.report.kinds import KINDS
from hydrostand_host.report.quantities import ABSENT, titled
from hydrostand_host.report.remarks import flags_cell, named_runs, run_list
from hydrostand_host.report.tables import Table, TextColumn
from hydrostand_host.report.words import Words, printable
from hydrostand_host.results import Json

TITLE = Words("Corrections", "Исправления")

_HEADINGS = (Words("what changed", "что изменено"), Words("was", "было"), Words("now", "стало"))
_RECALCULATED = Words(
    "{runs}: calculated again from the stored readings, with a corrected stand file.",
    "{runs}: результаты пересчитаны по сохранённым показаниям с исправленным файлом стенда.",
)
_NOTE = Words("{runs}, note: {note}", "{runs}, примечание: {note}")

_Change = tuple[str, str, str]  # what, the old text and the new one


def corrections_table(runs: list[Json], language: str) -> Table | None:
    """The runs come from `presented`. A change that several runs share takes one line."""
    if not (runs := [run for run in runs if run.get("amended")]):
        return None
    found: dict[str, dict[_Change, list[object]]] = {"": {}}
    notes: dict[str, list[object]] = {}
    for run in runs:
        changes = [("", change) for change in _of_run(run, language)]
        for element in (each for each in run["elements"] if each.get("was")):
            changes += [(printable(element["name"]), change) for change in _of_element(run, element, language)]
        for name, (what, old, new) in changes:
            if old != new:
                found.setdefault(name, {}).setdefault((what, old, new), []).append(run["run"])
        for note in filter(None, (run.get("note") or "").split("\n")):
            notes.setdefault(printable(note), []).append(run["run"])
    lines = [(run_list(numbers), name, *change) for name, its in found.items() for change, numbers in its.items()]
    columns = [
        TextColumn(heading(language), [line[at] for line in lines])
        for at, heading in enumerate((words.RUNS, words.ELEMENT, *_HEADINGS))
        if lines
    ]
    sentences = [_NOTE(language, runs=named_runs(numbers, language), note=note) for note, numbers in notes.items()]
    if recalculated := [run["run"] for run in runs if "stand" in run["amended"]]:
        sentences.insert(0, _RECALCULATED(language, runs=named_runs(recalculated, language)))
    return Table(columns[:2], columns[2:], caption=TITLE(language), routine_notes=sentences)


def _of_run(run: Json, language: str) -> Iterator[_Change]:
    old, new = Row(run | (run.get("was") or {}), {}), Row(run, {})
    yield words.GROUP(language).lower(), str(old.run.get("group") or ABSENT), str(run.get("group") or ABSENT)
    was_struck, is_struck = ((words.YES if row.run.get("struck") else words.NO)(language) for row in (old, new))
    yield words.STRUCK(language), was_struck, is_struck
    yield from (_of_number(column, old, new, language) for column in RUN_COLUMNS)


def _of_element(run: Json, element: Json, language: str) -> Iterator[_Change]:
    old, new = Row(run, element["was"]), Row(run, element)
    before, after = (geometry.parts_of(row.element, language) for row in (old, new))
    for key in geometry.differing([before, after]):
        what = ", ".join(filter(None, geometry.heading_of(key, language)))
        yield what, before.get(key, ABSENT), after.get(key, ABSENT)
    kind = KINDS[element["kind"]]
    for column in kind.form_for([old, new]):
        if not column.source:
            yield _of_number(column, old, new, language)
    yield AGREEMENT.heading(language), _agreement(old, language), _agreement(new, language)
    was, now = (flags_cell(row.element.get("flags") or [], run, language) or ABSENT for row in (old, new))
    yield words.FLAGS(language).lower(), was, now


def _agreement(row: Row, language: str) -> str:
    """Uses only the element's handbook label, because the run's doubts may have changed too."""
    return AGREEMENT.text(replace(row, run={}, element={"handbook": row.element.get("handbook")}), language)


def _of_number(column: Number, old: Row, new: Row, language: str) -> _Change:
    return titled(column.heading, column.unit, language), column.text(old, language), column.text(new, language)
