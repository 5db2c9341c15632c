"""Makes compiled modules take less heap, by editing only their tables of names.

MicroPython keeps every distinct name that it has loaded until it restarts, in a table that doubles as it fills.
So names that never meet are given one spelling. The room then goes to short texts, each of which costs a quarter as
a name of what it costs as an object. Tracebacks keep their files, their lines and the names of classes.
"""

import ast
import symtable
from collections.abc import Iterable, Iterator
from itertools import count

_HEADER_SIZE = 4
_TEXT, _BYTES, _TUPLE = 5, 6, 10  # in the table of constants
_LONGEST_TEXT = 24
# The firmware gives these to things of its own, and MicroPython to things of its.
_BUILT_IN = """
    add append clear close collect count decode encode extend fill find flush get index ioctl ilistdir irq items join
    keys line load mount open pack poll read readinto reset scan seek send start stat step stop tell text time unpack
    update value values write
"""


def names_in(source: str) -> set[str]:
    """All that a script could be asking of the firmware."""
    nodes = list(ast.walk(ast.parse(source)))
    return {node.attr for node in nodes if isinstance(node, ast.Attribute)} | {
        node.name for node in nodes if isinstance(node, ast.alias | ast.FunctionDef)
    }


def new_spellings(sources: dict[str, str], kept: Iterable[str] = ()) -> dict[str, dict[str, str]]:
    """For each module, by its path in the package. `kept` are the names that other code uses."""
    trees = {name: ast.parse(source) for name, source in sources.items()}
    nodes = {name: list(ast.walk(tree)) for name, tree in trees.items()}
    fixed = {*kept, *_BUILT_IN.split(), *(part for name in sources for part in name.split("/"))}
    fixed |= {name for some in nodes.values() for node in some for name in _spelt_out(node)}
    outer = {name: set(_outer_names(symtable.symtable(source, "module", "exec"))) for name, source in sources.items()}
    defined = {name: outer[name] & set(_bound(nodes[name])) | set(_own_attributes(nodes[name])) for name in sources}
    # A subclass shares its instances with its base.
    spaces = [defined[name].union(*(defined[base] for base in _base_modules(trees[name]))) for name in sources]
    shared = _numbered([{name for name in space - fixed if not name.endswith("__")} for space in spaces])
    found = {}
    for name, some in nodes.items():
        used = outer[name] | {node.attr for node in some if isinstance(node, ast.Attribute)}
        used |= {node.name for node in some if isinstance(node, ast.alias)}
        arguments = {node.arg for node in some if isinstance(node, ast.arg)} - used - fixed
        # `TYPE_CHECKING` is stored over `const`, since the compiler was the last to need either.
        spent = {"TYPE_CHECKING": "const"} if "TYPE_CHECKING = const(False)" in sources[name] else {}
        found[name] = {each: shared[each] for each in used & shared.keys()} | dict.fromkeys(arguments, "_0") | spent
    return found


def _spelt_out(node: ast.AST) -> Iterator[str]:
    """Names that must stay as they are written."""
    match node:
        case ast.Constant(value=str(name)) | ast.keyword(arg=str(name)) | ast.ClassDef(name=name):
            yield name
        case ast.Import(names=aliases):
            yield from (alias.name for alias in aliases)
        case ast.ImportFrom(module=str(module), names=aliases) if not module.startswith("hydrostand"):
            yield from (module, *(alias.name for alias in aliases))
    yield from ("const", "TYPE_CHECKING") if isinstance(node, ast.Module) else ()


def _outer_names(scope: symtable.SymbolTable) -> Iterator[str]:
    """Those that are looked up by name when it runs."""
    is_function = isinstance(scope, symtable.Function)
    yield from (symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global() or not is_function)
    for inner in scope.get_children():
        yield inner.get_name()
        yield from _outer_names(inner)


def _bound(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        match node:
            case ast.Name(id=name, ctx=ast.Store()) | ast.FunctionDef(name=name):
                yield name
            case ast.alias(name=name, asname=other):
                yield other or name


def _own_attributes(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        match node:
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                yield name


def _base_modules(tree: ast.Module) -> Iterator[str]:
    bases = {ast.unparse(base) for node in tree.body if isinstance(node, ast.ClassDef) for base in node.bases}
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and any(alias.name in bases for alias in node.names):
            yield (node.module or "").removeprefix("hydrostand.").replace(".", "/")


def _numbered(spaces: list[set[str]]) -> dict[str, str]:
    """Each name gets the least number that no other has in any space that holds it."""
    numbers: dict[str, int] = {}
    for name in sorted(set().union(*spaces), key=lambda name: (-sum(name in space for space in spaces), name)):
        taken = {numbers.get(other) for space in spaces if name in space for other in space}
        numbers[name] = next(number for number in count() if number not in taken)
    return {name: f"_{number}" for name, number in numbers.items()}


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


def stripped(compiled: bytes, spellings: dict[str, str]) -> bytes:
    """An .mpy file lists its names once, after its header; the code refers to them by their places."""
    names, at = _number(compiled, _HEADER_SIZE)
    constants, at = _number(compiled, at)
    table = []
    for _ in range(names):
        size, start = _number(compiled, at)
        end = start if size & 1 else start + size // 2 + 1  # an odd one is built in; the others end in a zero
        new = spellings.get(compiled[start : end - 1].decode())
        table.append(_entry(new.encode()) if new else compiled[at:end])
        at = end
    # The loader makes no object of a text that it already knows as a name.
    table += [_entry(text) for text in dict.fromkeys(_texts(compiled, at, constants)) if 0 < len(text) <= _LONGEST_TEXT]
    return b"".join([compiled[:_HEADER_SIZE], _written(len(table)), _written(constants), *table, compiled[at:]])
