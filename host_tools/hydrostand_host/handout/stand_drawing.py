"""Draws the stand that a group worked on. A pulled folder has no stand file, so the stand is rebuilt from the runs."""

from pydantic import ValidationError

from hydrostand_host.drawing import stand_svg
from hydrostand_host.handout.source import Element, Run
from hydrostand_host.results import sizes_as_in_stand_file
from hydrostand_host.stand.model import Measure, Stand

# The sizes that the drawing shows, or that a stand file must have.
_DRAWN_SIZES = ("length_mm", "wall_mm", "wall_modulus_gpa", "axis_mm", "drop_mm")
# The runs do not say how large the measuring tank is, so its label must not either.
_NO_VOLUME = Measure.model_construct(volume_l=0)


def stand_drawings(runs: list[Run], language: str) -> list[str]:
    """An SVG of each stand that these runs were made on. A stand whose record is damaged has none."""
    by_stand: dict[str | None, list[Run]] = {}
    for run in runs:
        by_stand.setdefault(run.stand, []).append(run)
    stands = filter(None, map(_stand_of, by_stand.values()))
    return [stand_svg(stand, language) for stand in stands]


def _stand_of(runs: list[Run]) -> Stand | None:
    latest = {element.name: element for run in runs for element in run.elements}
    keys = {
        "format": 1,
        "name": runs[-1].stand or "Hydrostand",
        "name_ru": runs[-1].stand_ru,
        "element": [_keys_of(element, runs) for element in latest.values()],
        # A run with no timed volume got its flow from a meter. Every meter is drawn alike.
        "flow_meter": {"pulses_per_litre": 1} if any(not run.W for run in runs) else None,
    }
    try:
        return Stand.model_validate(keys).model_copy(update={"measure": _NO_VOLUME})
    except ValidationError:
        return None


def _keys_of(element: Element, runs: list[Run]) -> dict[str, object]:
    circuits = {run.circuit for run in runs if any(each.name == element.name for each in run.elements)}
    keys = element.model_dump(include={"name", "name_ru", "kind", "shape", "taps", "control_taps"})
    keys["bore_mm"] = [round(1e3 * bore, 3) for bore in element.bores]
    keys["circuit"] = circuits.pop() if len(circuits) == 1 else None
    sizes = {key: round(size, 3) for key, size in sizes_as_in_stand_file(element.sizes).items() if key in _DRAWN_SIZES}
    return {key: value for key, value in keys.items() if value} | sizes
