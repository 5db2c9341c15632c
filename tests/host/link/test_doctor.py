import re

import pytest

from hydrostand_host.link.doctor.examine import examine
from hydrostand_host.link.doctor.findings import Verdict
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.rig import Rig
from hydrostand_host.sim.serial_port import SerialPort
from tests.host.link.stands import files_on, firmware_answers, flash_with, hydrostand, plugged_in, switched_on
from tests.stands import log_of

SPEED = 8  # the checks take seconds of the board's time


def examined(stand, **options):
    with SerialPort(stand, None, SPEED) as port:
        return {finding.part: finding for finding in examine(port.path, **options)}


def assert_faults(findings, expected):
    """Exactly these parts are at fault, and each is told with these words."""
    faults = {part: finding.text for part, finding in findings.items() if finding.verdict is Verdict.FAULT}
    assert faults.keys() == expected.keys(), faults
    for part, words in expected.items():
        assert re.search(words, faults[part]), faults[part]


def test_a_12_bit_converter_and_a_chip_with_no_adc_calibration():
    with switched_on(name="friction") as stand:
        (converter,) = stand.hardware.chips.values()
        converter.bits, stand.hardware.adc_is_calibrated = 12, False
        taps = ["-".join(sensor.taps) for sensor in stand.file.stand.sensor]
        assert_faults(examined(stand), dict.fromkeys(taps, "12-bit ADS1015") | {"ADC": "eFuse"})


def test_sound_stand_passes_and_is_measured():
    with switched_on(flash_with(log_of(3))) as stand:
        stand.plant.rig, stand.plant.throttle = Rig(), 0.5
        stand.run(4)
        with SerialPort(stand, None, SPEED) as port:
            said = hydrostand("doctor", "--flowing", "--port", port.path)
            assert firmware_answers(port)
        assert said.status == 0, said

        def figure(pattern):
            return float(re.search(pattern, said.out)[1])

        assert figure(r"h10 +(\d+) Pa") == pytest.approx(stand.plant.sense("h10"), abs=150)
        assert figure(r"thermistor +([\d.]+) °C") == pytest.approx(stand.plant.celsius, abs=2.5)
    assert 0 < figure(r"noise ([\d.]+) Pa") < 20
    assert figure(r"runs held: (\d+)") == 3
    for pattern in (
        r"([\d.]+) Hz for each",
        r"([\d.]+) kHz",
        r"takes ([\d.]+) ms",
        r"(\d+) kB free",
        r"about (\d+) more",
    ):
        assert figure(pattern) > 0
    assert "simulated" in said.out


def test_each_wiring_fault_is_named():
    with switched_on() as stand:
        faults = stand.faults
        faults.dead_sensors["h1"] = 19
        faults.latched_sensors.add("h2")
        faults.shorted_branches.add("h4")
        faults.dead_multiplexers.add(0x71)
        faults.thermistor, faults.display_missing, faults.meter_dead = "open", True, True
        stand.plant.throttle = 0.5
        stand.hold("ok", True)
        findings = examined(stand, flowing=True, force=True)
    assert_faults(
        findings,
        {f"h{number}": "cannot be reached" for number in range(6, 11)}
        | {
            "h1": "Nothing answers.*channel 0 of multiplexer 0x70.*SD0",
            "h2": "no reading.*channel 1",
            "h4": "holds the bus low.*channel 3",
            "multiplexer 0x71": "does not answer",
            "thermistor": "open.*GPIO 34",
            "flow meter": "No pulse.*GPIO 27",
            "display": "Nothing answers.*GPIO 21",
            "button ok": "stuck.*GPIO 26",
        },
    )


def test_stuck_bus_and_what_is_wrong_on_the_flash():
    flash = flash_with({"/hydrostand/ui/texts.bin": b"old", "/settings.bin": b"junk", "/crash.txt": b"KeyError: x"})
    with flash.mounted() as files:
        free = files.block_count - files.used_block_count
    flash.put({"/ballast": bytes((free - 12) * 4088)})
    with switched_on(flash) as stand:
        stand.faults.thermistor = "short"
        stand.hardware.sensor_bus.is_held = lambda: True
        stand.hardware.oled.address = 0x3D
        stand.hardware.display_bus._reached.clear()
        findings = examined(stand, force=True)
    assert_faults(
        findings,
        {
            "firmware": "texts.bin",
            "crashes": "KeyError: x",
            "calibration": "damaged",
            "flash": "full",
            "sensor bus": "SDA on GPIO 19 stays low",
            "thermistor": "shorted",
            "display": "answers at 0x3d",
        },
    )


def test_press_test_finds_swapped_wires_and_a_missing_reset_wire_is_found():
    presses = iter(["back", "down", "up", "ok"])
    with switched_on(name="meters") as stand:
        for multiplexer in stand.hardware.sensor_bus.multiplexers:
            multiplexer.lose_power = lambda: None
        with SerialPort(stand, None, SPEED) as port:

            def press(prompt):
                with port.lock:
                    button = next(presses)
                    stand.hold(button, True, after_s=2)
                    stand.hold(button, False, after_s=2.2)

            findings = {finding.part: finding for finding in examine(port.path, prompt=press)}
    assert_faults(
        findings,
        {"button up": "GPIO 25.*GPIO 33", "button down": "GPIO 33.*GPIO 25", "multiplexer 0x70": "RESET on GPIO 23"},
    )


def test_capture_is_tried_on_a_hammer_stand_and_a_broken_transducer_is_named():
    with switched_on(name="hammer") as stand:
        stand.faults.dead_sensors["p"] = 19
        findings = examined(stand)
    assert_faults(findings, {"p": "GPIO 35.*signal wire"})
    assert "0 of 4400 samples were late" in findings["capture"].text


def test_damaged_stand_file_and_forgetting_a_crash():
    with plugged_in(flash_with({"/stand.cfg": b"junk", "/crash.txt": b"KeyError: x"})) as port:
        said = hydrostand("doctor", "--forget-crash", "--port", port.path)
        assert "/crash.txt" not in files_on(port)
    assert (said.status, said.err) == (1, "Faults found: stand file.\n")
    assert "KeyError: x" in said.out


def test_blank_board_is_sent_to_install():
    with switched_on(Flash()) as stand:
        assert_faults(examined(stand), {"firmware": "not installed"})
