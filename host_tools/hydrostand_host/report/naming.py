"""Puts the names of a report's language in place of the keys."""

from hydrostand_host.results import Json


def in_language(results: Json, language: str) -> Json:
    if language != "ru":
        return results
    runs = [
        run
        | {"stand": run.get("stand_ru") or run.get("stand")}
        | {"elements": [each | {"name": each.get("name_ru") or each["name"]} for each in run.get("elements") or []]}
        for run in results["runs"]
    ]
    return results | {"runs": runs}
