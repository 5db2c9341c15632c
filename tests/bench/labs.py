"""Whether U is honest in the other four labs."""

from collections import defaultdict

from hydrostand_host.sim import labs
from hydrostand_host.stand.load import load_stand
from tests.bench.figures import figure, heading, in_parallel, target
from tests.stands import at_stand, by_name, errors_in_u, read_log

SEEDS = 20
COEFFICIENTS = {
    "friction": ("lambda", "roughness", "xi"),
    "outlets": ("mu", "phi", "epsilon", "xi"),
    "meters": ("Cd", "A", "error_pct"),
    "hammer": ("dp", "dp_theory", "c_measured"),
}


def one_session(preset, seed):
    with at_stand(load_stand(preset, wired=True), seed) as person:
        labs.run_session(person)
        return list(zip(read_log(person.stand.flash).runs, person.truths, strict=True))


def main():
    misses = 0
    for preset, keys in COEFFICIENTS.items():
        heading(f"The {preset} lab", f"the demo's session on {SEEDS} seeds.")
        pairs = [pair for runs in in_parallel(one_session, [(preset, s) for s in range(SEEDS)]) for pair in runs]
        errors = defaultdict(list)
        for run, truth in pairs:
            for key in keys:
                errors[f"{key}, falling head" if "series" in run else key] += errors_in_u(run, truth, key)
        for key, found in errors.items():
            if found:
                covered = 100 * sum(error <= 1 for error in found) / len(found)
                misses += target(f"{key} within U", f"{covered:.1f} % of {len(found)}", "92 % or more", covered >= 92)
        for key in ("dp", "c_measured") if preset == "hammer" else ():
            worst = max(abs(by_name(r)["line"][key]["value"] / by_name(t)["line"][key]["value"] - 1) for r, t in pairs)
            misses += target(f"Worst error of {key}", f"{100 * worst:.2f} %", "2 % at most", worst <= 0.02)
        raised = [flag for run, _ in pairs for holder in (run, *run["elements"]) for flag in holder["flags"]]
        figure(f"Flags in {len(pairs)} runs", {flag: raised.count(flag) for flag in sorted(set(raised))} or "none")
    return misses
