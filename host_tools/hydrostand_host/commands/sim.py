"""`sim`: the virtual stand in real time, with a serial port and a panel in the browser."""

import io
import signal
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrostand_host.commands import STAND_HELP, RigOption, app, require_virtual_stand
from hydrostand_host.errors import BadInput

if TYPE_CHECKING:
    from hydrostand_host.sim.flash import Flash
    from hydrostand_host.stand.load import StandFile

_DEFAULT_STAND = "fittings"
_GLANCE_S = 0.1


@app.command()
def sim(
    stand: Annotated[
        str | None,
        typer.Option(metavar="S", help=f"{STAND_HELP} Default: the one saved in --flash, or else {_DEFAULT_STAND}."),
    ] = None,
    seed: Annotated[
        int, typer.Option(metavar="N", help="The random seed for the sensors' errors and the true sizes.")
    ] = 1,
    rig: RigOption = "typical",
    flash: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keep the runs and the calibration in this file between starts.")
    ] = None,
    headless: Annotated[
        bool, typer.Option("--headless", help="Provide only the serial port, with no panel in the browser.")
    ] = False,
) -> None:
    """Run the virtual stand until stopped."""
    require_virtual_stand()
    is_stopped = _catch_stop_signals()

    from hydrostand_host.sim.rig import load_rig
    from hydrostand_host.sim.serial_port import SerialPort
    from hydrostand_host.sim.virtual_stand import VirtualStand
    from hydrostand_host.stand.load import load_stand

    file = load_stand(_DEFAULT_STAND if stand is None else stand, wired=True)
    water = load_rig(rig)
    with ExitStack() as running:
        image = None
        if flash:
            image = running.enter_context(_sole_use_of(flash))
            kept = _kept_stand(image, flash) if stand is None else None
            _install(image, flash, None if kept else file)
            file = kept or file
        virtual = running.enter_context(VirtualStand(file, seed, image, water))
        virtual.switch_on()
        port = running.enter_context(SerialPort(virtual))
        print(f"port: {port.path}", flush=True)
        if not headless:
            from hydrostand_host.sim.panel.server import serving

            print(f"panel: {running.enter_context(serving(port))}", flush=True)
        while not (is_stopped() or port.error):
            time.sleep(_GLANCE_S)


def _catch_stop_signals() -> Callable[[], bool]:
    """Signals only set a flag. An exception during start-up could leave MicroPython running with no way to stop it."""
    caught: list[int] = []
    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # which nohup asks for
        numbers.append(signal.SIGHUP)
    for number in numbers:
        signal.signal(number, lambda received, frame: caught.append(received))
    return lambda: bool(caught)


@contextmanager
def _sole_use_of(path: Path) -> "Iterator[Flash]":
    import fcntl

    from hydrostand_host.files import make_folder
    from hydrostand_host.sim.flash import Flash

    try:
        if path.exists() and not path.is_file():
            raise BadInput(f"{path} is not a file. Give --flash a file's name, such as stand.flash.")
        make_folder(path.parent)
        held = path.open("ab")
    except OSError as error:
        raise BadInput(f"{path} cannot be written ({error.strerror}). Choose another --flash.") from None
    with held:
        try:
            fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BadInput(f"{path} is open in another hydrostand sim. Stop that one, or name another file.") from None
        if not path.stat().st_size:
            # In place, because the lock would stay with a file that was replaced.
            held.write(Flash().data)
            held.flush()
        yield Flash.kept_in(path)


def _kept_stand(image: "Flash", path: Path) -> "StandFile | None":
    from hydrostand.storage import config, frames
    from hydrostand_host.stand.load import load_stand

    frame = image.files(config.PATH).get(config.PATH)
    if frame is None:
        return None
    fix = "Name one with --stand; the saved runs stay."
    try:
        _, _, text = frames.read(io.BytesIO(frame), 0, frames.CONFIG, 3)
    except (frames.Damaged, ValueError):
        raise BadInput(f"The stand file in {path} is damaged, or is from a newer version. {fix}") from None
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "stand.toml"
        copy.write_bytes(text)
        try:
            return load_stand(copy, wired=True)
        except BadInput as fault:
            problem = str(fault).removeprefix(f"{copy}: ")
            raise BadInput(f"The stand file in {path} cannot be used: {problem} {fix}") from None


def _install(image: "Flash", path: Path, file: "StandFile | None") -> None:
    """Replace the firmware on the flash with this version's, and write the stand file if one is given."""
    from littlefs import LittleFSError

    from hydrostand_host import payload

    wanted = payload.firmware_files() | (payload.config_files(file) if file else {})
    present = image.files()
    try:
        with image.mounted() as files:
            for name in present.keys() - wanted.keys():
                if name.startswith("/hydrostand/"):
                    files.remove(name)
        image.put({name: content for name, content in wanted.items() if present.get(name) != content})
    except LittleFSError as error:
        raise BadInput(
            f"{path} is too full or too damaged for the firmware ({error}). Give --flash a new file."
        ) from None
