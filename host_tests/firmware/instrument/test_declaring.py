"""One declaration, added to a copy of the project, is all that a setting needs."""

import os
import shutil
import subprocess
import sys

from seebeck_tools import paths

DECLARATION = '''
    soak_millicelsius = Setting(
        "Alarms", "CALCulate:SOAK", _LIMIT, None, profile_key="soak", in_status="soaks at %s"
    )
    """Where the soak begins. Example: CALC:SOAK 600"""

    latch = '''
PROGRAM = """
import tomllib
from seebeck_tools import paths
from seebeck_tools.generator.command_list import help_file
from seebeck_tools.profiles import parse_profile
from seebeck_tools.simulator import Bench, start
text = (paths.BOARDS / "pico-ads1220.toml").read_text("utf-8").replace('unit = "C"', 'unit = "F"')
with start(Bench(parse_profile(tomllib.loads(text + "soak = 212")))) as board:
    board.write(b"CALC:SOAK? (@1:2);SOAK 932;*SAV;*RST;*RCL;:SYST:SETT?\\nstatus\\n")
    board.run_for(500)
    print(board.read().decode(), help_file())
"""


def test_its_command_profile_key_saving_status_and_help_follow(tmp_path):
    for folder in ("firmware", "tools", "boards"):
        shutil.copytree(paths.CHECKOUT / folder, tmp_path / folder)
    settings = tmp_path / "firmware/seebeck/instrument/settings.py"
    settings.write_text(settings.read_text("utf-8").replace("\n    latch = ", DECLARATION), "utf-8")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(("firmware", "tools"))}
    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM], cwd=tmp_path, env=environment, encoding="utf-8"
    )
    assert '+9.91000000E+37,+2.12000000E+02;"CALC:SOAK 500CEL,(@1)"' in printed
    assert "soaks at 932 F" in printed and "soaks at 212 F" in printed
    assert "CALCulate:SOAK[?] temperature|OFF\tWhere the soak begins.\tCALC:SOAK 600" in printed
