"""Texts in both languages, and users' names made fit to show."""

import re
from dataclasses import dataclass

LANGUAGES = ("en", "ru")

# Control characters would steer a terminal, and XML cannot hold them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Notation(str):
    """A language's code that also carries a course's symbols, so that they reach every text that is given it."""

    symbols: dict[str, str]

    def __new__(cls, language: str, symbols: dict[str, str]) -> "Notation":
        notation = super().__new__(cls, language)
        notation.symbols = symbols
        return notation


def in_notation(text: str, language: str) -> str:
    """For our own texts only. A user's name keeps its letters."""
    if isinstance(language, Notation):
        for usual, own in language.symbols.items():
            text = text.replace(usual, own)
    return text


@dataclass(frozen=True)
class Words:
    """A text is written beside its translation, where it is used, so neither can be missing."""

    en: str
    ru: str

    def __call__(self, language: str, **fields: object) -> str:
        return in_notation(self.ru if language == "ru" else self.en, language).format(**fields)


def symbol(text: str) -> Words:
    """A text that is the same in both languages."""
    return Words(text, text)


def printable(name: object) -> str:
    return _UNPRINTABLE.sub(" ", str(name))


def lookup(known: dict[str, Words], key: str, language: str) -> str:
    """A key that this version has no words for is shown as it is."""
    return known[key](language) if key in known else printable(key)


RUN = Words("Run", "Опыт")
RUNS = Words("Runs", "Опыты")
GROUP = Words("Group", "Бригада")
GROUPS = Words("Groups", "Бригады")
STRUCK = Words("struck out", "вычеркнут")
DOUBTFUL = Words("doubtful", "под сомнением")
CORRECTED = Words("corrected", "исправлен")
ELEMENT = Words("Element", "Элемент")
YES = Words("yes", "да")
NO = Words("no", "нет")
CIRCUIT = Words("Circuit", "Контур")
STAND = Words("Stand", "Стенд")
BOARD = Words("Board", "Плата")
TIME = Words("Date and time", "Дата и время")
FLAGS = Words("Flags", "Замечания")
NOTES = Words("How the files were read", "Как прочитаны файлы")
HANDBOOK = Words("handbook", "справочник")
SPREAD = Words("the book's spread", "разброс по справочнику")
MEASURED = Words("measured ± U", "измерено ± U")
NO_RUNS = Words("There are no runs.", "Опытов нет.")
SIMULATED = Words(
    "Simulated: these results come from the virtual stand, not from real water.",
    "Моделирование: результаты получены на виртуальном стенде, а не на настоящем.",
)
SIMULATED_MARK = Words("simulated", "моделирование")
MISMATCH = Words(
    "The recomputed result differs from what the board stored",
    "Пересчёт не совпал с тем, что записала плата",
)
COVERAGE = Words(
    "U is the expanded uncertainty, at about 95 %. Values are rounded to the digits that their U supports. "
    "Heads have the decimal places of their difference, which rounding can move by one in the last digit. "
    "A result agrees with the handbook if its ± U meets the book's own spread.",
    "U — расширенная неопределённость (около 95 %). Значения округлены в соответствии со своей U. "
    "Напоры даны с тем же числом знаков, что и их разность; округление может изменить её последнюю цифру на единицу. "
    "Согласие со справочником означает, что интервал ± U перекрывается с разбросом справочного значения.",
)
SELECTION = Words("A selection: {count} of {all} runs.", "Выбрано опытов: {count} из {all}.")
