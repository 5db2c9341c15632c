"""Marks each returned file, and then looks at the class as a whole."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from hydrostand_host.errors import BadInput
from hydrostand_host.handout.contents import Handout, shown
from hydrostand_host.handout.quantities import QUANTITIES
from hydrostand_host.handout.tasks import Task
from hydrostand_host.marking import wording
from hydrostand_host.marking.cells import Rows, text_of
from hydrostand_host.marking.following import CREDITED, Answer, Change, MarkedRow, RunSoFar
from hydrostand_host.marking.matching import Handouts
from hydrostand_host.marking.sheets import read_sheets
from hydrostand_host.marking.tables import Line, find_tables
from hydrostand_host.report.words import LANGUAGES, Words

_MOST_LISTED = 8


@dataclass
class Paper:
    """One returned file, or the place of a group that returned none."""

    path: Path | None
    status: str  # marked, duplicate, unsaved_formulas, empty, unreadable or not_returned
    handout: Handout | None = None
    language: str = "en"
    answers: list[Answer] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    notes: list[dict[str, str]] = field(default_factory=list)  # each in every language
    feedback: Path | None = None

    @property
    def group(self) -> int | None:
        return self.handout.group if self.handout else None

    def count(self, *verdicts: str) -> int:
        return sum(answer.verdict in verdicts for answer in self.answers)

    @property
    def slips(self) -> list[Answer]:
        return [answer for answer in self.answers if answer.is_slip]

    @property
    def score_pct(self) -> float | None:
        """None if the file is empty, has no answers, or has formulas that were saved without their values."""
        if self.status == "empty" or not self.answers or self.count("no_saved_value"):
            return None
        return round(100 * self.count(*CREDITED) / len(self.answers), 1)

    def note(self, words: Words, **lists: dict[str, list[str]] | list[str]) -> None:
        """Each field is a list, or a list for each language."""
        self.notes.append(
            {
                language: words(
                    language,
                    **{name: _listed(its[language] if isinstance(its, dict) else its) for name, its in lists.items()},
                )
                for language in LANGUAGES
            }
        )


def _listed(items: list[str]) -> str:
    items = list(dict.fromkeys(items))
    return ", ".join(items[:_MOST_LISTED] + ["…"] * (len(items) > _MOST_LISTED))


def mark_class(paths: list[Path], handouts: Handouts) -> list[Paper]:
    papers = [_mark_file(path, handouts) for path in paths]
    filled = [paper for paper in papers if paper.handout and paper.status != "empty"]
    counts = Counter(paper.group for paper in filled)
    for paper in filled:
        if counts[paper.group] > 1:
            paper.status = "duplicate"
            others = [str(other.path and other.path.name) for other in filled if other.group == paper.group]
            paper.note(wording.DUPLICATE, files=others)
    seen = {paper.group for paper in papers}
    papers += [
        Paper(None, "not_returned", each) for each in handouts.current if each.group not in {0, *seen} and each.tasks
    ]
    return sorted(papers, key=lambda paper: (paper.group is None, paper.group or 0))


def _mark_file(path: Path, handouts: Handouts) -> Paper:
    try:
        return mark_sheets(path, read_sheets(path), handouts)
    except BadInput as refusal:
        return Paper(path, "unreadable", notes=[dict.fromkeys(LANGUAGES, str(refusal))])


def mark_sheets(path: Path, sheets: list[Rows], handouts: Handouts) -> Paper:
    returned = find_tables(sheets)
    match = handouts.match(returned)
    paper = Paper(path, "marked", match.handout, returned.language)
    runs: dict[str, RunSoFar] = {}
    for task, line in zip(match.handout.tasks, match.lines, strict=True):
        so_far, now = runs.get(task.label, RunSoFar()), handouts.as_it_is_now(task)
        versions = [task, now[1]] if now and now[1].given != task.given and now[1].steps == task.steps else [task]
        # A group that was told of a correction may have used either number.
        tries = zip(versions, reversed(versions), strict=True)
        rows = [MarkedRow(one, line or Line(), so_far.copy() if line else RunSoFar(), other) for one, other in tries]
        row = max(rows, key=lambda each: each.credit)
        runs[task.label] = row.so_far if line else so_far
        paper.answers += row.answers
        paper.changes += row.changes
    if unsaved := [each.entry.address for each in paper.answers if each.entry and each.verdict == "no_saved_value"]:
        paper.status = "unsaved_formulas"
        paper.note(wording.UNSAVED, cells=unsaved)
    elif paper.count("missing") == len(paper.answers):
        paper.status = "empty"
        paper.note(wording.EMPTY)
    if paper.changes:
        paper.note(wording.CHANGED, cells=[change.entry.address for change in paper.changes])
    if match.foreign:
        paper.note(wording.FOREIGN, count=[str(match.foreign)])
    _note_layout(paper, list(zip(match.handout.tasks, match.lines, strict=True)))
    _note_corrections(paper, match.handout, handouts)
    return paper


def _note_layout(paper: Paper, rows: list[tuple[Task, Line | None]]) -> None:
    lost, twice = [], []
    for task, line in rows:
        for step in task.steps if line else ():
            entries = line.under(step.key, task.run.course) if line else None
            if entries is None:
                lost.append(QUANTITIES[step.key].heading("en", task.run.course).partition(",")[0])
            elif len({text_of(entry.cell) for entry in entries if entry.unit == entries[0].unit}) > 1:
                twice.append(entries[0].address)
    if absent := [task for task, line in rows if line is None]:
        names = {language: [f"{task.label} {task.name(language)}" for task in absent] for language in LANGUAGES}
        paper.note(wording.LOST_ROWS, rows=names)
    if lost:
        paper.note(wording.LOST_COLUMNS, columns=lost)
    if twice:
        paper.note(wording.TWICE, cells=twice)


def _note_corrections(paper: Paper, handout: Handout, handouts: Handouts) -> None:
    corrected: dict[str, list[str]] = {language: [] for language in LANGUAGES}
    gone = []
    for task in handout.tasks:
        now = handouts.as_it_is_now(task)
        if now is None or now[0] != handout.group:
            gone.append(task.label)
        for key, old in task.given.items():
            if now and (new := now[1].given.get(key, old)) != old:
                quantity = QUANTITIES[key]
                for language, found in corrected.items():
                    change = (
                        f"{shown(key, old, language)} → {shown(key, new, language)} {quantity.unit.words(language)}"
                    )
                    found.append(f"{task.name(language)}: {quantity.symbol} {change.strip()}")
    if corrected["en"]:
        paper.note(wording.AMENDED, changes=corrected)
    if gone:
        paper.note(wording.GONE, runs=gone)
