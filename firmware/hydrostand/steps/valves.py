"""Asks which circuit is open and where each valve stands, and notices water in another circuit."""

from hydrostand import const
from hydrostand.core.fixed import ONE
from hydrostand.core.flags import mask_of
from hydrostand.core.kinds import kind_of
from hydrostand.measure.sampler import NO_READING
from hydrostand.procedure import circuits
from hydrostand.storage.packing import unpack
from hydrostand.ui import widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Choice
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, Run
    from hydrostand.ui.widgets import Screen

_FIRST_KEY = const(100)  # A series with no choice has its first element's index as its key.
_FAST_FLOW_MM_S = const(800)


def choose(bench: "Bench", lab: "Lab", indexes: list[int]) -> "Screen[list[int]]":
    """Sets the lab's choice and its key. Returns those of `indexes` that carry the flow, or none after Back."""
    panel, elements, before = bench.panel, bench.stand["elements"], lab["choice"]
    names = circuits.names_in([elements[index] for index in indexes])
    choice: Choice = {}
    key = 0
    try:
        if names:
            key = yield from _ask(bench, panel.text("which_circuit"), names, before.get("circuit"))
            choice["circuit"] = circuit = names[key]
            indexes = [index for index in indexes if elements[index].get("circuit", circuit) == circuit]
        weight = len(names) or 1
        for valve in [elements[index] for index in indexes if "settings" in elements[index]]:
            name, settings = valve["name"], valve["settings"]
            place = yield from _ask(bench, panel.named(name), settings, before.get("settings", {}).get(name))
            choice.setdefault("settings", {})[name] = settings[place]
            key, weight = key + weight * place, weight * len(settings)
    except widgets.Cancelled:
        return []
    lab["choice"], lab["key"] = choice, _FIRST_KEY + key % (1 << 60)
    return indexes


def _ask(bench: "Bench", title: str, options: list[str], last: "str | None") -> "Screen[int]":
    return widgets.menu(bench.panel, title, options, options.index(last) if last in options else 0)


def check_circuit(bench: "Bench", lab: "Lab", run: "Run") -> "Screen[None]":
    yield
    measured = run["measured"]
    means = [NO_READING if mean is None else mean for mean, _, _ in measured.get("sensors", ())]
    if means and (
        circuits.is_another_open(bench, lab, bench.live.pressures(means)) or _is_chosen_one_still(bench, run)
    ):
        measured["flags"] |= mask_of(("wrong_circuit",))
        run["summary"]["flags"] |= mask_of(("wrong_circuit",))


def _is_chosen_one_still(bench: "Bench", run: "Run") -> bool:
    """Whether the flow is fast, but no element of the chosen circuit shows a drop."""
    entries, fastest = run["summary"]["elements"], 0
    for index, _, _, packed in entries:
        element = bench.stand["elements"][index]
        values = unpack(kind_of(element).quantities, packed, entries[0][3]) if "circuit" in element else {}
        if "dh" in values:
            drop, expanded = values["dh"]
            if 1000 * (abs(drop) - expanded) > circuits.CLEAR_DROP_MM * ONE:
                return False
            fastest = max([fastest] + [values[key][0] for key in ("v", "v1", "v2") if key in values])
    return 1000 * fastest > _FAST_FLOW_MM_S * ONE
