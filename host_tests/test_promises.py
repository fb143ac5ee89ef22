"""What was written against release 1.0 works with today's code."""

import json
import re
from pathlib import Path

from seebeck_tools import paths
from support.release import run_against, run_as_released, unpack_release

# The release's own tests of its docs, on its docs.
ITS_EXAMPLES = """
import pathlib, pytest
from seebeck_tools import paths
paths.CHECKOUT = pathlib.Path.cwd()
pytest.main(["-rA", "--tb=no", "-o", "pythonpath=host_tests", "host_tests/test_docs.py"])
"""
CHANGED_ON_PURPOSE = {
    "test_transcripts[host-tools-4]",  # its error budget left out two terms
    "test_the_public_surface_lists_every_subcommand",  # there are more of them
}


def test_its_documented_examples_give_what_they_show(tmp_path):
    unpack_release(tmp_path)
    printed = run_against(paths.CHECKOUT, tmp_path, ITS_EXAMPLES)
    outcomes = re.findall(r"^(PASSED|FAILED|ERROR) \S+::(\S+)", printed, re.MULTILINE)
    assert {name for outcome, name in outcomes if outcome != "PASSED"} == CHANGED_ON_PURPOSE
    assert len(outcomes) == 38


def test_a_program_that_uses_all_of_its_public_surface_gets_the_same(tmp_path):
    program = (Path(__file__).parent / "support" / "released_surface.py").read_text("utf-8")
    released = json.loads(run_as_released(tmp_path, program))
    today = json.loads(run_against(paths.CHECKOUT, tmp_path, program))
    assert set(released.pop("options")) <= set(today.pop("options"))
    for answers in (released["console"], today["console"]):
        answers["SYST:BOAR?"][0] = json.loads(*answers["SYST:BOAR?"][0])  # its spacing may change
        del answers["help alarms"][0]  # and so may wording
    assert today == released and len(released["console"]) > 70
