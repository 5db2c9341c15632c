"""Whether U covers the true values on the cheaper builds and the commercial benches, with a header tank or a pump."""

import os
from statistics import median

from hydrostand_host.sim import labs, procedures, valves
from hydrostand_host.sim.rig import load_rig
from hydrostand_host.stand.load import load_stand
from tests.bench.figures import figure, heading, in_parallel, target
from tests.stands import at_stand, errors_in_u, read_log, variant

FIRST_SEED = int(os.environ.get("FIRST_SEED", 9000))  # These seeds were not used to develop the firmware.
STANDS = int(os.environ.get("STANDS", 60))
FLOW_L_MIN = 10
WIDEST_THROTTLE = 0.85  # A pump loses head as the flow rises, so within the sensors' range it gives only 8 L/min.
MOST_U = {"one-sensor": 0.15, "keyed": 0.2}
PRESETS = ("keyed", "one-sensor", "two-circuits", "bends", "fittings")


def _rig(supply):
    return load_rig("typical").model_copy(update={"supply": supply})


def nine_fittings(preset, seed, supply, file=None, takes_photographs=True):
    """Returns the run, its truth, and the seconds that it took or that keying its heads took."""
    with at_stand(file or load_stand(preset, wired=True), seed, rig=_rig(supply)) as person:
        person.takes_photographs = takes_photographs
        throttle = min(FLOW_L_MIN / 60_000 / person.plant.most_flow, WIDEST_THROTTLE)
        procedures.calibrate(person, [throttle])
        person.plant.warm_up()
        labs.enter_line_lab(person)
        if procedures.sampled_sensors(person):
            procedures.zero(person)
        procedures.measure_line(person, throttle)
        seconds = person.keying_s if preset == "keyed" else person.stand.seconds - person.started[0]
        return [(*read_log(person.stand.flash).runs, *person.truths, seconds)]


def every_setting(preset, seed, supply):
    with at_stand(load_stand(preset, wired=True), seed, rig=_rig(supply)) as person:
        throttles = [labs.LINE_THROTTLES[seed % 3]]
        procedures.calibrate(person, valves.throttles_to_calibrate(person.plant.line, throttles))
        person.plant.warm_up()
        labs.line_lab(person, throttles)
        return [(run, truth, 0) for run, truth in zip(read_log(person.stand.flash).runs, person.truths, strict=True)]


def told_to_read_in_turn(preset, seed, supply):
    return nine_fittings(preset, seed, supply, variant(preset, measure={"heads_read": "in_turn"}))


def with_no_photograph(preset, seed, supply):
    return nine_fittings(preset, seed, supply, takes_photographs=False)


def runs_of(session, preset, supply):
    made = in_parallel(session, [(preset, FIRST_SEED + seed, supply) for seed in range(STANDS)])
    runs = [run for its_runs in made for run in its_runs]
    assert not [run["mismatch"] for run, _, _ in runs if "mismatch" in run]
    return runs


def within_u(runs):
    errors = [error for run, truth, _ in runs for key in ("xi", "lambda") for error in errors_in_u(run, truth, key)]
    share = 100 * sum(error <= 1 for error in errors) / len(errors)
    return share, f"{share:.1f} % of {len(errors)}"


def median_u(runs):
    return median(each["xi"]["U"] for run, _, _ in runs for each in run["elements"] if "xi" in each)


def judge(preset, supply):
    runs = runs_of(every_setting if preset in ("two-circuits", "bends") else nine_fittings, preset, supply)
    share, said = within_u(runs)
    misses = target(f"With a {supply}: within U", said, "92 % or more", share >= 92)
    elements = [element for run, _, _ in runs for element in run["elements"]]
    figure("  doubtful results", f"{100 * sum('doubtful' in each for each in elements) / len(elements):.1f} %")
    margin = median_u(runs)
    if preset not in MOST_U or supply == "pump":
        figure("  median U(ξ)", f"{margin:.3f}")
        return misses
    misses += target("  median U(ξ)", f"{margin:.3f}", f"{MOST_U[preset]} at most", margin <= MOST_U[preset])
    name, most = ("ten heads are keyed in", 60) if preset == "keyed" else ("one flow, from Start to “saved”", 150)
    seconds = sorted(seconds for _, _, seconds in runs)
    said = f"median {median(seconds):.0f} s, longest {seconds[-1]:.0f} s"
    return misses + target(f"  {name}", said, f"a median of {most} s at most", median(seconds) <= most)


def main():
    misses = 0
    for preset in os.environ.get("PRESETS", " ".join(PRESETS)).split():
        runs = "one run at each setting" if preset in ("two-circuits", "bends") else f"one run at {FLOW_L_MIN} L/min"
        heading(f"The preset {preset}", f"{STANDS} stands from seed {FIRST_SEED} on the typical rig, {runs}.")
        misses += sum(judge(preset, supply) for supply in (("pump",) if preset == "fittings" else ("tank", "pump")))
        for session in (told_to_read_in_turn, with_no_photograph) if preset == "keyed" else ():
            runs = runs_of(session, preset, "tank")
            said = f"{within_u(runs)[1]} within U, median U {median_u(runs):.3f}, {median(s for *_, s in runs):.0f} s"
            figure(f"A student {session.__name__.replace('_', ' ')}", said)
    return misses
