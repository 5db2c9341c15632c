"""The scripts of `on_board`, without the parts that the board does not need."""

import ast
import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent / "on_board"


class _Bare(ast.NodeTransformer):
    """Drops docstrings, annotations and what is there for the type checker."""

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else node

    def visit_If(self, node: ast.If) -> ast.AST | None:
        return None if ast.unparse(node.test) == "TYPE_CHECKING" else self.generic_visit(node)

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        return None if ast.unparse(node.targets[0]) == "TYPE_CHECKING" else node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        return node.value and ast.Assign([node.target], node.value, lineno=node.lineno)

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)


@cache
def script(name: str) -> str:
    bare = ast.unparse(_Bare().visit(ast.parse((_FOLDER / f"{name}.py").read_text("utf-8"))))
    return re.sub(r"(?m)^(?:    )+", lambda indent: " " * (len(indent[0]) // 4), bare)
