"""Flags in plain words: the same sentences that the display shows."""

from functools import cache

from hydrostand_host import paths


@cache
def flag_texts(language: str) -> dict[str, tuple[str, str]]:
    """Each flag's title and its sentence on what to check."""
    lines = (paths.FIRMWARE_PACKAGE / "ui" / "texts" / f"flags_{language}.txt").read_text("utf-8").splitlines()
    texts = {}
    for line in lines:
        flag, _, words = line.partition("=")
        title, _, sentence = words.partition("|")
        texts[flag] = (title, sentence)
    return texts
