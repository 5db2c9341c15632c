"""`hydrostand install`."""

from typing import Annotated

import typer

from hydrostand import VERSION
from hydrostand_host.commands import STAND_HELP, app
from hydrostand_host.link.options import ForceOption, PortOption


@app.command()
def install(
    stand: Annotated[
        str | None,
        typer.Option("--stand", metavar="S", help=f"{STAND_HELP} Default: keep the stand file that is on the board."),
    ] = None,
    port: PortOption = None,
    force: ForceOption = False,
) -> None:
    """Put the firmware on a board, or update it. Runs and calibration are kept."""
    from hydrostand_host.link.install import install
    from hydrostand_host.stand.load import load_stand

    done = install(port, None if stand is None else load_stand(stand, wired=True), force=force)
    print(f"Firmware {VERSION} is running. Files copied: {done.copied}, stale files removed: {done.removed}.")
    print(f"Stand: {done.stand_name}{', as before' if done.stand_kept else ''}. Next: hydrostand doctor")
    if done.stand_outdated:
        print(
            "The board calculates U without the accuracy limits that this version added. "
            "Send the stand file again with `hydrostand config push`."
        )
