"""Whether U(ξ) is honest, and how long a run takes."""

from collections import Counter
from statistics import median

from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.water.plant import Noise
from hydrostand_host.stand.load import load_stand
from tests.bench.figures import figure, heading, in_parallel, target
from tests.stands import at_stand, enter_lab, errors_in_u, last_run

SEEDS = 56
LITRES_A_MINUTE = 4.4
CONDITIONS = {
    "default noise": Noise(),
    "ten times the noise": Noise(30, 50),
    "2 s correlation time": Noise(correlation_s=2),
}


def one_stand(seed, noise):
    with at_stand(load_stand("fittings", wired=True), seed, noise=noise) as person:
        throttle = LITRES_A_MINUTE / 60_000 / person.plant.most_flow
        procedures.calibrate(person, labs.LINE_THROTTLES[::2])
        enter_lab(person)
        person.set_throttle(throttle)
        person.wait_for("live_steady")
        pressed = person.stand.seconds
        person.press("start")
        person.record_truth(person.plant.flow)
        person.wait_for("run_saved")
        run = last_run(person)
        flags = {flag for holder in (run, *run["elements"]) for flag in holder["flags"]}
        margins = [element["xi"]["U"] for element in run["elements"]]
        return errors_in_u(run, person.truths[-1], "xi"), person.stand.seconds - pressed, flags, margins


def main():
    misses = 0
    for number, (name, noise) in enumerate(CONDITIONS.items()):
        heading(
            f"Nine fittings at {LITRES_A_MINUTE} L/min, {name}",
            f"{SEEDS} seeds, each a new stand calibrated on its buttons; time is from Start to “saved”.",
        )
        errors, seconds, flags, margins = zip(*in_parallel(one_stand, [(s, noise) for s in range(SEEDS)]), strict=True)
        every = [error for run in errors for error in run]
        covered, alarms = 100 * sum(error <= 1 for error in every) / len(every), 100 * sum(map(bool, flags)) / SEEDS
        within, took = f"{covered:.1f} % of {len(every)} results", f"{median(seconds):.1f} s"
        if number == 0:
            misses += target("Truth within U", within, "92 to 98 %", 92 <= covered <= 98)
            misses += target("Median run", took, "25 s at most", median(seconds) <= 25)
            misses += target("Runs with any flag", f"{alarms:.1f} %", "under 5 %", alarms < 5)
        else:
            figure("Truth within U", within)
            figure("Median run", took)
        figure("Median U(ξ)", f"{median(margin for run in margins for margin in run):.3f}")
        figure("Runs with each flag", dict(Counter(flag for run in flags for flag in run)) or "none")
    return misses
