"""The sentences that are shown beside an element kind's means."""

from hydrostand_host.report.charts import by_name
from hydrostand_host.report.columns import Row, kept, not_struck
from hydrostand_host.report.geometry import mixed_warnings
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.remarks import flag_notes, named_runs
from hydrostand_host.report.words import Words

_LEFT_OUT = Words(
    "These results are doubtful, so they are in no mean, fit or plot: {results}. The reasons: {reasons}.",
    "Эти результаты сомнительны, поэтому не вошли в средние, аппроксимации и графики: {results}. Причины: {reasons}.",
)


def findings_of(kind: Kind, rows: list[Row], language: str) -> list[str]:
    doubtful = [row for row in not_struck(rows) if row.is_doubtful and kind.headline.si(row)]
    return (
        mixed_warnings(not_struck(rows), language) + _left_out(doubtful, language) + kind.findings(kept(rows), language)
    )


def _left_out(rows: list[Row], language: str) -> list[str]:
    names_by_runs: dict[str, list[str]] = {}
    for name, its_rows in by_name(rows).items():
        runs = named_runs([row.run["run"] for row in its_rows], language, capital=False)
        names_by_runs.setdefault(runs, []).append(name)
    results = "; ".join(f"{', '.join(names)} ({runs})" for runs, names in names_by_runs.items())
    reasons = dict.fromkeys(note for row in rows for note in flag_notes(row.flags, row.run, language)[0])
    return [_LEFT_OUT(language, results=results, reasons="; ".join(reasons))] if rows else []
