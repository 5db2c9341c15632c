"""`config push` and `config pull`: the stand file commands that reach a board."""

import sys
import tomllib
from pathlib import Path
from typing import Annotated

import typer

from hydrostand_host import paths
from hydrostand_host.commands import StandArgument, config_app
from hydrostand_host.errors import BadInput
from hydrostand_host.link.options import ForceOption, PortOption


@config_app.command()
def push(stand: StandArgument, port: PortOption = None, force: ForceOption = False) -> None:
    """Validate a stand file, send it to the board, and check that the firmware starts with it."""
    from hydrostand_host.link.board_config import push_config
    from hydrostand_host.stand.load import load_stand

    file = load_stand(stand, wired=True)
    changed = push_config(port, file, force=force)
    print(f"The board {'now runs' if changed else 'already had'} {file.stand.name}.")


@config_app.command()
def pull(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to create.")] = Path("stand.toml"),
    port: PortOption = None,
    force: ForceOption = False,
    backup: Annotated[
        Path | None,
        typer.Option("--from", metavar="BACKUP", help="Read the stand file from this backup. No board is needed."),
    ] = None,
) -> None:
    """Read the board's stand file back, with its comments. Never overwrites a file."""
    from hydrostand_host.files import write_atomically
    from hydrostand_host.link.backup_file import read_backup
    from hydrostand_host.link.board_config import pull_config
    from hydrostand_host.link.local_files import exists

    config = read_backup(backup).config if backup else pull_config(port, force=force)
    if not exists(out):
        write_atomically(out, config.source)
        print(f"Wrote {out}: {config.stand['name']}.")
    elif out.is_file() and out.read_bytes().splitlines() == config.source.splitlines():
        print(f"{out} is already the same as the board's.")
    else:
        raise BadInput(f"{out} exists, differs from the board's, and was left as it is. Name a new file with --out.")
    board = tomllib.loads(config.source.decode()).get("board")
    if board and board not in (path.stem for path in paths.BOARDS.glob("*.toml")):
        print(
            f"It names the board file {board}, which is not stored on the board. Keep that file in the same folder.",
            file=sys.stderr,
        )
