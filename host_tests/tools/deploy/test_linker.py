"""A linked program must do what its modules do."""

import ast
import subprocess
import sys

import pytest

from seebeck_tools.deploy import linker
from seebeck_tools.deploy.bundle import board_files, sources_for
from seebeck_tools.deploy.short_names import shorten
from seebeck_tools.generator import command_list
from seebeck_tools.profiles import load_profile
from support.emulated import needs_unix_port
from support.networked import Networked, everything_on

# Names that are the same across modules, scopes and classes.
PROGRAM = {
    "seebeck.base": """
import json
size, _count = 1, 0
def scaled(size, by=size):
    global _count
    _count += 1
    return [size * by for size in range(size)], _count
class Shape:
    size = size + 10
    sizes = [size for _ in range(size - 9)]
    def __init__(self):
        self._kept = "base"
    def describe(self):
        return size, self.size, self._kept, self._extra()
""",
    "seebeck.seldom": """
from seebeck.base import size
def twice(times):
    yield from [2 * size] * times
""",
    "seebeck.top": """
from seebeck.seldom import twice
import seebeck.base as base
from math import pi as json
from seebeck.base import Shape as Base, size as small
size = 5
class Square(Base):
    def _extra(self):
        self._more = "square"
        return self._more, json
def run():
    from seebeck.base import Shape
    scaled = base.scaled(size, by=2), [*twice(1), *twice(2)]
    return scaled, base.scaled(2), Square().describe(), Shape.sizes, small, base.json.dumps(size)
""",
}


def printed(folder, modules):
    (folder / "seebeck").mkdir(parents=True)
    for name, text in (modules | {"seebeck.__init__": ""}).items():
        (folder / (name.replace(".", "/") + ".py")).write_text(text)
    command = [sys.executable, "-c", "from seebeck.top import run; print(run())"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("most_nodes", [1, 9000])
@pytest.mark.parametrize("paged", [[], [["seebeck.seldom"]]])
def test_names_keep_their_meanings(tmp_path, monkeypatch, most_nodes, paged):
    monkeypatch.setattr(linker, "_MOST_PART_NODES", most_nodes)
    joined = linker.Linker(PROGRAM, dict.fromkeys(PROGRAM, ""), paged)
    joined.add(["seebeck.top"])
    joined.add_paged()
    shorten(list(joined.parts.values()), [])
    linked = joined.stubs | {name: ast.unparse(tree) for name, tree in joined.parts.items()}
    assert printed(tmp_path / "linked", linked) == printed(tmp_path / "plain", PROGRAM)


@needs_unix_port
def test_the_linked_firmware_answers_every_command_as_the_plain_one_does():
    entries = [each for each in command_list.entries() if not each.example.startswith("CAPT")]
    transcripts = []
    for runtime in ("linked", "micropython"):
        with Networked(everything_on(10_000), runtime=runtime) as board:
            said = board.run(500)
            for entry in entries:
                board.board.write(f"{entry.example}\nSYST:ERR?\n".encode())
                said += board.run(300 if entry.example.startswith(("MEAS", "READ", "INIT")) else 10)
            said += board.run(20_000)
            transcripts.append(said)
    assert transcripts[0] == transcripts[1] and len(said) > len(entries)


@needs_unix_port
def test_it_links_without_a_log_a_display_or_scpi():
    with Networked(
        everything_on(without=("log", "display"), scpi=False), runtime="linked"
    ) as board:
        board.start()
        assert [board.get(path).status for path in ("/", "/metrics", "/log.csv")] == [200, 200, 404]


def test_a_board_carries_only_the_network_code_that_its_profile_uses():
    def network_parts(profile):
        return {name for name in sources_for(profile) if "network" in name or "send_q" in name}

    assert network_parts(load_profile("pico-kiln")) == set()
    lacking = network_parts(everything_on(mqtt="pi")) - network_parts(load_profile("picow-kiln"))
    assert {name.split("/")[-1] for name in lacking} == {
        "mqtt.py",
        "home_assistant.py",
        "scpi.py",
        "protection.py",
    }


def test_microdots_licence_goes_with_it():
    files = board_files(load_profile("esp32s3-kiln"), "xtensawin")
    assert b"Miguel Grinberg" in files["lib/seebeck/MICRODOT_LICENSE.txt"]
