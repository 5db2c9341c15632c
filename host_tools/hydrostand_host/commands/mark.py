"""`hydrostand mark`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrostand_host.commands import app
from hydrostand_host.errors import BadInput

if TYPE_CHECKING:
    from hydrostand_host.marking.papers import Paper


@app.command()
def mark(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that the hand-outs were made from.")],
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Returned hand-outs, or folders of them.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print every verdict as JSON.")] = False,
    language: Annotated[
        str | None, typer.Option("--lang", metavar="en|ru", help="The language. Default: that of each hand-out.")
    ] = None,
) -> None:
    """Check returned hand-outs against the log. Write marks.csv, and group-N/feedback.html for each group."""
    from hydrostand_host.handout.source import load_log
    from hydrostand_host.marking import outputs
    from hydrostand_host.marking.collecting import returned_files
    from hydrostand_host.marking.matching import Handouts
    from hydrostand_host.marking.papers import mark_class
    from hydrostand_host.report.language import chosen_language
    from hydrostand_host.report.words import printable

    log = load_log(folder)
    table_language = chosen_language(language, log.language)
    handouts = Handouts(folder, log)
    papers = mark_class(returned_files(files, folder), handouts)
    refusals = [f"{paper.path}: {paper.notes[0]['en']}" for paper in papers if paper.status == "unreadable"]
    for complaint in (*handouts.complaints, *refusals):
        print(printable(complaint), file=sys.stderr)
    if not any(paper.answers for paper in papers):
        raise BadInput("No file could be marked, so nothing was written.")
    outputs.write_table(papers, folder, table_language)
    outputs.write_feedback(papers, folder, language and table_language)
    if as_json:
        print(json.dumps(outputs.as_json(papers), ensure_ascii=False))
        return
    for paper in papers:
        for line in _lines(paper):
            print(printable(line))
    print(f"The class's table is {folder / outputs.CSV_NAME}. Each group's page is in {folder / 'group-N'}.")


def _lines(paper: "Paper") -> list[str]:
    from hydrostand_host.handout.contents import group_name

    if paper.group is None:
        return []
    name = group_name(paper.group, "en")
    if paper.path is None:
        return [f"{name}: no file."]
    score = "no score" if paper.score_pct is None else f"{paper.score_pct:g} %"
    counts = f"slips: {len(paper.slips)}, empty: {paper.count('missing')}"
    return [f"{name}: {score}, {counts} ({paper.path})", *(f"  {note['en']}" for note in paper.notes)]
