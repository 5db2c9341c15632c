"""`hydrostand watch`."""

from contextlib import suppress
from typing import Annotated

import typer

from hydrostand_host.commands import app
from hydrostand_host.link.options import PortOption


@app.command()
def watch(
    seconds: Annotated[float | None, typer.Option(metavar="N", min=0, help="Until Ctrl-C unless given.")] = None,
    port: PortOption = None,
) -> None:
    """Print live readings twice a second, without stopping the firmware."""
    from hydrostand_host.link.watch import watch

    with suppress(KeyboardInterrupt):
        for line in watch(port, seconds):
            print(line, flush=True)
