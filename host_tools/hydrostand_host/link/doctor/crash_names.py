"""Puts the names of the source back into a traceback. On the board they are short, such as `_13`."""

import ast
import re
from collections.abc import Iterator

from hydrostand_host.shortening.scopes import PACKAGE

SHORT_NAME = re.compile(r"\b_\d+\b")

_FRAME = re.compile(r'(\s*File "(.*)", line (\d+), in )(\S+)')
_OF_THE_FAILED_LINE = ("AttributeError", "NameError", "ImportError")  # these errors quote a name from that line


def with_real_names(record: str, sources: dict[str, str], spellings: dict[str, dict[str, str]]) -> str | None:
    """The crash record with the names of the source.

    Returns None if its functions are not at those lines of `sources`. Then other code must have made the record.
    """
    shown, open_questions = [], dict[str, list[str]]()
    on_the_line: dict[str, str] = {}  # the short name of each name in the statement that failed
    for line in record.rstrip().splitlines():
        if frame := _FRAME.fullmatch(line):
            start, file, number, function = frame.groups()
            path, on_the_line = file.removeprefix(f"{PACKAGE}.").replace(".", "/"), {}
            if path in sources:
                tree, short = ast.parse(sources[path]), spellings[path]
                if not (function := _function_at(tree, int(number), function, short)):
                    return None
                on_the_line = {name: short[name] for name in _names_at(tree, int(number)) if name in short}
            line = start + function
        else:
            for token in dict.fromkeys(SHORT_NAME.findall(line)):
                names = _meanings(token, [on_the_line]) if line.startswith(_OF_THE_FAILED_LINE) else []
                if len(names) == 1:
                    line = re.sub(rf"\b{token}\b", names[0], line)
                elif names := names or _meanings(token, list(spellings.values())):
                    open_questions[token] = names
        shown.append(line)
    shown += [f"{token} stands for one of these: {', '.join(names)}." for token, names in open_questions.items()]
    return "\n".join(shown)


def _meanings(token: str, spellings: list[dict[str, str]]) -> list[str]:
    return sorted({name for some in spellings for name, short in some.items() if short == token})


def _function_at(tree: ast.Module, line: int, recorded: str, short: dict[str, str]) -> str | None:
    if not SHORT_NAME.fullmatch(recorded):
        return recorded
    around = [
        node
        for node in ast.walk(tree)  # outer functions come first
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
        and min(each.lineno for each in (node, *node.decorator_list)) <= line <= (node.end_lineno or 0)
        and short.get(node.name) == recorded
    ]
    # The line of a `def` is run by the function around it.
    running = [node for node in around if line >= node.body[0].lineno] or around
    return running[-1].name if running else None


def _names_at(tree: ast.Module, line: int) -> Iterator[str]:
    """The names in the whole statement, because MicroPython may report any of its lines."""
    spanning = [n for n in ast.walk(tree) if isinstance(n, ast.stmt) and n.lineno <= line <= (n.end_lineno or 0)]
    waiting: list[ast.AST] = [*spanning[-1:]]
    while waiting:
        node = waiting.pop()
        waiting += [child for child in ast.iter_child_nodes(node) if not isinstance(child, ast.stmt)]
        match node:
            case ast.Name(id=name) | ast.Attribute(attr=name) | ast.alias(name=name):
                yield name
