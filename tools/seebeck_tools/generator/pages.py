"""The parts of the docs that come from the command table and the chips' facts."""

from collections import defaultdict
from itertools import groupby
from pathlib import Path

from seebeck_tools.facts import chip_names, facts_of
from seebeck_tools.files.markdown import markdown_table, with_block
from seebeck_tools.generator.command_list import entries


def pages(docs: Path) -> dict[Path, str]:
    blocks = {"console.md": ("commands", _commands()), "faults.md": ("unseen", _unseen())}
    return {
        docs / name: with_block((docs / name).read_text("utf-8"), *block)
        for name, block in blocks.items()
    }


def _commands() -> str:
    parts = []
    for topic, rows in groupby(entries(), lambda entry: entry.topic):
        cells = [(f"`{row.form}`", row.purpose, f"`{row.example}`") for row in rows]
        parts += [f"### {topic}", markdown_table(("Command", "Meaning", "Example"), cells)]
    return "\n\n".join(parts)


def _unseen() -> str:
    chips = defaultdict(list)
    for name in chip_names():
        for fault in facts_of(name).unseen.values():
            chips[fault[0].upper() + fault[1:]].append(name.upper())
    rows = [(fault, ", ".join(names)) for fault, names in chips.items()]
    return markdown_table(("Fault", "Chips that cannot see it"), rows)
