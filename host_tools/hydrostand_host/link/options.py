"""The options of every command that reaches a board."""

from typing import Annotated

import typer

PortOption = Annotated[
    str | None,
    typer.Option("--port", metavar="PORT", help="Such as COM3 or /dev/ttyUSB0. Found by itself if there is one."),
]
ForceOption = Annotated[bool, typer.Option("--force", help="Stop a measurement that is under way, and lose it.")]
