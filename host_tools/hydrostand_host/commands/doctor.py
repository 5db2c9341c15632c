"""`hydrostand doctor`."""

from functools import partial
from typing import Annotated

import typer

from hydrostand_host.commands import app
from hydrostand_host.errors import Failure
from hydrostand_host.link.options import ForceOption, PortOption


@app.command()
def doctor(
    buttons: Annotated[bool, typer.Option("--buttons", help="Also ask for each button to be pressed.")] = False,
    flowing: Annotated[
        bool,
        typer.Option("--flowing", help="Use this when water is flowing: a meter that shows no flow is then a fault."),
    ] = False,
    forget_crash: Annotated[bool, typer.Option("--forget-crash", help="Show the crash record and clear it.")] = False,
    port: PortOption = None,
    force: ForceOption = False,
) -> None:
    """Check the firmware, the flash and every wire, and measure the board."""
    from hydrostand_host.link.doctor.examine import examine
    from hydrostand_host.link.doctor.findings import Verdict

    say, faulty = partial(print, flush=True), []
    for finding in examine(
        port, force=force, flowing=flowing, forget_crash=forget_crash, prompt=say if buttons else None
    ):
        say(finding)
        if finding.verdict is Verdict.FAULT:
            faulty.append(finding.part)
    if faulty:
        raise Failure(f"Faults found: {', '.join(faulty)}.")
    say("No fault was found.")
