"""A Keysight 34970A's commands. The forms of the answers are those in its user's guide."""

import random
import re
import time
from datetime import datetime, timedelta

import pytest
import pyvisa

from seebeck_tools.generator.command_list import stand_in_entries
from support.emulated import needs_pty, needs_unix_port
from support.harness import Thermometer, profile_of, seebeck, silent_profile, simulated_port

NO_ERROR = '+0,"No error"'
HOT, WARM = "+3.00000000E+02", "+2.61950000E+01"


@pytest.fixture
def daq(meter):
    meter.bench.junctions[1].hot_celsius = 26.195
    return meter


def script(meter, *lines):
    """Sends them one by one, and gives the answers. None may be refused."""
    answers = []
    for line in lines:
        if "?" in line:
            answers.append(meter.ask(line, 60_000))
        else:
            meter.tell(line)
    assert meter.ask("SYST:ERR?") == NO_ERROR
    return answers


def error_after(meter, command):
    meter.tell(command)
    return int(meter.ask("SYST:ERR?").split(",")[0])


def numbers(answer):
    return [float(field) for field in answer.split(",")]


def test_three_sweeps_of_two_thermocouples(daq):
    lines = (
        "CONF:TEMP TC,K,(@101)",
        "CONF:TEMP TC,K,(@102)",
        "ROUT:SCAN (@101:102)",
        "TRIG:COUN 3",
    )
    assert script(daq, *lines, "READ?", "DATA:POIN?") == [",".join([HOT, WARM] * 3), "+0"]


def test_each_sweep_is_a_new_reading(daq):
    daq.bench.junctions[0].hot_celsius = lambda seconds: 100 * seconds
    rising = numbers(*script(daq, "TRIG:COUN 20", "READ?"))
    assert rising == sorted(set(rising)) and len(rising) == 20


def test_voltage_channels(daq):
    daq.bench.junctions[0].millivolts, daq.bench.junctions[1].millivolts = 60.0, -20.0  # beyond K
    lines = ("CONF:VOLT:DC 0.1,0.000001,(@101,102)", "ROUT:SCAN (@101,102)", "READ?")
    assert numbers(*script(daq, *lines)) == pytest.approx([0.06, -0.02], abs=2e-8)
    assert numbers(daq.ask("CALC:AVER:MAX? (@101)")) == [9.91e37]  # never a temperature
    assert error_after(daq, "CALC:LIM:UPP 0.05,(@101)") == -221


def test_measuring_a_voltage_makes_the_channel_a_voltage_channel(daq):
    daq.bench.junctions[0].millivolts = 4.096
    *volts, ordinary, again = script(
        daq, "MEAS:VOLT:DC? AUTO,DEF,(@101)", "READ?", "READ? (@101)", "FETC?", "FETC? (@1)",
        "MEAS:TEMP? TC,K,(@101)",
    )  # fmt: skip
    assert [float(each) for each in volts] == pytest.approx([0.004096] * 4, abs=2e-8)
    assert [float(ordinary), float(again)] == pytest.approx([124.31] * 2, abs=0.002)


def test_a_chip_with_no_voltage_is_refused():
    with Thermometer(profile_of("max6675")) as meter:
        assert error_after(meter, "*CLS;CONF:VOLT:DC (@101)") == -221


@pytest.mark.parametrize("function", ["TEMP TC,K,", "VOLT "])
@pytest.mark.parametrize(("fault", "value"), [("open", 9.9e37), ("no_device", 9.91e37)])
def test_a_fault_in_a_scan_is_never_a_number(daq, function, fault, value):
    daq.bench.inject(fault)
    lines = (f"CONF:{function}(@101)", "TRIG:COUN 2", "INIT", "FETC?", "CALC:AVER:COUN?")
    assert [numbers(answer) for answer in script(daq, *lines)] == [[value] * 2, [0]]


def test_the_scan_list_is_ascending_and_may_be_empty(daq):
    assert script(daq, "ROUT:SCAN (@102, 101,102)", "ROUT:SCAN?", "ROUT:SCAN:SIZE?", "READ?") == [
        "#210(@101,102)",
        "+2",
        f"{HOT},{WARM}",
    ]
    assert script(daq, "ROUT:SCAN (@)", "ROUT:SCAN?") == ["#13(@)"]
    assert error_after(daq, "READ?") == -221


def test_every_field_of_a_reading_and_a_unit_for_each_channel(daq):
    fields = (f"FORMat:READing:{field} 1" for field in ("ALARm", "CHANnel", "TIME", "UNIT"))
    limits = ("CALC:LIM:UPP 500,(@101)", "CALC:LIM:UPP:STAT ON,(@101)", "CALC:LIM:LOW 30,(@102)")
    (answer,) = script(
        daq, "ROUT:SCAN (@101:102)", "UNIT:TEMP F,(@101)", *limits, *fields, "INIT", "FETC?"
    )
    since = r"000000000\.\d{3}"
    assert re.fullmatch(
        rf"\+5.72000000E\+02 F,{since},101,2,{re.escape(WARM)} C,{since},102,1", answer
    )
    assert script(daq, "CONF:TEMP TC,K,(@102)", "READ?") == [WARM]  # which turns them off


def test_a_timed_scan_polled_as_the_makers_example_does(daq):
    size, began = script(
        daq,
        "SYST:DATE 2024,2,28",
        "SYST:TIME 23,59,50",
        "ROUTE:SCAN (@101,102)",
        "ROUTE:SCAN:SIZE?",
        "FORMAT:READING:CHAN ON",
        "FORMAT:READING:TIME ON",
        "ROUT:CHAN:DELAY 0.1 , (@101,102)",
        "TRIG:COUNT 3",
        "TRIG:SOUR TIMER",
        "TRIG:TIMER 10.0",
        "INIT;:SYSTEM:TIME:SCAN?",
    )
    assert (int(size), began[:19]) == (2, "2024,02,28,23,59,50")
    rows = []
    for _ in range(22):
        daq.run(1000)
        rows += [numbers(daq.ask("DATA:REMOVE? 1")) for _ in range(int(daq.ask("DATA:POINTS?")))]
    assert [row[2] for row in rows] == [101, 102] * 3
    assert [row[1] for row in rows] == pytest.approx([0, 0, 10, 10, 20, 20], abs=0.2)
    assert daq.ask("STAT:OPER:COND?;:SAMP:MISS?") == "+0;0,0"
    absolute = daq.ask("FORM:READ:TIME:TYPE ABS;:DATA:LAST? (@102)")
    assert absolute.startswith(f"{WARM},2024,02,29,00,00,10.")


def test_dates_against_the_standard_library(daq):
    chance = random.Random(1)
    for _ in range(40):
        day = datetime(2000, 1, 1) + timedelta(chance.choice((chance.randrange(36_500), 365, 59)))
        daq.tell(f"SYST:DATE {day.year},{day.month},{day.day};TIME 23,59,59.9")
        daq.run(100)
        assert daq.ask("SYST:DATE?") == f"{day + timedelta(1):%Y,%m,%d}"
    assert error_after(daq, "SYST:DATE 2025,2,29") == -222


def test_the_block_of_r_is_as_long_as_it_says(daq):
    script(daq, "CONF:TEMP TC,K,(@102)", "TRIG:COUN 2", "INIT", "*OPC?")
    assert script(daq, "R?", "R?") == [f"#231{WARM},{WARM}", "#10"]
    fields = "FORM:READ:UNIT ON;CHAN ON;ALAR ON;TIME ON;TIME:TYPE ABS"
    script(daq, "CONF:VOLT (@101)", "ROUT:SCAN (@101:102)", fields, "TRIG:COUN 6", "INIT", "*OPC?")
    for query, count in (("R? 1", 1), ("R? 3", 3), ("R?", 8)):
        block = daq.ask(query)
        data = block[2 + int(block[1]) :]
        assert (int(block[2 : 2 + int(block[1])]), data.count("E")) == (len(data), count)


def test_a_full_memory_loses_whole_sweeps_and_says_so():
    with Thermometer("pico-mixed8") as meter:
        meter.tell("ROUT:SCAN (@101,105,106);:FORM:READ:CHAN ON;TIME ON;:TRIG:COUN 340;:INIT")
        assert meter.ask("*OPC?;DATA:POIN?", 200_000) == "1;+999"
        fields = numbers(meter.ask("FETC?"))
        assert fields[2::3] == [101, 105, 106] * 333
        assert fields[1::9] == sorted(fields[1::9]) and fields[1] > 1  # the newest are kept
        assert (
            meter.ask("STAT:QUES?;QUES?;QUES:COND?;:CALC:AVER:COUN? (@101)") == "+4096;+0;+4096;340"
        )
        assert meter.ask("SYST:ERR?").startswith("-225,")
        assert meter.ask("SYST:ERR?;:SAMP:MISS? (@1:8)") == NO_ERROR + ";0" + ",0" * 7


def test_read_is_not_bound_by_the_memory(daq):
    daq.tell("TRIG:COUN 1100")
    assert numbers(daq.ask("READ?", 200_000)) == [300] * 1100
    assert daq.ask("SYST:ERR?") == NO_ERROR


def test_an_endless_scan_runs_until_it_is_aborted(daq):
    assert script(daq, "TRIG:COUN INF;COUN?;SOUR TIM;TIM 1;:INIT") == ["+9.90000200E+37"]
    daq.run(4500)
    assert error_after(daq, "INIT") == -213
    assert script(daq, "*OPC?", "STAT:OPER:COND?", "ABOR") == ["1", "+16"]
    daq.run(3000)
    assert script(daq, "FETC?") == [",".join([HOT] * 5)]
    assert error_after(daq, "READ?") == -214


def test_bus_triggers_and_the_completion_bit(daq):
    script(daq, "TRIG:SOUR BUS;COUN 2;:INIT;*OPC", "*TRG")
    daq.run(2000)
    assert script(daq, "DATA:POIN?;*ESR?", "*TRG;*WAI;DATA:POIN?;*ESR?") == ["+1;0", "+2;1"]
    assert error_after(daq, "*TRG") == -211


def test_statistics_are_of_the_scan(daq):
    probe = daq.bench.junctions[0]
    script(daq, "TRIG:SOUR BUS;COUN 3;:INIT")
    for probe.hot_celsius in (100.0, 400.0, 250.0):
        daq.run(300)
        daq.tell("*TRG")
        daq.run(300)
    answer = daq.ask("CALC:AVER:MIN? (@101);MAX?;AVER?;PTP?;COUN?").replace(";", ",")
    assert numbers(answer) == pytest.approx([100, 400, 250, 300, 3], abs=0.002)


def test_a_limit_that_is_turned_off_keeps_its_value(daq):
    ask = "CALC:LIM:UPP?;UPP:STAT?;:CALC:LIM:COND?"
    assert script(daq, "CALC:LIM:UPP 250;UPP:STAT OFF", ask, "CALC:LIM:UPP:STAT ON", ask) == [
        "+2.50000000E+02;0;NONE",
        "+2.50000000E+02;1;HIGH",
    ]


def test_init_before_any_meter_command_fills_the_memory(daq):
    lines = ("CONF:TEMP TC,K,(@101:102)", "INIT", "DATA:POIN?", "DATA:REM? 2")
    assert script(daq, *lines) == ["+2", f"{HOT},{WARM}"]


def test_an_ordinary_script_gets_ordinary_answers_after_a_reset_or_with_its_own_numbers(daq):
    script(daq, "ROUT:SCAN (@101:102);:FORM:READ:UNIT ON;:INIT;*OPC?")
    daq.bench.junctions[0].hot_celsius = 100.0
    daq.run(1500)
    assert script(daq, "FETC? (@1)", "*RST;FETC?", "CONF:TEMP TC,K,(@2:1);:READ?") == [
        "+1.00000000E+02",
        "+1.00000000E+02",
        f"{WARM},+1.00000000E+02",
    ]


@pytest.mark.parametrize(
    "command",
    [
        "DISP OFF",
        'DISP:TEXT "A, B"',
        "SENS:TEMP:NPLC 1",
        "Conf:volt:DC Auto,(@101);:Volt:DC:NPLC 0.02,(@101)",
        "INP:IMP:AUTO OFF,(@101)",
        "SENS:TEMP:TRAN:TYPE TC,(@101:102)",
        "SENS:TEMP:TRAN:TC:CHEC ON,(@101)",
        "ROUT:CLOS (@101)",
        "CALC:SCAL:STAT OFF",
    ],
)
def test_what_only_concerns_a_panel_or_relays_is_accepted(daq, command):
    assert script(daq, command, "READ? (@1)") == [HOT]


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ("CONF:RES 100,(@101)", -113),
        ("CONF:VOLT:AC (@101)", -113),
        ('FUNC "RES",(@101)', -224),
        ("TEMP:TRAN:TYPE RTD", -224),
        ("TEMP:TRAN:TC:RJUN:TYPE EXT", -224),
        ("CALC:SCAL:STAT ON", -224),
        ("INST:DMM OFF", -224),
        ("TRIG:SOUR EXT", -224),
        ("TRIG:COUN 0", -222),
        ("ROUT:SCAN (@101:120)", -222),
        ("ROUT:SCAN (@201)", -222),
        ("ROUT:SCAN 101", -171),
        ("DATA:REM? 1", -222),
        ("DATA:LAST? (@101)", -230),
        ("TRIG:SOUR BUS;:READ?", -214),
    ],
)
def test_what_cannot_be_done_is_refused(daq, command, code):
    assert error_after(daq, command) == code


@pytest.mark.parametrize("example", [entry.example for entry in stand_in_entries()])
def test_every_example_for_a_meters_connection_works(daq, example):
    script(daq, "DISP OFF", example)


@needs_unix_port
def test_micropython_gives_the_same_scan():
    answers = []
    for runtime in ("cpython", "micropython"):
        with Thermometer("pico-ads1220", runtime=runtime) as meter:
            setup = "CONF:VOLT (@102);:ROUT:SCAN (@101:102);:FORM:READ:UNIT 1;TIME 1;TIME:TYPE ABS"
            answers.append(script(meter, setup, "SYST:DATE 2099,12,31;:TRIG:COUN 30;:INIT;*WAI;R?"))
    assert answers[0] == answers[1]


def test_remote_stops_the_stream_and_local_restores_it():
    with Thermometer("pico-ads1220") as meter:
        meter.run(1500)
        meter.tell("SYST:REM")
        assert meter.run(2000) == []
        meter.board.write(b"SYST:LOC\n")
        assert len(meter.readings(2)) == 4


def test_a_saved_setting_starts_a_board_silent(tmp_path):
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        assert meter.ask("STR:AUTO OFF;*SAV;*OPC?") == "1"
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        assert meter.run(3000) == []
        meter.tell("SYST:REM;LOC")
        assert meter.run(3000) == []


@needs_pty
def test_pyvisa_needs_no_preamble_on_a_silent_board(tmp_path):
    path = silent_profile(tmp_path)
    assert "300.000" in seebeck("simulate", "--board", path, "--count", 1).stdout
    with simulated_port(board=path) as port:
        meter = pyvisa.ResourceManager("@py").open_resource(f"ASRL{port}::INSTR", timeout=10_000)
        time.sleep(1.5)
        assert meter.query("*IDN?").startswith("Seebeck,")
        meter.write("ROUT:SCAN (@101:102);:TRIG:COUN 2")
        assert meter.query_ascii_values("READ?") == [300] * 4
        meter.close()
