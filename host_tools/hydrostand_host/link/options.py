"""The options of every command that reaches a board."""

from typing import Annotated

import typer

PortOption = Annotated[
    str | None,
    typer.Option(
        "--port",
        metavar="PORT",
        help="The serial port, such as COM3 or /dev/ttyUSB0. Not needed if there is only one USB serial port.",
    ),
]
ForceOption = Annotated[
    bool, typer.Option("--force", help="Stop a measurement that is in progress. That measurement is lost.")
]
