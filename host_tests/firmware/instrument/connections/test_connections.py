"""Two conversations at once, and outputs that fail."""

import json
import sys
from collections import deque
from types import SimpleNamespace

import pytest

from seebeck.instrument.connections.transport import Transport
from seebeck.instrument.outputs import Output
from seebeck_tools.profiles import Profile
from seebeck_tools.simulator import Bench
from support.busy_sampler import built
from support.harness import Thermometer


class Client(Transport):
    """A transport in memory, and the program at its far end."""

    def __init__(self, instrument, run):
        super().__init__(len(instrument.channels))
        self.connection, self.run = instrument.connect(self), run
        self.unread, self.received, self.is_stalled = deque(), b"", False

    def read_byte(self):
        return self.unread.popleft() if self.unread else -1

    def _write(self, data, start, end):
        self.received += b"" if self.is_stalled else data[start:end]
        return 0 if self.is_stalled else end - start

    def type(self, text):
        self.unread += text.encode()
        self.has_input = True

    def lines(self):
        received, self.received = self.received, b""
        return received.decode().splitlines()

    def ask(self, line, milliseconds=400):
        self.type(line + "\n")
        self.run(milliseconds)
        return "\n".join(self.lines())


@pytest.fixture
def pair(tmp_path):
    with Bench("pico-ads1220", hot_celsius=300.0) as bench:
        bench.junctions[1].hot_celsius = 200.0
        instrument = built(bench, tmp_path)

        def run(milliseconds):
            end_us = bench.world.now_us + 1000 * milliseconds
            while bench.world.now_us < end_us:
                bench.world.advance(min(1000 * instrument.poll() + 20, end_us - bench.world.now_us))

        instrument.sampler.begin()
        run(500)
        yield Client(instrument, run), Client(instrument, run), bench


def test_errors_selection_and_masks_are_each_connections_own(pair):
    one, two, _ = pair
    assert one.ask("CONF:TEMP TC,K,(@2);*ESE 32;*CLS;BOGUS") == ""
    assert two.ask("FETC?;*ESE?;*STB?;:SYST:ERR?") == '+3.00000000E+02;0;0;+0,"No error"'
    assert two.ask("*CLS;*RST") == ""
    assert one.ask("FETC?;*STB?;:SYST:ERR?").startswith("+2.00000000E+02;36;-113,")


def test_halves_of_lines_and_waiting_queries_interleave(pair):
    one, two, _ = pair
    one.type("READ? (")
    two.type("READ? (@2);*OP")
    one.run(5)
    one.type("@1)\n")
    one.run(5)
    two.type("T?\n")
    one.run(600)
    assert (one.lines(), two.lines()) == (["+3.00000000E+02"], ["+2.00000000E+02;0"])


def test_one_that_reads_without_pause_does_not_starve_the_other(pair):
    one, two, bench = pair
    one.type("READ? (@1)\n" * 40)
    one.run(50)
    bench.junctions[0].hot_celsius = 400.0
    assert two.ask("READ? (@1)", 300) == "+4.00000000E+02"


def test_each_has_its_own_stream_and_a_stalled_one_costs_the_other_nothing(pair):
    one, two, _ = pair
    one.ask("STR:FORM CSV;:STR ON", 1)
    assert two.ask("STR:FORM?;:STR?", 1) == "TEXT;0"
    two.ask("STR:FORM JSONL;:STR ON", 1)
    one.run(1000)
    assert one.lines()[-1] == "1000,2,T2,K,200.000,C,25.000,ok,none,"
    one.is_stalled = True
    one.run(10_000)
    assert [json.loads(line)["temperature"] for line in two.lines()] == [300, 200] * 11
    assert two.ask("STR:DROP?;:SAMP:MISS?") == "0;0"
    assert one.dropped_lines > 0


def test_each_has_its_own_artisan(pair):
    one, two, _ = pair
    one.ask("CHAN;2100\nUNITS;F")
    assert (one.ask("READ"), two.ask("READ")) == ("77,392,572", "25,300,200")


def test_settings_are_shared_and_never_seen_half_recalled(pair):
    one, two, _ = pair
    one.ask("FILT:MED 5;SMO 30;:CALC:LIM:UPP 900;*SAV")
    one.type("*RCL\n")
    assert two.ask("*SAV;FILT:MED?;SMO?;:CALC:LIM:UPP?") == "5;30;+9.00000000E+02"


def test_a_connection_that_goes_in_mid_recall_leaves_the_settings_whole(pair):
    one, two, _ = pair
    one.ask("FILT:MED 5;SMO 30;*SAV")
    one.type("*RCL\n")
    instrument = one.connection.instrument
    instrument.poll()
    instrument.disconnect(one.connection)
    assert two.ask("FILT:MED?;SMO?") == "5;30"


def test_the_boards_own_troubles_reach_every_connection(pair):
    one, two, _ = pair
    one.connection.instrument.report(-300, "trouble")
    assert one.ask("SYST:ERR?") == two.ask("SYST:ERR?") == '-300,"Device-specific error;trouble"'


@pytest.mark.parametrize("failing", ["take", "poll", "reconfigure", "notice", None])
def test_an_output_is_one_module_and_its_failure_costs_nothing(monkeypatch, failing):
    class Recorder(Output):
        def take(self, channel):
            seen.append((channel.number, channel.reading.celsius, channel.alarm.state))

    seen, board_json = [], Profile.board_json
    module = SimpleNamespace(create=lambda instrument, options: options["on"] and Recorder())
    monkeypatch.setitem(sys.modules, "seebeck.instrument.outputs.recorder", module)
    outputs = ',"outputs":{"recorder":{"on":true}}}'
    monkeypatch.setattr(Profile, "board_json", lambda self: board_json(self)[:-1] + outputs)
    if failing:
        monkeypatch.setattr(Recorder, failing, lambda *_: 1 / 0)
    if failing == "notice":
        monkeypatch.setattr(Recorder, "poll", lambda *_: 1 / 0)
    with Thermometer("pico-ads1220") as meter:
        meter.board.write(b"CALC:LIM:UPP 250;:STR ON\n")
        readings = [json.loads(line) for line in meter.run(3000) if not line.startswith("#")]
        assert [row["alarm"] for row in readings] == ["high", "none"] * 3
        assert meter.ask("SAMP:MISS?;:SYST:ERR:COUN?") == f"0;{int(bool(failing))}"
        if failing:
            assert "Recorder has failed with ZeroDivisionError" in meter.ask("SYST:ERR?")
    assert seen[:2] == ([] if failing == "take" else [(1, 300, "high"), (2, 300, "none")])
