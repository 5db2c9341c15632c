"""Runs calc in-process on the worked cases."""

import io
from pathlib import Path

import openpyxl

from hydrostand_host.readings.calculate import Request, calculate
from hydrostand_host.stand.load import load_stand

CASES = Path(__file__).parents[2] / "cases"
PIPE = '[[element]]\nname = "pipe"\nkind = "pipe"\ntaps = ["h1", "h2"]\nbore_mm = 10\nlength_mm = 1000\n'


def runs_of(stand, readings=None, warn=print, **options):
    """`stand` is a case's name, or else a preset's with "preset:" before it."""
    name = stand.removeprefix("preset:") if ":" in stand else CASES / stand / "stand.toml"
    return calculate(load_stand(name), Request(readings, **options), warn)["runs"]


def clean_text(case):
    return (CASES / case / "readings.csv").read_text("utf-8")


def clean_runs(case):
    return runs_of(case, CASES / case / "readings.csv")


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        page = book.create_sheet()
        for row in rows:
            page.append(row)
    book.save(content)
    return content.getvalue()
