"""All that is sent to the browser. Each item is put in by name, so nothing else of a run or a stand can get there."""

import time

from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import is_fixed, sensor_name
from hydrostand_host.live import run_view, tubes
from hydrostand_host.live.follower import HISTORY_S, Readings, Seen
from hydrostand_host.live.stored import SavedRun
from hydrostand_host.live.words import LANGUAGES, Words
from hydrostand_host.results import Json

_EARLIER_RUNS = 4
_PER_KPA = 100_000
_L_MIN = 60e-6  # in one µL/s
_TRACE_COLUMNS = 400
_SAMPLING_GAP_S = 3


def view(seen: Seen, language: str | None) -> Json:
    setup, readings = seen.setup, _latest(seen)
    wanted = [each for each in (language, seen.language) if each in LANGUAGES]
    words = Words(str(wanted[0]) if wanted else "en", setup)
    last = next((each for each in reversed(seen.runs) if not each.results.get("struck")), None)
    shown: Json = {
        "language": words.language,
        "words": {key: words(key) for key in ("other_language", "no_server", "earlier")},
        "name": words.stand_name(setup.stand["name"]) if setup else "Hydrostand",
        "mode": words("teaching") if setup and setup.readings_only else "",
        "link": seen.link,
        "stale": seen.is_stale,
        "status": _status(seen, words),
        "tiles": _tiles(seen, readings, words) if readings else [],
        "boards": tubes.boards(seen, readings, last, words),
        "charts": _strips(seen, readings, last, words) if readings else [],
        "surge": _surge(last, words) if last and "trace" in last.results else None,
        "note": "" if seen.runs else words(seen.note or ("no_runs" if setup else "no_setup")),
        "run": None,
        "earlier": [],
    }
    if setup and seen.runs:
        shown["run"] = run_view.whole(seen.runs[-1], setup, words)
        shown["earlier"] = [run_view.brief(each, setup, words) for each in seen.runs[-2::-1][:_EARLIER_RUNS]]
    return shown


def _latest(seen: Seen) -> Readings | None:
    """The sampling stops for a moment at each save. The tubes keep their levels then, and do not blink."""
    if not seen.readings:
        return None
    recent = [each for at, each in seen.history if at > seen.history[-1][0] - _SAMPLING_GAP_S and each.sensors]
    return seen.readings.model_copy(update={"sensors": recent[-1].sensors if recent else None})


def _status(seen: Seen, words: Words) -> str:
    if not seen.is_stale:
        return words(seen.link)
    why = words(f"no_readings_{seen.link}" if seen.link in ("idle", "measuring") else seen.link)
    return why if seen.age_s is None else f"{why} {words('stale', round(seen.age_s))}"


def _tiles(seen: Seen, readings: Readings, words: Words) -> list[Json]:
    def tile(label: str, value: float | None, per_unit: float, places: int, unit: str, note: str = "") -> Json:
        if value is None:
            return {"label": label, "value": "—", "unit": "", "note": words("failed")}
        return {"label": label, "value": words.number(value / per_unit, places), "unit": words.unit(unit), "note": note}

    tiles, flow = [], readings.microlitres_a_second
    if flow is not None:
        steadiness = words("steady" if readings.steady else "changing") if flow else ""
        tiles.append(tile(words("flow"), flow, 1 / _L_MIN, _places_of_flow(flow), "l_min", steadiness))
    if readings.millicelsius is not None or (seen.setup and "thermistor" in seen.setup.stand):
        tiles.append(tile(words("temperature"), readings.millicelsius, 1000, 1, "c"))
    for name, unit, value in readings.sensors or ():
        if unit != "Pa":  # It is the output of a meter under test, in hundredths of a mL/s.
            tiles.append(tile(words.name(name), value, 0.1 / _L_MIN, 2, "l_min"))
        elif name in tubes.hammer_taps(seen.setup):
            tiles.append(tile(name, value, _PER_KPA, 0, "kpa"))
        elif name == tubes.movable_name(seen.setup):
            tiles.append(tile(words("movable"), value, PER_MM_OF_WATER, 0, "mm"))
    return tiles


def _places_of_flow(microlitres_a_second: int) -> int:
    """The decimal places of the flow, the same as on the display."""
    return 2 if microlitres_a_second < 500_000 else 1 if microlitres_a_second < 5_000_000 else 0


def _strips(seen: Seen, readings: Readings, last: SavedRun | None, words: Words) -> list[Json]:
    """The flow, and the first fixed sensor that the last run used. A stand with neither gets the temperature."""
    now, history = time.monotonic(), [each for _, each in seen.history]

    def strip(name: str, unit: str, values: list[int | None], per_unit: float, least_span: float) -> Json:
        points = [
            [round(at - now, 1), None if value is None else round(value / per_unit, 3)]
            for (at, _), value in zip(seen.history, values, strict=True)
            if at > now - HISTORY_S
        ]
        axis = {"from": -HISTORY_S, "to": 0, "ends": [words("ago", HISTORY_S), words("now")], "gap": _SAMPLING_GAP_S}
        return {"title": f"{name}, {words.unit(unit)}", "points": points, "span": least_span} | axis

    strips = []
    if readings.microlitres_a_second is not None:
        strips.append(strip(words("flow"), "l_min", [each.microlitres_a_second for each in history], 1 / _L_MIN, 1))
    names = [name for name, unit, _ in readings.sensors or () if unit == "Pa"]
    if seen.setup:
        names = [sensor_name(each) for each in seen.setup.stand["sensors"] if "taps" in each and is_fixed(each)]
    used = {tap for element in last.results["elements"] for tap in element.get("taps", ())} if last else set()
    for name in sorted(names, key=lambda name: used.isdisjoint([name, *name.split("-")]))[:1]:
        unit, per_unit = ("kpa", _PER_KPA) if name in tubes.hammer_taps(seen.setup) else ("mm", PER_MM_OF_WATER)
        strips.append(strip(name, unit, [tubes.live_values(each).get(name) for each in history], per_unit, 20))
    if not strips and readings.millicelsius is not None:
        strips.append(strip(words("temperature"), "c", [each.millicelsius for each in history], 1000, 2))
    return strips


def _surge(saved: SavedRun, words: Words) -> Json:
    """Each column of the chart keeps its lowest and its highest sample, so that no peak is lost."""
    period, pascals = saved.results["trace"]["period"], saved.results["trace"]["p"]
    step, points = max(len(pascals) // _TRACE_COLUMNS, 1), []
    for start in range(0, len(pascals), step):
        column = pascals[start : start + step]
        for value in sorted((min(column), max(column)), key=column.index):
            points.append([round(start * period, 5), round(value / 1000, 1)])
    seconds = len(pascals) * period
    axis = {"from": 0, "to": seconds, "ends": ["0", words.number(seconds, 2, "s")], "gap": seconds}
    return {"title": words("surge", saved.results["run"]), "points": points, "span": 20} | axis
