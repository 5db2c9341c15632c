"""Reads a stand file and its board."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hydrostand_host import paths
from hydrostand_host.errors import BadInput
from hydrostand_host.stand.check_elements import check_elements
from hydrostand_host.stand.check_inputs import check_complete, check_inputs
from hydrostand_host.stand.check_pins import check_pins, check_roles
from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.model import Board, Stand
from hydrostand_host.stand.toml_file import read_toml
from hydrostand_host.stand.validate import validate
from hydrostand_host.user_text import quote, suggest

FORMAT = 1


@dataclass(frozen=True)
class StandFile:
    path: Path
    text: str
    stand: Stand
    board: Board

    @property
    def pins(self) -> dict[str, int]:
        """The pin of each role: the board's, with the stand file's own on top."""
        return self.board.pins | self.stand.pins

    def speaking(self, language: str) -> "StandFile":
        return replace(self, stand=self.stand.model_copy(update={"language": language}))

    def with_groups(self) -> "StandFile":
        teaching = self.stand.teaching.model_copy(update={"groups": True})
        return replace(self, stand=self.stand.model_copy(update={"teaching": teaching}))

    @property
    def has_wiring(self) -> bool:
        stand = self.stand
        pulses = stand.flow_meter and stand.flow_meter.type
        return any((stand.sensor, stand.readout, pulses, stand.thermistor, stand.pins))


def preset_names() -> list[str]:
    return sorted(path.stem for path in paths.PRESETS.glob("*.toml"))


def load_stand(name: str | Path, *, wired: bool = False) -> StandFile:
    """Load a preset or a file. With `wired`, it must also have all that a board needs to measure it."""
    path = _find(name)
    text, keys = read_toml(path)
    with _blaming(path):
        _check_format(keys)
        stand = validate(Stand, keys)
        check_elements(stand)
        check_inputs(stand)
        board = _load_board(stand.board, path.parent)
        check_pins(stand, board)
        if wired:
            check_complete(stand)
    return StandFile(path, text, stand, board)


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise BadInput(f"{path}: {fault}") from None


def _find(name: str | Path) -> Path:
    if name in preset_names():
        return paths.PRESETS / f"{name}.toml"
    if str(name).isalnum() and not Path(name).is_file():
        raise BadInput(f"{quote(name)} is neither a preset nor a file. {suggest(name, preset_names())}")
    return Path(name)


def _check_format(keys: dict[str, Any]) -> None:
    """This runs before the other checks, because a newer file's keys would look misspelt."""
    version = keys.get("format")
    if version is None:
        raise Fault("", "format", f"it is missing. Begin the file with the line format = {FORMAT}.")
    if type(version) is not int or version < FORMAT:
        raise Fault("", "format", f"{quote(version)} is not a format number. Write format = {FORMAT}.")
    if version > FORMAT:
        raise Fault("", "format", f"the file is newer than format {FORMAT}. Update Hydrostand to read it.")


def _load_board(name: str, folder: Path) -> Board:
    boards = {path.stem: path for path in sorted(paths.BOARDS.glob("*.toml"))}
    path = boards.get(name, folder / name.replace("\\", "/"))
    try:
        found = path.is_file()
    except OSError:  # not a name that this system allows
        found = False
    if not found:
        problem = f"{quote(name)} is neither a known board nor a file beside this one."
        raise Fault("", "board", f"{problem} {suggest(name, boards)}")
    with _blaming(path):
        board = validate(Board, read_toml(path)[1])
        check_roles(board.pins)
    return board
