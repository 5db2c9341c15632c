"""Finds the runs that no closing check of the zero has followed."""

from hydrostand_host.report.remarks import named_runs
from hydrostand_host.report.sections import Section, board_of
from hydrostand_host.report.words import Words
from hydrostand_host.results import Json

_SKIPPED = Words(
    "{runs}: the closing check of the zero was skipped. A tap that drifted or caught a bubble may have gone unnoticed.",
    "{runs}: проверка нуля после работы пропущена. Уход нуля или пузырь в трубке могли остаться незамеченными.",
)


def skipped_checks(section: Section, results: Json, language: str) -> list[str]:
    """One sentence, or none."""
    checked_to: dict[object, int] = {}  # the last checked run of each zero. Older results have None for the zero.
    for check in results.get("zero_checks") or []:
        if board_of(check) == section.board and isinstance(after := check.get("after_run"), int):
            zero = _values(check["zero"]) if check.get("zero") else None
            checked_to[zero] = max(after, checked_to.get(zero, 0))
    numbers: list[object] = []
    for run in section.runs:
        sensors = (run.get("calibration") or {}).get("sensors") or []
        zero = _values({sensor["name"]: sensor.get("zero") for sensor in sensors})
        cancels = [sensor.get("movable") for sensor in sensors] == ["gauge"]  # One sensor's offset is in every head.
        uses_zero = zero and not cancels and isinstance(run["run"], int) and not run.get("trace")
        if uses_zero and run["run"] > max(checked_to.get(zero, 0), checked_to.get(None, 0)):
            numbers.append(run["run"])
    return [_SKIPPED(language, runs=named_runs(numbers, language))] if numbers else []


def _values(zeros: Json) -> tuple[float | None, ...]:
    return tuple(zero.get("value") for zero in zeros.values() if zero)
