"""results.json and results.csv of a pulled folder, made from all the raw logs in it."""

import hashlib
import json
from pathlib import Path

from hydrostand_host import results
from hydrostand_host.amendments.applying import Correction, amended, corrections_by_log
from hydrostand_host.amendments.file import Amendments
from hydrostand_host.errors import BadInput
from hydrostand_host.files import write_atomically
from hydrostand_host.link.local_files import exists, is_folder
from hydrostand_host.link.raw_log import RAW, RawLog
from hydrostand_host.link.recompute import CACHE, Recomputer, formulas
from hydrostand_host.names import named
from hydrostand_host.results import Json
from hydrostand_host.user_text import quote

CSV_NAME = "results.csv"


def previous_results(folder: Path) -> Json:
    """What an earlier pull left, if any. Results of any other origin are refused, as they would be replaced."""
    path = folder / results.FILE_NAME
    if not exists(path):
        if exists(folder / CSV_NAME) and not is_folder(folder / RAW):
            raise _not_ours(folder / CSV_NAME)
        return {}
    try:
        found = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        raise _not_ours(path) from None
    if not (isinstance(found, dict) and found.get("pulled") is True and isinstance(found.get("runs"), list)):
        raise _not_ours(path)
    if found.get("format") != results.FORMAT:
        raise BadInput(f"{path} was written by a newer Hydrostand. Update Hydrostand, or choose another --out.")
    if found["runs"] and not is_folder(folder / RAW):
        raise BadInput(
            f"{path} holds runs whose raw records, {folder / RAW}, are gone. Restore them, or choose another --out."
        )
    return found


def _not_ours(path: Path) -> BadInput:
    return BadInput(f"{path} was not written by pull and would be replaced. Move it away, or choose another --out.")


def runs_by_log(folder: Path, recomputer: Recomputer, amendments: Amendments) -> dict[RawLog, list[Json]]:
    """The runs of each log, with their corrections and their Russian names."""
    found, by_log = {}, corrections_by_log(amendments)
    for raw in RawLog.all_in(folder):
        corrections, names = by_log.pop(raw.folder.name, {}), raw.russian_names()
        stands = {number: each.stand for number, each in corrections.items() if each.stand}
        recalculated = recomputer.recalculated(raw, stands)
        runs = [run for contents in recomputer.read_log(raw) for run in contents.runs]
        runs = [amended(run, corrections.get(run["run"], Correction()), recalculated.get(run["run"])) for run in runs]
        found[raw] = [named(run, names.get(run["stand"], {})) for run in runs]
    for log in [log for log, corrections in by_log.items() if corrections]:
        raise BadInput(
            f"{amendments.path} corrects the log {quote(log)}, which is not in {folder / RAW}. Correct its name."
        )
    return found


def update_results(folder: Path, recomputer: Recomputer, previous: Json, language: str, simulated: bool) -> Json:
    """`language` and `simulated` are those of the board just pulled."""
    logs, stamp = RawLog.all_in(folder), folder / RAW / CACHE / "stamp"
    unchanged = previous and stamp.is_file() and stamp.read_bytes() == _fingerprint(folder, logs, language)
    if unchanged and logs and exists(folder / CSV_NAME):
        return previous
    stretches = [contents for raw in logs for contents in recomputer.read_log(raw)]
    runs = [run for its_runs in runs_by_log(folder, recomputer, Amendments.of(folder)).values() for run in its_runs]
    document = results.document(runs[-1]["stand"] if runs else "", runs) | {
        "pulled": True,
        "language": language,
        "zero_checks": [check for contents in stretches for check in contents.zero_checks],
        "damage": [sentence for contents in stretches for sentence in contents.damage],
    }
    if any(raw.origin().get("simulated", previous.get("simulated")) for raw in logs) or (simulated and not logs):
        document["simulated"] = True
    # Another version may write the same results into other columns, so a stale stamp is reason enough.
    if logs or document != previous or not exists(folder / CSV_NAME):
        from hydrostand_host.report.csv_file import write_csv

        # Write the CSV first. If Excel has it open, results.json is not updated either, and the next pull writes both.
        write_csv(document, folder / CSV_NAME)
        results.save(document, folder)
    recomputer.drop_unused()
    if logs:
        write_atomically(stamp, _fingerprint(folder, logs, language))
    return document


def amendments_in(folder: Path) -> bytes:
    """The text of amendments.toml, to be added to a digest."""
    return Amendments.of(folder).text.encode()


def _fingerprint(folder: Path, logs: list[RawLog], language: str) -> bytes:
    """A digest of results.json and all that it is made from."""
    digest = hashlib.sha256(formulas() + language.encode() + (folder / results.FILE_NAME).read_bytes())
    digest.update(amendments_in(folder))
    for raw in logs:
        digest.update(b"".join(raw.named_contents()))
    return digest.digest()
