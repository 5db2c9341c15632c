"""One module per command. Each adds itself to `app`, and imports heavy libraries only when it runs."""

from pathlib import Path
from typing import Annotated

import typer

from hydrostand import VERSION

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
config_app = typer.Typer(
    no_args_is_help=True, help="Create and check stand files, send them to a board and read them back."
)
app.add_typer(config_app, name="config")

STAND_HELP = "The path of a stand file, or a preset such as fittings, keyed or one-sensor."
RigOption = Annotated[
    str,
    typer.Option(
        metavar="R", help="How much noise and drift to simulate: quiet, typical, rough, or the path of a rig file."
    ),
]
StandOption = Annotated[str, typer.Option("--stand", metavar="S", help=STAND_HELP)]
StandArgument = Annotated[str, typer.Argument(metavar="S", help=STAND_HELP)]
ResultsArgument = Annotated[Path, typer.Argument(metavar="DIR", help="A folder that pull, demo or calc wrote.")]
LanguageOption = Annotated[
    str | None, typer.Option("--lang", metavar="en|ru", help="The language. Default: the one in the stand file.")
]


def require_virtual_stand() -> None:
    from hydrostand_host.sim.requirements import check_requirements

    check_requirements()


def _show_version(asked: bool) -> None:
    if asked:
        print(f"hydrostand {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Host tools for the Hydrostand hydraulics teaching stand."""
