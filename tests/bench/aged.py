"""A flash after a term of use: written by `install`, then by the firmware's own log and settings."""

from functools import cache

from hydrostand.storage import settings
from hydrostand_host import payload
from hydrostand_host.link.install import install
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.sim.virtual_stand import VirtualStand
from hydrostand_host.stand.load import load_stand
from tests.stands import at_prompt, at_stand, calibrated_run, read_log

RUNS = 1000
ZEROS = 300
# The top folder's own log grows until LittleFS compacts it, so the last zeros leave it at its longest.
_TERM = """
import os, time
from hydrostand.storage import config, frames, log, settings
kept = log.Log()
parts = kept.read(1, 4)
for _ in range({runs} - 1):
    kept.append(frames.RUN, parts)
stored, lookups = settings.Settings(config.load()[2]["fingerprints"], "{path}", True), []
for zeros in range({zeros} + 40):
    stored.save("zero", stored.values["zero"])
    began = time.ticks_us()
    os.stat("/main.py")
    lookups = lookups[-39:] + [time.ticks_diff(time.ticks_us(), began)]
    if zeros >= {zeros} and lookups[-1] >= max(lookups) - 40:
        break
"""


@cache
def _image(runs, zeros):
    file = load_stand("fittings", wired=True)
    with VirtualStand(file, flash=Flash()) as stand:
        stand.switch_on()
        with SerialPort(stand, None, speed=8) as port:
            install(port.path, file)
    with at_stand(file, flash=stand.flash) as person:
        calibrated_run(person)
        at_prompt(person.stand, _TERM.format(runs=runs, zeros=zeros, path=settings.PATH))
    assert len(read_log(stand.flash).runs) == runs
    return bytes(stand.flash.data)


def aged_flash(file, runs=RUNS, zeros=ZEROS):
    flash = Flash(_image(runs, zeros))
    flash.put({path: data for path, data in payload.config_files(file).items() if flash.files(path)[path] != data})
    return flash
