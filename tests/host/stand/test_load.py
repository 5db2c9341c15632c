import re

import pytest

from hydrostand_host import paths
from hydrostand_host.errors import BadInput
from hydrostand_host.stand.load import load_stand, preset_names


def preset(name):
    return (paths.PRESETS / f"{name}.toml").read_text("utf-8")


@pytest.fixture
def load(tmp_path):
    def write_and_load(text, encoding="utf-8", wired=True):
        (tmp_path / "my.toml").write_bytes(text.encode(encoding, "ignore"))
        return load_stand(tmp_path / "my.toml", wired=wired)

    return write_and_load


@pytest.mark.parametrize("name", preset_names())
@pytest.mark.parametrize(("board", "scl"), [("esp32", 18), ("esp32-s3", 9)])
def test_presets_fit_both_boards(load, name, board, scl):
    assert load(preset(name).replace('"esp32"', f'"{board}"')).pins["sensor_scl"] == scl


@pytest.mark.parametrize(
    ("encoding", "name"),
    [(code, "Стенд № 1") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")]
    + [("cp1252", "Prüfstand für Rohre"), ("cp1252", "Vanne à bille")],
)
def test_as_notepad_saves_it(load, encoding, name):
    text = re.sub("(?m)^name_ru.*\n", "", preset("hammer")).replace('Water hammer"', f'{name}"')
    file = load(text.replace("\n", "\r\n"), encoding)
    assert file.stand.name == name
    assert "\r" not in file.text


def test_board_beside_the_stand_file_and_pins_on_top(load, tmp_path):
    board = (paths.BOARDS / "esp32.toml").read_text("utf-8")
    (tmp_path / "ours.toml").write_text(board.replace("flow = 27", "flow = 4"), "utf-8")
    text = preset("hammer").replace('"esp32"', '"ours.toml"') + "[pins]\ntransducer = 36\nbutton_ok = 14\n"
    pins = load(text).pins
    assert (pins["flow"], pins["transducer"], pins["button_ok"]) == (4, 36, 14)
    (tmp_path / "ours.toml").write_text(board.replace("adc1", "adc"), "utf-8")
    with pytest.raises(BadInput, match=r'ours\.toml: \[chip\].*"adc1"'):
        load(text)


END = object()
READOUT = '[[readout]]\nelement = "induction"\n'
FAULTS = [
    ("fittings", "format = 1", "format = 2\nnovel = 1", "Update Hydrostand"),
    ("fittings", "format = 1", "format = true", "Write format = 1"),
    ("fittings", "format = 1", "", "key format: it is missing"),
    ("fittings", "bore_mm = 16", "bore_mm = 16,5", "decimal point"),
    ("fittings", "bore_mm = 16", "bore_mm = 16 mm", "number alone"),
    ("fittings", '"mitre"', "“mitre”", "straight quotes"),
    ("fittings", "bore_mm = 16", "bore = 16", '1 ("mitre 1"): unknown key "bore". Did you mean "bore_mm"'),
    ("fittings", "bore_mm = 16", "bore_mm = 0.016", "key bore_mm: 0.016 is too small"),
    ("fittings", "bore_mm = 16", "bore_mm = nan", "key bore_mm"),
    ("fittings", "bore_mm = 16", 'bore_mm = "16"', "without quotes"),
    ("fittings", "[accuracy]", "[acuracy]", 'Did you mean "accuracy"'),
    ("fittings", "head_mm", "head", '[accuracy]: unknown key "head". Did you mean "head_mm"'),
    ("fittings", "kind =", "knd =", 'Did you mean "kind"'),
    ("fittings", '"fitting"', '"fiting"', 'Did you mean "fitting"'),
    ("fittings", '"mitre"', '"miter"', 'Did you mean "mitre"'),
    ("fittings", '"esp32"', '"esp32s3"', 'Did you mean "esp32-s3"'),
    ("fittings", '"mitre 2"', '"Mitre 1"', "an earlier element"),
    ("fittings", '"mitre 2"', '"a\\u001bb"', "control character"),
    ("fittings", '["h1", "h2"]', '["h1", "h1"]', 'both taps are "h1"'),
    ("fittings", '["h2", "h3"]', '["H2", "h3"]', "differ only in case"),
    ("fittings", "[16, 39]", "[39, 16]", "must widen"),
    ("fittings", "[39, 16]", "16", "must narrow"),
    ("fittings", "angle_deg = 20", "angle_deg = 120", "cone angle"),
    ("fittings", "[1, 30]", "[30, 1]", "[low, high]"),
    ("fittings", "range_kpa = [0, 6.895]", "", "key range_kpa"),
    ("fittings", "channel = 1", "channel = 0", "answers at 0x28 too"),
    ("fittings", "mux = 0x70\nchannel = 0", "", "answers at 0x28 too"),
    ("fittings", "channel = 1", "", "go together"),
    ("fittings", "channel = 1", "channel = 1\naddress = 0x71", "address of a multiplexer"),
    ("fittings", "mux = 0x70", "mux = 70", "Give 0x70 or more"),
    ("fittings", '["h2"]', '["h1"]', "same taps"),
    ("fittings", '["h10"]', '["h11"]', 'no sensor reads "h10"'),
    ("fittings", '"abp2"', '"ms5837"\naddress = 0x77', "only at 0x76"),
    ("fittings", '"abp2"\ntaps = ["h1"]', '"ms5837"\ntaps = ["h1", "h2"]', "one port"),
    ("fittings", END, "[pins]\nflwo = 4", 'Did you mean "flow"'),
    ("fittings", END, "[pins]\nflow = 26", "key flow: pin 26 of the ESP32 is taken by button_ok"),
    ("fittings", END, "[pins]\nflow = 20", "does not exist"),
    ("fittings", END, "[pins]\nflow = 6", "reserved"),
    ("fittings", END, "[pins]\nflow = 12", "strapping"),
    ("fittings", END, "[pins]\nbutton_up = 36", "no pull-up"),
    ("fittings", END, "[pins]\nsensor_sda = 36", "cannot be used as an output"),
    ("fittings", END, "[pins]\nthermistor = 4", "ADC1. Use one of: 34, 35, 36, 37, 38, 39."),
    ("fittings", END, "#" * 64_000, "limit of 64 kB"),
    ("fittings", END, "a = " + "[" * 5000, "nested too deeply"),
    ("fittings", END, "a" + ".a" * 20_000 + " = 1", "nested too deeply"),
    ("fittings", END, "a = " + "9" * 5000, "digits"),
    ("friction", "reference = 4.0", "straight_mm = [1, 2]", "subtracted twice"),
    ("friction", "input = 1", "input = 0", "same input"),
    ("friction", "input = 1", "", "key input"),
    ("friction", "shunt_ohm = 150", "shunt_ohm = 250", "1 to 5 V"),
    ("friction", "shunt_ohm = 150", "shunt_ohm = 150\nsignal_v = [0, 1]", "either signal_v"),
    ("friction", '\ntaps = ["c1", "c2"]', '\ntaps = ["c1"]', 'key control_taps: no sensor reads "c2"'),
    ("meters", "[32, 16]", "[16, 32]", "throat is not narrower"),
    ("meters", 'taps = ["h5", "h6"]', "", "key taps: it is missing"),
    ("meters", '"counter"', '"counter"\nmu = 1', "key mu"),
    ("meters", "volume_l = 20", 'stop = "volume"', "needs a [flow_meter]"),
    ("meters", 'element = "vane"', 'element = "venturi"', "no indicator or counter"),
    ("meters", "pulses_per_litre = 1", "", "key pulses_per_litre"),
    ("meters", END, '[[readout]]\nelement = "vane"\ntype = "hall"\npulses_per_litre = 2', "same meter"),
    ("meters", END, READOUT + 'type = "ads1115"\ninput = 0\nsignal_v = [0, 1]', "key range_l_s"),
    ("meters", END, READOUT + 'type = "hall"\npulses_per_litre = 2\n[pins]\nbutton_ok = 13', "by pulse_2"),
    ("hammer", "[0.25, 2.25]", "[0.5, 4.5]", "0.15 to 2.45 V"),
    ("hammer", 'type = "adc"', 'type = "ads1115"\ninput = 0', "fast sensor"),
    ("hammer", END, '[[sensor]]\ntype="adc"\ntaps="q"\nrange_kpa=[0,1]\nsignal_v=[1,2]', "transducer pin"),
]


@pytest.mark.parametrize(("name", "old", "new", "told"), FAULTS, ids=[fault[3] for fault in FAULTS])
def test_fault_names_the_file_the_key_and_the_mend(load, name, old, new, told):
    text = preset(name)
    with pytest.raises(BadInput, match=rf"my\.toml.*{re.escape(told)}"):
        load(f"{text}\n{new}\n" if old is END else text.replace(old, new, 1))


def test_differential_sensor_serves_either_way_round(load):
    file = load(preset("friction").replace('["p1", "p2"]', '["p2", "p1"]', 1))
    assert file.stand.element[0].taps == file.stand.sensor[0].taps[::-1]


def test_the_thermistor_can_be_left_out(load):
    text = re.sub(r"\[thermistor\].*?\n\n", "", preset("hammer"), flags=re.DOTALL)
    assert load(text).stand.thermistor is None


def test_utf8_with_a_stray_byte_is_not_taken_for_a_code_page(tmp_path):
    (tmp_path / "s.toml").write_bytes('format = 1\nname = "Стенд"\n# '.encode() + b"\xe9")
    with pytest.raises(BadInput, match="Save it as UTF-8"):
        load_stand(tmp_path / "s.toml")


def test_misspelt_preset():
    with pytest.raises(BadInput, match='Did you mean "fittings"'):
        load_stand("fitings")
