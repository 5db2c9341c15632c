"""Lists the files to mark."""

from pathlib import Path

from hydrostand_host.errors import BadInput

_MOST_FILES = 2000
# What Hydrostand and the operating system leave in folders. Any other file is worth a message if it cannot be read.
_OWN_NAMES = ("marks.csv", "results.csv", "report.csv", "report.xlsx")
_SYSTEM_NAMES = ("thumbs.db", "desktop.ini")
_OWN_SUFFIXES = (".html", ".json", ".toml")
_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")


def returned_files(places: list[Path], results_folder: Path) -> list[Path]:
    """The files that are named, and those in the folders that are named, each once."""
    found: dict[Path, Path] = {}
    for place in places:
        for path in _files_in(place, results_folder) if place.is_dir() else [place]:
            found.setdefault(path.resolve(), path)
    if not found:
        raise BadInput(f"There are no files to mark in {', '.join(map(str, places))}.")
    return list(found.values())


def _files_in(folder: Path, results_folder: Path) -> list[Path]:
    # The results folder also holds raw logs and pictures of screens.
    holds_results = results_folder.resolve().is_relative_to(folder.resolve())
    files = []
    for path in folder.rglob("*"):
        is_hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.relative_to(folder).parts)
        is_own = path.name.lower() in _SYSTEM_NAMES or path.suffix.lower() in _OWN_SUFFIXES
        is_own |= path.name in _OWN_NAMES and _is_written_to(path.parent.resolve(), results_folder.resolve())
        is_own |= holds_results and path.suffix.lower() not in _SPREADSHEETS
        if not (is_hidden or is_own) and path.is_file():
            files.append(path)
        if len(files) > _MOST_FILES:
            raise BadInput(f"{folder} holds more than {_MOST_FILES} files. Give a folder with only the hand-outs.")
    return sorted(files)


def _is_written_to(folder: Path, results_folder: Path) -> bool:
    """Whether Hydrostand writes its own files in this folder. In any other, a report.xlsx is a student's file."""
    return folder == results_folder or (folder.parent == results_folder and folder.name.startswith("group-"))
