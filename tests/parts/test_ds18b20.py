import pytest

from hydrostand_host.stand.plan import recorded_stand, wiring
from tests.parts.builds import assert_measures_truly, assert_refused, doctor_says, faults_in, line, loaded
from tests.stands import at_stand, enter_lab, measured, on_board, variant

PROBE = {"thermistor": {"type": "ds18b20"}, "pins": {"one_wire": 4}}


def test_a_lab_is_measured():
    run, person = assert_measures_truly(line(**PROBE))
    assert run["T"]["value"] == pytest.approx(person.plant.celsius, abs=0.55)


def test_a_probe_without_power_gives_no_temperature():
    with at_stand(on_board(line(**PROBE), "esp32-s3-psram")) as person:
        person.stand.faults.thermistor = "unpowered"
        enter_lab(person)
        assert "no_temperature" in measured(person)["flags"]


def test_only_a_probe_changes_the_record_and_the_calibration(tmp_path):
    plain, named = loaded(tmp_path, thermistor={}), loaded(tmp_path, thermistor={"type": "ntc"})
    assert (wiring(named), recorded_stand(named.stand)) == (wiring(plain), recorded_stand(plain.stand))
    probe = loaded(tmp_path, **PROBE)
    assert recorded_stand(probe.stand)["thermistor"] == {"accuracy_c": 500_000, "type": "ds18b20"}
    assert wiring(probe)["fingerprints"]["thermistor"] != wiring(plain)["fingerprints"]["thermistor"]


@pytest.mark.parametrize(
    ("tables", "told"),
    [
        (
            {"pins": {}},
            "key one_wire: the board ESP32 has no default pin for this. Add a line one_wire = … Use one of: 4, 13",
        ),
        ({"pins": {"one_wire": 34}}, "key one_wire: pin 34 of the ESP32 is input-only"),
        (
            {"thermistor": {"type": "ds18b20", "beta": 3950}},
            'key beta: type "ds18b20" does not use this key. Remove it',
        ),
        ({"thermistor": {"type": "ds1820"}}, 'key type: "ds1820" is unknown. Did you mean "ds18b20"?'),
    ],
)
def test_bad_keys(tmp_path, tables, told):
    assert_refused(tmp_path, told, **PROBE | tables)


@pytest.mark.parametrize(
    ("fault", "told"),
    [("", "°C; GPIO 4"), ("open", "Nothing answers"), ("short", "zeros"), ("noisy", "CRC"), ("unpowered", "85 °C")],
)
def test_doctor(fault, told):
    said = doctor_says(line(**PROBE), lambda stand: setattr(stand.faults, "thermistor", fault))
    assert faults_in(said) == ["DS18B20"] * bool(fault)
    assert told in said["DS18B20"]


def test_doctor_still_times_the_capture_of_a_water_hammer():
    said = doctor_says(variant("hammer", thermistor=lambda _: PROBE["thermistor"], pins=PROBE["pins"]))
    assert "samples were late" in said["capture"]
