"""`hydrostand report`."""

from typing import Annotated

import typer

from hydrostand_host.commands import LanguageOption, ResultsArgument, app

CSV_NAME = "report.csv"

_DATE = "2026-12-20, 20.12.2026 or 2026-12-20T14:30"


@app.command()
def report(
    folder: ResultsArgument,
    language: LanguageOption = None,
    runs: Annotated[str | None, typer.Option(metavar="LIST", help="Only these runs, such as 1,3-5.")] = None,
    since: Annotated[
        str | None, typer.Option(metavar="DATE", help=f"Only runs made on or after this date: {_DATE}.")
    ] = None,
    until: Annotated[str | None, typer.Option(metavar="DATE", help="Only runs made on or before this date.")] = None,
    board: Annotated[str | None, typer.Option(metavar="ID", help="Only runs from this board.")] = None,
    group: Annotated[int | None, typer.Option(metavar="N", help="Only this group's runs.")] = None,
    per_group: Annotated[
        bool, typer.Option("--per-group", help="Also write a report for each group, in group-N/.")
    ] = False,
) -> None:
    """Write report.html, report.xlsx and report.csv from a folder's results.json."""
    from hydrostand_host.report.language import check_language, chosen_language
    from hydrostand_host.report.load import load_results
    from hydrostand_host.report.selection import each_group, select

    check_language(language)
    results = load_results(folder)
    language = chosen_language(language, results.get("language"))
    selection = select(results, runs, since, until, board, group)
    groups = each_group(selection.results) if per_group else {}
    if selection.undated:
        print(f"Runs with no date are left out by a date filter: {selection.undated}. Choose them with --runs.")

    # Only now, so that bad input is answered without waiting for matplotlib.
    from hydrostand_host.report.build import HTML_NAME, XLSX_NAME, write_report
    from hydrostand_host.report.csv_file import write_csv

    write_report(selection.results, folder, language)
    write_csv(selection.results, folder / CSV_NAME, language)
    print(f"Reported {len(selection.results['runs'])} of {len(results['runs'])} runs:")
    for name in (HTML_NAME, XLSX_NAME, CSV_NAME):
        print(f"  {folder / name}")
    for number, its_results in groups.items():
        its_folder = folder / f"group-{number}"
        write_report(its_results, its_folder, language)
        write_csv(its_results, its_folder / CSV_NAME, language)
        print(f"Group {number}, runs: {len(its_results['runs'])}, in {its_folder}")
    if groups and (others := sum(not run.get("group") for run in selection.results["runs"])):
        print(f"Runs with no group, which are only in the main report: {others}.")
