import pytest

from hydrostand_host.stand.plan import recorded_stand, wiring
from tests.parts.builds import assert_measures_truly, assert_refused, doctor_says, faults_in, line, loaded
from tests.stands import variant

GAUGE = {"type": "xgzp6847d", "range_kpa": [0, 10], "gain_pct": 0.5}


@pytest.mark.parametrize("address", [0x6D, 0x58])
def test_a_lab_is_measured_with_gauges(address):
    assert_measures_truly(line(GAUGE | {"address": address}))


def test_a_lab_is_measured_with_differential_chips_of_both_protocols():
    pairs = [(["h1", "h2"], 0x6D), (["h3", "h2"], 0x58), (["h3", "h4"], 0x6D)]
    sensors = [
        {"type": "xgzp6897d", "range_kpa": [-2.5, 2.5], "taps": taps, "address": address, "mux": 0x70, "channel": n}
        for n, (taps, address) in enumerate(pairs)
    ]
    assert_measures_truly(variant(element=lambda elements: elements[:3], sensor=sensors))


def test_ten_of_the_slower_chips_measure_nine_fittings():
    def replaced(sensors):
        return [sensor | GAUGE | {"address": 0x58} for sensor in sensors]

    assert_measures_truly(variant(sensor=replaced))


@pytest.mark.parametrize(
    ("top", "k"), [(0.5, 8192), (1, 4096), (2, 2048), (4, 2048), (5, 1024), (10, 512), (40, 128), (100, 64), (1000, 8)]
)
def test_k_and_the_limits_of_error_are_the_makers(tmp_path, top, k):
    file = loaded(tmp_path, sensor=[{"type": "xgzp6897d", "taps": ["h1", "h2"], "range_kpa": [-top, top]}])
    (sensor,) = recorded_stand(file.stand)["sensors"]
    assert (sensor["k"], sensor["offset_pa"], sensor["gain_pct"]) == (k, top * 50e6, 2.5e6)


def test_another_k_is_used_and_needs_another_calibration():
    other = line(GAUGE | {"k": 256})
    assert recorded_stand(other.stand)["sensors"][0]["k"] == 256
    assert wiring(other)["fingerprints"]["gain"] != wiring(line(GAUGE))["fingerprints"]["gain"]


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"k": 4096}, "key k: 4096 counts for each pascal do not suit 0 to 10 kPa. Remove k to use the maker's 512"),
        ({"k": 1}, "key k: 1 counts"),
        ({"k": 0}, "key k: 0 is too small"),
        ({"k": 512, "address": 0x58}, "key k: the chip at 0x58 does not use this key. Remove it"),
        ({"counts_from": "low"}, "key counts_from: the chip at 0x6d does not use this key"),
        ({"range_kpa": [0, 2000]}, "key k: the maker's table has no k"),
        ({"range_kpa": [5, 10]}, "key range_kpa: the range of this chip must include 0"),
        ({"range_kpa": None}, "key range_kpa: type"),
        ({"address": 0x28}, "only at 0x6d, 0x58"),
        ({"taps": ["h1", "h2"]}, "has one port"),
    ],
)
def test_bad_keys(tmp_path, keys, told):
    assert_refused(tmp_path, told, sensor=[GAUGE | {"taps": "h1"} | keys])


def test_doctor_finds_the_other_protocol_a_latched_chip_and_another_k():
    def spoil(stand):
        stand.hardware.chips["h1"].address = 0x58
        stand.faults.latched_sensors.add("h2")
        stand.hardware.chips["h3"].k = 8192

    said = doctor_says(line(GAUGE), spoil)
    assert faults_in(said) == ["h1", "h2", "h3"]
    assert "Something answers at 0x58: check `address`" in said["h1"]
    assert "no reading" in said["h2"]
    assert "`k`" in said["h3"]
