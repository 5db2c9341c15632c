"""Whether a plumbing fault ever gives a wrong result with no flag, and whether a healthy stand gets false alarms."""

import os
import random
from collections import Counter

from hydrostand_host.sim import labs
from hydrostand_host.sim.plumbing_faults import PlumbingFault
from tests.bench.fault_labs import lab_with
from tests.bench.figures import figure, heading, in_parallel, target
from tests.stands import preset

# The seeds from 7000 up were not used to develop the checks. The sample sizes were also fixed in advance.
FIRST_SEED = int(os.environ.get("FIRST_SEED", 7000))
STANDS = 10
DRAWS_OF_A_METER_FAULT = 3
HEALTHY_LABS = {"fittings": 80, "friction": 10, "meters": 10, "outlets": 20}
WHENS = ("always", "zero", "runs", "flowing")
TAP_FAULTS = {"swapped": None, "bubble": (3, 20), "air": (5, 20), "drift": (1, 5), "blocked": None}
OTHER_FAULTS = {"dead_meter": None, "trickle": (0.5, 1), "meter_sag": (0.2, 0.5)}


def three_flows(rng):
    """The demo's three throttles, each changed by up to 8 %, in random order."""
    return rng.sample([throttle * rng.uniform(0.92, 1.08) for throttle in labs.LINE_THROTTLES], 3)


def drawn(rng, kind, taps, when):
    sizes = (TAP_FAULTS | OTHER_FAULTS)[kind]
    size = rng.uniform(*sizes) * (rng.choice((-1, 1)) if kind in ("bubble", "drift") else 1) if sizes else 0
    return PlumbingFault(kind=kind, taps=taps, size=size, when=when)


def tap_faults(name):
    """Each kind on each tap. A tube is swapped with the next one, and the last with the last but two."""
    taps = [tap for sensor in preset(name).stand.sensor for tap in sensor.taps]
    for place, tap in enumerate(taps):
        yield from ((kind, [tap]) for kind in TAP_FAULTS if kind != "swapped")
        if len(taps) > 2:
            yield "swapped", [tap, taps[place + 1] if tap != taps[-1] else taps[-3]]


def fittings_matrix(rng):
    cells = [*tap_faults("fittings"), *[(kind, []) for kind in OTHER_FAULTS] * DRAWS_OF_A_METER_FAULT]
    faults = [drawn(rng, kind, taps, when) for kind, taps in cells for when in WHENS]
    return [("fittings", FIRST_SEED + rng.randrange(STANDS), fault) for fault in faults]


def other_labs(rng):
    cells = [(name, *cell) for name in ("friction", "meters", "outlets") for cell in tap_faults(name)]
    return [(name, FIRST_SEED + rng.randrange(2), drawn(rng, *cell, rng.choice(WHENS))) for name, *cell in cells]


def run(cells, rng, with_record):
    cases = [
        (name, seed, day, fault, three_flows(rng), with_record) for day, (name, seed, fault) in enumerate(cells, 1)
    ]
    return list(zip([fault for _, _, fault in cells], in_parallel(lab_with, cases), strict=True))


def share(flags):
    flags = list(flags)
    return 100 * sum(flags) / max(len(flags), 1), f"{100 * sum(flags) / max(len(flags), 1):.1f} % of {len(flags)}"


def wrong_results(outcome):
    return [result for result in outcome.results if result.error_in_u > 2]


def judge(labs_done, least_caught=None):
    """With no `least_caught`, the figures are only reported."""
    wrong = [result for _, outcome in labs_done for result in wrong_results(outcome)]
    stopped = sum(outcome.was_stopped for _, outcome in labs_done)
    caught, caught_text = share([result.is_doubtful for result in wrong] + [True] * stopped)
    on_taps = [(fault, lab) for fault, lab in labs_done if fault.taps and (wrong_results(lab) or lab.named_taps)]
    named, named_text = share(
        len(lab.named_taps) <= 2 and bool({*fault.taps} & lab.named_taps) for fault, lab in on_taps
    )
    others = [r for _, lab in on_taps for r in lab.results if not r.is_on_faulty_tap and r.error_in_u <= 2]
    accused, accused_text = share(result.is_doubtful for result in others)
    rows = (
        (
            "Wrong results that are doubtful, and stopped labs",
            caught_text,
            f"{least_caught} %",
            caught >= (least_caught or 0),
        ),
        ("The right tap is among at most two that are named", named_text, "90 %", named >= 90),
        ("Good results on other taps that are doubtful", accused_text, "under 10 %", accused < 10),
    )
    misses = sum(target(*row) if least_caught else bool(figure(*row[:2])) for row in rows)
    figure("Labs, and those that were stopped", f"{len(labs_done)}, {stopped}")
    figure("Wrong results that were marked when first shown", share(result.was_marked_at_once for result in wrong)[1])
    missed = Counter(
        f"{fault.kind} {'-'.join(fault.taps)} {fault.when}"
        for fault, outcome in labs_done
        for result in wrong_results(outcome)
        if not result.is_doubtful
    )
    figure("Wrong results that were never marked", dict(missed) or "none")
    return misses


def healthy(rng):
    names = [name for name, count in HEALTHY_LABS.items() for _ in range(count)]
    cases = [(name, FIRST_SEED + n, 0, None, three_flows(rng), n % 2) for n, name in enumerate(names)]
    outcomes = in_parallel(lab_with, cases)
    troubled = [bool(lab.refusals or any(result.is_doubtful for result in lab.results)) for lab in outcomes]
    rate, text = share(troubled)
    causes = [
        (*case[:2], lab.refusals, sorted(lab.flags))
        for case, lab, bad in zip(cases, outcomes, troubled, strict=True)
        if bad
    ]
    figure("Those labs", causes or "none")
    return target("Labs with a doubtful result or a refusal", text, "under 3 %", rate < 3)


def main():
    misses, wanted = 0, os.environ.get("PARTS", "matrix others healthy").split()
    method = (
        "a zero, three flows in any order and the closing check on the typical rig, on a stand calibrated the day "
        "before. A result is wrong if it is more than 2 U from the truth. A stopped lab counts as one result."
    )
    for with_record, least_caught in ((False, 90), (True, 99)):
        title, rng = "with the stand's record" if with_record else "with no record", random.Random(FIRST_SEED)
        if "matrix" in wanted:
            heading(f"Every fault on every tap of nine fittings at each time, {title}", method)
            misses += judge(run(fittings_matrix(rng), rng, with_record), least_caught)
        if "others" in wanted:
            heading(
                f"Every fault on every tap of the friction, meters and outlets labs, {title}", "the same, at one time."
            )
            judge(run(other_labs(rng), rng, with_record))
    if "healthy" in wanted:
        heading("Healthy labs", f"{HEALTHY_LABS} on the typical rig, each on a stand of its own. Half have a record.")
        misses += healthy(random.Random(FIRST_SEED))
    return misses
