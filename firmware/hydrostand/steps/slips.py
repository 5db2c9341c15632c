"""Calculates a run that uses what the student keyed in or chose, and looks for mistakes in that input."""

from hydrostand import const
from hydrostand.core.fixed import BITS, ONE
from hydrostand.core.flags import flags_of
from hydrostand.core.kinds import kind_of, series_key
from hydrostand.core.outlet_handbook import COEFFICIENTS
from hydrostand.measure import curve
from hydrostand.steps import calculation
from hydrostand.storage.packing import RUN_KEYS, unpack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, Run
    from hydrostand.ui.widgets import Screen

# The largest plausible ratio of a result to its expected value, in per cent. A real fitting can be far from its
# handbook value.
_FARTHEST_PCT = {"xi": 1000, "lambda": 500, "mu": 160, "Cd": 150, "error_pct": 150}
_NEAR_HANDBOOK = const(80)  # thousandths. A real outlet lies this close to its handbook values.


def calculate_and_look_for_slips(bench: "Bench", lab: "Lab", measured: "Measured") -> "Screen[Run]":
    run = yield from calculation.calculate(bench, lab, measured)
    elements, keyed, odd = bench.elements_of(lab), measured.get("keyed", {}), []
    sides = [_side(element, run, place) for place, element in enumerate(elements)]
    for (index, mask, _, _), element, side in zip(run["summary"]["elements"], elements, sides):
        is_keyed_meter = "flow:" + element["name"] in keyed or "volume:" + element["name"] in keyed
        if (is_keyed_meter and side) or ("x" in keyed and "impossible_result" in flags_of(mask)):
            odd.append(index)
    is_volume_odd = "tank" in measured and _is_volume_odd(bench, run, elements, sides)
    better = _better_outlet(bench, elements[0], run) if elements[0]["kind"] == "outlet" else None
    if odd or is_volume_odd or better is not None:
        run["slips"] = {"better_outlet": better, "is_volume_odd": is_volume_odd, "odd_elements": odd}
    return run


def _side(element: "Element", run: "Run", place: int) -> "int | None":
    """It is 1 if the result is far too large, -1 if it is far too small, and None if there is nothing to compare."""
    entries, key = run["summary"]["elements"], series_key(element)
    (_, mask, _, packed), (_, _, _, first) = entries[place], entries[0]
    values = unpack(kind_of(element).quantities, packed, first)
    found, usual = values.get(key), values.get("reference")
    if "Q_meter" in values:
        found, usual = values["Q_meter"], unpack(RUN_KEYS, run["summary"]["run"]).get("Q")
    if not (found and usual and key in _FARTHEST_PCT):
        return None
    (value, expanded), (expected, _), farthest = found, usual, _FARTHEST_PCT[key]
    is_over_one = key == "mu" and "impossible_result" in flags_of(mask) and value - expanded > ONE
    if is_over_one or 100 * (value - expanded) > farthest * expected:
        return 1
    return -1 if value > 0 and farthest * (value + expanded) < 100 * expected else 0


def _is_volume_odd(bench: "Bench", run: "Run", elements: "list[Element]", sides: "list[int | None]") -> bool:
    """A wrong volume disagrees with the flow meter, and moves all the results the same way."""
    measured = run["measured"]
    if not measured["tank"]:
        return True
    if "fill_pulses" in measured:
        return not curve.is_plausible(bench.stand, measured["fill_pulses"] + (measured["tank"], measured["ms"]))
    judged = [(side, element) for side, element in zip(sides, elements) if side is not None]
    # Then the student is asked about the meter's reading instead.
    is_only_keyed_meter = len(judged) == 1 and "taps" not in judged[0][1]
    return {side for side, _ in judged} in ({1}, {-1}) and not is_only_keyed_meter


def _better_outlet(bench: "Bench", chosen: "Element", run: "Run") -> "int | None":
    ((_, _, _, packed),) = run["summary"]["elements"]
    values = unpack(kind_of(chosen).quantities, packed, packed)
    if "mu" not in values:
        return None
    mu, epsilon = (1000 * values.get(key, (0, 0))[0] >> BITS for key in ("mu", "epsilon"))

    def misfit(outlet: "Element") -> int:
        """How far the results would be from the handbook if this outlet had been used, in thousandths."""
        book_mu, _, book_epsilon = COEFFICIENTS[outlet["shape"]]
        pairs = ((mu, outlet.get("reference", 1000 * book_mu) // 1000), (epsilon, book_epsilon))
        area, chosen_area = outlet["bore_mm"][0] ** 2, chosen["bore_mm"][0] ** 2
        return max([abs(1000 * got * chosen_area // (book * area) - 1000) for got, book in pairs if got and book] + [0])

    least, best = min(
        (misfit(other), index)
        for index, other in enumerate(bench.stand["elements"])
        if other["kind"] == chosen["kind"] and other["taps"] == chosen["taps"]
    )
    return best if least <= _NEAR_HANDBOOK and misfit(chosen) > max(_NEAR_HANDBOOK, 2 * least) else None
