"""Every example in the docs runs, and gives what the docs show."""

import contextlib
import doctest
import os
import re
import shlex
import subprocess
import sys
import tomllib

import click
import pytest

from seebeck_tools import cli, paths
from seebeck_tools.profiles import load_profile, parse_profile
from seebeck_tools.simulator import Bench
from support.doc_examples import blocks
from support.harness import DATA, Thermometer, seebeck, silent_profile, simulated_port

PAGES = [paths.CHECKOUT / "README.md", *sorted((paths.CHECKOUT / "docs").glob("*.md"))]
FORMATS = DATA / "formats"


def examples(language):
    found = [
        (page, at)
        for page in PAGES
        for at, block in enumerate(blocks(page))
        if block.language == language and "file" not in block.needs
    ]
    assert found
    cases = [pytest.param(blocks(page), at, id=f"{page.stem}-{at}") for page, at in found]
    return pytest.mark.parametrize(("page", "at"), cases)


def assert_shown(shown, printed):
    is_same = doctest.OutputChecker().check_output(
        shown.rstrip(), printed.rstrip(), doctest.ELLIPSIS
    )
    assert is_same, f"the docs show\n{shown}\nand it printed\n{printed}"


@examples("console")
def test_transcripts(page, at, tmp_path):
    for block in page:
        if "file" in block.needs:
            (tmp_path / block.needs["file"]).write_text(block.text, "utf-8")
    for command, shown in re.findall(r"^\$ seebeck (.*)\n((?:(?!\$ ).*\n)*)", page[at].text, re.M):
        assert_shown(
            shown.replace("...\n", "..."), seebeck(*shlex.split(command), cwd=tmp_path).stdout
        )


@examples("sh")
def test_commands_that_need_hardware_are_spelt_right(page, at):
    makefile = (paths.CHECKOUT / "Makefile").read_text()
    for line in page[at].text.splitlines():
        program, name, *arguments = shlex.split(line, comments=True)
        if program == "make":
            assert f"\n{name}:" in makefile
        else:
            command = cli.seebeck.get_command(click.Context(cli.seebeck), name)
            assert command.make_context(name, arguments).args == []


@examples("python")
def test_programs(page, at, capsys, tmp_path):
    block, names = page[at], {}
    with contextlib.ExitStack() as stack:
        if "on" in block.needs:
            stack.enter_context(Bench(block.needs["on"], hot_celsius=300.0))
        if "with" in block.needs:
            names["port"] = stack.enter_context(simulated_port(board=silent_profile(tmp_path)))
        exec(block.text, names)
    shown = [following.text for following in page[at + 1 : at + 2] if following.language == "text"]
    assert capsys.readouterr().out == "".join(shown)


def test_a_makers_program_passes_its_test_with_the_installed_fixture(tmp_path):
    for block in blocks(paths.CHECKOUT / "docs" / "testing.md"):
        if "file" in block.needs:
            (tmp_path / block.needs["file"]).write_text(block.text, "utf-8")
    project = tomllib.loads((paths.CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    (plugin,) = project["entry-points"]["pytest11"].values()
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", plugin],
        cwd=tmp_path,
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (result.returncode, "1 passed" in result.stdout) == (0, True), result.stdout


@examples("pycon")
def test_sessions(page, at):
    test = doctest.DocTestParser().get_doctest(page[at].text, {}, "docs", None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


@examples("scpi")
def test_exchanges(page, at):
    with Thermometer("pico-ads1220") as meter:
        meter.run(1500)
        for command, shown in re.findall(r"^> (.*)\n((?:(?!> ).*\n)*)", page[at].text, re.M):
            meter.board.write(command.encode() + b"\n")
            assert meter.run(400) == shown.splitlines()


@examples("toml")
def test_profiles(page, at):
    with Thermometer(parse_profile(tomllib.loads(page[at].text))) as meter:
        assert meter.latest()["temperature"] == pytest.approx(300, abs=0.1)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.is_file(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
            ]


def test_the_public_surface_lists_every_subcommand():
    text = (paths.CHECKOUT / "docs" / "public-surface.md").read_text("utf-8")
    assert [name for name in cli.seebeck.list_commands(None) if f"`{name}`" not in text] == []


def test_released_profiles_still_run_from_the_host_and_from_a_board():
    with Thermometer(load_profile(FORMATS / "profile-1.toml")) as meter:
        (meter.board.flash / "seebeck_board.json").write_bytes(
            (FORMATS / "board-1.json").read_bytes()
        )
        lines = meter.run(900)
    assert sorted(line.split()[2] for line in lines) == [f"T{number}" for number in range(1, 9)]
    assert [float(line.split()[4]) for line in lines] == pytest.approx([300] * 8, abs=0.1)
