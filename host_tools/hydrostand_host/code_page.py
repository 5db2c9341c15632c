"""Tells the code page of a text that is not Unicode.

A few headings are too little for a statistical detector, so each page is tried for whether it spells words.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

_WESTERN = ("cp1252", "mac_roman")
_WINDOWS = ("cp1252", "cp1251")
_GUESSED = ("cp1252", "cp1251", "mac_roman", "mac_cyrillic", "cp866", "koi8_r")  # the likeliest first
_RECOGNISED_BY_NAMES = ("cp1250", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "gb18030", "big5", "cp932", "cp949")
_SAMPLE = 20_000  # characters
_WORDS_PER_ODD_ONE = 10

_SYMBOLS = re.compile(r"[°º](?=[CcFfKСс]|\W|$)|[²³](?![^\W\d])|[µ№«»–—“”„‘’…·×±−•½¼§©€\xa0]")
_ACCENTED = "àáâãäåæçèéêëíîïñòóôõöøúûüßœ"
_WESTERN_WORD = re.compile(rf"(?=.*[a-z])(?!.*[^a-z]{{3}})[a-z{_ACCENTED}]+[ìù]?|[àèéáåø]")
_VOWELS = "аеёиоуыэюяіїє"
_SUBSCRIPTED = re.compile("[A-Za-z]{1,2}[а-яё]+")
_UNSPEAKABLE = re.compile(f"[^а-яёіїє]|[^{_VOWELS}]й|(^|[{_VOWELS}])[ьыъ]|[^{_VOWELS}ьъ]{{6}}")
_LOOK_ALIKES = str.maketrans("aceopxyABCEHKMOPTX", "асеорхуАВСЕНКМОРТХ")
_LAB_WORDS = re.compile("мм|см|мл|мин|сек|[км]?па|опыта?|расход|время|объ[её]м|температура|напор|давление|уровень")
_FEWEST_VOWELS = 0.28  # Russian has about 0.42


class CodePage(NamedTuple):
    name: str
    is_sure: bool


def guess_code_page(content: bytes, count_expected: Callable[[str], int] | None = None) -> CodePage:
    """Guesses the code page of `content`.

    `count_expected` counts the expected words in a decoded text. With it, the pages in `_RECOGNISED_BY_NAMES` can be
    recognised too.
    """
    texts = {}
    for page in (*_GUESSED, *(_RECOGNISED_BY_NAMES if count_expected else ())):
        with suppress(UnicodeError):
            texts[page] = content.decode(page)
    counts = {page: count_expected(text[:_SAMPLE]) for page, text in texts.items() if count_expected}
    ranks = {page: (count, 0) for page, count in counts.items() if count}
    ranks = ranks or {page: rank for page in _GUESSED if page in texts and (rank := _rank(texts[page], page))}
    if ranks:
        return CodePage(max(ranks, key=ranks.__getitem__), True)
    return CodePage(min(_WINDOWS, key=lambda page: _count_odd(_words(content.decode(page, "replace")), page)), False)


def _words(text: str) -> set[str]:
    """The words of the text that are not ASCII."""
    lines = "\n".join(line for line in text.split("\n") if not line.isascii())[:_SAMPLE]
    return {word for word in re.findall(r"[^\W\d_]+|[^\0-\x7f]", _SYMBOLS.sub(" ", lines)) if not word.isascii()}


def _count_odd(words: set[str], page: str) -> int:
    return sum(not (_is_western(word) if page in _WESTERN else _is_russian(word)) for word in words)


def _rank(text: str, page: str) -> tuple[int, int] | None:
    """A score for how much the text looks like real words, or None if it is garbled."""
    words = _words(text)
    odd, known = _count_odd(words, page), sum(bool(_LAB_WORDS.fullmatch(word.lower())) for word in words)
    if odd * _WORDS_PER_ODD_ONE > len(words):
        return None
    if words and not known and page not in _WESTERN:
        letters = "".join(word.lower() for word in words if len(word) > 3)
        if page != "cp1251" or sum(letter in _VOWELS for letter in letters) < _FEWEST_VOWELS * len(letters):
            return None
    return known, -odd


def _is_cased(word: str) -> bool:
    return word.islower() or word.isupper() or word.istitle()


def _is_western(word: str) -> bool:
    return _is_cased(word) and bool(_WESTERN_WORD.fullmatch(word.lower()))


def _is_russian(word: str) -> bool:
    if _LAB_WORDS.fullmatch(word.lower()) or _SUBSCRIPTED.fullmatch(word):
        return True
    if 2 * sum(letter.isascii() for letter in word) < len(word):
        word = word.translate(_LOOK_ALIKES)
    return _is_cased(word) and not _UNSPEAKABLE.search(word.lower())
