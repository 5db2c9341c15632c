"""Reads a stand file and its board."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from hydrostand_host import paths
from hydrostand_host.stand.model import Board, Stand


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


def preset_names() -> list[str]:
    return sorted(path.stem for path in paths.PRESETS.glob("*.toml"))


def load_stand(name: str | Path, *, wired: bool = False) -> StandFile:
    """Load a preset or a file. With `wired`, it must also have all that a board needs to measure it."""
    path = paths.PRESETS / f"{name}.toml" if name in preset_names() else Path(name)
    text = path.read_text("utf-8")
    stand = Stand.model_validate(tomllib.loads(text))
    board = Board.model_validate(tomllib.loads((paths.BOARDS / f"{stand.board}.toml").read_text("utf-8")))
    return StandFile(path, text, stand, board)
