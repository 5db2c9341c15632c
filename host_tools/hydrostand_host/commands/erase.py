"""`hydrostand erase`."""

from pathlib import Path
from typing import Annotated

import typer

from hydrostand_host.commands import app
from hydrostand_host.errors import BadInput, Failure
from hydrostand_host.link.options import ForceOption, PortOption


@app.command()
def erase(
    folder: Annotated[Path | None, typer.Argument(metavar="DIR", help="The folder that pull wrote.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Another way to give DIR, as in pull --out.")] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask for confirmation.")] = False,
    port: PortOption = None,
    force: ForceOption = False,
) -> None:
    """Erase runs from the board, after checking that the pulled folder has a copy of each."""
    from hydrostand_host.link.erase import check_pulled, erase

    pulled = folder or out
    if pulled is None or (folder and out and folder != out):
        raise BadInput("Name the one folder that the runs were pulled into: hydrostand erase DIR")
    check_pulled(pulled)
    # Asked before the board is stopped, so that it need not wait for the answer.
    if not yes:
        typer.confirm(
            f"Erase from the board the runs that are in {pulled}? That folder will then have the only copy", abort=True
        )
    erased = erase(port, pulled, force=force)
    print(f"Runs erased: {erased.runs}.")
    if erased.kept_from is not None:
        raise Failure(
            f"Runs from {erased.kept_from} on were kept, because {pulled} does not hold them all. "
            f"First run: hydrostand pull --out {pulled}"
        )
