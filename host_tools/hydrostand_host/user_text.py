"""Text as people save and type it: reading, decoding, and matching names."""

import codecs
import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from hydrostand_host.code_page import guess_code_page
from hydrostand_host.errors import BadInput

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Cyrillic letters that look Latin in either case, and the dashes that editors put in for a hyphen.
_LOOK_ALIKES = str.maketrans("авеёкмнорстухі‐‑‒–—−∆", "abeekmhopctyxi------δ")
_LONGEST_QUOTE = 40


def read_bytes(path: Path, most: int) -> bytes:
    if path.is_dir():
        raise BadInput(f"{path} is a folder. Give the name of a file.")
    try:
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError:
        raise BadInput(f"{path}: there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise BadInput(f"{path} cannot be read: {error.strerror}. Check its name and permissions.") from None
    if len(content) > most:
        raise BadInput(f"{path} is larger than the limit of {most // 1000} kB. Is it the right file?")
    return content


def decode(content: bytes, path: Path) -> str:
    """The text, with plain line feeds and no byte-order mark. An unknown code page is read as the likeliest one."""
    return _decode(content, path, lambda: guess_code_page(content).name)


def decode_table(content: bytes, path: Path, names: Iterable[str]) -> str:
    """As `decode`, but it refuses an unknown code page, because the headings decide what the numbers mean.

    `names` are what the stand file expects in the table. They can tell a code page that could not be guessed.
    """

    def code_page() -> str:
        expected = {fold(name) for name in names if not re.sub("[°µ²³]", "", name).isascii() and len(name) > 1}
        page = guess_code_page(content, partial(_count_found, expected) if expected else None)
        if not page.is_sure:
            problem = "is damaged, or its text encoding (code page) cannot be detected"
            raise BadInput(f'{path} {problem}. Save it as UTF-8 ("CSV UTF-8" in Excel) or as .xlsx.')
        return page.name

    return _decode(content, path, code_page)


def _count_found(names: set[str], text: str) -> int:
    folded = fold(text)
    return sum(name in folded for name in names)


def _decode(content: bytes, path: Path, code_page: Callable[[], str]) -> str:
    try:
        text = content.decode(_unicode_encoding(content) or code_page())
    except UnicodeError:
        raise BadInput(f"{path} is damaged or in an unknown encoding. Save it as UTF-8.") from None
    if "\0" in text:
        raise BadInput(f"{path} holds NUL bytes, so it is damaged or not text. Save it as text in UTF-8.")
    return re.sub("\r{1,2}\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def is_unicode(content: bytes) -> bool:
    try:
        return _unicode_encoding(content) is not None
    except UnicodeError:
        return False


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content.count(0) * 8 > len(content):
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        salvaged = content.decode("utf-8", "replace")
        if len(re.findall("[^\0-\x7f]", salvaged)) > 2 * salvaged.count("\ufffd"):
            raise  # UTF-8 with a stray byte, which any code page would garble
        return None
    return "utf-8"


def fold(name: str) -> str:
    """A name for comparing: it ignores case, spaces, and whether a look-alike letter is Latin or Cyrillic."""
    plain = unicodedata.normalize("NFKC", name).casefold().translate(_LOOK_ALIKES)
    return re.sub(r"[\s_\u00ad\u200b-\u200f\u2060\ufeff]", "", plain)


def quote(text: object) -> str:
    """Users' text, fit for a one-line message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in str(text)[: _LONGEST_QUOTE + 1])
    return f'"{shown[:_LONGEST_QUOTE]}…"' if len(shown) > _LONGEST_QUOTE else f'"{shown}"'


def suggest(name: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else all of them."""
    by_fold = {fold(option): option for option in known}
    nearest = difflib.get_close_matches(fold(str(name)[:100]), by_fold, n=1, cutoff=0.55)
    if nearest:
        return f'Did you mean "{by_fold[nearest[0]]}"?'
    return f"Use one of: {', '.join(by_fold.values())}."
