"""The keys of a stand file that are for `calc` alone."""

from hydrostand_host.errors import BadInput
from hydrostand_host.names import russian_names
from hydrostand_host.readings.filling import read_given
from hydrostand_host.readings.heading import parse_heading
from hydrostand_host.readings.hints import NOTE, Hints
from hydrostand_host.readings.recording import recording_names
from hydrostand_host.readings.vocabulary import vocabulary_of
from hydrostand_host.results import Json
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.plan import recorded_stand
from hydrostand_host.user_text import quote


def hints_of(file: StandFile, recorded: Json, sheet: str | None = None, *, has_one_workbook: bool = True) -> Hints:
    stand = file.stand
    liquids = {element.name: getattr(element, "manometer_kg_m3", None) for element in stand.element}
    return Hints(
        stand_path=file.path,
        columns=stand.columns,
        given=stand.given,
        accuracy=recorded["accuracy"],
        names_ru=russian_names(stand),
        manometers={name: density for name, density in liquids.items() if density is not None},
        flow_from=stand.flow_from,
        flow_meter=recorded.get("flow_meter"),
        sheet=sheet,
        has_one_workbook=has_one_workbook,
    )


def check_calc_keys(file: StandFile) -> None:
    recorded = recorded_stand(file.stand, by_hand=True)
    vocabulary = vocabulary_of(recorded["elements"])
    read_given(hints_of(file, recorded), vocabulary)
    for theirs, ours in file.stand.columns.items():
        heading = parse_heading(ours)
        is_known = vocabulary.understands(heading) or recording_names("p").understands(heading)
        if ours != NOTE and not (is_known and (heading.unit or not heading.unit_text)):
            problem = f"{quote(ours)} is no reading of this stand, or its unit is unknown."
            raise BadInput(
                f'{file.path}: [columns], key {quote(theirs)}: {problem} Write it like "Q (L/s)", or "note".'
            )
