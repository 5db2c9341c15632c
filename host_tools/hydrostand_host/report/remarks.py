"""Flags and mismatches in plain words."""

from collections.abc import Iterable

from hydrostand.core.flags import is_serious
from hydrostand_host.display_texts import flag_texts
from hydrostand_host.report import words
from hydrostand_host.report.columns import time_of, time_text
from hydrostand_host.report.words import Words, in_notation, lookup, printable
from hydrostand_host.results import Json

_POWER_ON = Words("power-on {number}, +{since}", "включение {number}, +{since}")
# The display's advice is about a board's sensors.
_OF_A_FILE = {
    "sensor_gaps": Words(
        "The file's time skips. Look for missing rows.",
        "В столбце времени есть разрыв. Проверьте, все ли строки на месте.",
    ),
    "no_temperature": Words(
        "Give T from 0 to 80 °C. Without it there is no Re.", "Укажите T от 0 до 80 °C: без неё нет Re."
    ),
    "missing_reading": Words("The files lack a reading that it needs.", "В файлах нет нужного показания."),
    "negative_loss": Words(
        "Water cannot gain energy. Check the two heads, their order and the bores.",
        "Энергия потока не может расти. Проверьте оба напора, их порядок и диаметры.",
    ),
    "no_flow": Words(
        "The flow is not above zero, or the level stands still.", "Расход не больше нуля, или уровень не меняется."
    ),
}
_SLOWED_BY = {
    "turbulence": Words("slowed by turbulence", "замер затянулся из-за вихрей"),
    "ripple": Words("slowed by the pump's ripple", "замер затянулся из-за пульсаций насоса"),
}


def when(run: Json, language: str) -> str:
    """The run's date. If it has none, the number of its power-on and the time since that power-on."""
    if run.get("time") or run.get("power_on") is None:
        return time_text(time_of(run), language) if run.get("time") else ""
    minutes, seconds = divmod(run.get("since_power_on") or 0, 60)
    return _POWER_ON(language, number=run["power_on"], since=f"{minutes // 60}:{minutes % 60:02}:{seconds:02}")


def run_facts(run: Json, language: str) -> list[str]:
    facts = (
        run.get("struck") and words.STRUCK(language),
        run.get("amended") and words.CORRECTED(language),
        run.get("group") and f"{words.GROUP(language)} {run['group']}",
        run.get("circuit") and f"{words.CIRCUIT(language)}: {printable(run['circuit'])}",
        when(run, language),
    )
    return [fact for fact in facts if fact]


def slowness(run: Json, language: str) -> str:
    return lookup(_SLOWED_BY, run.get("slowed_by") or "", language)


def flag_title(flag: str, language: str) -> str:
    """A flag from a later version is shown by its name."""
    known = flag_texts(language).get(flag)
    return in_notation(known[0], language) if known else printable(flag)


def flag_note(flag: str, run: Json, language: str) -> str:
    """Its title, with the sensors that the stand suspects. For example "Tap blocked? (h3)"."""
    names = [name for suspect in run.get("suspects") or [] if suspect["flag"] == flag for name in suspect["sensors"]]
    return flag_title(flag, language) + (f" ({printable(', '.join(dict.fromkeys(names)))})" if names else "")


def flag_notes(flags: Iterable[str], run: Json, language: str) -> tuple[list[str], list[str]]:
    """The notes of the serious flags, and the notes of the routine ones."""
    notes = [(is_serious(flag), flag_note(flag, run, language)) for flag in flags]
    return [note for serious, note in notes if serious], [note for serious, note in notes if not serious]


def flags_cell(flags: Iterable[str], run: Json, language: str) -> str:
    serious, routine = flag_notes(flags, run, language)
    return "; ".join([*(f"! {note}" for note in serious), *routine])


def explained_flags(runs: list[Json], language: str) -> list[tuple[str, str]]:
    """The title and the advice of each flag that these runs raised. The serious ones come first."""
    holders = (holder for run in runs for holder in (run, *(run.get("elements") or [])))
    raised = dict.fromkeys(flag for holder in holders for flag in holder.get("flags") or [])
    texts = flag_texts(language)
    if not any(run.get("duration") for run in runs):
        texts = texts | {flag: (texts[flag][0], advice(language)) for flag, advice in _OF_A_FILE.items()}
    return [
        (flag_title(flag, language), in_notation(texts[flag][1], language) if flag in texts else "")
        for flag in sorted(raised, key=is_serious, reverse=True)
    ]


def mismatch_of(run: Json) -> str:
    return "; ".join(printable(text) for text in run.get("mismatch") or [])


def mismatches(runs: list[Json], language: str) -> list[str]:
    return [
        f"{words.RUN(language)} {printable(run['run'])}. {words.MISMATCH(language)}: {mismatch_of(run)}"
        for run in runs
        if run.get("mismatch")
    ]


def named_runs(numbers: list[object], language: str, capital: bool = True) -> str:
    """Such as "Runs 1, 3–5"."""
    word = (words.RUNS if len(set(numbers)) > 1 else words.RUN)(language)
    return f"{word if capital else word.lower()} {run_list(numbers)}"


def run_list(numbers: Iterable[object]) -> str:
    """Such as "1, 3–5"."""
    spans: list[list[object]] = []
    for number in dict.fromkeys(numbers):
        if spans and isinstance(number, int) and spans[-1][-1] == number - 1:
            spans[-1].append(number)
        else:
            spans.append([number])
    return printable(", ".join(f"{span[0]}–{span[-1]}" if span[1:] else str(span[0]) for span in spans))
