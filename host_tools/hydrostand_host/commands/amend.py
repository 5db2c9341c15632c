"""`hydrostand amend`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrostand_host.commands import app
from hydrostand_host.errors import BadInput

if TYPE_CHECKING:
    from hydrostand_host.results import Json

_MOST_PRINTED = 20


@app.command()
def amend(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that pull wrote.")],
    runs: Annotated[str, typer.Option(metavar="LIST", help="The runs to correct, such as 1,3-5, or all.")],
    stand: Annotated[str | None, typer.Option(metavar="S", help="Calculate them again with this stand file.")] = None,
    group: Annotated[int | None, typer.Option(metavar="N", help="Move them to this group, or to none with 0.")] = None,
    strike: Annotated[bool, typer.Option("--strike", help="Leave them out of means and plots.")] = False,
    unstrike: Annotated[bool, typer.Option("--unstrike", help="Include them in means and plots again.")] = False,
    note: Annotated[str | None, typer.Option(metavar="TEXT", help="Add a note, which the report shows.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Cancel all their corrections.")] = False,
    board: Annotated[
        str | None,
        typer.Option(metavar="ID", help="The board that made the runs, if the folder has runs from several."),
    ] = None,
) -> None:
    """Correct pulled runs. The raw log is never changed, and the corrections survive later pulls."""
    from hydrostand_host.amendments import amend as amending
    from hydrostand_host.amendments.file import FILE_NAME, LONGEST_NOTE, MOST_GROUP, as_spans
    from hydrostand_host.stand.load import load_stand

    if undo == (strike or unstrike or any(given is not None for given in (stand, group, note))):
        raise BadInput("Give one or more of --stand, --group, --strike, --unstrike and --note, or else only --undo.")
    if strike and unstrike:
        raise BadInput("Give either --strike or --unstrike.")
    if group is not None and not 0 <= group <= MOST_GROUP:
        raise BadInput(f"--group must be from 1 to {MOST_GROUP}, or 0 for no group.")
    if note is not None:
        note = " ".join("".join(letter if letter.isprintable() else " " for letter in note).split())
        if not 0 < len(note) <= LONGEST_NOTE:
            raise BadInput(f"--note must have from 1 to {LONGEST_NOTE} characters.")
    file = None if stand is None else load_stand(stand)
    changes = amending.Changes(file, group, strike if strike or unstrike else None, note, undo)
    changed = [(old, new) for old, new in amending.amend(folder, runs, board, changes) if old != new]
    if file and file.stand.sensor:
        print(
            "Note: amend does not use the keys of the sensors or the thermistor. The stored readings stay as they are."
        )
    if not changed:
        print("Nothing has changed: these runs were already as you asked.")
        return
    lines = [line for old, new in changed for line in _changed_results(old, new)]
    for line in lines[:_MOST_PRINTED] + [f"There are {len(lines) - _MOST_PRINTED} more."] * (
        len(lines) > _MOST_PRINTED
    ):
        print(line)
    numbers = as_spans(new["run"] for _, new in changed)
    print(f"{'Restored' if undo else 'Corrected'} runs: {numbers}. The corrections are in {folder / FILE_NAME}.")
    print(f"To see them, run: hydrostand report {folder}")


def _changed_results(old_run: "Json", new_run: "Json") -> list[str]:
    from hydrostand.core.kinds import kind_named

    lines = []
    for old, new in zip(old_run["elements"], new_run["elements"], strict=True):
        key = kind_named(new["kind"]).quantities[0]
        was, now = (f"{each[key]['value']:.4g}" if each.get(key) else "absent" for each in (old, new))
        lines += [f"Run {new_run['run']}, {new['name']}: {key} was {was}, and is now {now}."] * (was != now)
    return lines
