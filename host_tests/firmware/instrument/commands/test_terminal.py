"""One port for a person at a terminal, a program, and Artisan."""

from dataclasses import replace

import pytest

from seebeck_tools.profiles import load_profile
from support.harness import Thermometer


@pytest.fixture
def streaming():
    with Thermometer("pico-ads1220", stream="text") as meter:
        meter.run(1500)
        yield meter


def output_of(meter, milliseconds):
    meter.board.run_for(milliseconds)
    return meter.board.read().decode()


def typed(meter, keys):
    output = ""
    for key in keys:
        meter.board.write(key.encode())
        output += output_of(meter, 120)
    return output


def test_a_person_gets_echo_backspace_and_a_prompt(streaming):
    assert typed(streaming, [*"fetx\x7f", "\x1b[A", *"é\bc?\r"]) == (
        "fetx\b \bé\b \bc?\r\n+3.00000000E+02\r\n"
        "# Readings are paused. Type `stream on`, or `help`.\r\n> "
    )
    assert typed(streaming, ["\r\n"]) == ""
    assert typed(streaming, "\r") == "\r\n> "
    assert typed(streaming, "stream on\r").startswith("stream on\r\n")
    assert "300.000 °C" in output_of(streaming, 1000)


def test_a_person_gets_errors_in_words(streaming):
    output = typed(streaming, "samp:tim 0\r")
    assert "# Data out of range: give a value from 0.1 to 3600.\r\n" in output


def test_the_stream_goes_on_after_a_persons_setting(streaming):
    typed(streaming, "unit:temp f\r")
    assert "572.000 °F" in output_of(streaming, 1000)


def test_the_enter_key_pauses_the_stream(streaming):
    assert typed(streaming, "\r").endswith("or `help`.\r\n> ")
    assert output_of(streaming, 3000) == ""


def test_a_stray_key_does_not_stop_the_stream_for_good(streaming):
    assert typed(streaming, "x") == "x"
    assert output_of(streaming, 29_000) == ""
    assert "°C" in output_of(streaming, 3000)
    assert streaming.ask("*OPC?") == "1"


def test_help_and_status_from_a_terminal_that_sends_whole_lines(streaming):
    streaming.bench.inject("open", 2)
    streaming.board.write(b"BOGUS\nCAL:PROB J,1,0\nhelp\n")
    assert "  MEAS:TEMP? TC,K,(@1)           Sets the type" in output_of(streaming, 1200)
    streaming.board.write(b"help hysteresis\n")
    assert output_of(streaming, 50).startswith("CALCulate:LIMit:HYSTeresis[?] degrees\r\n")
    streaming.board.write(b"status\n")
    _, first, second, error = streaming.run(50)
    assert first.startswith("1 T1, type K: 300 C, cold 25, min 300, max 300")
    assert first.endswith("type J's correction not applied")
    assert second.startswith("2 T2, type K: open") and second.endswith("alarm fault")
    assert error == "# Undefined header: BOGUS is no command. Try `help`."
    assert streaming.ask("wrong").startswith("# Undefined header")
    assert streaming.ask("*OPC?") == "1"
    streaming.tell("wrong")  # a program has come, and gets no words


@pytest.mark.parametrize("outputs", [{}, {"log": {"every_s": 10}}])
def test_help_lists_an_outputs_commands_only_on_a_board_that_has_it(outputs):
    with Thermometer(replace(load_profile("pico-ads1220"), outputs=outputs)) as meter:
        meter.board.write(b"help\n")
        listed = output_of(meter, 2000)
    assert ("LOG:STAT?" in listed, "NETW:STAT?" in listed) == (bool(outputs), False)


@pytest.mark.parametrize("ending", [b"\r", b"\n", b"\r\n"])
def test_a_program_gets_only_answers(streaming, ending):
    streaming.board.write(b"*OPC?" + ending + b"FETC? (@2)" + ending)
    assert output_of(streaming, 3000) == "1\r\n+3.00000000E+02\r\n"


def test_a_program_that_sends_a_line_in_pieces_gets_no_echo(streaming):
    for piece in (b"*", b"OPC", b"?"):
        streaming.board.write(piece)
        streaming.run(2)
    assert output_of(streaming, 200) == ""
    assert streaming.ask("") == "1"


def test_the_stream_stays_off_until_it_is_switched_on(streaming):
    streaming.tell("UNIT:TEMP K;:STR:FORM CSV")
    assert streaming.run(3000) == []
    streaming.board.write(b"STR ON\n")
    header, first, _ = streaming.run(1000)
    assert header.startswith("time_ms,") and ",573.150,K," in first
    streaming.board.write(b"STR:FORM PLOT\n")
    assert streaming.run(1000) == ["T1:573.15,T2:573.15"]


@pytest.mark.parametrize("delay_ms", range(450, 900, 50))
def test_artisans_exchange_begun_while_the_stream_runs(streaming, delay_ms):
    """As ARDUINOTC4temperature in Artisan's comm.py does it."""

    def exchange(command):
        streaming.board.write(command.encode() + b"\n")
        return output_of(streaming, 100)

    streaming.bench.junctions[1].hot_celsius = 200.0
    streaming.run(1000 + delay_ms)
    assert exchange("CHAN;2100") == "# Active channels set to 2100\r\n"
    assert exchange("UNITS;F").startswith("#")
    assert exchange("FILT;70,70,70,70") == ""
    for _ in range(15):
        assert [float(field) for field in exchange("READ")[:-2].split(",")] == [77, 392, 572]
        assert exchange("OT1;50") + exchange("IO3;20") + exchange("PID;SV;100") == ""
    assert streaming.ask("FILT:SMO? (@1,2);:SYST:ERR?") == '0,0;+0,"No error"'


@pytest.mark.parametrize(
    ("commands", "answer"),
    [
        ([], "25,300,-1"),
        (["chan,1234"], "25,300,-1,-1,-1"),
        (["CHAN=0100", "units c"], "25,-1,300"),
        (["CHAN;2000"], "25,-1,-1"),
        (["CHAN;0000"], "-1,-1,-1"),
        (["CHAN;12", "CHAN;12x4", "UNITS;K"], "25,300,-1"),
    ],
)
def test_tc4_fields_keep_their_places(streaming, commands, answer):
    streaming.bench.inject("open", 2)
    streaming.run(1000)
    assert all(streaming.ask(command).startswith("#") for command in commands)
    assert streaming.ask("read") == answer


def test_a_bad_filt_is_not_answered_and_changes_nothing(meter):
    meter.tell("FILT;70,100")
    assert meter.ask("FILT:SMO?;:SYST:ERR:COUN?") == "0;1"


@pytest.mark.parametrize(("unit", "answer"), [("F", "77,572,572"), ("K", "25,300,300")])
def test_artisan_gets_the_boards_unit_until_it_names_another(meter, unit, answer):
    meter.tell(f"UNIT:TEMP {unit}")
    assert meter.ask("READ") == answer
    meter.ask("UNITS;C")
    assert meter.ask("READ") == "25,300,300"


def test_artisans_smoothing_shapes_only_its_own_answers(meter):
    probe = meter.bench.junctions[0]
    meter.tell("CALC:LIM:UPP 350")
    meter.tell("FILT;70,70")
    probe.hot_celsius = 400.0
    meter.run(1000)
    assert [float(field) for field in meter.ask("READ").split(",")] == pytest.approx(
        [25, 330, 300], abs=0.002
    )
    assert meter.ask("FETC?;:CALC:LIM:COND?;:SYST:SETT?") == (
        '+4.00000000E+02;HIGH;"CALC:LIM:UPP 350CEL,(@1)"'
    )


@pytest.mark.parametrize("cause", ["fault", "type"])
def test_artisans_smoothing_carries_nothing_across_a_fault_or_a_new_type(meter, cause):
    probe = meter.bench.junctions[0]
    meter.tell("FILT;90")
    if cause == "fault":
        probe.is_open = True
        meter.run(1000)
    else:
        probe.type, probe.hot_celsius = "J", 100.0
        meter.tell("TEMP:TRAN:TC:TYPE J")
    assert meter.ask("READ") == "25,-1,300"
    probe.is_open, probe.hot_celsius = False, 100.0
    meter.run(1000)
    assert meter.ask("READ") == "25,100,300"


def said(meter, line, is_typed):
    """What the board says in words, with a moment for the stream to go on."""
    if is_typed:
        output = typed(meter, line + "\r")
    else:
        meter.board.write(line.encode() + b"\r\n")
        output = output_of(meter, 100)
    return [line for line in output.splitlines() if line.startswith("#")]


@pytest.mark.parametrize("is_typed", [True, False])
def test_a_person_sets_an_alarm_is_told_so_and_saves_it(tmp_path, is_typed):
    unsaved = " Not yet saved: type `save`."
    with Thermometer("pico-ads1220", stream="text", flash=tmp_path) as meter:
        meter.run(1500)
        for line, words in (
            ("alarm 2232°F", "# T1: alarm at 1222.222 C." + unsaved),
            ("unit f", "# The board: unit F." + unsaved),
            ("alarm low 50 F,(@2)", "# T2: low alarm at 50 F." + unsaved),
            ("alarm fast 200", "# T1: fast alarm at 200 F an hour." + unsaved),
            ("alarm fast off", "# T1: fast alarm off." + unsaved),
        ):
            assert said(meter, line, is_typed) == [words]
        assert "572.000 °F" in output_of(meter, 1000)
        assert said(meter, "alarm", is_typed)[0].startswith("# Missing parameter: type `alarm 250`")
        meter.board.write(b"\nstatus\n")
        assert "Changes are not yet saved" in output_of(meter, 50)
        assert said(meter, "save", is_typed)[0] == "# Saved."
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        meter.run(1500)
        meter.board.write(b"status\n")
        heading, first, second = meter.run(50)
        assert "saved" not in heading
        assert ", alarm at 2232 F, " in first and ", low alarm at 50 F, " in second


def test_units_as_a_person_types_it_sets_the_boards_unit(streaming):
    assert said(streaming, "units f", True) == ["# The board: unit F. Not yet saved: type `save`."]
    assert "572.000 °F" in output_of(streaming, 1000)
    streaming.board.write(b"status\n")
    streaming.run(50)
    assert said(streaming, "units c", False)[0].startswith("# The board: unit C.")
    assert said(streaming, "UNITS;F", False) == ["# Changed units to F"]
    assert streaming.ask("UNIT:TEMP?") == "C"
