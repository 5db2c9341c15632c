"""Whether U(ξ) covers the true value on each rig, and how long a run takes."""

import os
from collections import Counter
from statistics import median

from hydrostand_host.sim import procedures
from hydrostand_host.stand.load import load_stand
from tests.bench.figures import figure, heading, in_parallel, target
from tests.stands import at_stand, enter_lab, errors_in_u, read_log

FIRST_SEED = int(os.environ.get("FIRST_SEED", 2000))  # These seeds were not used to develop the firmware.
# A stand's 18 results share its errors, so over 28 stands the share within U scatters by half a point or more.
STANDS = {"quiet": 28, "typical": 112, "rough": 28}  # only `typical` has both a lower and an upper bound
LOW, HIGH = 4.4, 10  # L/min
SLOW_S = 60


def one_stand(seed, rig):
    """Half the stands take the low flow last, when the zero is oldest."""
    with at_stand(load_stand("fittings", wired=True), seed, rig=rig) as person:
        plant, seconds = person.plant, []
        flows = (LOW, HIGH) if seed % 2 else (HIGH, LOW)
        throttles = [flow / 60_000 / plant.most_flow for flow in flows]
        procedures.calibrate(person, throttles)
        plant.warm_up()
        enter_lab(person)
        for throttle in throttles:
            procedures.measure_line(person, throttle)
            seconds.append(person.stand.seconds - person.started[0])
            person.stand.run(plant.rig.pause_s * (len(seconds) == 1))
            person.press("done")
        runs = read_log(person.stand.flash).runs
        assert not [run["mismatch"] for run in runs if "mismatch" in run]
        return list(zip(flows, runs, person.truths, seconds, strict=True)), Counter(person.refusals)


def flags_of(run):
    return {flag for holder in (run, *run["elements"]) for flag in holder["flags"]}


def share(count, whole):
    return 100 * count / max(whole, 1)


def judge(rig, stands):
    runs = [run for made, _ in stands for run in made]
    errors, unflagged = [], []
    for _, run, truth, _ in runs:
        errors += errors_in_u(run, truth, "xi")
        sound = [element for element in run["elements"] if not element["flags"] and not run["flags"]]
        unflagged += errors_in_u({"elements": sound}, truth, "xi")
    covered, clean = (share(sum(error <= 1 for error in some), len(some)) for some in (errors, unflagged))
    margin = median(e["xi"]["U"] for flow, run, _, _ in runs if flow == LOW for e in run["elements"] if "xi" in e)
    took = median(seconds for flow, _, _, seconds in runs if flow == LOW)
    tasks = {"zero": 1, "gains": 1, "fill": 2}
    first_try = 100 - share(sum(min(refused[t], n) for _, refused in stands for t, n in tasks.items()), 4 * len(stands))
    alarms = share(sum(bool(flags_of(run)) for _, run, _, _ in runs), len(runs))
    least = {"quiet": 98, "typical": 95, "rough": 90}[rig]
    within = f"{covered:.1f} % of {len(errors)}"
    misses = target("Zeros, gains and fills accepted at once", f"{first_try:.1f} %", f"{least} %", first_try >= least)
    if rig == "rough":
        slow = [run for _, run, _, seconds in runs if seconds > SLOW_S]
        told = Counter(run.get("slowed_by") for run in slow)
        figure("Truth within U", within)
        misses += target("  of those with no flag", f"{clean:.1f} % of {len(unflagged)}", "90 % or more", clean >= 90)
        figure(f"Median U(ξ) and run at {LOW} L/min", f"{margin:.3f}, {took:.1f} s")
        misses += target(f"Why runs over {SLOW_S} s were slow", dict(told), "each says", None not in told)
        figure("Runs with a flag", f"{alarms:.1f} %")
    else:
        most, longest = (99, 18) if rig == "typical" else (100, 15)
        misses += target("Truth within U", within, f"93 to {most} %", 93 <= covered <= most)
        misses += target(f"Median U(ξ) at {LOW} L/min", f"{margin:.3f}", "0.085 at most", margin <= 0.085)
        misses += target(f"Median run at {LOW} L/min", f"{took:.1f} s", f"{longest} s at most", took <= longest)
        misses += target("Runs with a flag", f"{alarms:.1f} %", "under 5 %", alarms < 5)
    if rig == "typical":
        misses += target("Median error over U", f"{median(errors):.2f}", "0.22 or more", median(errors) >= 0.22)
    figure("Runs with each flag", dict(Counter(flag for _, run, _, _ in runs for flag in flags_of(run))) or "none")
    figure("Against the handbook", dict(Counter(e.get("handbook") for _, run, _, _ in runs for e in run["elements"])))
    return misses


def main():
    misses = 0
    for rig in os.environ.get("RIGS", "quiet typical rough").split():
        stands = int(os.environ.get("STANDS", STANDS[rig]))
        heading(
            f"Nine fittings at {LOW} and {HIGH} L/min on the {rig} rig",
            f"{stands} seeds from {FIRST_SEED}, each calibrated on its buttons; time is from Start to “saved”.",
        )
        misses += judge(rig, in_parallel(one_stand, [(FIRST_SEED + seed, rig) for seed in range(stands)]))
    return misses
