"""Splits results by stand and board: run numbers repeat between boards, and rigs must not be averaged."""

from dataclasses import dataclass

from hydrostand_host.report import words
from hydrostand_host.report.columns import Row
from hydrostand_host.report.words import printable
from hydrostand_host.results import Json


@dataclass(frozen=True)
class Section:
    stand: str
    board: str
    runs: list[Json]

    def title(self, language: str) -> str:
        board = self.board and f"{words.BOARD(language).lower()} {self.board}"
        return ", ".join(filter(None, (self.stand, board)))


def stand_of(run: Json, results: Json) -> str:
    return printable(run.get("stand") or results.get("stand") or "")


def board_of(record: Json) -> str:
    return printable(record.get("board") or "")


def sections_of(results: Json) -> list[Section]:
    groups: dict[tuple[str, str], list[Json]] = {}
    for run in results["runs"]:
        groups.setdefault((stand_of(run, results), board_of(run)), []).append(run)
    return [Section(stand, board, runs) for (stand, board), runs in groups.items()]


def rows_by_kind(runs: list[Json]) -> dict[str, list[Row]]:
    """Kinds come in the stand's order."""
    groups: dict[str, list[Row]] = {}
    for run in runs:
        for element in run.get("elements") or []:
            groups.setdefault(element["kind"], []).append(Row(run, element))
    return groups
