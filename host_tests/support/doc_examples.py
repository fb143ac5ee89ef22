"""Finds the fenced examples in a page of the docs."""

import re
from dataclasses import dataclass

_FENCED = re.compile(r"(?:<!-- (\w+): (\S+) -->\n)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@dataclass
class Block:
    language: str
    text: str
    needs: dict  # from a comment above it, such as <!-- on: pico-ads1220 -->


def blocks(page):
    found = _FENCED.findall(page.read_text("utf-8"))
    return [Block(language, text, {key: value}) for key, value, language, text in found]
