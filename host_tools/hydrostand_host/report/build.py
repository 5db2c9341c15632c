"""Writes the report's files."""

from pathlib import Path

from hydrostand_host.files import write_atomically
from hydrostand_host.report.page import page_html
from hydrostand_host.report.workbook import workbook_bytes
from hydrostand_host.results import Json

HTML_NAME = "report.html"
XLSX_NAME = "report.xlsx"


def write_report(results: Json, folder: Path, language: str) -> None:
    # The page goes first: the workbook is the one that Excel may be holding open.
    write_atomically(folder / HTML_NAME, page_html(results, language).encode())
    write_atomically(folder / XLSX_NAME, workbook_bytes(results, language))
