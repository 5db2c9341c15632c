"""The piezometers and the differential gauges, as the page draws them."""

from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import is_fixed, is_gauge, sensor_name
from hydrostand_host.live.energy import Tube, energy_line
from hydrostand_host.live.follower import Readings, Seen
from hydrostand_host.live.run_view import head_mm
from hydrostand_host.live.stored import SavedRun, Setup
from hydrostand_host.live.words import Words
from hydrostand_host.results import Json


def live_values(readings: Readings | None) -> dict[str, int | None]:
    """Each sensor's reading in hundredths of its unit, by name."""
    return {name: value for name, _, value in (readings and readings.sensors) or ()}


def hammer_taps(setup: Setup | None) -> list[str]:
    """The taps of the water hammer elements. Their pressure is far too high to draw as a piezometer."""
    return [each["taps"][0] for each in setup.stand["elements"] if each["kind"] == "hammer"] if setup else []


def movable_name(setup: Setup | None) -> str | None:
    """The board reports the movable sensor under the name of its first place, wherever it is."""
    return next((sensor_name(each) for each in setup.stand["sensors"] if "movable" in each), None) if setup else None


def boards(seen: Seen, readings: Readings | None, last: SavedRun | None, words: Words) -> list[Json]:
    """The piezometers and the differences each have their own scale."""
    tubes, found = _tubes(seen.setup, readings, last), []
    flow = readings.microlitres_a_second if readings else None
    for title, of_gauges in (("heads", True), ("drops", False)):
        chosen = [tube for tube in tubes if tube.is_gauge == of_gauges]
        if not chosen:
            continue
        energy = energy_line(chosen, tubes, seen.setup, flow, last) if seen.setup else []
        saved = words("from_run", last.results["run"]) if last else words("after_run")
        shown = [
            {
                "name": tube.name,
                "value": tube.mm,
                "text": "—" if tube.mm is None else words.number(tube.mm, 0),
                "live": tube.is_live,
            }
            for tube in chosen
        ]
        legend = {
            "energy" if of_gauges else "loss": words("energy" if of_gauges else "loss") * bool(energy),
            "saved": saved * any(not each.is_live for each in chosen),
        }
        found.append({"title": words(title), "tubes": shown, "energy": energy, "legend": legend})
    return found


def _tubes(setup: Setup | None, readings: Readings | None, last: SavedRun | None) -> list[Tube]:
    live = {name: None if value is None else value / PER_MM_OF_WATER for name, value in live_values(readings).items()}
    if not setup:
        return [Tube(name, live[name]) for name, unit, _ in (readings and readings.sensors) or () if unit == "Pa"]
    tubes = []
    for index, sensor in enumerate(setup.stand["sensors"]):
        name = sensor_name(sensor)
        if "taps" in sensor and name not in hammer_taps(setup):
            # The board does not know on which tap the movable sensor is between runs.
            saved = head_mm(last, index) if last else None
            mm = live.get(name) if is_fixed(sensor) else saved
            tubes.append(Tube(name, mm, is_fixed(sensor), is_gauge(sensor), saved))
    taps = [tap for element in setup.stand["elements"] for tap in element.get("taps", ())]
    return sorted(tubes, key=lambda tube: taps.index(tube.name) if tube.name in taps else len(taps))
