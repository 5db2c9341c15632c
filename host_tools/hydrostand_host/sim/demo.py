"""A whole lab on the virtual stand, pulled over its serial port as from a real board."""

import json
import shutil
from pathlib import Path

from hydrostand_host import results
from hydrostand_host.amendments.file import FILE_NAME as AMENDMENTS
from hydrostand_host.errors import BadInput
from hydrostand_host.files import make_folder, write_atomically
from hydrostand_host.link.pull import pull
from hydrostand_host.link.raw_log import RAW, RawLog
from hydrostand_host.report.build import write_report
from hydrostand_host.sim import labs
from hydrostand_host.sim.operator import Operator
from hydrostand_host.sim.rig import Rig
from hydrostand_host.sim.screen import Screen
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.sim.virtual_stand import VirtualStand
from hydrostand_host.stand.load import StandFile

TRUTH_NAME = "truth.json"

_SCREENS = "screens"
_SCALE = 3
_PORT_SPEED = 5


def run_demo(file: StandFile, seed: int, folder: Path, rig: Rig | None = None, group: int = 1) -> results.Json:
    _clear_earlier_demo(folder)
    screens: dict[str, Screen] = {}

    def keep_first(name: str, screen: Screen) -> None:
        screens.setdefault(name, screen)

    with VirtualStand(file, seed, rig=rig) as stand:
        stand.switch_on()
        person = Operator(stand)
        person.on_screen, person.group = keep_first, group
        labs.run_session(person)
        truth = results.document(file.stand.name, person.truths) | {"board": f"{stand.board.unique_id:012x}"}
        write_atomically(folder / TRUTH_NAME, results.dumps(truth).encode())
        with SerialPort(stand, speed=_PORT_SPEED) as port:
            pulled = pull(port.path, folder)
    make_folder(folder / _SCREENS)
    for number, (name, screen) in enumerate(screens.items(), 1):
        screen.image(_SCALE).save(folder / _SCREENS / f"{number:02d}-{name}.png")
    write_report(pulled, folder, file.stand.language)
    return pulled


def _clear_earlier_demo(folder: Path) -> None:
    """A demo replaces an earlier one, and nothing else."""
    make_folder(folder)
    try:
        board = json.loads((folder / TRUTH_NAME).read_bytes())["board"]
    except (OSError, ValueError, LookupError, TypeError):
        board = None
    names = (results.FILE_NAME, "results.csv", TRUTH_NAME, "report.html", "report.xlsx", RAW, _SCREENS)
    taken = [name for name in names if (folder / name).exists()]
    if (folder / AMENDMENTS).exists():
        raise BadInput(f"{folder} holds corrections to its runs. Remove {AMENDMENTS}, or choose another --out.")
    if taken and (board is None or any(log.board_id != board for log in RawLog.all_in(folder))):
        raise BadInput(f"{folder} holds results that did not come from a demo. Choose another --out.")
    shutil.rmtree(folder / RAW, ignore_errors=True)
    for path in (*(folder / _SCREENS).glob("[0-9][0-9]-*.png"), folder / results.FILE_NAME, folder / "results.csv"):
        path.unlink(missing_ok=True)
