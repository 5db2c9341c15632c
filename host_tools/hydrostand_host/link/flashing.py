"""How to put MicroPython on a board, for the chip that the board really has."""

import re

from hydrostand_host import paths
from hydrostand_host.link.firmware_files import OLDEST_MICROPYTHON, version_text
from hydrostand_host.stand.model import Board
from hydrostand_host.stand.toml_file import read_toml
from hydrostand_host.stand.validate import validate

OCTAL_PSRAM = "A module with 8 MB of PSRAM or more (R8 or R16 in its name) needs the SPIRAM_OCT variant."


def chip_of(machine: str) -> str | None:
    """As esptool names it, from a text such as "Generic ESP32S3 module with ESP32S3"."""
    chip = re.search(r"ESP32-?([SCHP]\d+)?", machine.upper().rpartition(" WITH ")[2])
    return f"esp32{chip[1] or ''}".lower() if chip else None


def known_boards() -> dict[str, Board]:
    files = sorted(paths.BOARDS.glob("*.toml"), key=lambda path: path.stem)
    return {path.stem: validate(Board, read_toml(path)[1]) for path in files}


def how_to_flash(offered: Board, chip: str | None, port: str) -> str:
    """`offered` is the stand file's board. `chip` is what the board itself said that it is, if it did."""
    boards = (board for board in (offered, *known_boards().values()) if chip in (None, board.esptool_chip))
    if not (board := next(boards, None)):
        return f"Its chip is an {chip}, which has no board file. For MicroPython see https://micropython.org/download/."
    esptool = f"python -m esptool --chip {board.esptool_chip} --port {port}"
    lines = [
        f"Download MicroPython {version_text(OLDEST_MICROPYTHON)} or a later 1.x as a .bin from "
        f"https://micropython.org/download/{board.micropython_build}/ and run the following. "
        "It wipes the board, so pull its runs first if it has any.",
        "  python -m pip install --upgrade esptool",
        f"  {esptool} erase-flash",
        f"  {esptool} write-flash {board.flash_offset:#x} FILE.bin",
        "Then run `hydrostand install` again.",
    ]
    if board.esptool_chip == "esp32s3":
        lines.insert(1, OCTAL_PSRAM)
    if not chip:
        advice = "If you have another board, give --stand with a stand file whose `board` matches it."
        lines.insert(0, f"The board did not say which chip it has, so these steps are for an {board.name}. {advice}")
    return "\n".join(lines)
