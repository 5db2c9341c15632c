"""`config check`, `config init` and `config wiring`: the stand file commands that need no board."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hydrostand_host import paths
from hydrostand_host.commands import StandArgument, config_app
from hydrostand_host.errors import BadInput

_LEAST_L_MIN, _MOST_L_MIN = 0.001, 1_000_000


@config_app.command()
def check(
    stand: StandArgument,
    flow: Annotated[
        list[float] | None,
        typer.Option(metavar="L/MIN", help="Predict U at this flow. Repeat the option for several flows."),
    ] = None,
) -> None:
    """Validate a stand file, say whether a board can run it, and predict the uncertainty of its results."""
    from hydrostand_host.prediction.table import prediction_lines
    from hydrostand_host.readings.stand_keys import check_calc_keys
    from hydrostand_host.stand.advice import display_warnings, memory_warnings, warnings_for
    from hydrostand_host.stand.load import load_stand
    from hydrostand_host.stand.wet_taps import wet_tap_warnings

    if not all(_LEAST_L_MIN <= each <= _MOST_L_MIN for each in flow or ()):
        raise BadInput(f"--flow must be from {_LEAST_L_MIN} to {_MOST_L_MIN} L/min.")
    file = load_stand(stand)
    check_calc_keys(file)
    if file.has_wiring:
        load_stand(stand, wired=True)
        verdict = f"This file works with calc and with a board ({file.board.name})."
    else:
        verdict = "This file works only with calc. For a board, add [[sensor]] tables, which may be piezometers."
    counts = f"elements: {len(file.stand.element)}, sensors: {len(file.stand.sensor)}"
    print(f"{stand}: {file.stand.name} ({counts}). {verdict}")
    for line in prediction_lines(file.stand, flow or ()) if file.has_wiring else ():
        print(line)
    warnings = wet_tap_warnings(file.stand) + warnings_for(file.stand) + memory_warnings(file.stand, file.board)
    for warning in warnings + (display_warnings(file.stand) if file.has_wiring else []):
        print(f"Warning: {warning}", file=sys.stderr)


@config_app.command()
def wiring(
    stand: StandArgument, out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the files into.")]
) -> None:
    """Write the wiring diagram, the pin table and the parts list of a stand."""
    from hydrostand_host.files import write_atomically
    from hydrostand_host.stand.load import load_stand
    from hydrostand_host.wiring.sheet import DIAGRAM, TABLES, files

    for name, text in files(load_stand(stand, wired=True)).items():
        write_atomically(out / name, text.encode())
    print(f"Wrote the diagram to {out / DIAGRAM}, and the pin table and the parts list to {out / TABLES}.")


@config_app.command()
def init(
    preset: Annotated[str, typer.Argument(metavar="PRESET", help="For example fittings, keyed or one-sensor.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to create.")] = Path("stand.toml"),
) -> None:
    """Start a stand file from a preset. Never overwrites a file."""
    from hydrostand_host.files import write_atomically
    from hydrostand_host.stand.load import preset_names
    from hydrostand_host.user_text import quote, suggest

    if preset not in preset_names():
        raise BadInput(f"There is no preset {quote(preset)}. {suggest(preset, preset_names())}")
    if out.exists():
        raise BadInput(f"{out} already exists and was left as it is. Name a new file with --out.")
    write_atomically(out, (paths.PRESETS / f"{preset}.toml").read_bytes())
    print(f"Wrote {out}. Edit it, then run: hydrostand config check {out}")
