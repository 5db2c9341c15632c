"""The stop rules, and each kind of sensor and meter, against the simulated water's truth."""

import pytest

from hydrostand_host.sim import procedures
from tests.stands import (
    at_stand,
    by_name,
    enter_lab,
    errors_in_u,
    first_fittings,
    last_run,
    measured,
    read_log,
    variant,
    whole_lab,
)

THREE_FITTINGS = {"element": lambda elements: elements[:3]}


def scatter_part(element):
    return element["xi"]["U"] * element["budget"]["scatter"] ** 0.5


@pytest.mark.parametrize("target", [0.05, 0.07])
def test_a_run_stops_when_the_fittings_scatter_is_at_the_target(target):
    # At a quarter of the throttle the target, not the shortest run, decides.
    with at_stand(variant(measure={"target": target}, flow_meter={"accuracy_pct": 1})) as person:
        enter_lab(person)
        run = measured(person, 0.28)
    assert "time_limit" not in run["flags"]
    variances = [(scatter_part(element) / target) ** 2 for element in run["elements"]]
    assert 0.64 < max(sum(variances) / len(variances), max(variances) / 2) < 1.06


def test_a_fixed_time_and_a_fixed_volume():
    with at_stand(first_fittings(3, measure={"stop": "time", "time_s": 12})) as person:
        enter_lab(person, zero=False)
        assert measured(person)["duration"]["value"] == pytest.approx(12.3, abs=0.35)
    with at_stand(first_fittings(3, measure={"stop": "volume", "volume_l": 3})) as person:
        enter_lab(person, zero=False)
        run = measured(person)
    assert 1000 * run["Q"]["value"] * run["duration"]["value"] == pytest.approx(3.04, abs=0.09)


def test_a_change_of_flow_restarts_the_run():
    with at_stand(first_fittings(3, flow_meter={"accuracy_pct": 1})) as person:
        enter_lab(person)
        procedures.start_steady_run(person, 0.9)
        person.plant.throttle = 0.8
        person.wait_for("flow_changed", 5)
        person.wait_for("run_saved")
        person.record_truth(person.plant.flow)
        run = last_run(person)
    assert run["Q"]["value"] == pytest.approx(0.8 * person.plant.most_flow, rel=0.025)
    assert "unsteady_flow" not in run["flags"]
    assert max(errors_in_u(run, person.truths[0], "xi")) < 1.5


def test_a_cancelled_run_is_not_saved():
    with at_stand(first_fittings(3)) as person:
        enter_lab(person, zero=False)
        procedures.start_steady_run(person, 0.4)
        person.press("stop")
        person.wait_for("live_steady", 5)
        assert read_log(person.stand.flash).runs == []


@pytest.mark.parametrize(("preset", "litres_a_pulse"), [("fittings", 1), ("friction", 10)])
def test_a_bouncing_reed_switch_is_timed_from_edge_to_edge(preset, litres_a_pulse):
    meter = {"type": "reed", "pulses_per_litre": 1 / litres_a_pulse, "accuracy_pct": 0}
    with at_stand(variant(preset, flow_meter=meter), rig="quiet") as person:
        enter_lab(person, zero=False)
        run = measured(person)
    assert run["Q"]["value"] * 1000 * run["duration"]["value"] < 10 * litres_a_pulse  # counting would be 10 % off
    assert run["Q"]["value"] == pytest.approx(person.truths[0]["Q"]["value"], rel=0.002)


def _ms5837(sensors):
    return [{"type": "ms5837", "taps": s["taps"], "mux": s["mux"], "channel": s["channel"]} for s in sensors]


def _transmitters(sensors):
    signals = [{"signal_v": [0.25, 2.25]}, {"signal_ma": [4, 20], "shunt_ohm": 150}] * 2
    return [
        {"type": "ads1115", "taps": [f"h{number + 1}"], "range_kpa": [0, 10], "input": number} | signal
        for number, signal in enumerate(signals)
    ]


def _differential(sensors):
    return [
        {"type": "abp2", "taps": taps, "range_kpa": [-2.5, 2.5], "mux": 0x70, "channel": number}
        for number, taps in enumerate((["h1", "h2"], ["h3", "h2"], ["h3", "h4"]))
    ]


@pytest.mark.parametrize(
    "changes",
    [{"sensor": _ms5837}, {"sensor": _transmitters} | THREE_FITTINGS, {"sensor": _differential} | THREE_FITTINGS],
    ids=["ms5837", "ads1115", "differential"],
)
def test_other_pressure_sensors(changes):
    with at_stand(variant(flow_meter={"accuracy_pct": 0.5}, **changes)) as person:
        enter_lab(person)
        run = measured(person, 0.7)
    errors = errors_in_u(run, person.truths[0], "xi")
    assert len(errors) == len(run["elements"])
    assert max(errors) < 1.5
    assert by_name(run)["valve"]["xi"]["U"] < 0.3


def test_steinhart_hart_constants_give_the_temperature():
    constants = {"steinhart_hart": [1.129241e-3, 2.341077e-4, 8.775468e-8], "accuracy_c": 0}
    with at_stand(first_fittings(3, thermistor=constants), rig="quiet") as person:
        enter_lab(person, zero=False)
        assert measured(person)["T"]["value"] == pytest.approx(person.plant.celsius, abs=0.05)


def test_friction_between_the_taps_is_taken_off():
    def spaced(elements):
        return [element | {"straight_mm": [80, 160], "roughness_mm": 0.015} for element in elements]

    with at_stand(variant(element=spaced, flow_meter={"accuracy_pct": 0.5})) as person:
        enter_lab(person)
        run = measured(person)
    bend = by_name(run)["bend 1"]
    assert bend["friction"] == "straight"
    assert bend["dh_friction"]["value"] > 0.5 * bend["dH"]["value"]
    assert max(errors_in_u(run, person.truths[0], "xi")) < 1.5


def test_meters_under_test_are_read_from_their_outputs():
    readouts = [
        {"element": "induction", "type": "ads1115", "input": 0, "range_l_s": [0, 1], "signal_v": [0.6, 3]},
        {"element": "vane", "type": "hall", "pulses_per_litre": 100},
    ]
    with at_stand(variant("meters", readout=readouts)) as person:
        enter_lab(person)
        run = measured(person)
    for name in ("induction", "vane"):
        true = by_name(person.truths[0])[name]["Q_meter"]["value"]
        assert by_name(run)[name]["Q_meter"]["value"] == pytest.approx(true, rel=0.001)


def test_an_outlet_can_use_the_meter():
    meter = {"type": "hall", "pulses_per_litre": 450, "accuracy_pct": 1}
    with at_stand(variant("outlets", flow_meter=meter)) as person:
        person.choose("lab_outlet")
        procedures.zero(person)
        person.choose("orifice")
        procedures.measure_outlet(person, 0.8)
        assert errors_in_u(last_run(person), person.truths[0], "mu")[0] < 1.2


@pytest.mark.parametrize(
    ("preset", "keys"),
    [
        ("friction", ("lambda", "roughness", "xi")),
        ("outlets", ("mu", "phi", "epsilon", "xi")),
        ("meters", ("Cd", "A", "error_pct")),
        ("hammer", ("dp", "c_measured", "phase_measured")),
    ],
)
def test_each_lab_finds_the_truth(preset, keys):
    runs, truths = whole_lab(preset)
    assert not [run["mismatch"] for run in runs if "mismatch" in run]
    for key in keys:
        errors = [e for run, truth in zip(runs, truths, strict=True) for e in errors_in_u(run, truth, key)]
        assert len(errors) >= 3
        assert max(errors) < 1.5, key
