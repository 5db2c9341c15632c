"""Follows imports and assignments through the whole firmware, to tell what a name such as `base.Base` means."""

import ast
from enum import Enum, auto

from hydrostand_host.errors import Failure
from hydrostand_host.shortening.scopes import PACKAGE, Binding, Imported, Scope, dotted, scopes_of


class Other(Enum):
    BUILT_IN = auto()  # a module, a class or a function of MicroPython's own
    UNKNOWN = auto()  # only running the code would tell


Meaning = Scope | Other

_MOST_STEPS = 20  # stops an endless loop, such as `a = b` with `b = a`


class Unsafe(Failure):
    def __init__(self, scope: Scope, node: ast.stmt | ast.expr, problem: str) -> None:
        place = f"{PACKAGE}/{scope.path}.py, line {node.lineno}"
        super().__init__(f"The firmware's names cannot be shortened safely. In {place}, {problem}")


class Program:
    def __init__(self, sources: dict[str, str]) -> None:
        """`sources` are by path in the package, such as "core/value"."""
        self.scopes = [scope for path, source in sources.items() for scope in scopes_of(path, source)]
        self._modules = {dotted(scope.path): scope for scope in self.scopes if not scope.parent}
        for path in sources:  # a folder is a package even without an __init__.py
            while path:
                path = path.rpartition("/")[0]
                empty = Scope(f"{path}/__init__".lstrip("/"), ast.Module([], []))
                self._modules.setdefault(dotted(empty.path), empty)
        self.stores = [
            (node, scope)
            for scope in self.scopes
            for node in scope.nodes
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
        ]
        self.set_from_outside = {node.attr for node, scope in self.stores if not method_of(node.value, scope)}

    def meanings(self, node: ast.expr, scope: Scope, steps: int = 0) -> set[Meaning]:
        """More than one if the name is bound in several places, as by an import in a `try` and its `except`."""
        if isinstance(node, ast.Name):
            owner = scope.owner_of(node.id)
            return self._member(owner, node.id, steps) if owner else {Other.BUILT_IN}
        if isinstance(node, ast.Attribute):
            holders = self.meanings(node.value, scope, steps)
            return {found for holder in holders for found in self._member(holder, node.attr, steps)}
        return {Other.UNKNOWN}

    def ancestry(self, scope: Scope) -> set[Scope]:
        """A class and all the firmware's classes that it inherits from."""
        found, waiting = set(), [scope]
        while waiting:
            if (child := waiting.pop()) not in found:
                found.add(child)
                waiting += self._bases(child)
        return found

    def _bases(self, child: Scope) -> list[Scope]:
        assert isinstance(child.node, ast.ClassDef)
        assert child.parent
        bases = []
        for node in child.node.bases:
            for base in self.meanings(node, child.parent) - {Other.BUILT_IN}:
                # A decorator may return another class than it was given.
                if not (isinstance(base, Scope) and isinstance(base.node, ast.ClassDef)) or base.node.decorator_list:
                    raise Unsafe(
                        child,
                        node,
                        f"{child.node.name} inherits from {ast.unparse(node)}, and the source does not show which "
                        "class that is. Inherit from a class that is defined or imported by name, with no decorator.",
                    )
                bases.append(base)
        return bases

    def _member(self, holder: Meaning, name: str, steps: int) -> set[Meaning]:
        if isinstance(holder, Other):
            return {holder}
        found = {each for binding in holder.bindings.get(name, ()) for each in self._follow(binding, steps + 1)}
        if not holder.parent and (module := self._modules.get(f"{dotted(holder.path)}.{name}")):
            found = found - {Other.UNKNOWN} | {module}
        can_be_replaced = (holder.is_class or not holder.parent) and name in self.set_from_outside
        return found | {Other.UNKNOWN} if can_be_replaced or not found else found

    def _follow(self, binding: Binding, steps: int) -> set[Meaning]:
        if binding is None or steps > _MOST_STEPS:
            return {Other.UNKNOWN}
        if isinstance(binding, Scope):
            return {binding}
        if isinstance(binding, Imported):
            module = self._module(binding.module)
            return self._member(module, binding.name, steps) if binding.name else {module}
        node, scope = binding
        # Following local variables would take long, and a base class that is one can be written directly.
        return self.meanings(node, scope, steps) if scope.is_class or not scope.parent else {Other.UNKNOWN}

    def _module(self, name: str) -> Meaning:
        found = self._modules.get(name) or self._modules.get(f"{PACKAGE}.{name}")
        return found or (Other.UNKNOWN if name.partition(".")[0] == PACKAGE else Other.BUILT_IN)


def method_of(node: ast.expr, scope: Scope) -> Scope | None:
    """The method whose `self` or `cls` this is, if it is one."""
    if not (isinstance(node, ast.Name) and node.id in ("self", "cls")):
        return None
    owner = scope.owner_of(node.id)
    if not (owner and owner.parent and owner.parent.is_class and isinstance(owner.node, ast.FunctionDef)):
        return None
    is_first = [each.arg for each in (*owner.node.args.posonlyargs, *owner.node.args.args)][:1] == [node.id]
    is_static = any(ast.unparse(decorator) == "staticmethod" for decorator in owner.node.decorator_list)
    return owner if is_first and not is_static and len(owner.bindings[node.id]) == 1 else None
