"""The order of a table's columns never changes a number, and neither does advice that is pasted unedited."""

import csv
import io
import os
import random
import re
import shutil
import tomllib
from dataclasses import replace
from itertools import pairwise

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.calculate import Request, calculate
from hydrostand_host.stand.load import load_stand
from tests.host.readings import test_layouts, test_quirks
from tests.host.readings.calculating import CASES, PIPE, workbook

SHUFFLES = 100 if os.environ.get("HYDROSTAND_SOAK") == "1" else 2
FOLDERS = sorted(
    path.parent for kind in ("cases", "saved", "refused") for path in CASES.parent.glob(f"{kind}/*/stand.toml")
)
TABLES = {name: case for module in (test_quirks, test_layouts) for name, case in module.SAME.items()}
del TABLES["aligned, with gaps"]  # `shuffled` cannot tell which cell a gap is.


def shuffled(content, chance, hidden=0):
    """The file with its columns in another order. `hidden` of its headings get names that calc does not know."""

    def moved(rows):
        width = max(map(len, rows), default=0)
        order = chance.sample(range(width), width)
        header = next((row for row in rows if sum(bool(cell) for cell in row) > 1), [])
        for at in chance.sample(range(len(header)), min(hidden, len(header))):
            header[at] = header[at] and f"Kolumna {at} {str(header[at]).partition(' ')[2]}"
        return [
            [[*row, *[""] * width][at] for at in order] if sum(cell != "" for cell in row) > 1 else row for row in rows
        ]

    if content.startswith(b"PK"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        changed = openpyxl.load_workbook(
            io.BytesIO(workbook(*(moved(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names)))
        )
        del changed["Sheet"]
        for page, name in zip(changed, book.sheet_names, strict=True):
            page.title = name
        changed.save(saved := io.BytesIO())
        return saved.getvalue()
    lines = content.decode("latin-1").replace("\r", "\n").split("\n")  # Latin-1 keeps the bytes of any code page.
    delimiter = next((mark for mark in "\t;|," if sum(mark in line for line in lines) > 1), None)
    if delimiter is None or b"   " in content:
        rows = [re.split(" {2,}", line.strip()) for line in lines if line.strip()]
        return "\n".join("    ".join(cell or "-" for cell in row) for row in moved(rows)).encode("latin-1")
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        moved([row for row in csv.reader(lines, delimiter=delimiter) if row])
    )
    return text.getvalue().encode("latin-1")


def outcome(stand, request):
    """The runs, or the refusal."""
    try:
        return calculate(load_stand(stand), request, lambda note: None)["runs"]
    except BadInput as refusal:
        return str(refusal)


def after_pasting(stand, request):
    said = outcome(stand, request)
    if not (isinstance(said, str) and "\nTo keep these headings" in said):
        return said
    pasted = stand.with_name("pasted.toml")
    advice = said.partition("\nTo keep these headings")[2].partition("\n")[2]
    pasted.write_text(f"{stand.read_text('utf-8')}\n{advice}\n", "utf-8")
    return outcome(pasted, request)


def numbers_of(runs):
    """By the flow, since a run's number comes from its place if its column is not known."""
    return {
        (run["Q"] and round(run["Q"]["value"], 12), element["name"], key): value["value"]
        for run in runs
        for element in run["elements"]
        for key, value in element.items()
        if isinstance(value, dict) and "value" in value
    }


def check_shuffles(stand, request, seed):
    chance, expected = random.Random(seed), outcome(stand, request)
    files = {
        key: (path, path.read_bytes()) for key in ("readings", "trace", "series") if (path := getattr(request, key))
    }
    read = 0
    for _ in range(SHUFFLES):
        for path, content in files.values():
            path.write_bytes(shuffled(content, chance))
        found = after_pasting(stand, request)
        assert isinstance(found, str) or numbers_of(found) == numbers_of(expected), path.read_bytes()
        read += not isinstance(found, str)
    return read


def request_in(folder):
    command = folder / "command"
    words = command.read_text("utf-8").split() if command.exists() else ["readings.csv"]
    request = Request(None if words[0].startswith("-") else folder / words[0])
    for option, value in pairwise(words):
        if option in ("--trace", "--series", "--sheet", "--element", "--run"):
            request = replace(request, **{option[2:]: folder / value if option in ("--trace", "--series") else value})
    return request


@pytest.mark.soak
@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_shuffling_a_case(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "case")
    read = check_shuffles(copy / "stand.toml", request_in(copy), folder.name)
    # Only a merged heading needs its neighbour, so any other file must still be read.
    assert read == SHUFFLES * (folder.parent.name != "refused") or folder.name == "two-row-heading"


@pytest.mark.soak
@pytest.mark.parametrize("name", TABLES)
def test_shuffling_another_form(name, saved):
    table, keys = TABLES[name]
    stand, request = saved(f'format = 1\nname = "Lab"\n{PIPE}{keys}', "stand.toml"), Request(saved(table))
    assert not isinstance(outcome(stand, request), str)
    check_shuffles(stand, request, name)


@pytest.mark.soak
@pytest.mark.parametrize(
    "folder", [each for each in FOLDERS if each.parent.name != "refused"], ids=lambda each: each.name
)
def test_advice_for_unknown_headings_never_gives_another_number(folder, tmp_path):
    copy, chance = shutil.copytree(folder, tmp_path / "case"), random.Random(folder.name)
    request = request_in(copy)
    path, expected = (
        request.trace or request.series or request.readings,
        numbers_of(outcome(copy / "stand.toml", request)),
    )
    content = path.read_bytes()
    for _ in range(SHUFFLES):
        path.write_bytes(shuffled(content, chance, hidden=chance.choice([1, 2, 99])))
        if isinstance(outcome(copy / "stand.toml", request), str):
            found = after_pasting(copy / "stand.toml", request)
            assert isinstance(found, str) or numbers_of(found).items() <= expected.items(), path.read_bytes()


def test_the_advice_names_what_is_sure_and_fails_until_the_rest_is_filled_in(lab):
    table = "次数,流量/(L/s),水温/℃,管长/mm,压差/mm\n1,0.1,20,1000,300\n2,0.2,20,1000,1000"
    with pytest.raises(BadInput) as refusal:
        lab(table)
    advice = str(refusal.value).partition("\n\n")[2]
    assert list(tomllib.loads(advice)["columns"].values()) == ["?", "Q (L/s)", "?", "?", "?"]
    with pytest.raises(BadInput, match="not filled in yet"):
        lab(table, advice)
    for meaning in ("run", "T", "L", "h1-h2"):
        advice = advice.replace('"?"', f'"{meaning}"', 1)
    runs, notes = lab(table, advice)
    assert (test_layouts.flows_and_drops(runs), notes) == (pytest.approx([1e-4, 0.3, 2e-4, 1]), [])
