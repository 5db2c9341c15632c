import io
import time
import tracemalloc
import zipfile

import pytest

from hydrostand_host.errors import BadInput
from tests.host.readings.calculating import runs_of, workbook

HEADER = "Q (L/s),T (°C),dp (kPa)\n"
SHEET = "xl/worksheets/sheet2.xml"


def repacked(part, old, new):
    source = zipfile.ZipFile(io.BytesIO(workbook([HEADER.strip().split(","), [1, 20, 800]])))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new, name == part))
    return content.getvalue()


EXCESSES = {
    "1000 kB": lambda: HEADER + "1,20,800\n" * 200_000,
    "10000 rows": lambda: HEADER + "1,20,800\n" * 10_001,
    "200 columns": lambda: HEADER + "1," * 100_000,
    "40 characters": lambda: HEADER + "1,20," + "8" * 100_000,
    "far too long": lambda: HEADER + "1,20," + "8" * 900_000,
    "unpacked cells": lambda: repacked(SHEET, b"<sheetData>", b"<sheetData>" + b" " * 20_000_000),
    "unpacked text": lambda: repacked("xl/styles.xml", b"<fonts", b" " * 2_000_000 + b"<fonts"),
    "not a readable": lambda: repacked(SHEET, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "limit of 10000 rows": lambda: repacked(SHEET, b"<sheetData>", b"<sheetData>" + b"<row/>" * 1_500_000),
    "cells": lambda: repacked(SHEET, b"</row>", b"<c/>" * 2_000_000 + b"</row>"),
}


@pytest.mark.parametrize("told", EXCESSES)
def test_refused_quickly_and_in_little_memory(saved, told):
    path, start = saved(EXCESSES[told]()), time.process_time()
    with pytest.raises(BadInput, match=told):
        runs_of("hammer", path)
    assert time.process_time() - start < 2
    tracemalloc.start()
    try:
        with pytest.raises(BadInput):
            runs_of("hammer", path)
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


def test_row_beyond_the_end_of_a_sheet(saved):
    with pytest.raises(BadInput, match="rows"):
        runs_of("hammer", saved(repacked(SHEET, b'<row r="2"', b'<row r="99999999999"')))
