"""SCPI as a script speaks it."""

import json
import random
import sys

import pytest

from seebeck_tools.generator.command_list import entries
from support.commands import mutated_lines
from support.harness import Thermometer, profile_of

NO_ERROR = '+0,"No error"'


def error_after(meter, command):
    meter.tell(command)
    code = int(meter.ask("SYST:ERR?").split(",")[0])
    assert meter.ask("SYST:ERR?") == NO_ERROR
    return code


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        ("MEAS:TEMP? TC,K,(@1)", "+2.13000000E+01"),
        ("measure:temperature? tcouple, k, (@101)", "+2.13000000E+01"),
        ("MEAS:TEMP? DEF,DEF,1,0.1,(@2)", "-4.00000000E+01"),
        ("MEAS:TEMP?", "+2.13000000E+01"),
        (":Meas:Temp? TC,K,(@1,2)", "+2.13000000E+01,-4.00000000E+01"),
        ("CONF:TEMP TC,K,(@2:1);:READ?", "-4.00000000E+01,+2.13000000E+01"),
        ("INIT (@2);FETC?(@2)", "-4.00000000E+01"),
        ("UNIT:TEMP F;:READ? (@1:2)", "+7.03400000E+01,-4.00000000E+01"),
        ("UNIT:TEMP\tK;TEMP?;:READ?", "K;+2.94450000E+02"),
        ("UNIT:TEMP FAR;TEMP?", "F"),
        ("*OPC?;*OPT?;SYST:VERS?;*WAI;CHAN?", "1;0;1999.0;2"),
        ("SENS:TEMP:RJUN?;TEMP:RJUN?", "+2.50000000E+01;+2.50000000E+01"),
        ("TEMP:TRAN:TC:TYPE J;TYPE? (@1:2);:CONF?", 'J,K;"TEMP TC,J"'),
        ("SAMP:TIM 250MS;TIM?;TIM 1.5E1;TIM?", "+2.50000000E-01;+1.50000000E+01"),
        ("SAMP:TIM MAX;TIM?;:FILT:MED MIN;MED?", "+3.60000000E+03;1"),
        ("CALC:LIM:UPP 212F;UPP?;UPP OFF;UPP?", "+1.00000000E+02;+9.91000000E+37"),
        ("CALC:LIM:LOW 1 K;LOW?;HYST 9 F;HYST?", "-2.72150000E+02;+5.00000000E+00"),
        ("CALC:LIM:UPP -.0005;UPP?;UPP +12E-1;UPP?", "-1.00000000E-03;+1.20000000E+00"),
        ("CALC:LIM:LATC 1;LATC?;LATC off;LATC?;:STR?", "1;0;0"),
        ('ROUT:CHAN:LAB "a;b,""c"" (d";LAB?', '"a;b,""c"" (d"'),
        ("ROUT:CHAN:LAB 'Öfen';LAB?;LAB Bean;LAB?", '"Öfen";"Bean"'),
        (
            "INIT (@1:2);CALC:DIFF? (@1,2);:UNIT:TEMP F;:CALC:DIFF? (@2,1)",
            "+6.13000000E+01;-1.10340000E+02",
        ),
        ("SYST:LFR 60;LFR?;:STR:FORM plot;FORM?", "60;PLOT"),
    ],
)
def test_answers(meter, command, answer):
    meter.bench.junctions[0].hot_celsius, meter.bench.junctions[1].hot_celsius = 21.3, -40.0
    assert meter.ask(command) == answer
    assert meter.ask("SYST:ERR?") == NO_ERROR


def test_raw_voltage_and_a_fixed_cold_junction(meter):
    meter.bench.junctions[0].millivolts = 4.096
    assert float(meter.ask("MEAS:VOLT?")) == pytest.approx(4.096e-3, abs=2e-8)
    assert float(meter.ask("FETC?")) == pytest.approx(124.310, abs=0.002)
    meter.tell("TEMP:TRAN:TC:RJUN 0;RJUN:TYPE FIX")
    assert float(meter.ask("FETC?")) == pytest.approx(100, abs=0.013)  # the table rounds to 1 µV
    assert meter.ask("TEMP:RJUN?;TRAN:TC:RJUN:TYPE?") == "+0.00000000E+00;FIX"


def test_read_is_new_however_long_the_period(meter):
    meter.tell("SAMP:TIM 3600")
    meter.run(2000)
    meter.bench.junctions[0].hot_celsius = 500.0
    assert meter.ask("FETC?", patience_ms=5) == "+3.00000000E+02"
    assert meter.ask("READ?", patience_ms=300) == "+5.00000000E+02"
    meter.tell("SAMP:TIM 0.5;:CALC:AVER:CLE")
    meter.run(4900)
    assert meter.ask("CALC:AVER:COUN?;:SAMP:MISS?") == "10;0"


@pytest.mark.parametrize(
    ("fault", "answer"),
    [
        ("open", "+9.90000000E+37"),
        ("over_range", "+9.90000000E+37"),
        ("under_range", "-9.90000000E+37"),
        ("no_device", "+9.91000000E+37"),
        ("timeout", "+9.91000000E+37"),
        ("cold_junction", "+9.91000000E+37"),
    ],
)
def test_a_fault_is_never_a_number(meter, fault, answer):
    meter.bench.inject(fault)
    assert meter.ask("READ?;FETC:STAT?") == f'{answer};"{fault}"'
    assert meter.ask("CALC:DIFF? (@1,2);RATE?") == "+9.91000000E+37;+9.91000000E+37"
    assert meter.ask("*TST?") == str(int(fault in ("no_device", "timeout")))


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ("BOGUS", -113),
        ("MEASU:TEMP?", -113),
        ("MEAS:TEMP", -113),
        ("*RST?", -113),
        ("?", -113),
        (":", -113),
        ("*CLS;READ", -113),
        ("SAMP:TIM", -109),
        ("SAMP:TIM ,(@1)", -109),
        ("SAMP:TIM 1,2", -108),
        ("FETC? 1", -108),
        ("SAMP:TIM soon", -104),
        ("SAMP:TIM nan", -104),
        ("SAMP:TIM 1e+", -104),
        ("SAMP:TIM 1.2.3", -104),
        ("SAMP:TIM ١", -104),
        ("SAMP:TIM 1e100", -123),
        ("SAMP:TIM 1 V", -131),
        ("SAMP:TIM 0.099", -222),
        ("SAMP:TIM 3600.001", -222),
        ("SAMP:TIM 4294967.297", -222),
        ("SAMP:TIM 0.15", -221),
        ("FILT:MED 4", -224),
        ("FILT:MED 3.2", -224),
        ("FILT:MED 11", -222),
        ("FILT:SMO 100", -222),
        ("SYST:LFR 55", -224),
        ("UNIT:TEMP R", -224),
        ("CONF:TEMP RTD,85", -224),
        ("CONF:TEMP TC,X,(@2)", -224),
        ("FILT:MED 3,(@1,3)", -222),
        ("FILT:MED 3,(@0)", -222),
        ("FILT:MED 3,(@1", -171),
        ("FILT:MED 3,(1)", -171),
        ("FILT:MED 3,(@1:2:1)", -171),
        ("FETC? (@" + "1:2," * 20 + "1)", -223),
        ("CALC:DIFF? (@1)", -224),
        ('ROUT:CHAN:LAB "open', -151),
        ('ROUT:CHAN:LAB ""', -224),
        ('ROUT:CHAN:LAB "seventeen letters"', -224),
        ("FILT:MED 3" + " " * 247, -363),
        ("FILT:MED 3\x01", -101),
        ("*RCL 0", -256),
        ("*SAV 1", -224),
    ],
)
def test_errors_change_nothing(meter, command, code):
    assert error_after(meter, command) == code
    assert meter.ask("SYST:SETT?;:FETC?") == '"";+3.00000000E+02'


def test_a_line_of_exactly_256_bytes_is_taken(meter):
    assert error_after(meter, "FILT:MED 3" + " " * 246) == 0


def test_a_setting_that_one_channel_refuses_changes_none():
    with Thermometer("pico-mixed8") as meter:
        meter.tell("*CLS")
        meter.tell("CALC:LIM:UPP 100,(@2)")
        assert error_after(meter, "CALC:LIM:LOW 100,(@1:2)") == -221
        assert meter.ask("SYST:SETT?") == '"CALC:LIM:UPP 100CEL,(@2)"'


@pytest.mark.parametrize(
    ("profile", "command"),
    [
        (profile_of("max6675"), "TEMP:TRAN:TC:TYPE J"),
        (profile_of("max6675"), "TEMP:TRAN:TC:RJUN:TYPE FIX"),
        (profile_of("max6675"), "CAL:VOLT:GAIN 1.01"),
        (profile_of("mcp9600"), "CONF:TEMP TC,C"),
        (profile_of("max31856", linearise=True), "CONF:TEMP TC,C"),
        (profile_of("max31856", letter="S", gain=32), "CONF:TEMP TC,K"),
        (profile_of("ads1220", gain=32), "MEAS:TEMP? TC,E"),
        (profile_of("ads1115", 0.0), "TEMP:TRAN:TC:RJUN:TYPE INT"),
        (profile_of("ads1115", 0.0), "CAL:RJUN:OFFS 1"),
    ],
)
def test_what_the_hardware_cannot_do_is_a_conflict(profile, command):
    with Thermometer(profile) as meter:
        meter.tell("*CLS")
        assert error_after(meter, command) == -221


@pytest.mark.parametrize("rig", [("mcp9600",), ("max31856",), ("ads1220",)])
def test_a_change_of_type_never_gives_the_old_types_temperature(rig):
    options = {"linearise": True} if rig == ("max31856",) else {}
    with Thermometer(profile_of(*rig, **options), hot=300.0) as meter:
        meter.tell("*CLS")
        for delay_ms, letter in zip(range(0, 2000, 97), "JK" * 99, strict=False):
            meter.run(delay_ms)
            meter.bench.junctions[0].type = letter
            answer = meter.ask(f"TEMP:TRAN:TC:TYPE {letter};:FETC?")
            assert float(answer) == pytest.approx(300, abs=0.1)


def test_the_mains_setting_reaches_the_chip():
    with Thermometer("pico-max31856") as meter:
        for hertz, bit in ((60, 0), (50, 1)):
            meter.ask(f"SYST:LFR {hertz};:READ?")
            assert meter.bench.chips["converter"].registers[0] & 1 == bit


def test_the_error_queue_and_status_registers(meter):
    assert meter.ask("*IDN?").split(",")[:2] == ["Seebeck", "pico-ads1220"]
    assert meter.ask("*STB?;*ESR?") == "0;0"
    meter.tell("*ESE 32;*SRE 32;SAMP:TIM 0;*CLS")
    assert meter.ask("*STB?;*ESR?;*ESR?;*ESE?;*SRE?") == "4;16;0;32;32"
    for _ in range(20):
        meter.tell('B"O,GUSé')
    assert meter.ask("*STB?;*OPC;*ESR?;SYST:ERR:COUN?") == "100;33;16"
    errors = [meter.ask("SYST:ERR:NEXT?") for _ in range(17)]
    assert [error.split(",")[0] for error in errors] == ["-222", *["-113"] * 14, "-350", "+0"]
    assert all(error.isascii() and error.count(",") == 1 for error in errors)
    meter.tell("BOGUS")
    assert meter.ask("*CLS;*STB?") == "0"


@pytest.mark.parametrize("example", [row.example for row in entries() if "*RCL" not in row.form])
def test_every_example_in_the_table_works(meter, example):
    meter.board.write(example.encode() + b"\n")
    assert not any("rror" in line for line in meter.run(400) if "ERR" not in example + line)
    meter.board.write(b"STR OFF\n")
    meter.run(10)
    assert meter.ask("SYST:ERR?") == NO_ERROR


def test_the_board_gives_its_profile(meter):
    assert json.loads(meter.ask("SYST:BOAR?"))["chips"]["adc"]["cs"] == 17
    (meter.board.flash / "seebeck_board.json").unlink()
    assert error_after(meter, "SYST:BOAR?") == -250


@pytest.mark.parametrize(("runtime", "count"), [("cpython", 1200), ("micropython", 250)])
def test_fuzzed_commands_raise_nothing_and_miss_no_period(runtime, count):
    with Thermometer("pico-ads1220", runtime=runtime) as meter:
        for line in mutated_lines(random.Random(5), count):
            meter.board.write(line + b"SYST:ERR?;ERR?;*OPT?;*OPT?\n")
            output = b""
            for _ in range(100):
                meter.board.run_for(20)
                output += meter.board.read()
                if b";0;0\r\n" in output:
                    break
            assert b";0;0\r\n" in output and b"restarts" not in output, (line, output)
        assert meter.ask("SAMP:MISS? (@1,2)") == "0,0"


def test_binary_noise_changes_nothing_and_disturbs_no_reading():
    chance = random.Random(6)
    with Thermometer("pico-ads1220") as meter:
        readings = []
        for _ in range(60):
            noise = chance.randbytes(chance.randint(5, 700)).replace(b"\x03", b"")  # Ctrl-C
            meter.board.write(noise + b"\xff\n")
            readings += meter.readings(channel=1)
        assert [(row["time_ms"], row["temperature"]) for row in readings] == [
            (1000 * second, 300) for second in range(60)
        ]
        assert meter.ask("SYST:SETT?;ERR:COUN?") == '"";16'


def test_a_unit_for_one_channel_changes_only_its_answers(meter):
    meter.tell("UNIT:TEMP F,(@101);:CALC:LIM:UPP 500,(@1:2)")
    assert meter.ask("FETC? (@1:2);:UNIT:TEMP? (@1:2);TEMP?") == (
        "+5.72000000E+02,+3.00000000E+02;F,C;C"
    )
    assert meter.ask("CALC:LIM:COND? (@1:2)") == "HIGH,NONE"  # 500 °F is 260 °C
    assert meter.ask("*SAV;*RST;UNIT:TEMP? (@1:2);*RCL;TEMP? (@1:2)") == "C,C;F,C"
    assert meter.ask("UNIT:TEMP K;TEMP? (@1:2);TEMP C,(@2);*SAV;*RCL;TEMP? (@1:2)") == "K,K;K,C"
    meter.board.write(b"STR ON\n")
    assert {(row["unit"], row["temperature"]) for row in meter.readings(2)} == {("K", 573.15)}


@pytest.mark.parametrize("command", ["TEMP:TRAN:TC:TYPE B", "CAL:PROB B,1000,1001"])
def test_a_type_whose_table_the_board_does_not_carry_is_a_conflict(meter, monkeypatch, command):
    monkeypatch.setattr("seebeck.thermocouple._loaded", {})
    monkeypatch.setitem(sys.modules, "seebeck.tables.b", None)
    assert error_after(meter, command) == -221
