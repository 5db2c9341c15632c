import pytest

from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.meters import LOOP_NAME
from hydrostand_host.stand.check_pins import roles_in_use
from hydrostand_host.stand.plan import wiring
from tests.parts.builds import assert_measures_truly, assert_refused, doctor_says, faults_in, line, loaded
from tests.stands import at_stand, enter_lab, measured, read_log, variant

METER = {"type": "ads1115", "input": 1, "shunt_ohm": 150, "range_l_min": [0, 40], "accuracy_pct": 0.5}


def test_a_zero_is_taken_and_a_lab_is_measured():
    run, person = assert_measures_truly(line(flow_meter=METER))
    assert run["Q"]["value"] == pytest.approx(person.truths[0]["Q"]["value"], rel=0.008)


def test_the_tank_calibrates_it():
    with at_stand(line(flow_meter=METER | {"accuracy_pct": 10})) as person:
        procedures.calibrate(person, [0.5, 0.8])
        enter_lab(person)
        run = measured(person, 0.7)
    assert "meter_nominal" not in run["flags"]
    assert run["Q"]["value"] == pytest.approx(person.truths[0]["Q"]["value"], rel=0.015)


def test_it_gives_the_flow_before_a_water_hammer():
    with at_stand(variant("hammer", flow_meter=lambda _: METER | {"range_l_min": [0, 60]})) as person:
        labs.hammer_lab(person, [0.55])
    (run,) = read_log(person.stand.flash).runs
    assert run["Q"]["value"] == pytest.approx(person.truths[0]["Q"]["value"], rel=0.015)
    assert not [flag for flag in run["flags"] + run["elements"][0]["flags"] if "late" in flag or "flow" in flag]


def test_an_alarm_in_a_run_saves_no_flow():
    with at_stand(line(flow_meter=METER | {"accuracy_pct": 0}), rig="quiet") as person:
        enter_lab(person)
        procedures.start_steady_run(person, 0.7)
        person.stand.faults.alarms[LOOP_NAME] = 17 / 16
        person.wait_for("live_no_pulses", 10)
        person.stand.run(30)
        assert read_log(person.stand.flash).runs == []


def test_it_takes_the_bus_and_no_pulse_input_and_its_curve_belongs_to_its_shunt(tmp_path):
    file = loaded(tmp_path, flow_meter=METER)
    assert {"flow", "sensor_sda"} & set(roles_in_use(file.stand)) == {"sensor_sda"}
    prints = [
        wiring(loaded(tmp_path, flow_meter=METER | keys))["fingerprints"]["meter"]
        for keys in ({}, {"cutoff_pct": 5}, {"shunt_ohm": 100}, {"range_l_min": [0, 50]})
    ]
    assert [each == prints[0] for each in prints] == [True, True, False, False]


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"input": None}, "key input: a 4 to 20 mA meter needs this key"),
        ({"shunt_ohm": None}, "key shunt_ohm: a 4 to 20 mA meter needs this key"),
        ({"range_l_min": None}, "key range_l_min: a 4 to 20 mA meter needs this key"),
        ({"range_l_min": [2, 40]}, "key range_l_min: this key gives the flows at 4 mA and at 20 mA"),
        ({"range_l_min": [0, 0.1]}, "key range_l_min"),
        ({"range_l_min": [0, "40"]}, "key range_l_min"),
        ({"range_l_min": 40}, "key range_l_min"),
        ({"shunt_ohm": 250}, "key shunt_ohm: 250 Ω does not suit the input. Use a shunt of 50 to 150 Ω."),
        ({"cutoff_pct": 0}, "key cutoff_pct: 0 is too small"),
        ({"address": 0x28}, "key address: an ads1115 answers only at 0x48"),
        ({"pulses_per_litre": 450}, "key pulses_per_litre: a 4 to 20 mA meter does not use this key"),
        ({"type": "hall", "pulses_per_litre": 450}, "key input: only a 4 to 20 mA meter uses this key"),
        ({"type": ["ads1115"]}, "key type"),
    ],
)
def test_bad_keys(tmp_path, keys, told):
    assert_refused(tmp_path, told, flow_meter=METER | keys)


def test_it_needs_a_converter_of_its_own(tmp_path):
    sensor = [{"type": "ads1115", "taps": "h1", "input": 0, "range_kpa": [0, 10], "signal_v": [0.5, 2.5]}]
    assert_refused(tmp_path, "needs an ADS1115 of its own", flow_meter=METER, sensor=sensor)
    loaded(tmp_path, flow_meter=METER | {"address": 0x49}, sensor=sensor)


def _converter(stand):
    return next(chip for chip in stand.hardware.chips.values() if chip.address == 0x48)


@pytest.mark.parametrize(
    ("prepare", "is_fault", "told"),
    [
        (lambda stand: stand.plant.set_flow(10), False, "L/min; "),
        (None, True, "It shows no flow"),
        (lambda stand: setattr(stand.faults, "meter_dead", True), True, "The loop is broken: 0.00 mA at input A1"),
        (lambda stand: stand.faults.alarms.update({LOOP_NAME: -0.4 / 16}), True, "It signals a fault: 3.60 mA"),
        (lambda stand: setattr(_converter(stand), "unplugged", 19), True, "Nothing answers at input A1"),
        (lambda stand: setattr(_converter(stand), "bits", 12), True, "ADS1015"),
    ],
)
def test_doctor(prepare, is_fault, told):
    said = doctor_says(line(flow_meter=METER | {"accuracy_pct": 0}), prepare, flowing=True)
    assert faults_in(said) == ["flow meter"] * is_fault
    assert told in said["flow meter"]
