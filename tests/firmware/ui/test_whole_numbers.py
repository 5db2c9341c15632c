"""A number that is cut short reads as another number, so the display must show all of it or none of it."""

import importlib
import re
import sys

import pytest

from hydrostand.core.flags import FLAGS
from hydrostand.storage import cbor
from hydrostand_host.sim import labs
from hydrostand_host.sim.faults import ENODEV
from hydrostand_host.sim.screen import as_read
from tests.stands import at_stand, enter_lab, frame, log_path, posed, real_run, variant


def test_a_wide_range_of_re_fits_beside_the_uncertainty():
    seen = {}
    file = variant(
        "friction",
        flow_meter={"type": "hall", "pulses_per_litre": 100},
        element=lambda each: each[:1],
        sensor=lambda each: each[:1],
    )
    with posed(file.speaking("ru")) as person:
        person.on_screen = seen.setdefault
        labs.line_lab(person, (0.02, 1))
    assert re.fullmatch(r"Re ?\d,\d…\d{3}·10³ ±0,\d{4}", seen["series"].rows[2])


def test_a_run_keeps_its_whole_number_beside_its_group_and_its_doubt():
    stand, summary, *rest = real_run()
    changes = {"group": 13, "flags": 1 << FLAGS.index("unsteady_flow")}
    log = {log_path(123): frame(123, [stand, cbor.encode(cbor.decode(summary) | changes), *rest])}
    with at_stand(variant().speaking("ru"), prepare=lambda virtual: virtual.flash.put(log)) as person:
        person.choose("earlier_runs")
        assert person.wait_for("in_doubt", 5).title == as_read("№123 бр.13 ! сомн.")


def test_a_list_of_taps_ends_with_a_whole_name():
    with at_stand() as person:
        person.stand.faults.dead_sensors.update(dict.fromkeys(["h1", "h2", "h3", "h4", "h10"], ENODEV))
        enter_lab(person, zero=False)
        assert person.wait_for("live_failed", 5).rows[2] == "Failed: h1 h2 h3 h4…"


@pytest.mark.parametrize(
    ("room", "shown"), [(14, "Re 3.6…175·10³"), (13, "Re3.6…175·10³"), (11, "Re3.6…175e3"), (10, "")]
)
def test_a_range_is_shortened_or_left_out_but_never_cut(room, shown, mocker):
    mocker.patch.dict(sys.modules, framebuf=mocker.MagicMock())  # Only MicroPython has it.
    series_pages = importlib.import_module("hydrostand.steps.series_pages")
    assert series_pages._range_within("Re 3.6…175·10³", room) == shown


def test_a_dead_movable_sensor_is_named_once_although_it_serves_every_tap():
    with at_stand(variant("one-sensor")) as person:
        person.stand.faults.dead_sensors["h1"] = ENODEV
        enter_lab(person, zero=False)
        assert person.wait_for("live_failed", 5).rows[2] == "Failed: h1"
