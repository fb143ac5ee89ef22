"""Tables are found in whatever layout, and nothing but their data becomes a temperature.

In NIST's table of type K, 4.096 mV is 100 °C, 8.138 mV is 200 °C, and 25 °C is 1.000 mV. Its
rounding puts the exact answers at 99.994 and 199.988 °C.
"""

import pytest

from seebeck_tools.convert.table import batches
from support.converting import outcomes, piped, run, table_in
from support.harness import DATA

FILES = DATA / "logger-files"
BOTH = "99.994 199.988"
COMPENSATED = "124.310 100.000"
SECOND_IN_MV = ("--column", 2, "--voltage-unit", "mV")
SAMPLES = [
    ("labview.lvm", "", BOTH),
    ("labview-segments.lvm", "", f"{COMPENSATED} 100.000 124.310"),
    ("units-row.csv", "", COMPENSATED),
    ("units-row.csv", "--column emf --voltage-unit mV", COMPENSATED),
    ("campbell-one.dat", "--cold-column RefTemp", COMPENSATED),
    ("campbell-one.dat", "", COMPENSATED),
    ("campbell-several.dat", "", BOTH),
    ("campbell-several.dat", "--column DiffVolt(2)", "199.988"),
    ("two-probes.csv", "", BOTH),
    ("two-probes.csv", "--column right --column left", "199.988 99.994"),
    ("benchlink.csv", "", BOTH),
    ("benchlink-channels.csv", "", f"{COMPENSATED} 100.000 over_range"),
    ("benchlink-channels.csv", "--column 101", COMPENSATED),
    ("benchlink-channels.csv", "--column top", COMPENSATED),
    ("benchlink-channels.csv", "--column 3", COMPENSATED),
    ("graphtec-units-row.csv", "", "99.994 -207.458 199.988 bad_voltage"),
    ("graphtec-channel-table.csv", "", BOTH),
    ("picolog.csv", "", f"{COMPENSATED} bad_voltage bad_voltage"),
    ("labjack.dat", "", BOTH),
    ("no-header.dat", "--column 2 --voltage-unit V", "99.994 100.091"),
    ("spaces.txt", "", BOTH),
    ("quoted-commas.csv", "", "137.002 136.879"),
    ("reference-thermometer.csv", "--cold 0", "99.994"),
    ("battery.csv", "--column Ch1 --voltage-unit mV", "99.994"),
]


@pytest.mark.parametrize(("name", "options", "expected"), SAMPLES)
def test_loggers_files_convert_alone_and_joined_end_to_end(name, options, expected):
    arguments = ("convert", "--type", "K", *options.split())
    assert outcomes(run(*arguments, FILES / name)) == expected
    twice = run(*arguments, "-", input=2 * (FILES / name).read_bytes())
    assert outcomes(twice) == f"{expected} {expected}"


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("campbell-one.dat", "TIMESTAMP,RECORD,RefTemp (Deg C),DiffVolt (mV),temperature (°C),"),
        (
            "labview.lvm",
            "X_Value,Voltage (Volts),Comment,temperature (°C),status\n0.000,0.004096,,",
        ),
        ("two-probes.csv", "time,left (mV),right (mV),left temperature (°C),left status,right t"),
        (
            "quoted-commas.csv",
            "time in s,heater,probe (mV),temperature (°C),status\n1,1.500,5.613,",
        ),
    ],
)
def test_the_output_keeps_names_and_units_and_has_points(name, start):
    assert run("convert", "--type", "K", FILES / name).stdout.startswith(start)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("".join(f"setting {n},{n}\n" for n in range(1500)) + "t,emf (mV)\n0,4.096\n1,8.138", ()),
        ("Input,Range (mV)\n" + "limit,20\n" * 300 + "\ntime,emf (mV)\n0,4.096\n1,8.138", ()),
        ("Input,Range (V),Gain\n1,0.01,2\n\nA,B\n0,4.096\n1,8.138", SECOND_IN_MV),
        ("Voltage log (mV)\nRun 1\nA,B\n0,4.096\n1,8.138", SECOND_IN_MV),
        ("Serial,Firmware\n1234,2\nA,B\n0,4.096\n1,8.138", SECOND_IN_MV),
        ("Serial,Firmware\n1234,2\npoint,emf (mV)\nboil,4.096\ntin,8.138", ()),
        ("Range,20\nGain,2\n0,4.096\n1,8.138", SECOND_IN_MV),
        ('"A 1/4 inch probe\ntime,emf (mV)\n0,4.096\n1,8.138', ()),
        ('time,"emf\n(mV)"\n0,4.096\n1,8.138', ()),
        ("time,emf\n[s],[mV]\n0,4.096\n1,8.138", ()),
        ("time,101,102\nhh:mm:ss,degC,mV\n10:00:00,7,4.096\n10:00:01,7,8.138", ()),
        ("time,2,1\n0,7,4.096\n1,7,8.138", ("--column", 1, "--voltage-unit", "mV")),
        ("0,5;4,096\n1,5;8,138", SECOND_IN_MV),
        ("0,5 4,096\n1,5 8,138", SECOND_IN_MV),
        ("10:00 4,096\n10:01 8,138", SECOND_IN_MV),
        ("4.096\n8.138", ("--column", 1, "--voltage-unit", "mV")),
        ("time, s;emf, mV\n0,5;4,096\n1,5;8,138", ()),
        ("time (s) emf (mV)\n0 +4.096\n1 + 8.138", ()),
        ("# t U/mV\n0\t4.096\n1\t8.138", ()),
        ("  Run time   Probe 1 (mV)\n  --------   ------------\n   0   4.096\n  10   8.138", ()),
        ("time   emf\n(s)    (mV)\n0      4.096\n1      8.138", ()),
        ("time emf/mV\n2026-01-31 09:00:00 4.096\n2026-01-31 09:00:01 8.138", ()),
        ("date time emf/mV\n1/31/2026 9:00:00 AM 4.096\n1/31/2026 9:00:01 AM 8.138", ()),
        ("| t | emf (mV) |\n|---|---|\n| 0 | 4.096 |\n| 1 | 8.138 |", ()),
        ("t,emf (mV)\n0,(4.096)\n1,8.138-", ("--gain", -1)),
        ("t,emf (mV)\n#VALUE!,4.096\n1,8.138", ()),
        ("Range,20\npoint,emf (mV)\nboil,4.096\nRange,20\npoint,emf (mV)\ntin,8.138", ()),
        ("t,emf\ns,mV\n0,4.096\nt,emf\n1,8.138\nt,emf\ns,mV\n", ()),
    ],
)
def test_layouts(text, options):
    assert outcomes(piped(text, *options)) == BOTH


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t,emf (mV)\n0,4.096\nTotal points,1", "99.994 not_data"),
        ("t,emf (mV)\n0,4.096\n\nSummary,emf (mV)\nmean,4.096", "99.994 bad_voltage not_data"),
        (
            "t,emf (mV)\n0,4.096\nlow voltage,ignored\n1,8.138\n2,0",
            "99.994 bad_voltage 199.988 0.000",
        ),
        ("note,emf (mV)\nlow voltage,OPEN\nmended,4.096", "bad_voltage 99.994"),
        ("Zeit,U/mV\n0,4.096\n1,8.138\nAnzahl,2", "99.994 199.988 not_data"),
        ("point,emf (mV)\n100,4.096\n200,8.138\nice,0", "99.994 199.988 0.000"),
        ("t,emf (mV)\n0,4,096\n1,8.138", "extra_cells 199.988"),
        ("a (mV),b (mV)\n4.096,0\nOPEN,8.138", "99.994 0.000 bad_voltage 199.988"),
        ("t U/mV\n0 4.096\n# 8.138\n1 8.138", "99.994 bad_voltage 199.988"),
        ("t    U/mV   cold\n0           25\n1    4.096  25", "bad_voltage 124.310"),
        ("t U/mV\n0 4.096\nErrors 2\nOverruns: 2", "99.994 not_data not_data"),
        ("t U/mV\n0 4.096\n1 4.096\n* 2\n3rd 2", "99.994 99.994 not_data not_data"),
        ("t U/mV b\n0 4.096 7\n1 4.096 OPEN\n2 3 channels", "99.994 99.994 not_data"),
        ("t U/mV event\n0 4.096 -\n1 8.138 door", BOTH),
        ("t U/mV alarm\n10:00:00 4.096 0\n10:00:01 8.138 high", BOTH),
        ("t U/mV note\n0 4.096 cold\n1 8.138 warm", BOTH),
        ("Zeit,U/mV\n0,4.096\n1,8.138\nN/A,2\nOpen,2", f"{BOTH} not_data not_data"),
        ("point,emf (mV)\nboil,4.096\ntin,8.138\nTotal rows:,2", f"{BOTH} not_data"),
        ("a (mV),b (mV)\nOPEN,4.096\nOPEN,8.138", "bad_voltage 99.994 bad_voltage 199.988"),
        ("t U/mV cold\n0 4.096 25\n1 25", "124.310 missing_cells"),
        ("t U/mV cold\n0 4.096 25\n1 - 25", "124.310 missing_cells"),
    ],
)
def test_what_is_no_reading_is_kept_and_marked(text, expected):
    assert outcomes(piped(text)) == expected


@pytest.mark.parametrize(
    ("text", "line_number"),
    [
        ("t,emf (mV)\n0,4.096\nt,emf (V)\n1,0.004\n2,0.004", 3),
        ("t,emf\ns,mV\n0,4.096\nt,emf\ns,uV\n1,40", 4),
        ("t,a (mV),b (mV)\n" + "0,1,2\n" * 300 + "t,b (mV),a (mV)\n0,2,1", 302),
        (
            (FILES / "labview.lvm").read_text()
            + (FILES / "labview.lvm").read_text().replace("Volts", "mV"),
            16,
        ),
    ],
)
def test_a_header_that_changes_in_mid_file_leaves_no_output(tmp_path, text, line_number):
    result = piped(text, "-o", tmp_path / "out.csv")
    assert f"line {line_number}: the headings change" in result.stderr
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])


@pytest.mark.parametrize("block_characters", [1, 23, 1000])
def test_a_block_may_end_anywhere(monkeypatch, block_characters):
    monkeypatch.setattr(batches, "_BLOCK_CHARACTERS", block_characters)
    header = "Range;20\r\nt;emf (mV);note\r\n"
    rows = '0,5;4,096;\r\n1; "8,138";a, b\r\n\r\n2;4,096;"two\r\nlines"\r\n3;8,138\r\n'
    expected = [
        ["0.5", "4.096", "", "99.994", "ok"],
        ["1", "8.138", "a, b", "199.988", "ok"],
        ["2", "4.096", "two\nlines", "99.994", "ok"],
        ["3", "8.138", "", "199.988", "ok"],
    ]
    assert table_in(piped(60 * (header + rows)))[1:] == 60 * expected


def test_a_line_has_a_limit_however_far_down_it_is():
    result = piped("t,emf (mV)\n" + "0,1\n" * 300 + "1" * 70_000 + ",1\n")
    assert (result.exit_code, "over 64 KB" in result.stderr) == (1, True)


def test_a_footer_that_is_longer_than_the_data_is_not_taken_for_it():
    result = piped("0 4.096 25\n1 8.138 25\n\nError 2\nOver 7\n= 2", *SECOND_IN_MV)
    assert outcomes(result) == BOTH + 3 * " missing_cells"


@pytest.mark.parametrize("sign", "-( ")
def test_a_long_run_of_one_sign_does_not_stall_the_search(sign):
    long = sign * 60_000 + "x"
    assert outcomes(piped(f"{long}\nt,emf (mV),a{long}\n0,4.096,1")) == "99.994"


def test_a_carriage_return_within_a_cell_stays_quoted():
    written = piped('emf (mV),"a\rb"\n4.096,"c\rd"').stdout_bytes
    assert b',"a\rb",' in written and b',"c\rd",99.994,ok' in written
