"""Power cuts during install, config push and erase: a few seeded ones, or with HYDROSTAND_SOAK=1 at every write."""

import os
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from hydrostand.storage import log
from hydrostand_host import payload
from hydrostand_host.link.board_config import push_config
from hydrostand_host.link.erase import erase
from hydrostand_host.link.install import install
from hydrostand_host.link.port import LinkLost
from hydrostand_host.link.pull import pull
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.serial_port import SerialPort
from tests.host.link.stands import SPEED, flash_with, plugged_in, switched_on
from tests.stands import log_of, log_path, preset

pytestmark = pytest.mark.soak

SOAK = os.environ.get("HYDROSTAND_SOAK") == "1"
FIRST_INSTALL_CUTS = 8
PUSHES = [
    ("hammer", "fittings"),
    ("fittings", "outlets"),
    ("outlets", "friction"),
    ("friction", "meters"),
    ("meters", "hammer"),
]
OUTDATED = ("/hydrostand/archive.mpy", "/hydrostand/ui/font.bin", "/hydrostand/ui/texts.bin")


@pytest.fixture(params=["clean", "torn"] if SOAK else ["torn"])
def cuts(request, capsys):
    """Gives a stand for each cut, switched on again after it."""

    def each(flash, command, points=None, few=2):
        image, count = bytes(flash.data), 0
        if points is None:
            writes = writes_of(Flash(image), command)
            points = range(writes) if SOAK else random.Random(request.node.name).sample(range(writes), few)
        for point in points:
            with switched_on(Flash(image)) as stand:
                stand.flash.cut_power(point, random.Random(point) if request.param == "torn" else None)
                run_until_cut(stand, command)
                stand.switch_on()
                stand.run(1)
                count += 1
                yield stand
        if SOAK:
            with capsys.disabled():
                print(f"\n{request.node.name}: {count} power cuts", file=sys.stderr)  # xdist drops stdout

    return each


def writes_of(flash, command):
    with plugged_in(flash) as port:
        before = flash.writes
        command(port.path)
    return flash.writes - before


def run_until_cut(stand, command):
    """The port goes with the power, as a USB port does."""
    with ThreadPoolExecutor(1) as host:
        with SerialPort(stand, None, SPEED) as port:
            running = host.submit(command, port.path)
            while not running.done():
                with port.lock:
                    if not stand.board.is_on:
                        break
                time.sleep(0.01)
            assert not stand.board.is_on, running.exception()
        assert isinstance(running.exception(), LinkLost)


def users_files():
    return log_of(2) | {"/settings.bin.bad": b"kept as it is"}


@pytest.mark.parametrize(("old", "new"), PUSHES if SOAK else PUSHES[:1])
def test_push_leaves_the_old_stand_or_the_new(cuts, old, new):
    stands = {payload.config_files(preset(name))["/stand.cfg"]: preset(name).stand.name for name in (old, new)}
    panels = [payload.config_files(preset(name))["/panel.json"] for name in (old, new)]
    for stand in cuts(flash_with(users_files(), old), lambda port: push_config(port, preset(new))):
        found = stand.flash.files()
        assert stand.screen.shows(stands[found["/stand.cfg"]][:12])
        assert found["/panel.json"] in panels
        assert found.items() >= (users_files() | payload.firmware_files()).items()


def test_erase_loses_no_run_and_no_number(cuts, tmp_path):
    files = log_of(17, per_file=2) if SOAK else log_of(5, per_file=2)
    successor = log_path(18 if SOAK else 6)
    with plugged_in(flash_with(files)) as port:
        pull(port.path, tmp_path)
    for stand in cuts(flash_with(files), lambda port: erase(port, tmp_path)):
        assert stand.screen.shows("Earlier runs")
        left = sorted(stand.flash.files(log.FOLDER).items())
        whole = [*files.items(), (successor, b"")]
        assert left in [whole[:-1]] + [whole[gone:] for gone in range(len(whole))]


def mend(stand):
    with SerialPort(stand, None, SPEED) as port:
        install(port.path)
    return stand.flash.files()


def test_update_never_starts_a_mixture_and_is_mended_by_another(cuts):
    outdated = dict.fromkeys(OUTDATED if SOAK else OUTDATED[:1], b"old") | {"/hydrostand/gone.mpy": b"old"}
    outdated = {path: payload.firmware_files().get(path, b"") + content for path, content in outdated.items()}
    old = payload.firmware_files() | outdated
    for stand in cuts(flash_with(users_files() | outdated), install, few=1):
        found = stand.flash.files()
        firmware = {path: found[path] for path in old if path in found}
        assert "/main.py" not in found or firmware in (old, payload.firmware_files())
        assert mend(stand) == payload.firmware_files() | payload.config_files(preset()) | users_files()


def test_first_install_is_mended_by_another(cuts):
    if SOAK:
        writes = writes_of(Flash(), install)
        points = [writes * step // FIRST_INSTALL_CUTS for step in range(1, FIRST_INSTALL_CUTS)]
        points += [writes - back for back in (1, 40, 120)]  # among the renames
    else:
        points = [50]
    for stand in cuts(Flash(), install, points):
        assert mend(stand) == payload.firmware_files() | payload.config_files(preset())
