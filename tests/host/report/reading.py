"""Reads the report's files back as a person would see them."""

import html
import re

import openpyxl


def text_of(markup):
    markup = re.sub(r"<style.*?</style>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def table_rows(page):
    rows = re.findall(r"<tr.*?</tr>", page, re.DOTALL)
    return [[text_of(cell) for cell in re.findall(r"<t[dh][ >].*?</t[dh]>", row, re.DOTALL)] for row in rows]


def chart_texts(page):
    return [text_of(svg) for svg in re.findall(r"<svg.*?</svg>", page, re.DOTALL)]


def sheet_rows(path, title):
    """Each row's cells by their headings."""
    headings, *rows = openpyxl.load_workbook(path)[title].rows
    return [{heading.value: cell for heading, cell in zip(headings, row, strict=True)} for row in rows]
