"""Rewrites a generated block of a docs page."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    cells = ([str(cell).replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def with_block(page: str, name: str, content: str) -> str:
    opening, closing = f"<!-- generated: {name} -->", "<!-- end -->"
    block = re.compile(f"{re.escape(opening)}.*?{closing}", re.DOTALL)
    if not block.search(page):
        raise LookupError(f"the page has no block {opening}")
    return block.sub(lambda _: f"{opening}\n{content}\n{closing}", page)


def write_block(page: Path, name: str, content: str) -> None:
    page.write_text(with_block(page.read_text("utf-8"), name, content), "utf-8", newline="\n")
