"""Makes compiled modules take less heap, by editing only their tables of names.

MicroPython keeps every distinct name that it has loaded until it restarts, in a table that doubles as it fills. So
names that are never used in the same module or object get the same short name. The space that this saves is used for
short texts, because a text stored as a name takes a quarter of the memory of a string object.

Tracebacks keep their files, their lines and the names of classes. A name has the same short name in every module, so
`thing.name` works wherever the thing came from.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count

from hydrostand_host.shortening.fixed import fixed_names
from hydrostand_host.shortening.program import Program
from hydrostand_host.shortening.spaces import name_spaces

_HEADER_SIZE = 4
_TEXT, _BYTES, _TUPLE = 5, 6, 10  # in the table of constants
_LONGEST_TEXT = 24


def names_in(source: str) -> set[str]:
    """Every name in a script that could refer to something in the firmware."""
    nodes = list(ast.walk(ast.parse(source)))
    return (
        {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        | {node.name for node in nodes if isinstance(node, ast.alias | ast.FunctionDef)}
        | {node.arg for node in nodes if isinstance(node, ast.keyword) and node.arg}
    )


def new_spellings(sources: dict[str, str], kept: Iterable[str] = ()) -> dict[str, dict[str, str]]:
    """For each module, by its path in the package. `kept` are the names that other code uses.

    Raises a Failure that names the file and the line if the source does not show which names can meet.
    """
    program = Program(sources)
    fixed = fixed_names(program) | set(kept)
    spaces = [{name for name in space - fixed if not name.endswith("__")} for space in name_spaces(program)]
    shared = _short_names(spaces, fixed)
    looked_up: dict[str, set[str]] = defaultdict(set)
    local: dict[str, set[str]] = defaultdict(set)
    for scope in program.scopes:
        is_function = scope.parent and not scope.is_class
        (local if is_function else looked_up)[scope.path].update(scope.bindings)
        looked_up[scope.path].update(node.attr for node in scope.nodes if isinstance(node, ast.Attribute))
        looked_up[scope.path].update(node.name for node in scope.nodes if isinstance(node, ast.alias))
    found = {}
    for path, source in sources.items():
        # The code finds arguments and other local names by their places, so they can all have one name.
        found[path] = dict.fromkeys(local[path] - looked_up[path] - fixed, "_0")
        found[path] |= {name: shared[name] for name in looked_up[path] & shared.keys()}
        if "TYPE_CHECKING = const(False)" in source and "def const(" not in source:
            found[path]["TYPE_CHECKING"] = "const"  # only the compiler needs these two, so they can share a name
    return found


def _short_names(spaces: list[set[str]], in_use: set[str]) -> dict[str, str]:
    """Each name gets the first of _0, _1, _2 and so on that no other has in any space that holds it."""
    taken_around: dict[str, list[set[str]]] = defaultdict(list)
    for space in spaces:
        given: set[str] = set()
        for name in space:
            taken_around[name].append(given)
    short = {}
    for name in sorted(taken_around, key=lambda name: (-len(taken_around[name]), name)):
        taken = set().union(*taken_around[name])
        offers = (f"_{number}" for number in count())
        short[name] = next(offer for offer in offers if offer not in taken and offer not in in_use)
        for given in taken_around[name]:
            given.add(short[name])
    return short


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, the highest first. Also returns where it ends."""
    number = data[at] & 0x7F
    while data[at] & 0x80:
        at += 1
        number = number << 7 | data[at] & 0x7F
    return number, at + 1


def _written(number: int) -> bytes:
    return bytes((0x80 | number >> 7, number & 0x7F) if number >> 7 else (number,))


def _entry(name: bytes) -> bytes:
    return _written(2 * len(name)) + name + b"\0"


def _texts(data: bytes, at: int, constants: int) -> Iterator[bytes]:
    while constants:
        kind, at, constants = data[at], at + 1, constants - 1
        if kind >= _TEXT:
            size, at = _number(data, at)
            if kind == _TEXT:
                yield data[at : at + size]
            constants += size if kind == _TUPLE else 0
            at += 0 if kind == _TUPLE else size + (kind <= _BYTES)


def stripped(compiled: bytes, spellings: dict[str, str], names_its_texts: bool = True) -> bytes:
    """An .mpy file lists its names once, after its header; the code refers to them by their places."""
    names, at = _number(compiled, _HEADER_SIZE)
    constants, at = _number(compiled, at)
    table = []
    for _ in range(names):
        size, start = _number(compiled, at)
        # An odd size means a built-in name. Other names end in a zero byte.
        end = start if size & 1 else start + size // 2 + 1
        new = spellings.get(compiled[start : end - 1].decode())
        table.append(_entry(new.encode()) if new else compiled[at:end])
        at = end
    # The loader makes no object of a text that it already knows as a name.
    texts = dict.fromkeys(_texts(compiled, at, constants) if names_its_texts else ())
    table += [_entry(text) for text in texts if 0 < len(text) <= _LONGEST_TEXT]
    return b"".join([compiled[:_HEADER_SIZE], _written(len(table)), _written(constants), *table, compiled[at:]])
