"""`seebeck doctor --report` where it must leave the board alone."""

import os
import threading

from seebeck_tools.attached.link import Link
from seebeck_tools.report.interruption import Interruption
from support.emulated import needs_pty
from support.harness import refusal, simulated_port


@needs_pty
def test_a_runtime_with_no_repl_says_so_and_runs_on(tmp_path):
    with simulated_port() as port:
        (line,) = refusal("doctor", "--port", port, "--report", tmp_path / "r.json").splitlines()
        assert "--runtime rp2040" in line
        with Link(port) as link:
            assert link.fields("READ?")
    assert list(tmp_path.iterdir()) == []


@needs_pty
def test_a_board_at_micropythons_prompt_is_taken_as_not_running():
    ours, theirs = os.openpty()

    def echo_as_the_prompt_does():
        os.read(ours, 64)
        os.write(ours, b"\r\n>>> *IDN?\r\n")

    threading.Thread(target=echo_as_the_prompt_does, daemon=True).start()
    assert Interruption(os.ttyname(theirs)).profile is None
    os.close(ours), os.close(theirs)


def test_bad_arguments_are_refused_before_any_port_is_opened(tmp_path):
    doctor = ("doctor", "--port", tmp_path / "no-port", "--report")
    assert "Cannot write" in refusal(*doctor, tmp_path)
    assert "Cannot write" in refusal(*doctor, tmp_path / "absent" / "r.json")
    assert "Leave out --warm" in refusal(*doctor, tmp_path / "r.json", "--warm")
