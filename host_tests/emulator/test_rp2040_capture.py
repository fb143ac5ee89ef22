"""How a capture ends on real MicroPython. `make bench` measures its speed there."""

import pytest

from seebeck_tools.measure.capture import Recorder
from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.raw_repl import read_until
from support.emulated import image

ALARM_PIN = 15


@pytest.mark.slow
def test_a_host_that_stops_reading_and_ctrl_c_each_end_a_capture():
    image()
    bench = Bench("pico-ads1220", 300.0)
    with start(bench, "rp2040") as board:
        read_until(board, b"T2")
        recorder = Recorder(board, "10,(@2)")
        recorder.run(500)
        assert recorder.samples[0].celsius == pytest.approx(300, abs=0.05)
        assert bench.pin_levels[ALARM_PIN] == 1
        board.set_host_reads(False)
        board.run_for(5500)
        assert (bench.pin_levels[ALARM_PIN], board.usb.connections) == (0, 1)
        board.set_host_reads(True)
        read_until(board, b"!end\r\n", 500)

        Recorder(board, "1000,(@1)")
        assert bench.pin_levels[ALARM_PIN] == 0
        board.write(b"\x03")
        read_until(board, b">>> ", 500)
        assert bench.pin_levels[ALARM_PIN] == 1
