"""The parts of the docs that come from the command table and the chips' facts."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from seebeck_tools.facts import chip_names, facts_of
from seebeck_tools.files.markdown import markdown_table, with_block
from seebeck_tools.generator.command_list import (
    METER,
    ROASTING,
    Entry,
    accepted_headers,
    entries,
    stand_in_entries,
)


def pages(docs: Path) -> dict[Path, str]:
    blocks = {
        "console.md": ("commands", _commands()),
        "scans.md": ("commands", _meter_commands()),
        "roasting.md": ("commands", _table_of_topic(ROASTING)),
        "faults.md": ("unseen", _unseen()),
    }
    return {
        docs / name: with_block((docs / name).read_text("utf-8"), *block)
        for name, block in blocks.items()
    }


def _commands() -> str:
    return "\n\n".join(
        f"### {topic}\n\n{_table(rows)}"
        for topic, rows in groupby(entries(), lambda entry: entry.topic)
        if topic not in (METER, ROASTING)  # these have pages of their own
    )


def _meter_commands() -> str:
    accepted = ", ".join(f"`{header}`" for header in accepted_headers())
    return "\n\n".join(
        (
            _table_of_topic(METER),
            "### Commands whose meaning changes",
            _table(stand_in_entries()),
            "### Commands that are accepted and change nothing",
            textwrap.fill(accepted + ".", 100),
        )
    )


def _table_of_topic(topic: str) -> str:
    return _table(entry for entry in entries() if entry.topic == topic)


def _table(commands: Iterable[Entry]) -> str:
    """Neighbours with the same meaning share a row."""
    cells = []
    for purpose, group in groupby(commands, lambda entry: entry.purpose):
        alike = list(group)
        forms = ", ".join(f"`{entry.form}`" for entry in alike)
        cells.append((forms, purpose, f"`{alike[0].example}`"))
    return markdown_table(("Command", "Meaning", "Example"), cells)


def _unseen() -> str:
    chips = defaultdict(list)
    for name in chip_names():
        for fault in facts_of(name).unseen.values():
            chips[fault[0].upper() + fault[1:]].append(name.upper())
    rows = [(fault, ", ".join(names)) for fault, names in chips.items()]
    return markdown_table(("Fault", "Chips that cannot see it"), rows)
