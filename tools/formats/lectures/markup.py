"""Turns a slide's blocks into HTML."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from bs4 import Tag
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from ..book import parse
from ..maths_breaks import keep_punctuation_with_maths
from .chapter import Chapter, LectureError
from .script import EXHIBITS, STEPS, Block, Slide

_OUTSIDE_MATHS = r"(?=(?:[^$]*\$[^$]*\$)*[^$]*$)"
_EXPONENT = re.compile(r"\^(?:\(([^()]+)\)|([-−]?(?:\d+(?:\.\d+)?|[a-zA-Z]\b)))")


def _tex(content: str, options: dict[str, Any]) -> str:
    return (r"\[{}\]" if options["display_mode"] else r"\({}\)").format(escape(content))


def _text(_renderer: object, tokens: Sequence[Token], index: int, *_: object) -> str:
    """Plain text, with its exponents raised. Maths and code do not come this way."""
    return _EXPONENT.sub(r"<sup>\1\2</sup>", escape(tokens[index].content))


_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False, "typographer": True})
    .enable(["table", "smartquotes"])
    .use(dollarmath_plugin, allow_digits=False, allow_space=False, renderer=_tex)
)
_MARKDOWN.add_render_rule("text", _text)


def inline(text: str) -> str:
    return str(_MARKDOWN.renderInline(text))


def prose(text: str) -> str:
    return keep_punctuation_with_maths(_MARKDOWN.render(text))


def body(slide: Slide, chapter: Chapter) -> str:
    """Whatever follows a step is a step too, so that nothing gives a result away."""
    pictures: list[str] = []
    rest: list[str] = []
    stepping = False
    for block in slide.blocks:
        try:
            html = _block(block, chapter)
        except LectureError as error:
            raise LectureError(f"{slide.place}: {error}") from None
        stepping |= block.kind in STEPS
        if stepping and block.kind != "Sum":
            html = _in_steps(html)
        (pictures if block.kind == "Picture" else rest).append(html)
    if pictures and rest:
        return f'{"".join(pictures)}<div class="beside">{"".join(rest)}</div>'
    return "".join(pictures + rest)


def _in_steps(html: str) -> str:
    soup = parse(html)
    for element in soup.find_all(recursive=False):
        is_list = element.name in ("ul", "ol")
        for step in element.find_all("li", recursive=False) if is_list else [element]:
            step["class"] = " ".join([*step.get_attribute_list("class"), "fragment"])
    return str(soup)


def _block(block: Block, chapter: Chapter) -> str:
    if block.kind in EXHIBITS:
        return _exhibit(block, chapter)
    if not block.text and block.kind != "Then":
        raise LectureError(f"{block.kind}: has nothing after it. Leave no blank line there.")
    if block.kind == "Sum":
        return f'<div class="sum">{"".join(map(_sum_line, block.text.splitlines()))}</div>'
    if block.kind in ("Ask", "Answer"):
        return f'<div class="{block.kind.lower()}">{prose(block.text)}</div>'
    return prose(block.text)


def _sum_line(line: str) -> str:
    """Three columns: what is found, the working, and the result."""
    *label, working = re.split(f": {_OUTSIDE_MATHS}", line.strip(), maxsplit=1)
    parts = re.fullmatch(rf"(.*\S) ([=≈] {_OUTSIDE_MATHS}.*)", working)
    cells = ["".join(label), *(parts.groups() if parts else (working, ""))]
    spans = "".join(f"<span>{inline(cell.strip())}</span>" for cell in cells)
    return f'<div class="fragment">{spans}</div>'


def _exhibit(block: Block, chapter: Chapter) -> str:
    name, *lines = (line.strip() for line in block.text.split("\n"))
    exhibit = chapter.find(block.kind, name)
    if block.kind == "Table":
        return _table(exhibit.content, exhibit.caption, lines)
    if lines:
        raise LectureError(f"leave a blank line after {block.kind}: {name}.")
    if block.kind == "Picture":
        return f'<img alt="{escape(exhibit.alt)}" src="data:image/png;base64,{exhibit.content}">'
    if block.kind == "Equation":
        # The tag is set apart, since MathJax would make a tagged equation as wide as the slide.
        tex = escape(exhibit.content)
        return rf'<div class="math key" data-tag="({escape(exhibit.name)})">\[{tex}\]</div>'
    return exhibit.content


def _table(html: str, caption: str, options: list[str]) -> str:
    table = parse(html)
    for option in options:
        keyword, _, names = option.partition(":")
        rows = [row.select("th, td") for row in table.select("tr")]
        if keyword == "Rows":
            kept = _chosen(names, [cells[0] for cells in rows[1:]], "row")
            lines = [line.extract() for line in table.select("tbody tr")]
            table.select("tbody")[0].extend([lines[index] for index in kept])
        elif keyword == "Columns":
            kept = _chosen(names, rows[0][1:], "column")
            for line, (_, *cells) in zip(table.select("tr"), rows, strict=True):
                cells = [cell.extract() for cell in cells]
                line.extend([cells[index] for index in kept])
        else:
            raise LectureError(f'only Rows: and Columns: can follow a table, and not "{option}".')
    return f'<div class="cs-table"><p class="cs-title">{escape(caption)}</p>{table}</div>'


def _chosen(names: str, headings: list[Tag], kind: str) -> list[int]:
    """A name that several share means the next one after the last that was chosen."""
    labels = [heading.get_text().strip() for heading in headings]
    chosen: list[int] = []
    for name in (each.strip() for each in names.split(";")):
        found = [i for i, label in enumerate(labels) if label == name and i not in chosen]
        if not found:
            raise LectureError(f'the table has no {kind} "{name}". It has: {"; ".join(labels)}.')
        chosen.append(next((i for i in found if not chosen or i > chosen[-1]), found[0]))
    return chosen
