"""Whether U covers the true values in the other four labs."""

from collections import defaultdict
from statistics import median

from hydrostand_host.sim import labs, procedures
from hydrostand_host.stand.load import load_stand
from tests.bench.figures import figure, heading, in_parallel, target
from tests.stands import at_stand, by_name, errors_in_u, read_log

SEEDS = range(1000, 1060)
COEFFICIENTS = {
    "friction": ("lambda", "roughness", "xi"),
    "outlets": ("mu", "phi", "epsilon", "xi"),
    "meters": ("Cd", "A", "error_pct"),
    "hammer": ("dp", "dp_theory", "c_measured"),
}


def one_session(preset, seed, rig="typical"):
    """A stand's runs share its errors, so more stands tell more than more runs."""
    with at_stand(load_stand(preset, wired=True), seed, rig=rig) as person:
        throttles = [(labs.HAMMER_THROTTLES if preset == "hammer" else labs.LINE_THROTTLES)[seed % 3]]
        procedures.calibrate(person, throttles)
        person.plant.warm_up()
        if preset == "outlets":
            labs.outlets_lab(person)
        else:
            (labs.hammer_lab if preset == "hammer" else labs.line_lab)(person, throttles)
        return list(zip(read_log(person.stand.flash).runs, person.truths, strict=True))


def pairs_of(preset, seeds, rig="typical"):
    return [pair for runs in in_parallel(one_session, [(preset, seed, rig) for seed in seeds]) for pair in runs]


def worst_pct(pairs, key):
    return 100 * max(abs(by_name(r)["line"][key]["value"] / by_name(t)["line"][key]["value"] - 1) for r, t in pairs)


def main():
    misses = 0
    for preset, keys in COEFFICIENTS.items():
        heading(f"The {preset} lab", f"{len(SEEDS)} stands on the typical rig, each at one of the demo's three flows.")
        pairs = pairs_of(preset, SEEDS)
        errors = defaultdict(list)
        for run, truth in pairs:
            for key in keys:
                errors[f"{key}, falling head" if "series" in run else key] += errors_in_u(run, truth, key)
        for key, found in errors.items():
            if found:
                covered = 100 * sum(error <= 1 for error in found) / len(found)
                misses += target(f"{key} within U", f"{covered:.1f} % of {len(found)}", "92 % or more", covered >= 92)
        if preset == "outlets":
            steady = [(run, truth) for run, truth in pairs if "orifice" in by_name(run) and "series" not in run]
            margins = [by_name(run)["orifice"]["mu"]["U"] for run, _ in steady]
            inside = 100 * sum(errors_in_u(run, truth, "mu")[0] <= 1 for run, truth in steady) / len(steady)
            found = f"median {median(margins):.3f}, largest {max(margins):.3f}, {inside:.1f} % inside"
            misses += target("U(μ) of the orifice", found, "0.02, 92 %", median(margins) <= 0.02 and inside >= 92)
        if preset == "hammer":
            rough = [
                error
                for run, truth in pairs_of(preset, SEEDS[:20], "rough")
                for error in errors_in_u(run, truth, "dp_theory")
            ]
            figure("dp_theory within U on rough rigs", f"{sum(error <= 1 for error in rough)} of {len(rough)}")
            quiet = pairs_of(preset, SEEDS[:12], "quiet")
            for key in ("dp", "c_measured"):
                worst = worst_pct(quiet, key)
                misses += target(f"Worst error of {key}, on 12 quiet rigs", f"{worst:.2f} %", "2 % at most", worst <= 2)
                figure(f"Worst error of {key}, on the typical ones", f"{worst_pct(pairs, key):.2f} %")
        raised = [flag for run, _ in pairs for holder in (run, *run["elements"]) for flag in holder["flags"]]
        figure(f"Flags in {len(pairs)} runs", {flag: raised.count(flag) for flag in sorted(set(raised))} or "none")
    return misses
