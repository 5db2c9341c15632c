from hydrostand_host.stand.plan import recorded_stand, wiring
from tests.parts.builds import GAUGE, assert_measures_truly, assert_refused, doctor_says, faults_in, line


def test_a_lab_is_measured():
    assert_measures_truly(line(GAUGE | {"transfer": "B"}))


def test_only_b_changes_the_record_and_the_calibration():
    plain, a, b = line(), line(GAUGE | {"transfer": "A", "air_leg": True}), line(GAUGE | {"transfer": "B"})
    assert (wiring(a), recorded_stand(a.stand)) == (wiring(plain), recorded_stand(plain.stand))
    assert wiring(b)["fingerprints"]["gain"] != wiring(plain)["fingerprints"]["gain"]


def test_bad_keys(tmp_path):
    assert_refused(tmp_path, 'key transfer: "C" is unknown', sensor=[GAUGE | {"taps": "h1", "transfer": "C"}])
    other = {"type": "ms5837", "taps": "h1", "transfer": "B"}
    assert_refused(tmp_path, 'key transfer: type "ms5837" does not use this key. Remove it', sensor=[other])


def test_doctor_suspects_the_key():
    def fit_an_a(stand):
        stand.hardware.chips["h2"].transfer = "A"
        stand.plant.circuit.level = 0.1

    said = doctor_says(line(GAUGE | {"transfer": "B"}), fit_an_a)
    assert faults_in(said) == ["h2"]
    assert "`transfer`" in said["h2"]
