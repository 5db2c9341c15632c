"""The --lang option of `report`, `handout` and `mark`."""

from hydrostand_host.errors import BadInput
from hydrostand_host.report.words import LANGUAGES


def check_language(option: str | None) -> None:
    if option is not None and option.lower() not in LANGUAGES:
        raise BadInput(f"--lang {option} is not known. Choose {' or '.join(LANGUAGES)}.")


def chosen_language(option: str | None, recorded: str | None) -> str:
    """The option comes first, then the language that the results record, and then English."""
    check_language(option)
    return (option or (recorded if recorded in LANGUAGES else None) or "en").lower()
