"""From power-on to a reading, under every MicroPython for a Pico or Pico W that is at hand."""

import pytest

from seebeck_tools.simulator.on_rp2040 import cached_images
from seebeck_tools.simulator.raw_repl import RawRepl, read_until
from support import kernel_bits
from support.harness import Thermometer

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("image", cached_images(), ids=lambda image: image.stem)
def test_it_boots_reads_answers_and_gives_cpythons_bits(monkeypatch, image):
    """The emulated board has no radio, and so nothing that could reach a network."""
    monkeypatch.setenv("MICROPYTHON_UF2", str(image))
    with Thermometer("pico-ads1220", hot=300.0, runtime="rp2040", stream="csv") as meter:
        lines = read_until(meter.board, b",ok,none,\r\n", 5000).decode().splitlines()
        assert lines[1] == "0,1,T1,K,300.000,C,25.000,ok,none,"

        meter.board.write(b"*CLS\n")  # which stops the stream
        meter.run(1000)
        meter.bench.junctions[0].hot_celsius = -100.0
        assert float(meter.ask("READ?")) == pytest.approx(-100, abs=0.002)

        repl = RawRepl(meter.board)
        about = repl.exec("from sys import implementation as it; print(it.version, it._machine)")
        assert about.startswith(str(cached_images()[image]).removesuffix(")"))
        assert ("Pico W" in about) == ("PICO_W" in image.name)
        script = kernel_bits.script(steps=3)
        assert repl.exec(script).replace("\r\n", "\n") == kernel_bits.output_under_cpython(script)
