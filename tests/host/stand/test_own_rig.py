"""The keys for circuits, settings, and keyed and movable sensors."""

import pytest

from hydrostand_host import paths
from hydrostand_host.errors import BadInput
from hydrostand_host.stand.load import load_stand
from hydrostand_host.stand.plan import recorded_stand, wiring

ONE_MORE = '\n[[sensor]]\ntype = "keyed"\n'
FAULTS = [
    ("one-sensor", "movable = true", "", "key taps: it is missing. Add a line taps = …, or movable = true"),
    ("one-sensor", "movable = true", 'movable = true\ntaps = ["h1"]', "key taps: a movable sensor is moved to"),
    ("one-sensor", "movable = true", 'movable = "yes"', "key movable: .* not true or false"),
    ("one-sensor", "movable = true", 'movable = true\nunit = "mm"', "key unit: only a sensor that is read by eye"),
    ("one-sensor", 'type = "abp2"', 'type = "ms5837"\ndifferential = true', "key differential: an ms5837 has one port"),
    ("one-sensor", "offset_pa = 100", ONE_MORE + "movable = true", "key movable: .* is movable too"),
    ("one-sensor", "tap_s = 8", "tap_s = 1", "key tap_s: 1 is too small"),
    ("keyed", 'type = "keyed"', 'type = "keyed"\nmux = 0x70', 'key mux: type "keyed" does not use this key'),
    ("keyed", 'type = "keyed"', 'type = "keyed"\nunit = "psi"', 'key unit: "psi" is unknown'),
    ("keyed", 'type = "keyed"', 'type = "keyed"\nunit = "bar"', "key range_kpa: the error of a dial gauge"),
    ("keyed", 'taps = ["h10"]', 'taps = ["h10"]\nunit = "kPa"\nrange_kpa = [0, 10]', "key unit: .* use the same unit"),
    ("keyed", 'type = "keyed"', 'type = "keyed"\ndifferential = true', "key differential: only a movable sensor"),
    ("keyed", 'taps = ["h10"]', 'taps = ["h10"]' + ONE_MORE + "movable = true", "key movable: other sensors already"),
    ("keyed", "reference = 3.0", "manometer_kg_m3 = 13546", "key taps: .* is read on a U-tube"),
    ("two-circuits", 'circuit = "dark blue"', 'circuit = "Dark blue"', "key circuit: .* Use the same spelling"),
    ("two-circuits", "[0.2, 1.2, 5.6]", "[0.2, 1.2]", "key references"),
    ("two-circuits", '"3/4", "1/2"', '"1/2", "1/2"', "key settings"),
]


@pytest.fixture
def load(tmp_path):
    def edit_and_load(preset, old, new):
        text = (paths.PRESETS / f"{preset}.toml").read_text("utf-8")
        assert old in text
        (tmp_path / "my.toml").write_text(text.replace(old, new, 1), "utf-8")
        return load_stand(tmp_path / "my.toml", wired=True)

    return edit_and_load


@pytest.mark.parametrize(("preset", "old", "new", "message"), FAULTS)
def test_a_mistake_names_the_key_and_the_fix(load, preset, old, new, message):
    with pytest.raises(BadInput, match=message):
        load(preset, old, new)


def test_the_movable_sensor_takes_the_taps_that_are_left_and_has_one_place_on_the_bus(load):
    file = load("one-sensor", "offset_pa = 100", f'{ONE_MORE}taps = ["h1"]{ONE_MORE}taps = ["h9", "h10"]')
    sensors = recorded_stand(file.stand)["sensors"]
    assert [sensor["taps"] for sensor in sensors] == [[f"h{n}"] for n in (*range(2, 10), 1)] + [["h9", "h10"]]
    assert wiring(file)["places"] == [[0x28, None, None, None]]


def test_movable_false_changes_nothing_in_a_record_or_a_calibration(load):
    file, usual = load("fittings", 'type = "abp2"', 'type = "abp2"\nmovable = false'), load_stand("fittings")
    assert (recorded_stand(file.stand), wiring(file)) == (recorded_stand(usual.stand), wiring(usual))
