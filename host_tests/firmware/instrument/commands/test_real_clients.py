"""PyVISA and PyMeasure, through a real pseudo-terminal."""

import pytest
import pyvisa

from support.emulated import needs_pty
from support.harness import simulated_port

pytestmark = needs_pty


def test_pyvisa():
    with simulated_port("--hot", 21.3) as port:
        meter = pyvisa.ResourceManager("@py").open_resource(f"ASRL{port}::INSTR", timeout=10_000)
        assert "21.300" in meter.read(encoding="utf-8")
        meter.write("*IDN?")
        while not meter.read(encoding="utf-8").startswith("Seebeck,"):
            pass  # readings that were on their way
        assert meter.query_ascii_values("MEAS:TEMP? TC,K,(@1:2)") == [21.3, 21.3]
        meter.write("UNIT:TEMP K")
        assert float(meter.query("READ? (@101)")) == 294.45
        assert meter.query("SYST:ERR?").strip() == '+0,"No error"'
        meter.close()


def test_pymeasure():
    from pymeasure.instruments import Instrument, SCPIMixin

    class Seebeck(SCPIMixin, Instrument):
        celsius = Instrument.measurement("MEAS:TEMP? TC,K,(@1)", "Measure the temperature.")

    with simulated_port("--hot", -40) as port:
        options = {"visa_library": "@py", "read_termination": "\r\n", "timeout": 10_000}
        meter = Seebeck(f"ASRL{port}::INSTR", "Seebeck", **options)
        meter.clear()
        meter.adapter.flush_read_buffer()
        meter.write("*OPC?")
        while meter.adapter.connection.read(encoding="utf-8") != "1":
            pass
        meter.reset()
        assert meter.id.startswith("Seebeck,pico-ads1220,")
        assert (meter.complete, meter.status, meter.options) == ("1", "0", "0")
        assert meter.celsius == pytest.approx(-40, abs=0.001)
        assert meter.check_errors() == []
        meter.write("SAMP:TIM 0,(@1)")
        assert [error[0] for error in meter.check_errors()] == [-222]
        meter.adapter.close()
