"""Virtual stands for tests and benchmarks: variants of the presets, and what their flash holds."""

import io
import re
import tomllib
from contextlib import contextmanager
from dataclasses import replace

from hydrostand.storage import cbor, frames, log, settings
from hydrostand_host import records
from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.operator import Operator
from hydrostand_host.sim.virtual_stand import VirtualStand
from hydrostand_host.sim.water.plant import Noise
from hydrostand_host.stand.load import load_stand
from hydrostand_host.stand.model import Stand

HEAP_PIN = 4  # free on the ESP32's pin map
_HEAP_PROBE = f"""import gc, machine
def probe(pin):
    before = gc.mem_alloc()
    gc.collect()
    print("#heap", gc.mem_alloc(), before)
machine.Pin({HEAP_PIN}, 1, 2).irq(probe, 2)
"""


def variant(preset="fittings", **changes):
    """A preset with a short zero. A dict is merged into its table, None removes one, and a function edits one."""
    file = load_stand(preset, wired=True)
    keys = tomllib.loads(file.text)
    keys["measure"]["zero_s"] = 5
    for name, change in changes.items():
        if change is None:
            del keys[name]
        elif callable(change):
            keys[name] = change(keys[name])
        else:
            keys[name] = keys.get(name, {}) | change if isinstance(change, dict) else change
    return replace(file, stand=Stand.model_validate(keys))


def complaints(stand):
    """What the firmware printed about clipped text, missing words and crashes."""
    return re.findall(r"#clipped.*|#untranslated.*|#hydrostand crashed.*|Traceback.*", stand.board.printed.decode())


@contextmanager
def at_stand(file=None, seed=1, flash=None, noise=None, prepare=None):
    """A person at a stand that is switched on. The firmware must have had nothing to complain of by the end."""
    with VirtualStand(file or variant(), seed, flash, noise or Noise()) as stand:
        if prepare:
            prepare(stand)
        stand.switch_on()
        try:
            yield Operator(stand)
        finally:
            assert not complaints(stand), (complaints(stand), stand.flash.files("/crash"))


def enter_lab(person, zero=True):
    labs.enter_line_lab(person)
    if zero:
        procedures.zero(person)
    else:
        person.press("skip")


def read_log(flash):
    return records.read_log("test", sorted(flash.files(log.FOLDER).items()))


def last_run(person):
    run = read_log(person.stand.flash).runs[-1]
    assert "mismatch" not in run, run["mismatch"]
    return run


def measured(person, throttle=0.85):
    """One run of a line of elements, from the live screen and back to it."""
    procedures.measure_line(person, throttle)
    person.press("done")
    return last_run(person)


def by_name(run):
    return {element["name"]: element for element in run["elements"]}


def flagged(run, flag):
    return [element["name"] for element in run["elements"] if flag in element["flags"]]


def errors_in_u(run, truth, key):
    """How far each element's result is from the truth, in units of its U."""
    true = by_name(truth)
    return [
        abs(element[key]["value"] - true[element["name"]][key]["value"]) / element[key]["U"]
        for element in run["elements"]
        if key in element and key in true[element["name"]]
    ]


def stored_settings(flash):
    """By name, without the fingerprints."""
    data = flash.files(settings.PATH).get(settings.PATH)
    stored = cbor.decode(frames.read(io.BytesIO(data), 0, frames.SETTINGS, 1)[0]) if data else {}
    return {key.partition("-")[0]: value for key, value in stored.items()}


def first_record(flash):
    """The parts of the log's first run."""
    return frames.read(io.BytesIO(sorted(flash.files(log.FOLDER).items())[0][1]), 0, frames.RUN, 4)


def log_of(parts, count, tag="0badcafe"):
    """The files of a log in which one run is repeated."""
    files = {}
    for number in range(1, count + 1):
        name = f"{log.FOLDER}/{log.file_name(number - (number - 1) % 32, tag)}"
        frames.write(files.setdefault(name, io.BytesIO()), frames.RUN, number, parts)
    return {name: file.getvalue() for name, file in files.items()}


def with_heap_probe(stand):
    stand.flash.put({"/boot.py": _HEAP_PROBE.encode()})


def heap(stand):
    """Bytes in use after a collection, and before it."""
    stand.hardware.pins.ground(HEAP_PIN, True)
    stand.run(0.05)
    stand.hardware.pins.ground(HEAP_PIN, False)
    return tuple(map(int, re.findall(r"#heap (\d+) (\d+)", stand.board.printed.decode())[-1]))


def fill_flash(flash, free_blocks):
    """Leave about that many blocks free."""
    with flash.mounted() as files:
        blocks = files.block_count - files.used_block_count - free_blocks
    flash.put({f"/filler-{free_blocks}": bytes(blocks * 4080)})
