"""`hydrostand demo`."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from hydrostand_host.commands import RigOption, StandOption, app, require_virtual_stand


@app.command()
def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results, the report and the screens.")],
    stand: StandOption = "fittings",
    seed: Annotated[
        int, typer.Option(metavar="N", help="The random seed for the sensors' errors and the true sizes.")
    ] = 1,
    rig: RigOption = "typical",
    lang: Annotated[
        Literal["en", "ru"] | None, typer.Option(help="The language. Default: the one in the stand file.")
    ] = None,
    group: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=99, help="Do the lab as the group with this number.")
    ] = None,
) -> None:
    """Do a whole lab on the virtual stand: calibrate, measure, pull and report."""
    require_virtual_stand()
    from hydrostand_host.report.terminal import print_summary
    from hydrostand_host.sim.demo import run_demo
    from hydrostand_host.sim.rig import load_rig
    from hydrostand_host.stand.load import load_stand

    file = load_stand(stand, wired=True)
    if lang:
        file = file.speaking(lang)
    if group:
        file = file.with_groups()
    pulled = run_demo(file, seed, out, load_rig(rig), group or 1)
    for sentence in pulled["damage"]:
        print(sentence, file=sys.stderr)
    print_summary(pulled, file.stand.language)
    print(f"The report is {out / 'report.html'}, and the display's screens are in {out / 'screens'}.")
