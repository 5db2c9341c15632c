"""`hydrostand pull`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hydrostand_host.commands import app
from hydrostand_host.link.options import ForceOption, PortOption

_MOST_PRINTED = 10
_POWER_OFF = (
    "The board lost its clock before a computer could set it. That happens when the power goes off, "
    "when the USB cable is moved, and when the reset button is pressed."
)
_RESET_ON_OPEN = (
    "This board restarts when its port is opened, and that clears its clock before a computer can read it. "
    "To get dates on this board, fit a DS3231."
)


@app.command()
def pull(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder to download into. Runs that are already there are kept.")
    ],
    port: PortOption = None,
    force: ForceOption = False,
) -> None:
    """Download the new runs, check them, and write results.json and results.csv."""
    from hydrostand_host.link.pull import pull_briefly

    receipt, board_id, new_runs = pull_briefly(port, out, force=force)
    warnings = receipt.warnings
    for warning in warnings[:_MOST_PRINTED]:
        print(warning, file=sys.stderr)
    if len(warnings) > _MOST_PRINTED:
        print(f"results.json lists {len(warnings) - _MOST_PRINTED} more, under damage and mismatch.", file=sys.stderr)
    print(f"New runs from board {board_id}: {new_runs}. Runs in {out}: {receipt.runs}.")
    if undated := receipt.undated:
        print(f"Runs with no date: {undated}. {_RESET_ON_OPEN if receipt.reset_on_open else _POWER_OFF}")
    if receipt.simulated:
        print("These results are marked as simulated, because they include runs from the virtual stand.")
