"""What is wrong with a stand file, and where."""

from hydrostand_host.user_text import quote


class Fault(Exception):
    """A mistake in a stand file. The loader adds the file's name and raises it as BadInput."""

    def __init__(self, place: str, key: str, problem: str) -> None:
        where = ", ".join(part for part in (place, key and f"key {key}") if part)
        super().__init__(f"{where}: {problem}" if where else problem)


def place_of(table: str, index: int, name: object = None) -> str:
    """One entry of an array of tables, counted from 1 as a reader would."""
    if isinstance(name, list):
        name = "-".join(map(str, name))
    return f"[[{table}]] {index + 1}" + (f" ({quote(name)})" if name else "")


def check_rising(place: str, key: str, span: list[float] | None) -> None:
    # The firmware stores millionths, so ends that are closer than this could become equal.
    if span and span[1] - span[0] < 1e-3:
        raise Fault(place, key, f"{span[0]:g} is not below {span[1]:g}. Write it as [low, high].")
