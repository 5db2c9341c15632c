"""Strips from compiled modules the names that only they know: private ones, and those of arguments.

MicroPython keeps every distinct name that it has loaded until it restarts, in a table that doubles as it fills.
Stripped modules all use the same few, which spares a tenth of the heap. Tracebacks keep their files and lines.
"""

import ast
import symtable
from collections.abc import Iterator

_HEADER_SIZE = 4


def stripped(compiled: dict[str, bytes], sources: dict[str, str]) -> dict[str, bytes]:
    """Both are keyed by the module's path in the package."""
    trees = {name: ast.parse(source) for name, source in sources.items()}
    keywords = {node.arg for tree in trees.values() for node in ast.walk(tree) if isinstance(node, ast.keyword)}
    own = {name: sorted(_own_names(trees[name], source) - keywords) for name, source in sources.items()}
    found = {}
    for name, tree in trees.items():
        # A subclass shares its instances with its base, so it numbers on from there.
        inherited = [each for base in _base_modules(tree) for each in own[base]]
        numbers = {each: number for number, each in enumerate(dict.fromkeys(inherited + own[name]))}
        found[name] = _renamed(compiled[name], {each.encode(): b"_%d" % numbers[each] for each in own[name]})
    return found


def _base_modules(tree: ast.Module) -> Iterator[str]:
    bases = {ast.unparse(base) for node in tree.body if isinstance(node, ast.ClassDef) for base in node.bases}
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and any(alias.name in bases for alias in node.names):
            yield (node.module or "").removeprefix("hydrostand.").replace(".", "/")


def _outer_names(scope: symtable.SymbolTable) -> Iterator[str]:
    """Those that are looked up by name when it runs."""
    is_function = isinstance(scope, symtable.Function)
    yield from (symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global() or not is_function)
    for inner in scope.get_children():
        yield inner.get_name()
        yield from _outer_names(inner)


def _own_names(tree: ast.Module, source: str) -> set[str]:
    arguments, used, foreign = set(), set(_outer_names(symtable.symtable(source, "module", "exec"))), set()
    for node in ast.walk(tree):
        match node:
            case ast.arg(arg=name):
                arguments.add(name)
            case ast.Attribute(attr=name):
                used.add(name)
            case ast.Constant(value=str(name)) | ast.alias(name=name):
                foreign.add(name)
    private = {name for name in used if name.startswith("_") and not name.endswith("__")}
    return (private | arguments - used) - foreign


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, the highest first. Also returns where it ends."""
    number = data[at] & 0x7F
    while data[at] & 0x80:
        at += 1
        number = number << 7 | data[at] & 0x7F
    return number, at + 1


def _renamed(compiled: bytes, names: dict[bytes, bytes]) -> bytes:
    """An .mpy file lists its names once, after its header; the code refers to them by their places."""
    count, at = _number(compiled, _HEADER_SIZE)
    _, at = _number(compiled, at)  # the count of its constants
    pieces = [compiled[:at]]
    for _ in range(count):
        size, start = _number(compiled, at)
        end = start if size & 1 else start + size // 2 + 1  # an odd one is built in; the others end in a zero
        new = names.get(compiled[start : end - 1])
        pieces.append(bytes((2 * len(new),)) + new + b"\0" if new else compiled[at:end])
        at = end
    return b"".join(pieces) + compiled[at:]
