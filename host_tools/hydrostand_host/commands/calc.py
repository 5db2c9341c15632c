"""`calc`: the stand's maths on readings taken by hand."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from hydrostand_host.commands import StandOption, app
from hydrostand_host.errors import BadInput

_CSV_NAME = "results.csv"
_LONG_FROM_RUNS = 100

_Run = TypeVar("_Run")


@app.command()
def calc(
    readings: Annotated[
        Path | None,
        typer.Argument(metavar="READINGS", help="A CSV file, a text table or a workbook, with a row for each run."),
    ] = None,
    stand: StandOption = "fittings",
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of the lab table.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Save results.json and results.csv here.")] = None,
    trace: Annotated[Path | None, typer.Option(metavar="FILE", help="A water hammer's pressure against time.")] = None,
    series: Annotated[Path | None, typer.Option(metavar="FILE", help="A falling level against time.")] = None,
    element: Annotated[str | None, typer.Option(metavar="NAME", help="Calculate only this element.")] = None,
    run: Annotated[str | None, typer.Option(metavar="N", help="Calculate only this run.")] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")] = None,
    average: Annotated[
        bool, typer.Option("--average", help="The rows are a logger's samples. Make one run of each steady flow.")
    ] = False,
) -> None:
    """Calculate results from readings taken by hand."""
    from hydrostand_host.readings.calculate import Request, calculate
    from hydrostand_host.results import dumps, save
    from hydrostand_host.stand.load import load_stand

    if out:
        _check_folder(out, [path for path in (readings, trace, series) if path])
    file = load_stand(stand)
    request = Request(readings, trace, series, element, run, sheet, average)
    results = calculate(file, request, lambda note: print(note, file=sys.stderr), _with_progress)
    results["language"] = file.stand.language
    if out:
        from hydrostand_host.report.csv_file import write_csv

        save(results, out)
        write_csv(results, out / _CSV_NAME)
    if as_json:
        sys.stdout.write(dumps(results))
    else:
        from hydrostand_host.report.terminal import print_results

        print_results(results, file.stand.language)


def _with_progress(runs: list[_Run]) -> Iterable[_Run]:
    if len(runs) < _LONG_FROM_RUNS or not sys.stderr.isatty():
        return runs
    from rich.console import Console
    from rich.progress import track

    return track(runs, "Calculating the runs", console=Console(stderr=True), transient=True)


def _check_folder(out: Path, inputs: list[Path]) -> None:
    if (out / "raw").is_dir():
        raise BadInput(f"{out} holds runs pulled from a board, so calc will not write there. Choose another --out.")
    target = out / _CSV_NAME
    if target.exists() and any(path.exists() and path.samefile(target) for path in inputs):
        raise BadInput(f"{target} is an input and would be overwritten. Choose another --out.")
