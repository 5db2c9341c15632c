"""Virtual stands for tests and benchmarks: variants of the presets, and what their flash holds."""

import io
import re
import tempfile
import tomllib
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace
from functools import cache
from pathlib import Path
from unittest import mock

import pytest

from hydrostand.storage import cbor, frames, log, settings
from hydrostand_host import paths, payload, records
from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.operator import Operator
from hydrostand_host.sim.plumbing_faults import PlumbingFault
from hydrostand_host.sim.rig import Rig, load_rig
from hydrostand_host.sim.virtual_stand import VirtualStand
from hydrostand_host.stand.load import _load_board, load_stand
from hydrostand_host.stand.model import Stand
from hydrostand_host.stand.plan import recorded_stand
from hydrostand_host.stripping import stripped
from tests.sharing import shared

HEAP_PIN = 4  # free on the ESP32's pin map
_HEAP_PROBE = f"""import gc, machine
def probe(pin):
    if pin.value():
        return
    before = gc.mem_alloc()
    gc.collect()
    print("#heap", gc.mem_alloc(), before)
machine.Pin({HEAP_PIN}, 1, 2).irq(probe, 3)
"""
_FAILS_ONCE_ON_SETTINGS = b"""import builtins
def failing(path, *others, plain=open):
    if path == "/settings.bin":
        builtins.open = plain
        raise OSError(5)
    return plain(path, *others)
builtins.open = failing
"""


@cache
def preset(name="fittings"):
    return load_stand(name, wired=True)


_keys_of = cache(tomllib.loads)


def variant(preset_name="fittings", **changes):
    """A preset with a short zero. A dict is merged into its table, None removes one, and a function edits one."""
    file = preset(preset_name)
    keys = deepcopy(_keys_of(file.text))
    keys["measure"]["zero_s"] = 5
    for name, change in changes.items():
        if change is None:
            del keys[name]
        elif callable(change):
            keys[name] = change(keys[name])
        else:
            keys[name] = keys.get(name, {}) | change if isinstance(change, dict) else change
    return replace(file, stand=Stand.model_validate(keys))


def first_fittings(count, **changes):
    """The start of the nine-fitting line. With fewer sensors, the virtual stand runs faster."""
    return variant(element=lambda elements: elements[:count], sensor=lambda sensors: sensors[: count + 1], **changes)


def on_board(file, name):
    """The same stand, wired to another board."""
    board = _load_board(name, paths.BOARDS)
    return replace(file, stand=file.stand.model_copy(update={"board": name}), board=board)


def complaints(stand):
    """What the firmware printed about clipped text, missing words, a lack of memory and crashes."""
    printed = stand.board.printed.decode(errors="replace")
    return re.findall(r"#(?:clipped|untranslated|memory|hydrostand crashed).*|Traceback.*(?:\n .*)*\n?.*", printed)


@contextmanager
def at_stand(file=None, seed=1, flash=None, rig="typical", prepare=None):
    """A person at a stand that is switched on. The firmware must have had nothing to complain of by the end."""
    with VirtualStand(file or variant(), seed, flash, load_rig(rig) if isinstance(rig, str) else rig) as stand:
        if prepare:
            prepare(stand)
        stand.switch_on()
        try:
            yield Operator(stand)
        finally:
            assert not complaints(stand), (complaints(stand), stand.flash.files("/crash"))


def posed(file, flash=None):
    """A stand to take pictures of. Its water and its ADC have no noise and its flash takes no time, so that what its
    screens show does not depend on how large or how quick the firmware is."""

    def untimed(stand):
        stand.flash.slowness = stand.hardware.adc_noise_mv = 0
        stand.board.heap = "500K"  # Nothing is unloaded, so no pause comes or goes as the firmware grows.

    return at_stand(file, flash=flash, rig=Rig(white_pa=0, turbulence_pa=0, straight_mm=100), prepare=untimed)


@shared
def _calibrated_image(preset_name, rig, *throttles):
    with posed(variant(preset_name)) if rig == "posed" else at_stand(variant(preset_name), rig=rig) as person:
        procedures.calibrate(person, throttles)
    return bytes(person.stand.flash.data)


def whole_lab_on(file, seed=1):
    """The runs that the board saves in a whole lab, and the truth of each."""
    with at_stand(file, seed) as person:
        labs.run_session(person)
    return read_log(person.stand.flash).runs, person.truths


@shared
def whole_lab(preset_name):
    return whole_lab_on(variant(preset_name), seed=7)


def calibrated_flash(*throttles, preset_name="fittings", rig="typical"):
    """The flash of `variant(preset_name)` with seed 1, after a technician has calibrated it at those throttles."""
    return Flash(_calibrated_image(preset_name, rig, *throttles))


def enter_lab(person, zero=True):
    labs.enter_line_lab(person)
    labs.decline_to_continue(person)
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


def calibrated_run(person):
    """From the first menu to the result of a run with a whole calibration in it, as large as they come."""
    procedures.calibrate(person, labs.LINE_THROTTLES)
    enter_lab(person)
    procedures.measure_line(person, 0.6)


def spoil(person, kind, *taps, size=0):
    """From now on the stand has this fault of its plumbing."""
    person.stand.faults.plumbing.append(PlumbingFault(kind=kind, taps=list(taps), size=size))
    person.stand.run(0.1)


def repair(person):
    person.stand.faults.plumbing.clear()
    person.stand.run(0.1)


def doubtful(run):
    return [element["name"] for element in run["elements"] if element.get("doubtful")]


def at_prompt(stand, code):
    """Stops the firmware and runs code at its REPL, with the flash mounted as the firmware left it."""
    for typed in (b"!", b"machine.Timer(0).deinit()\r", f"exec({code!r})\r".encode()):
        stand.board.from_host.put(typed)
        for _ in range(50):
            stand.run(0.01)
        while not stand.board.at_prompt:
            stand.run(1)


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


def assert_same_results(run, was):
    assert "mismatch" not in run
    for element, old in zip([run, *run["elements"]], [was, *was["elements"]], strict=True):
        assert element["flags"] == old["flags"]
        for key, quantity in old.items():
            if isinstance(quantity, dict) and "U" in quantity:
                assert element[key] == pytest.approx(quantity, rel=1e-6)


def stored_settings(flash):
    """The settings on the flash by name, without their fingerprints."""
    data = flash.files(settings.PATH).get(settings.PATH)
    stored = cbor.decode(frames.read(io.BytesIO(data), 0, frames.SETTINGS, 1)[0]) if data else {}
    return {key.partition("-")[0]: value for key, value in stored.items()}


def first_record(flash):
    """The parts of the log's first run."""
    return frames.read(io.BytesIO(sorted(flash.files(log.FOLDER).items())[0][1]), 0, frames.RUN, 4)


def frame(number, parts=None, kind=frames.RUN):
    file = io.BytesIO()
    frames.write(file, kind, number, parts or real_run())
    return file.getvalue()


def log_path(first_run, tag="0badcafe"):
    return f"{log.FOLDER}/{log.file_name(first_run, tag)}"


@shared
def real_run():
    """The parts of a record that the firmware made, on a board whose clock was never set."""
    with at_stand(load_stand("fittings", wired=True)) as person:
        enter_lab(person)
        procedures.measure_line(person, 0.6)
    return tuple(first_record(person.stand.flash))


@shared
def largest_run():
    with at_stand(load_stand("fittings", wired=True)) as person:
        calibrated_run(person)
    return tuple(first_record(person.stand.flash))


def log_of(runs, parts=None, per_file=32):
    """The files of a log in which one run is repeated."""
    return {
        log_path(first): b"".join(frame(n, parts) for n in range(first, min(first + per_file, runs + 1)))
        for first in range(1, runs + 1, per_file)
    }


def with_modules(stand, **sources):
    """Replaces modules of the firmware, named as `ui__font`, with a source each or with bytes."""
    modules = payload.archived_modules()
    for name, source in sources.items():
        with tempfile.NamedTemporaryFile("w", suffix=".py") as file:
            print(source, file=file, flush=True)
            path = name.replace("__", "/")
            if isinstance(source, str):
                source = stripped(payload.compile_source(Path(file.name), name), payload.spellings()[path])
        modules[path] = source
    stand.flash.put({payload.ARCHIVE: payload.archive_of(modules)})


def with_edit(module, old, new):
    """Returns a `prepare` for `at_stand`, which installs a firmware with one edit."""
    source = (paths.FIRMWARE_PACKAGE / f"{module}.py").read_text("utf-8")
    assert source.count(old) == 1
    return lambda stand: with_modules(stand, **{module.replace("/", "__"): source.replace(old, new)})


def with_unknown_part(stand, table="sensors", key="type"):
    """As if a newer host had written the stand file."""
    recorded = recorded_stand(stand.file.stand)
    recorded[table][0][key] = "from_the_future"
    with mock.patch.object(payload, "recorded_stand", return_value=recorded):
        stand.flash.put(payload.config_files(stand.file))


def with_unreadable_settings(stand):
    stand.flash.put({"/boot.py": _FAILS_ONCE_ON_SETTINGS})


def with_heap_probe(stand):
    stand.flash.put({"/boot.py": _HEAP_PROBE.encode()})


def heap(stand):
    """Bytes in use after a collection, and before it."""
    stand.hardware.pins.move(HEAP_PIN, True)
    stand.run(0.05)
    stand.hardware.pins.move(HEAP_PIN, False)
    return tuple(map(int, re.findall(r"#heap (\d+) (\d+)", stand.board.printed.decode(errors="replace"))[-1]))


def fill_flash(flash, free_blocks):
    """Leave about that many blocks free."""
    with flash.mounted() as files:
        blocks = files.block_count - files.used_block_count - free_blocks
    flash.put({f"/filler-{free_blocks}": bytes(blocks * 4080)})
