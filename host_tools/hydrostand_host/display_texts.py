"""The display's words, for flags in reports and for reading the virtual stand's screen."""

from functools import cache

from hydrostand_host import paths


def keys_and_texts(lines: str) -> list[list[str]]:
    """The key and the text of each line of a texts file, such as ["ok", "OK"] for `ok=OK`."""
    return [line.split("=", 1) for line in lines.splitlines() if line and not line.startswith("#")]


@cache
def display_texts(language: str) -> dict[str, str]:
    return dict(keys_and_texts((paths.FIRMWARE_PACKAGE / "ui" / "texts" / f"{language}.txt").read_text("utf-8")))


@cache
def flag_texts(language: str) -> dict[str, tuple[str, str]]:
    """Each flag's title and its sentence on what to check."""
    flags = {key[2:]: words.partition("|") for key, words in display_texts(language).items() if key.startswith("f_")}
    return {flag: (title, sentence) for flag, (title, _, sentence) in flags.items()}
