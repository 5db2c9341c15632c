"""A rig's normal behaviour is not flagged as a fault, and a real fault is still found."""

from statistics import median

import pytest

from hydrostand_host.sim import procedures
from hydrostand_host.sim.rig import Rig
from hydrostand_host.stand.load import load_stand
from tests.stands import at_stand, by_name, enter_lab, errors_in_u, flagged, measured, read_log, variant

RESTLESS_SUPPLY = Rig(supply_pa=50, supply_s=1, creep_pa_s=2.5)
LOW = 0.37  # of the throttle: about 4.4 L/min


def test_what_the_taps_share_is_neither_noise_nor_drift():
    with at_stand(variant(measure={"zero_s": 10}), rig=RESTLESS_SUPPLY) as person:
        procedures.calibrate(person, [LOW])
        enter_lab(person)
        run = measured(person, LOW)
        person.press("back")
        person.set_throttle(0)
        person.press("start")
        person.wait_for("zero_held", 30)
        assert not person.refusals
    assert median(element["xi"]["U"] for element in run["elements"]) < 0.085
    assert max(head["U"] for head in run["heads"].values()) < 0.02
    assert [holder["flags"] for holder in (run, *run["elements"])] == [[]] * 10


def test_a_leak_is_named_though_the_level_creeps():
    with at_stand(variant(measure={"zero_s": 10}), rig=RESTLESS_SUPPLY) as person:
        person.choose("lab_fitting")
        person.set_throttle(0.5)
        person.set_throttle(0)
        person.stand.run(8)
        person.stand.faults.drift_pa_per_s["h6"] = -4
        person.press("start")
        assert person.wait_for("level_drifts", 15).shows("h6")


def test_a_wandering_flow_neither_restarts_nor_lengthens_a_run_nor_refuses_a_fill():
    valve = {"reference": 20}
    file = variant(element=lambda elements: [each | valve if each["name"] == "valve" else each for each in elements])
    with at_stand(file, rig=Rig(flow_wander_pct=2)) as person:
        throttle = 4.4 / 60_000 / person.plant.most_flow
        procedures.calibrate(person, [throttle])
        enter_lab(person)
        run = measured(person, throttle)
        assert not person.refusals
        assert person.stand.seconds - person.started[0] < run["duration"]["value"] + 5 < 30
    assert [holder["flags"] for holder in (run, *run["elements"])] == [[]] * 10
    assert max(errors_in_u(run, person.truths[0], "xi")) < 1.3


def test_a_tap_in_five_times_the_turbulence_has_no_air():
    with at_stand(variant(measure={"stop": "time", "time_s": 22})) as person:
        enter_lab(person)
        plant, plain = person.plant, person.plant.sense
        eddies = iter(lambda: plain("h9") - plain("h8"), None)  # realistic noise, taken from other taps
        person.set_throttle(0.85)
        person.stand.run(6)
        usual = plant.head("h9") - plant.head("h8")
        weight = plant.fluid.density * 9.81
        plant.sense = lambda tap: plain(tap) + (4.5 * (next(eddies) - usual * weight) if tap == "h4" else 0)
        run = measured(person)
    scatter = {name: e["xi"]["U"] * e["budget"]["scatter"] ** 0.5 for name, e in by_name(run).items()}
    assert scatter["valve"] > 2.5 * scatter["mitre 1"]
    assert flagged(run, "air_suspected") == []


def test_a_zero_that_has_aged_widens_u_and_says_so():
    with at_stand(variant(accuracy={"drift_pa_h": 600}), rig=Rig(drift_pa_h=600)) as person:
        enter_lab(person)
        measured(person, 0.85)
        person.press("more")  # The sensors rest behind this menu, which saves the test's time.
        person.stand.run(180)
        person.press("back")
        measured(person, 0.85)
        fresh, stale = read_log(person.stand.flash).runs
    assert "bend 1" in flagged(stale, "old_zero")
    assert flagged(fresh, "old_zero") == []
    assert max(errors_in_u(stale, person.truths[1], "xi")) < 1.3


@pytest.mark.parametrize(
    ("rig", "cause"), [(Rig(pulsation_pa=200, pulsation_hz=80), "ripple"), (Rig(turbulence_pa=20), "turbulence")]
)
def test_a_slow_run_says_why(rig, cause):
    with at_stand(variant(measure={"limit_s": 15}), rig=rig) as person:
        enter_lab(person, zero=False)
        procedures.start_steady_run(person, LOW)
        person.wait_for(f"l_{cause}", 15)
        procedures.read_warnings(person)
        run = read_log(person.stand.flash).runs[0]
    assert (run["slowed_by"], "ripple" in run["flags"]) == (cause, cause == "ripple")


def test_the_page_of_xi_says_when_it_includes_the_pipe():
    def first_with_lengths(elements):
        return [elements[0] | {"straight_mm": [50, 50], "roughness_mm": 0.05}, *elements[1:]]

    assert not any(element.straight_mm for element in load_stand("fittings").stand.element)
    with at_stand(variant(element=first_with_lengths)) as person:
        enter_lab(person, zero=False)
        procedures.measure_line(person, 0.85)
        person.press("right")
        assert not person.sees("with_pipe")
        person.press("right")
        assert person.sees("with_pipe")
