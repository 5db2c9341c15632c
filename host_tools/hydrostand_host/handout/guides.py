"""Turns the student guides of docs/students into HTML that needs no other file."""

import re
from html import escape

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from hydrostand_host import paths
from hydrostand_host.element_kinds import element_kind
from hydrostand_host.handout.contents import Handout
from hydrostand_host.handout.quantities import in_course
from hydrostand_host.handout.source import Run
from hydrostand_host.handout.stand_drawing import stand_drawings
from hydrostand_host.handout.tasks import Task

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_LINK_TO_OTHER_LANGUAGE = re.compile(r"^\[\w+\]\([\w.]+\.md\)$", re.MULTILINE)


def guides_html(handout: Handout, language: str) -> list[Markup]:
    """The guide to each lab that the group did, in the order of its runs."""
    runs: dict[str, dict[int, Run]] = {}
    for task in handout.tasks:
        if name := _guide_to(task):
            runs.setdefault(name, {})[id(task.run)] = task.run
    return [_guide_html(name, list(its_runs.values()), language) for name, its_runs in runs.items()]


def _guide_to(task: Task) -> str | None:
    # The guide to pipe friction also covers a valve with a control section.
    if task.element.friction == "control" and any(element.kind == "pipe" for element in task.run.elements):
        return element_kind("pipe").guide
    return element_kind(task.element.kind).guide


def _guide_html(name: str, runs: list[Run], language: str) -> Markup:
    text = (paths.GUIDES / (f"{name}.md" if language == "en" else f"{name}.{language}.md")).read_text("utf-8")
    blocks = _MARKDOWN.parse(_LINK_TO_OTHER_LANGUAGE.sub("", text))
    # The letters are the course's text, and not its Markdown or HTML.
    letters = {key: escape(letter) for key, letter in runs[-1].course.items()}
    for place, block in enumerate(blocks):
        if not block.children:
            continue
        if block.children[0].type == "image":
            blocks[place - 1].hidden = blocks[place + 1].hidden = True  # A figure stands in no paragraph.
            block.children = [_html(_figures(block.children[0], runs, language, letters))]
        else:
            # The pages that the links lead to are not handed out.
            kept = [child for child in block.children if child.type not in ("link_open", "link_close")]
            block.children = [_html(_text(child.content, letters)) if child.type == "text" else child for child in kept]
    return Markup(_MARKDOWN.renderer.render(blocks, _MARKDOWN.options, {}))


def _text(text: str, letters: dict[str, str]) -> str:
    """A line does not break at the sign of a formula. The viscosity ν is slanted, or it would look like v."""
    unbroken = re.sub(" ([=±−+]) ", "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", text)
    return in_course(escape(unbroken).replace("ν", "<i>ν</i>"), letters)


def _figures(image: Token, runs: list[Run], language: str, letters: dict[str, str]) -> str:
    path, caption = paths.GUIDES / str(image.attrs["src"]), _text(image.content, letters)
    if path.suffix != ".svg":  # The pictures of the screens show a preset's results, which would give answers away.
        return ""
    is_stand = path.name.endswith(f"-stand.{language}.svg")  # The guide shows a preset, and we the group's own stand.
    drawings = stand_drawings(runs, language) if is_stand else [path.read_text("utf-8")]
    return "".join(f"<figure>{drawing}<figcaption>{caption}</figcaption></figure>\n" for drawing in drawings)


def _html(content: str) -> Token:
    return Token("html_inline", "", 0, content=content)
