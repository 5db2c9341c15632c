"""A doubt about a tap holds for all the runs that were made with one zero."""

from hydrostand import const
from hydrostand.core import doubts
from hydrostand.core.flags import FLAGS
from hydrostand.core.signals import sensors_of
from hydrostand.procedure import zero_notes

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, Run
    from hydrostand.ui.widgets import Screen


def share(bench: "Bench", lab: "Lab", run: "Run") -> "Screen[None]":
    """The earlier runs with this zero get the run's new doubts, and the run gets theirs."""
    yield
    if zero_notes.add_doubts(bench, run.get("lasting", [])):
        first = run["doubts_reach_from"] = bench.first_unchecked_run()
        lab["doubtful"] += [number for number in lab["flows"] if number >= first]
    if known := bench.zero_notes.get("doubts"):
        read, summary = sensors_of(bench.stand["sensors"], bench.elements_of(lab)), run["summary"]
        if shared := [doubt for doubt in known if any(sensor in read for sensor in doubt[1])]:
            summary["doubts"] = doubts.merged(summary.get("doubts", ()), shared)
        if len(lasting := [doubt for doubt in known if FLAGS[doubt[0]] != "odd_head"]) < len(known):
            # Later runs read that head again, so the doubt does not apply to them.
            bench.zero_notes["doubts"] = lasting
            zero_notes.save(bench)
