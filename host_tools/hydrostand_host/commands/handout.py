"""`hydrostand handout`."""

from collections.abc import Iterable
from typing import Annotated

import typer

from hydrostand_host.commands import LanguageOption, ResultsArgument, app
from hydrostand_host.errors import BadInput


@app.command()
def handout(
    folder: ResultsArgument,
    language: LanguageOption = None,
    group: Annotated[
        int | None, typer.Option(metavar="N", help="Only this group. Use 0 for the runs that have no group.")
    ] = None,
) -> None:
    """Write each group's readings, with empty columns for its results, to group-N/handout.xlsx and handout.html.

    handout.html also holds the student guide to each lab that the group did.
    """
    from hydrostand_host.handout.contents import Handout, group_name
    from hydrostand_host.handout.issuing import XLSX_NAME, group_folder, issue
    from hydrostand_host.handout.source import load_log
    from hydrostand_host.report.language import chosen_language

    log = load_log(folder)
    language, groups = chosen_language(language, log.language), log.by_group()
    if group is not None and groups and group not in groups:
        raise BadInput(f"Group {group} has no runs that are not struck out. The groups are: {_listed(groups)}.")
    chosen = [group] if group in groups else [number for number in groups if number] or list(groups)
    handouts = [Handout(number, groups[number]) for number in chosen if number is not None]
    if not any(each.tasks for each in handouts):
        raise BadInput(f"{folder} has no runs to hand out: there are none, or they are struck out or give no result.")
    changed = []
    for each in handouts:
        name, its_folder = group_name(each.group, "en"), group_folder(folder, each.group)
        if not each.tasks:
            print(f"{name}: no hand-out, because none of the runs gives a result.")
        elif not issue(each, folder, language):
            changed.append(its_folder / XLSX_NAME)
        else:
            print(f"{name}: runs {_listed(task.label for task in each.tasks)}, in {its_folder}")
            if struck := [run.run for run in log.runs if run.struck and (run.group or 0) == each.group]:
                print(f"  Struck out, and so left out: runs {_listed(struck)}.")
            if doubtful := [task.label for task in each.tasks if task.element.doubtful]:
                print(f"  Handed out, though they have doubtful results: runs {_listed(doubtful)}.")
            if each.unusable:
                print(f"  Rows left out because their readings give no result: {each.unusable}.")
    if group is None and 0 in groups and 0 not in chosen:
        numbers = _listed(run.run for run in groups[0].runs)
        print(f"Runs of no group are left out: {numbers}. Give them one with `amend --group`, or use --group 0.")
    if changed:
        raise BadInput(
            f"Not replaced, because someone may have filled them in: {_listed(changed)}. "
            "Move them away to get new hand-outs."
        )


def _listed(items: Iterable[object]) -> str:
    return ", ".join(dict.fromkeys(map(str, items)))
