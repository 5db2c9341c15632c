"""Which settings still hold after a restore, and what to tell the user about the others."""

from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.results import Json
from hydrostand_host.sensor_types import Connection, sensor_type

_POINT_WITHOUT_TEMPERATURE = 5  # a meter's point has this many numbers before its temperature
_OF_THE_SENSORS = ("zero", "gain", "notes", "still")


def _name(key: str) -> str:
    return key.partition("-")[0]


def in_use(settings: Json, config: BoardConfig) -> Json:
    """The calibrations that were made for this stand file's hardware, by their names."""
    keys = {name: f"{name}-{fingerprint}" for name, fingerprint in config.wiring["fingerprints"].items()}
    return {name: settings[key] for name, key in keys.items() if settings.get(key) not in (None, [])}


def starting_at(settings: Json, next_run: int) -> Json:
    """Makes doubts about a restored zero apply only from `next_run` on. The earlier runs used another zero."""
    notes = {key: value for key, value in settings.items() if _name(key) == "notes"}
    return settings | {key: value | {"first_run": next_run} for key, value in notes.items()}


def for_another_chip(settings: Json, config: BoardConfig) -> tuple[Json, list[str]]:
    """The settings without all that the old chip's ADC measured, and a message for each thing that is dropped."""
    fingerprints, kept = config.wiring["fingerprints"], dict(settings)
    # Only a thermistor has a supply voltage. Any other thermometer does not use the ADC.
    messages = _drop_temperatures(kept, config) if "supply_mv" in config.wiring.get("thermistor", {}) else []
    in_use_now = f"thermistor-{fingerprints['thermistor']}"
    kept = {key: value for key, value in kept.items() if _name(key) != "thermistor" or key == in_use_now}

    # Only the backup's own stand file says which sensors were on the ADC.
    ours = {f"{name}-{fingerprints.get('gain' if name == 'gain' else 'zero')}" for name in _OF_THE_SENSORS}
    if others := [key for key in kept if _name(key) in _OF_THE_SENSORS and key not in ours]:
        kept = {key: value for key, value in kept.items() if key not in others}
        messages.append("Zeros and gains of earlier stand files were dropped, because they may depend on the old ADC.")
    return kept, messages + _drop_transducer(kept, config)


def _drop_temperatures(settings: Json, config: BoardConfig) -> list[str]:
    used, messages = in_use(settings, config), []
    if "thermistor" in used:
        del settings[f"thermistor-{config.wiring['fingerprints']['thermistor']}"]
        messages.append(
            "The thermistor's offset was dropped, because it depends on the old chip's ADC. Calibrate it again."
        )
    messages.append("Measure this board's 3V3 rail, and correct supply_mv in the stand file if it differs.")
    for key in [key for key in settings if _name(key) == "meter"]:
        settings[key] = [point[:_POINT_WITHOUT_TEMPERATURE] for point in settings[key]]
    if any(len(point) > _POINT_WITHOUT_TEMPERATURE for point in used.get("meter", ())):
        messages.append(
            "The flow meter's curve was kept, but its temperatures were dropped, because the old chip's ADC "
            "measured them. U allows for that until you calibrate the meter again."
        )
    return messages


def _drop_transducer(settings: Json, config: BoardConfig) -> list[str]:
    on_adc = [sensor_type(each["type"]).connection is Connection.ANALOGUE_PIN for each in config.stand["sensors"]]
    fingerprints, used, messages = config.wiring["fingerprints"], in_use(settings, config), []

    def has_transducer(name: str) -> bool:
        return any(level and is_on_adc for level, is_on_adc in zip(used.get(name, ()), on_adc, strict=False))

    if has_transducer("zero"):
        zeros = [None if is_on_adc else zero for zero, is_on_adc in zip(used["zero"], on_adc, strict=False)]
        settings[f"zero-{fingerprints['zero']}"] = zeros
        if not any(zeros):
            del settings[f"zero-{fingerprints['zero']}"]
        messages.append("The transducer's zero was dropped, because it depends on the old chip's ADC.")
    if has_transducer("gain"):  # Each gain is relative to the mean of all, so the ADC is in every one.
        del settings[f"gain-{fingerprints['gain']}"]
        messages.append("The gains were dropped, because they depend on the old chip's ADC. Match them again.")
    return messages
