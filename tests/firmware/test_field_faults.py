"""Failures that others have met with this hardware. A failed sensor is never shown or logged as a number."""

import pytest

from hydrostand.drivers.ms5837 import prom_crc
from hydrostand_host import payload
from hydrostand_host.sim import procedures
from hydrostand_host.sim.board import WATCHDOG_RESET
from hydrostand_host.sim.faults import ENODEV, ETIMEDOUT
from tests.stands import at_stand, by_name, enter_lab, errors_in_u, first_fittings, flagged, last_run, measured, variant

EXACT_METER = {"accuracy_pct": 0}
TICKS_PERIOD = 1 << 30


def start_anyway(person, throttle=0.85):
    person.set_throttle(throttle)
    person.stand.run(2)
    person.press("start")


def finished(person):
    procedures.read_warnings(person, 1000)
    person.record_truth(person.plant.flow)
    return last_run(person)


def assert_true_flow(run, person, within=0.002):
    assert run["Q"]["value"] == pytest.approx(person.truths[-1]["Q"]["value"], rel=within)


def test_chatter_on_a_hall_meters_edges_is_filtered():
    with at_stand(first_fittings(3, flow_meter=EXACT_METER)) as person:
        person.stand.faults.chatter = True
        enter_lab(person, zero=False)
        assert_true_flow(measured(person), person)


def test_no_pulse_is_lost_at_1_khz_while_the_loop_stalls():
    with at_stand(first_fittings(3, flow_meter=EXACT_METER | {"pulses_per_litre": 6000}), rig="quiet") as person:
        enter_lab(person, zero=False)
        procedures.start_steady_run(person, 0.85)
        person.stand.hardware.sensor_bus.jam()  # a time-out of 200 ms
        run = finished(person)
    assert run["Q"]["value"] * 6e6 > 1000
    assert_true_flow(run, person, 0.001)


def test_a_meter_that_stops_pulsing_saves_nothing():
    with at_stand(first_fittings(3, measure={"limit_s": 10})) as person:
        enter_lab(person, zero=False)
        procedures.start_steady_run(person, 0.3)
        person.stand.faults.meter_dead = True
        person.stand.run(10)
        assert person.sees("meter_silent")
        assert person.stand.flash.files("/log") == {}


@pytest.mark.parametrize("fault", ["open", "short"])
def test_a_broken_thermistor_is_shown_and_logged_as_failed(fault):
    with at_stand(first_fittings(3, flow_meter=EXACT_METER)) as person:
        enter_lab(person)
        assert person.wait_for("live_open_flow", 5).rows[1].endswith("°C")
        person.stand.faults.thermistor = fault
        person.stand.run(1)
        assert person.stand.screen.rows[1] == "T failed"
        run = measured(person)
    assert run["T"] is None
    assert "no_temperature" in run["flags"]
    assert not any("Re" in element for element in run["elements"])
    assert max(errors_in_u(run, person.truths[0], "xi")) < 1.5


def test_a_stuck_bus_is_freed_and_the_run_goes_on():
    with at_stand(variant(flow_meter=EXACT_METER, measure={"stop": "time", "time_s": 20})) as person:
        enter_lab(person)
        procedures.start_steady_run(person, 0.85)
        bus = person.stand.hardware.sensor_bus
        for _ in range(8):  # each costs a time-out, so some batches are empty
            bus.jam()
            person.stand.run(0.21)
        run = finished(person)
    assert not bus.is_held()
    assert flagged(run, "sensor_gaps")
    errors = errors_in_u(run, person.truths[0], "xi")
    assert len(errors) == 9
    assert max(errors) < 1.5


@pytest.mark.parametrize("fault", [ENODEV, ETIMEDOUT, 263, "latched", "shorted"])
def test_one_dead_tap_leaves_the_rest_measuring(fault):
    with at_stand(first_fittings(5, flow_meter=EXACT_METER, measure={"stop": "time", "time_s": 15})) as person:
        enter_lab(person)
        faults = person.stand.faults
        if fault in ("latched", "shorted"):
            (faults.latched_sensors if fault == "latched" else faults.shorted_branches).add("h4")
        else:
            faults.dead_sensors["h4"] = fault
        person.stand.run(15)
        assert person.wait_for("live_failed", 5).rows[2] == "Failed: h4"
        start_anyway(person)
        run = finished(person)
        person.press("right", "right", "right")
        assert person.stand.screen.shows("No result: Sensor failed")
    assert flagged(run, "sensor_failed") == ["valve", "expansion"]
    assert run["heads"]["h4"] is None
    errors = errors_in_u(run, person.truths[0], "xi")
    assert len(errors) == 3
    assert max(errors) < 1.5


def test_a_dead_multiplexer_costs_only_its_own_taps():
    with at_stand(variant(flow_meter=EXACT_METER)) as person:
        enter_lab(person)
        person.stand.faults.dead_multiplexers.add(0x70)
        start_anyway(person)
        run = finished(person)
    assert [name for name, element in by_name(run).items() if "xi" in element] == [
        "diffuser",
        "confuser",
        "bend 1",
        "bend 2",
    ]
    assert max(errors_in_u(run, person.truths[0], "xi")) < 1.5


def test_multiplexers_left_selected_by_a_restart_are_cleared_even_with_no_reset_wire():
    def no_reset_wire(stand):
        stand.flash.put(payload.config_files(variant(flow_meter=EXACT_METER, pins={"mux_reset": 4})))

    with at_stand(variant(flow_meter=EXACT_METER), prepare=no_reset_wire) as person:
        for multiplexer in person.stand.hardware.sensor_bus.multiplexers:
            multiplexer.selected = 0b11111
        person.stand.board.reset(WATCHDOG_RESET)
        person.stand.run(2)
        assert [multiplexer.selected for multiplexer in person.stand.hardware.sensor_bus.multiplexers] == [0, 0]
        person.stand.board.printed.clear()
        enter_lab(person)
        assert max(errors_in_u(measured(person), person.truths[0], "xi")) < 1.5


def test_a_30ba_in_place_of_an_02ba_is_refused():
    def one_ms5837(sensors):
        return [{"type": "ms5837", "taps": ["h1"]}, *sensors[1:]]

    def wrong_part(stand):
        words = [0, 34982, 36352, 20328, 22354, 26646, 26146]
        stand.hardware.chips["h1"].prom = (prom_crc(words) << 12, *words[1:])

    with at_stand(variant(sensor=one_ms5837), prepare=wrong_part) as person:
        enter_lab(person, zero=False)
        assert person.wait_for("live_failed", 5).rows[2] == "Failed: h1"


def test_both_tick_counters_wrap_in_a_run_longer_than_half_the_microsecond_period():
    def near_the_wrap(stand):
        stand.board.ticks_start_us = (TICKS_PERIOD - 30_000) * 1000  # both wrap 30 s after power-on

    file = variant("hammer", flow_meter=EXACT_METER, measure={"stop": "time", "time_s": 560})
    with at_stand(file, rig="quiet", prepare=near_the_wrap) as person:
        person.choose("lab_hammer")
        procedures.start_steady_run(person, 0.5)
        assert person.stand.seconds < 30
        person.wait_for("hammer_ready", 600)
        person.press("arm")
        person.stand.run(1)
        flow = person.plant.flow
        person.plant.slam()
        person.wait_for("run_saved", 10)
        run = last_run(person)
    assert run["duration"]["value"] == pytest.approx(561, abs=1.5)
    assert run["Q"]["value"] == pytest.approx(flow, rel=1e-4)


def test_the_tick_counters_wrap_while_the_taps_are_averaged():
    def near_the_wrap(stand):
        stand.board.ticks_start_us = (TICKS_PERIOD - 18_000) * 1000

    with at_stand(first_fittings(3, flow_meter=EXACT_METER), prepare=near_the_wrap) as person:
        enter_lab(person)
        procedures.measure_line(person, 0.85)
        run = last_run(person)
    assert person.stand.seconds - run["duration"]["value"] - 2 < 17 < 18 < person.stand.seconds - 2
    assert_true_flow(run, person)
    assert max(errors_in_u(run, person.truths[0], "xi")) < 1.5


def test_with_no_display_it_still_measures_and_the_display_comes_back():
    large_losses = first_fittings(3)  # With no zero, a small loss may come out negative and bring a warning.
    with at_stand(large_losses, prepare=lambda stand: setattr(stand.faults, "display_missing", True)) as person:
        stand = person.stand
        person.set_throttle(0.85)
        for button, wait_s in (("ok", 2), ("up", 5), ("ok", 12)):  # the lab, Skip, Start
            stand.press(button, then_s=wait_s)
        assert not any(stand.screen.columns)
        assert last_run(person)["run"] == 1
        stand.faults.display_missing = False
        person.wait_for("run_saved", 3)


def test_a_display_that_lost_power_unnoticed_is_set_up_again():
    with at_stand() as person:
        before = person.stand.screen.columns
        person.stand.hardware.oled.lose_power()
        assert person.stand.screen.columns != before
        person.stand.run(11)
        assert person.stand.screen.columns == before
