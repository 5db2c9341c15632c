"""`hydrostand pull`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hydrostand_host.commands import app
from hydrostand_host.link.options import ForceOption, PortOption

_MOST_TOLD = 10


@app.command()
def pull(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to bring up to date.")],
    port: PortOption = None,
    force: ForceOption = False,
) -> None:
    """Download the new runs, check them, and write results.json and results.csv."""
    from hydrostand_host.link.pull import pull_and_count

    pulled = pull_and_count(port, out, force=force)
    runs = pulled.document["runs"]
    warnings = pulled.document["damage"] + [
        f"Run {run['run']} of board {run['board']} works out differently here: {run['mismatch'][0]}."
        for run in runs
        if "mismatch" in run
    ]
    for warning in warnings[:_MOST_TOLD]:
        print(warning, file=sys.stderr)
    if len(warnings) > _MOST_TOLD:
        print(f"results.json lists {len(warnings) - _MOST_TOLD} more, under damage and mismatch.", file=sys.stderr)
    print(f"New runs from board {pulled.board_id}: {pulled.new_runs}. Runs in {out}: {len(runs)}.")
    if undated := sum(run["time"] is None for run in runs):
        print(f"Runs with no date, since the power went off before a computer set the clock: {undated}.")
    if pulled.document.get("simulated"):
        print("These results are marked as simulated, since they include the virtual stand's.")
