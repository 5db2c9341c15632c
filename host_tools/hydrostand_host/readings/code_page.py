"""Tells the code page of a table that is not Unicode, or refuses it.

A few headings are too little for a statistical detector, so each page is tried for whether it spells words.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hydrostand_host.errors import BadInput
from hydrostand_host.user_text import decode, fold, is_unicode

_WESTERN = ("cp1252", "mac_roman")
_GUESSED = ("cp1252", "cp1251", "mac_roman", "mac_cyrillic", "cp866", "koi8_r")  # the likeliest first
_TOLD_BY_NAMES = ("cp1250", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "gb18030", "big5", "cp932", "cp949")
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


def decode_table(content: bytes, path: Path, names: Iterable[str]) -> str:
    """`names` are what the stand file expects in it. They tell a code page that could not be guessed."""
    if is_unicode(content):
        return decode(content, path)
    expected = {fold(name) for name in names if not re.sub("[°µ²³]", "", name).isascii() and len(name) > 1}
    texts = {}
    for page in (*_GUESSED, *(_TOLD_BY_NAMES if expected else ())):
        with suppress(UnicodeError):
            texts[page] = content.decode(page)
    folded = {page: fold(text[:_SAMPLE]) for page, text in texts.items() if expected}
    ranks = {page: (found, 0) for page, text in folded.items() if (found := sum(name in text for name in expected))}
    ranks = ranks or {page: rank for page in _GUESSED if page in texts and (rank := _rank(texts[page], page))}
    if not ranks:
        problem = "is damaged, or in a code page that cannot be told from its text"
        raise BadInput(f'{path} {problem}. Save it as UTF-8 ("CSV UTF-8" in Excel) or as .xlsx.')
    return decode(texts[max(ranks, key=ranks.__getitem__)].encode(), path)


def _rank(text: str, page: str) -> tuple[int, int] | None:
    """How well it reads, or None if it is garbled."""
    lines = "\n".join(line for line in text.split("\n") if not line.isascii())[:_SAMPLE]
    words = {word for word in re.findall(r"[^\W\d_]+|[^\0-\x7f]", _SYMBOLS.sub(" ", lines)) if not word.isascii()}
    odd = sum(not (_is_western(word) if page in _WESTERN else _is_russian(word)) for word in words)
    known = sum(bool(_LAB_WORDS.fullmatch(word.lower())) for word in words)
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
