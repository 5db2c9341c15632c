"""Reads results.json from a folder, and says what is wrong with one that cannot be used."""

import json
from pathlib import Path

from pydantic import BaseModel, ValidationError

from hydrostand_host.errors import BadInput
from hydrostand_host.report.schema import Results, Run
from hydrostand_host.report.words import printable
from hydrostand_host.results import FILE_NAME, FORMAT, Json

_WRITERS = "`hydrostand pull`, `demo` or `calc`"
_FIX = f"Restore it, or write it again with {_WRITERS} and --out."


def load_results(folder: Path) -> Json:
    """The validated results, without unknown keys and nulls."""
    path = folder / FILE_NAME
    if folder.is_file():
        raise BadInput(f"{folder} is a file. Give the folder that holds {FILE_NAME}.")
    if not path.is_file():
        raise BadInput(f"{path} does not exist. Give a folder that {_WRITERS} wrote with --out.")
    found = _parse(path)
    version = found.get("format") if isinstance(found, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise BadInput(f"{path} has format {version}, and this Hydrostand reads format {FORMAT}. Update Hydrostand.")
    if version != FORMAT:
        raise BadInput(f'{path} is not a results file: it has no "format": {FORMAT}. {_FIX}')
    assert isinstance(found, dict)
    if not isinstance(runs := found.get("runs"), list):
        return _validated(Results, found, path)
    results = _validated(Results, found | {"runs": []}, path)
    # One run at a time, or a long log would be in memory three times over.
    for index, run in enumerate(runs):
        runs[index] = _validated(Run, run, path, "runs", index)
    return results | {"runs": runs}


def _validated(model: type[BaseModel], found: object, path: Path, *within: str | int) -> Json:
    try:
        return model.model_validate(found).model_dump(exclude_none=True)
    except ValidationError as error:
        raise BadInput(f"{path} is damaged at {_first_fault(error, within)}. {_FIX}") from None


def _parse(path: Path) -> object:
    try:
        return json.loads(path.read_bytes())  # given bytes, it tells UTF-8, -16 and -32 apart
    except UnicodeDecodeError:
        raise BadInput(f"{path} is not UTF-8 or UTF-16 text. Save it again as UTF-8.") from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise BadInput(f"{path} is damaged at {place}: {error.msg}. {_FIX}") from None
    except (RecursionError, ValueError):
        raise BadInput(
            f"{path} is damaged: its brackets are nested too deeply, or a number is far too long. {_FIX}"
        ) from None


def _first_fault(error: ValidationError, within: tuple[str | int, ...]) -> str:
    fault = error.errors()[0]
    # Pydantic adds the names of a union's types.
    steps = [step for step in (*within, *fault["loc"]) if step not in ("int", "str")]
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps)
    reason = "should be an object, in braces" if fault["type"] == "model_type" else fault["msg"]
    reason = reason.removeprefix("Value error, ")
    return printable(f"{place.lstrip('.')}: {reason[:1].lower()}{reason[1:]}")
