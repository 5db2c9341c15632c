"""The names that must stay as they are written."""

import ast
from collections.abc import Iterator

from hydrostand_host.shortening.program import Other, Program
from hydrostand_host.shortening.scopes import PACKAGE, Scope

# Methods of MicroPython's own objects. The firmware may give the same names to methods of its own.
_BUILT_IN = """
    add append args center clear close collect copy count decode difference discard encode endswith errno extend fill
    find flush format from_bytes get hex index insert intersection ioctl ilistdir irq items join keys line load lower
    lstrip mount open pack partition poll pop popitem read readinto readline remove replace reset reverse rfind
    rpartition rsplit rstrip scan seek send setdefault sort split splitlines start startswith stat step stop strip
    tell text throw time to_bytes union unpack update upper value values write
"""


def fixed_names(program: Program) -> set[str]:
    names = {*_BUILT_IN.split(), PACKAGE, "const", "TYPE_CHECKING"}
    nodes = [(node, scope) for scope in program.scopes for node in scope.nodes]
    names.update(part for scope in program.scopes for part in scope.path.split("/"))
    names.update(name for node, scope in nodes for name in _needed_by(node, scope, program))
    if any(isinstance(node, ast.Attribute) and node.attr == "__name__" for node, _ in nodes):
        # A decorator may register a function by its `__name__`.
        names.update(node.name for node, _ in nodes if isinstance(node, ast.FunctionDef) and _is_wrapped(node))
    return names


def _is_wrapped(function: ast.FunctionDef) -> bool:
    last_parts = {ast.unparse(decorator).rpartition(".")[2] for decorator in function.decorator_list}
    return bool(last_parts - {"property", "setter", "staticmethod", "classmethod"})


def _needed_by(node: ast.AST, scope: Scope, program: Program) -> Iterator[str]:
    match node:
        case ast.Name(id=name) if not scope.owner_of(name):
            yield name
        case ast.Attribute(attr=name) if Other.BUILT_IN in program.meanings(node.value, scope):
            yield name
        case ast.Constant(value=str(name)) | ast.keyword(arg=str(name)) | ast.ClassDef(name=name):
            yield name
        case ast.FunctionDef(args=given) | ast.AsyncFunctionDef(args=given) | ast.Lambda(args=given):
            yield from (each.arg for each in given.kwonlyargs)  # their defaults are kept in a dict, by name
        case ast.Import(names=aliases):
            yield from (alias.name for alias in aliases)
        case ast.ImportFrom(module=str(module), names=aliases, level=0) if module.partition(".")[0] != PACKAGE:
            yield from (module, *(alias.name for alias in aliases))
        case ast.Call(
            func=ast.Name(id="namedtuple") | ast.Attribute(attr="namedtuple"), args=[_, ast.Constant(value=str(fields))]
        ):
            yield from fields.split()
