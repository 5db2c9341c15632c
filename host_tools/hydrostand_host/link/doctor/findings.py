"""What a check says."""

from dataclasses import dataclass
from enum import StrEnum

CLOCK_SLACK_S = 120  # a clock further out than this is worth a note


class Verdict(StrEnum):
    OK = "ok"
    NOTE = "note"  # worth knowing, but the stand can be used
    FAULT = "FAULT"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    part: str
    text: str

    def __str__(self) -> str:
        return f"{self.verdict:5}  {self.part:16}  {self.text}"


def ok(part: str, text: str) -> Finding:
    return Finding(Verdict.OK, part, text)


def note(part: str, text: str) -> Finding:
    return Finding(Verdict.NOTE, part, text)


def fault(part: str, text: str) -> Finding:
    return Finding(Verdict.FAULT, part, text)


def i2c_wires(pins: dict[str, int], bus: str) -> str:
    return f"SDA on GPIO {pins[f'{bus}_sda']} and SCL on GPIO {pins[f'{bus}_scl']}"


def addresses(found: list[int]) -> str:
    return ", ".join(f"{address:#04x}" for address in found)
