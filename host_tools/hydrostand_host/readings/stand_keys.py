"""The keys of a stand file that are for `calc` alone."""

from hydrostand_host.errors import BadInput
from hydrostand_host.names import russian_names
from hydrostand_host.readings.given import read_given
from hydrostand_host.readings.heading import parse_heading
from hydrostand_host.readings.hints import NOTE, TO_FILL_IN, Hints
from hydrostand_host.readings.recordings.points import recording_names
from hydrostand_host.readings.units import BARE_C, in_metres
from hydrostand_host.readings.vocabulary import vocabulary_of
from hydrostand_host.results import Json
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.model import Scaled
from hydrostand_host.stand.plan import recorded_stand
from hydrostand_host.user_text import quote


def hints_of(file: StandFile, recorded: Json, sheet: str | None = None, *, has_one_workbook: bool = True) -> Hints:
    stand = file.stand
    liquids = {element.name: getattr(element, "manometer_kg_m3", None) for element in stand.element}
    scaled = {theirs: ours for theirs, ours in stand.columns.items() if isinstance(ours, Scaled)}
    meanings = {theirs: ours if isinstance(ours, str) else ours.means for theirs, ours in stand.columns.items()}
    for theirs, ours in meanings.items():
        if ours.strip().startswith(TO_FILL_IN):
            raise _fault(
                file, theirs, 'it is not filled in yet. Write what the column holds, like "Q (L/s)", or "note".'
            )
        if theirs in scaled and (not scaled[theirs].scale or parse_heading(ours).unit in (None, BARE_C)):
            raise _fault(file, theirs, 'it needs a scale that is not 0, and a unit in `means`, like "h1-h2 (kPa)".')
    return Hints(
        stand_path=file.path,
        columns=meanings,
        given=stand.given,
        accuracy=recorded["accuracy"],
        names_ru=russian_names(stand),
        manometers={name: density for name, density in liquids.items() if density is not None},
        flow_from=stand.flow_from,
        flow_meter=recorded.get("flow_meter"),
        sheet=sheet,
        has_one_workbook=has_one_workbook,
        scales={theirs: (ours.scale, ours.offset) for theirs, ours in scaled.items()},
        limits={theirs: _limit_in_metres(file, theirs, ours) for theirs, ours in scaled.items() if ours.limit},
        two_heads={each.name: said for each in stand.element if (said := getattr(each, "two_heads", None))},
    )


def _limit_in_metres(file: StandFile, theirs: str, ours: Scaled) -> float:
    unit = parse_heading(ours.means).unit
    if not (unit and ours.limit and unit.dimension in ("length", "pressure") and file.stand.accuracy.head_mm):
        raise _fault(file, theirs, "`limit` is only for a head or a pressure, and needs a head_mm above 0.")
    return in_metres(ours.limit * float(unit.factor), unit.dimension == "pressure")


def _fault(file: StandFile, theirs: str, problem: str) -> BadInput:
    return BadInput(f"{file.path}: [columns], key {quote(theirs)}: {problem}")


def check_calc_keys(file: StandFile) -> None:
    recorded = recorded_stand(file.stand, by_hand=True)
    hints = hints_of(file, recorded)
    vocabulary = vocabulary_of(recorded["elements"], hints.names_ru)
    read_given(hints, vocabulary)
    for theirs, ours in hints.columns.items():
        heading = parse_heading(ours)
        is_known = vocabulary.understands(heading) or recording_names("p").understands(heading)
        if ours != NOTE and not (is_known and (heading.unit or not heading.unit_text)):
            problem = f"{quote(ours)} is not a reading that this stand has, or its unit is not known."
            raise _fault(file, theirs, f'{problem} Write it like "Q (L/s)", or "note".')
