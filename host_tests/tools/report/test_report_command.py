"""`seebeck doctor --report` where it must leave the board alone."""

from seebeck_tools.attached.link import Link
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


def test_bad_arguments_are_refused_before_any_port_is_opened(tmp_path):
    doctor = ("doctor", "--port", tmp_path / "no-port", "--report")
    assert "Cannot write" in refusal(*doctor, tmp_path)
    assert "Cannot write" in refusal(*doctor, tmp_path / "absent" / "r.json")
    assert "Leave out --warm" in refusal(*doctor, tmp_path / "r.json", "--warm")
