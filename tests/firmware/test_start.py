"""What main.py sets up: the chip's speed and the flash's mount."""

import subprocess
import sys

from hydrostand.storage import settings
from hydrostand_host.sim import procedures
from hydrostand_host.sim.serial_port import SerialPort
from tests.stands import at_prompt, at_stand, enter_lab, measured


def test_the_chip_runs_at_240_mhz():
    with at_stand() as person:
        assert person.stand.board.hertz == 240_000_000


def test_the_repl_gets_its_path_and_the_firmwares_modules():
    with at_stand() as person:
        at_prompt(person.stand, "import sys\nfrom hydrostand.core import water\nprint(sys.path, water.Water)")
        assert person.stand.board.printed.endswith(b"['', '/lib'] <class 'Water'>\n")


def test_mpremote_on_the_stock_mount_reads_and_replaces_what_the_firmware_wrote(tmp_path):
    with at_stand() as person:
        procedures.calibrate(person, [])
        enter_lab(person)
        measured(person)
        person.go_home()
        written = person.stand.flash.files("/log") | person.stand.flash.files(settings.PATH)
        # At this size, the firmware's mount stores the file inside its folder's block, but the stock mount would not.
        assert 128 < len(written[settings.PATH]) <= 512
        with SerialPort(person.stand, None, speed=4) as port:
            copy = ["cp", *(f":{path}" for path in written), tmp_path, "+", "cp", tmp_path / "settings.bin", ":copy"]
            subprocess.run([sys.executable, "-m", "mpremote", "connect", port.path, *copy], check=True, timeout=60)
        assert {path: (tmp_path / path.rpartition("/")[2]).read_bytes() for path in written} == written
        assert person.stand.flash.files("/copy") == {"/copy": written[settings.PATH]}
        person.stand.board.printed.clear()  # mpremote learns by a traceback that a file is not there
