"""A power cut at every flash write of a save, clean and torn.

The stand is deterministic, so one save is recorded and each cut is that recording played up to a write.
"""

import os
import random

import pytest

from hydrostand.storage import labs as stored_labs
from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.flash import Flash, PowerCut
from tests.stands import at_stand, enter_lab, log_of, measured, read_log, stored_settings, variant

pytestmark = pytest.mark.soak

SOAK = os.environ.get("HYDROSTAND_SOAK") == "1"
TEARS = 8 if SOAK else 1
EVERY = 1 if SOAK else 4


class Recording:
    """The flash before a save, its writes, and how many were done when the display first reported success."""

    def __init__(self, person, save, success, mocker):
        stand = person.stand
        self.before, self.writes, self.done_when_shown = bytes(stand.flash.data), [], None
        write = stand.flash._write

        def recorded(at, new):
            self.writes.append((at, new))
            write(at, new)

        def watch(page):
            if self.done_when_shown is None and person.sees(success):
                self.done_when_shown = len(self.writes)

        mocker.patch.object(stand.flash, "_write", recorded)
        stand.hardware.oled.on_change = success and watch
        save()
        self.after = Flash(bytes(stand.flash.data))
        assert self.writes
        assert not success or self.done_when_shown == len(self.writes)

    def cuts(self):
        last = len(self.writes) - 1
        points = sorted({*range(0, last, EVERY), max(last - 1, 0), last})
        for point in points:
            for tear in (None, *(random.Random(point * 10 + seed) for seed in range(TEARS))):
                flash = Flash(self.before)
                flash.cut_power(point, tear)
                with pytest.raises(PowerCut):  # noqa: PT012
                    for at, new in self.writes:
                        flash._write(at, new)
                yield flash
        print(f"{len(points) * (TEARS + 1)} power cuts over {last + 1} writes")


def boots_and_writes(flash):
    with at_stand(flash=flash) as person:
        assert person.sees("earlier_runs")
        person.choose("other_language")
        person.stand.run(1)
    assert stored_settings(flash).pop("language") == "ru"


@pytest.mark.parametrize("earlier", [0, 5, 32] if SOAK else [5], ids=lambda count: f"after {count}")
def test_a_run_is_whole_or_absent_and_the_earlier_ones_stay(earlier, parts, mocker):
    with at_stand(prepare=lambda stand: stand.flash.put(log_of(earlier, parts))) as person:
        enter_lab(person, zero=False)
        recording = Recording(person, lambda: procedures.measure_line(person, 0.9), "run_saved", mocker)
    old, new = (flash.files("/log") for flash in (Flash(recording.before), recording.after))
    assert len(read_log(recording.after).runs) == earlier + 1
    for number, flash in enumerate(recording.cuts()):
        assert {name: data for name, data in flash.files("/log").items() if data} in (old, new)
        boots_and_writes(flash)
        if number % 25 == 1:
            with at_stand(flash=flash) as person:
                person.language = "ru"
                enter_lab(person, zero=False)
                measured(person)
            log = read_log(flash)
            assert not log.damage
            assert [run["run"] for run in log.runs] in ([*range(1, earlier + 2)], [*range(1, earlier + 3)])


def test_the_file_of_labs_is_wholly_old_or_wholly_new(mocker):
    def begin_new_lab():
        enter_lab(person, zero=False)
        person.wait_for("live_steady", 10)

    with at_stand() as person:
        enter_lab(person, zero=False)
        measured(person)
        person.go_home()
        recording = Recording(person, begin_new_lab, None, mocker)
    old, new = (flash.files(stored_labs.PATH)[stored_labs.PATH] for flash in (Flash(recording.before), recording.after))
    assert old != new
    for flash in recording.cuts():
        stored = flash.files(stored_labs.PATH)[stored_labs.PATH]
        assert stored in (old, new)
        with at_stand(flash=flash) as person:
            labs.enter_line_lab(person)
            person.button_of("back")
            assert person.sees("lab_runs") == (stored == old)


def _zero(person):
    person.choose("zero")
    procedures.zero(person)


def _zero_check(person):
    person.choose("zero_check")
    procedures.check_zero(person)


_LONGER = [(procedures.match_gains, "gains_matched", 1), (_zero_check, "zero_held", 1)]


@pytest.mark.parametrize(("task", "success", "zeros"), [(_zero, "zeroed", 0), (_zero, "zeroed", 1), *_LONGER * SOAK])
def test_a_calibration_is_wholly_old_or_wholly_new(task, success, zeros, mocker):
    """The first is renamed into place, and a later one is written over it."""
    with at_stand(variant()) as person:
        person.choose("calibration")
        for _ in range(zeros):
            _zero(person)
        recording = Recording(person, lambda: task(person), success, mocker)
    old, new = ((stored_settings(flash), read_log(flash)) for flash in (Flash(recording.before), recording.after))
    assert old != new
    for flash in recording.cuts():
        assert (stored_settings(flash), read_log(flash)) in (old, new)
        boots_and_writes(flash)


def test_settings_that_are_written_over_outlast_a_cut_while_their_folder_is_compacted(mocker):
    def switch_often():
        person.choose("other_language")
        for _ in range(25):
            person.stand.press("up", then_s=0.3)  # from the first entry to the language, which is the last
            person.stand.press("ok", then_s=0.3)

    with at_stand() as person:
        person.choose("calibration")
        _zero(person)
        person.go_home()
        recording = Recording(person, switch_often, None, mocker)
    assert any(new == b"\xff" * 4096 for _, new in recording.writes)
    zero = stored_settings(recording.after)["zero"]
    assert all(stored_settings(flash)["zero"] == zero for flash in recording.cuts())
