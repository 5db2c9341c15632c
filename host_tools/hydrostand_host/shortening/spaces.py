"""The groups of names that share one module or one object. Two names in a group must not get the same short name."""

import ast
from collections import defaultdict
from collections.abc import Iterator

from hydrostand_host.shortening.program import Program, Unsafe, method_of
from hydrostand_host.shortening.scopes import Scope


def name_spaces(program: Program) -> list[set[str]]:
    """One for each module, and one for each class together with all that it inherits."""
    set_by: dict[Scope, set[str]] = defaultdict(set)  # by method, and by class
    for store, scope in program.stores:
        if (method := method_of(store.value, scope)) and method.parent:
            set_by[method].add(store.attr)
            set_by[method.parent].add(store.attr)
    # The source does not show which objects these names are used on, so they count as part of every one.
    anywhere = set(program.set_from_outside)
    for scope in program.scopes:
        for node in scope.nodes:
            _refuse_unsafe(node, scope)
            anywhere.update(_tried_for(node))
            if isinstance(node, ast.Attribute):  # `Class.method(thing)` can be given a thing of any class
                for meaning in program.meanings(node, scope):
                    if isinstance(meaning, Scope) and not meaning.is_class:
                        anywhere |= set_by.get(meaning, set())
    spaces = [set(scope.bindings) for scope in program.scopes if not scope.parent]
    for scope in program.scopes:
        if scope.is_class:
            spaces.append({name for each in program.ancestry(scope) for name in (*each.bindings, *set_by[each])})
            # The body of a class looks for a global name among its own names first.
            spaces.append({*scope.bindings, *_globals_read_by(scope)})
    defined = set().union(*spaces) | program.set_from_outside
    return [space | anywhere & defined for space in spaces]


def _globals_read_by(scope: Scope) -> set[str]:
    names = {node.id for node in scope.nodes if isinstance(node, ast.Name)}
    return {name for name in names if scope.owner_of(name) is scope.module}


def _tried_for(node: ast.AST) -> Iterator[str]:
    """Names that the code looks up although they may be missing.

    Such a look-up must not find another name that has the same short name.
    """
    if isinstance(node, ast.Try):
        caught = " ".join(ast.unparse(handler.type) for handler in node.handlers if handler.type)
        for part in (part for statement in node.body for part in ast.walk(statement)):
            match part:
                case ast.Attribute(attr=name) if "AttributeError" in caught:
                    yield name
                case ast.Name(id=name) if "NameError" in caught:
                    yield name
                case ast.alias(name=name) if "ImportError" in caught:
                    yield name


def _refuse_unsafe(node: ast.AST, scope: Scope) -> None:
    match node:
        case ast.ImportFrom(names=[ast.alias(name="*")]):
            raise Unsafe(scope, node, "`import *` hides which names the module gets. Import each name.")
        case ast.Call(func=ast.Name(id="type"), args=[_, _, _]):
            raise Unsafe(scope, node, "`type` makes a class whose bases cannot be checked. Use a class statement.")
        case ast.FunctionDef(name="__getattr__" | "__setattr__" | "__delattr__" as name):
            raise Unsafe(scope, node, f"`{name}` would be given short names. Use a property or a plain method.")
        case ast.Call(
            func=ast.Name(id="getattr" | "setattr" | "hasattr" | "delattr"), args=[_, ast.BinOp() | ast.JoinedStr(), *_]
        ):
            raise Unsafe(scope, node, "a name is put together from parts. Write it in full, or use a dict.")
