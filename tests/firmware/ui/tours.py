"""Button scripts that between them bring up every screen. Each is given a person and calls `note` or `wait_for`."""

from itertools import count

from hydrostand.core.flags import FLAGS, mask_of
from hydrostand.core.value import Value
from hydrostand.storage import cbor, config, log, packing, settings
from hydrostand_host.sim import labs, procedures
from tests.firmware.ui import tours_of_builds, tours_of_mistakes
from tests.stands import (
    enter_lab,
    fill_flash,
    first_fittings,
    first_record,
    log_of,
    variant,
    with_modules,
    with_unknown_part,
    with_unreadable_settings,
)


def _details(person, name):
    person.press("more")
    first = person.note(f"{name}_1").columns
    for page in count(2):
        person.press("down")
        if person.stand.screen.columns == first:
            break
        person.note(f"{name}_{page}")
    person.press("back")


def _refused(person, text):
    person.wait_for(text, 60)
    person.press("ok")


def _glimpse(person, text, cause=None):
    """Catches a screen that is shown only for a moment."""
    stand, glimpsed = person.stand, []

    def look(page):
        if (cause or not any(stand.screen.keys)) and person.sees(text):
            glimpsed.append(stand.screen)

    stand.hardware.oled.on_change = look
    if cause:
        cause()
    for _ in range(120):
        stand.run(0.25)
        if glimpsed:
            stand.hardware.oled.on_change = None
            person.on_screen(text, glimpsed[-1 if cause else 0])
            return
    raise AssertionError(f"{text} was never shown")


def session(person):
    plant = person.plant
    person.note("menu")
    procedures.calibrate(person, [0.6] if person.stand.file.stand.name == "Nine fittings" else [])
    if plant.line:
        labs.line_lab(person, [0.6])
    elif plant.tank:
        labs.outlets_lab(person)
    else:
        labs.hammer_lab(person, [0.45])
    person.choose("earlier_runs")
    person.press("up")
    person.wait_for("power_on", 5)
    person.press("ok", "right")
    if person.plant.pipeline:
        person.press("right")
    _details(person, "more")


def calibration_refusals(person):
    plant, faults, stand = person.plant, person.stand.faults, person.stand
    person.choose("earlier_runs")
    _refused(person, "no_runs")
    person.choose("calibration")
    person.choose("thermistor")
    person.press("edit")
    person.note("editing")
    person.press("plus", "right")
    person.note("editing_next")
    person.press("right", "ok")
    _refused(person, "odd_offset")
    faults.thermistor = "open"
    stand.run(0.5)
    person.choose("thermistor")
    _refused(person, "no_thermistor")
    faults.thermistor = ""

    person.choose("zero")
    for fault, text in (
        (lambda: person.set_throttle(0.5), "water_moves"),
        (lambda: setattr(faults, "meter_dead", True), "uneven"),
        (lambda: (person.set_throttle(0), faults.drift_pa_per_s.update(h4=30)), "level_drifts"),
        (lambda: (faults.drift_pa_per_s.update(h4=0), faults.dead_multiplexers.update((0x70, 0x71))), "no_sensors"),
    ):
        fault()
        stand.run(0.1)
        person.press("start")
        _refused(person, text)
    faults.dead_multiplexers.clear()
    faults.drift_pa_per_s.clear()
    faults.dead_sensors["h7"], faults.meter_dead = 19, False
    stand.run(1)
    person.press("start")
    _glimpse(person, "saving")
    _refused(person, "zeroed_but")
    faults.dead_sensors = {"h2": 19}
    person.choose("zero_check")
    person.press("start")
    _refused(person, "zero_unchecked")
    faults.dead_sensors.clear()
    person.choose("zero_check")
    faults.drift_pa_per_s["h9"] = 20
    stand.run(3)
    faults.drift_pa_per_s["h9"] = 0
    person.press("start")
    _refused(person, "zero_drifted")
    faults.drift_pa_per_s.clear()

    for level, text in ((plant.circuit.level, "small_step"), (0.2, "odd_gain")):
        person.choose("gains")
        person.press("start")
        person.wait_for("gains_second")
        plant.circuit.level, faults.drift_pa_per_s["h3"] = level, 200
        stand.run(1)
        faults.drift_pa_per_s["h3"] = 0
        person.press("start")
        _refused(person, text)
        faults.drift_pa_per_s.clear()
        stand.run(0.1)

    person.choose("flow_meter")
    for seconds, throttle, text in (
        (1, 0, "tank_too_short"),
        (4, 0, "no_pulses"),
        (4, 0.5, None),
        (6, 0.8, "flow_moved"),
    ):
        person.press("tank", "start")
        plant.throttle = throttle
        stand.run(seconds)
        person.press("stop")
        if text:
            _refused(person, text)
        else:
            person.key_in("tank_volume", 10)
            _refused(person, "odd_factor")
    procedures.add_meter_point(person)
    person.press("clear")
    person.wait_for("curve_clear", 5)


def troubled_runs(person):
    plant, faults, stand = person.plant, person.stand.faults, person.stand
    enter_lab(person, zero=False)
    person.wait_for("live_open_flow", 5)
    person.press("start")
    person.wait_for("waiting", 5)
    stand.run(12)
    person.note("no_flow")
    person.press("ok")
    plant.throttle = 0.8
    person.wait_for("live_settling", 5)
    person.wait_for("live_steady")
    person.press("start")
    person.wait_for("hands_off", 5)
    plant.throttle = 0.5
    person.wait_for("flow_changed", 10)
    person.press("stop")
    level, plant.circuit.level = plant.circuit.level, 0.8
    person.wait_for("live_beyond", 5)
    plant.circuit.level, faults.dead_sensors["h2"], faults.thermistor = level, 19, "short"
    person.wait_for("live_failed", 5)
    person.wait_for("failed", 5)
    stand.run(4)
    person.press("start")
    procedures.read_warnings(person, 60)
    person.press("right")
    person.wait_for("no_result", 5)
    person.press("right", "right")
    person.note("uncalibrated")
    person.press("done")
    person.wait_for("no_t", 5)
    person.press("back")

    # One record with every flag and label, which no single run could earn.
    stand.board.power_off()
    parts = first_record(stand.flash)
    summary = cbor.decode(parts[1])
    summary["flags"], summary["time"] = mask_of(FLAGS), [2026, 12, 20, 10, 15, 0]
    del summary["on"]
    summary["elements"][2][2] = bytes(range(len(packing.LABELS)))
    huge = Value(-(10**16) << 64, {"zero": 10**16 << 64 << 2})
    summary["elements"][3][3] = packing.pack([huge] * 14)
    (name, crafted), *_ = log_of(2, [parts[0], cbor.encode(summary), parts[2]]).items()
    with stand.flash.mounted() as files:
        files.remove(log.FOLDER, recursive=True)
    stand.flash.put({name: crafted[:100] + b"?" + crafted[101:]})
    stand.switch_on()
    person.choose("earlier_runs")
    person.press("down")
    person.wait_for("damaged_run", 5)
    person.press("up")
    person.note("dated")
    person.press("ok", "right", "right", "right")
    _details(person, "flag")
    person.press("right")
    person.note("absurd")
    stand.board.power_off()
    undated = summary | {"time": None, "flags": 0}  # as the first release saved it
    stand.flash.put(log_of(1, [parts[0], cbor.encode(undated), parts[2]]))
    stand.switch_on()
    person.choose("earlier_runs")
    person.wait_for("no_date", 5)
    person.press("ok", "right", "right", "right")
    _details(person, "label")


def notices(person):
    stand = person.stand
    person.press("up")
    person.note("language")
    stand.board.from_host.put(b"!")
    person.wait_for("usb", 5)
    for spoil, text in (
        (lambda: setattr(stand.hardware, "adc_is_calibrated", False), "no_adc"),
        (lambda: stand.flash.put({settings.PATH: b"damaged"}), "calibration_lost"),
        (lambda: with_unreadable_settings(stand), "calibration_unread"),
        (lambda: with_unknown_part(stand), "unknown_part"),
        (lambda: with_modules(stand, system__app=b"damaged"), "crash_loop"),
        (lambda: stand.flash.put({config.PATH: b"damaged"}), "no_config"),
    ):
        stand.board.power_off()
        stand.hardware.adc_is_calibrated = True
        spoil()
        stand.switch_on()
        person.wait_for(text, 10)
    stand.board.printed.clear()  # of the crashes that were asked for


def full_flash(person):
    stand = person.stand
    for free_blocks, text in ((32, "flash_low"), (12, "flash_full")):
        stand.board.power_off()
        fill_flash(stand.flash, free_blocks)
        stand.switch_on()
        labs.enter_line_lab(person)
        person.wait_for(text, 5)
    person.press("next", "skip")
    procedures.start_steady_run(person, 0.8)
    _glimpse(person, "computing")
    _refused(person, "not_saved_why")
    person.button_of("done")
    person.note("not_saved")


def outlet_refusals(person):
    person.choose("lab_falling")
    person.set_throttle(0.5)
    person.stand.run(5)
    person.press("start")
    _refused(person, "wrong_level")
    person.press("skip")
    person.choose("orifice")
    person.press("start", "start", "stop")
    _refused(person, "falling_too_short")
    person.go_home()
    person.choose("lab_outlet")
    person.press("skip")
    person.choose("orifice")
    procedures.start_steady_run(person, 0.5)
    person.wait_for("reach", 5)
    person.press("back")
    person.wait_for("discard", 5)
    person.press("keep")
    person.key_in("reach", 0)
    procedures.read_warnings(person)


def keyed_counter(person):
    enter_lab(person, zero=False)
    procedures.measure_line(person, 0.9)
    person.press("left")
    _details(person, "counted")


def a_class(person):
    person.wait_for("no_clock", 5)
    person.press("ok")
    procedures.calibrate(person, [])
    person.choose("calibration")
    person.choose("gains")
    person.key_in("pin", 1)
    _refused(person, "wrong_pin")
    person.press("back")
    person.group = 3
    labs.enter_line_lab(person)
    labs.begin(person)
    procedures.zero(person)
    person.set_throttle(0.6)
    labs.look_at_heads(person)
    for throttle in (0.45, 0.6, 0.85):
        procedures.measure_line(person, throttle)
        person.press("done")
    labs.look_at_series(person)
    for text in ("strike_run", "restore_run", "strike_run"):
        person.press("more")
        person.button_of("down")
        person.note("this_lab")
        person.choose("strike")
        person.button_of("down")
        person.note(f"before_{text}")
        person.press("ok")
        person.wait_for(text, 5)
        person.press("yes")
    person.go_home()
    _glimpse(person, "one_moment", lambda: labs.enter_line_lab(person))
    person.wait_for("group_runs", 5)
    person.press("back")
    person.choose("earlier_runs")
    person.key_in("whose_runs", 3)
    person.wait_for("of_group", 5)
    person.press("back")
    person.choose("earlier_runs")
    person.wait_for("whose_runs", 5)
    person.press("edit", "plus", "right")
    _glimpse(person, "searching", lambda: person.press("ok"))
    _refused(person, "no_group_runs")


def readings_only(person):
    enter_lab(person)
    procedures.measure_line(person, 0.9)
    for page in range(2):
        person.press("right")
        person.note(f"readings_{page}")
    person.press("done")
    person.note("done")
    person.go_home()
    labs.enter_line_lab(person)
    person.wait_for("lab_runs", 5)


def series_of_flows(*throttles):
    def tour(person):
        labs.line_lab(person, throttles)

    return tour


_QUICK = {"limit_s": 10}
TOURS = {
    **{preset: (variant(preset), session) for preset in ("fittings", "friction", "hammer")},
    "outlets": (variant("outlets", element=lambda outlets: outlets[:1]), session),
    "meters": (variant("meters", measure={"volume_l": 5}), session),
    "calibration": (variant(), calibration_refusals),
    "trouble": (variant(measure=_QUICK), troubled_runs),
    "notices": (variant(), notices),
    "full": (first_fittings(2), full_flash),
    "class": (first_fittings(4, teaching={"groups": True, "pin": "0427"}, clock={"type": "ds3231"}), a_class),
    "readings": (variant("meters", teaching={"readings_only": True}, measure={"volume_l": 5}), readings_only),
    "lambda": (
        variant("friction", flow_meter={"type": "hall", "pulses_per_litre": 100}),
        series_of_flows(0.4, 0.6, 0.9),
    ),
    "discharge": (variant("meters", measure={"volume_l": 5}), series_of_flows(0.5, 0.9)),
    "falling": (variant("outlets"), outlet_refusals),
    "counter": (variant("meters", readout=None, measure={"volume_l": 5}), keyed_counter),
    **tours_of_mistakes.TOURS,
    **tours_of_builds.TOURS,
}
