"""Which columns, units and cold junction are taken, and what is asked in place of a guess."""

import pytest

from support.converting import outcomes, piped, run, table_in
from support.harness import DATA

FILES = DATA / "logger-files"


def test_it_says_what_it_took_before_it_converts():
    result = piped("t,Supply (V),left (mV),CJ (°F)\n0,5,4.096,77", "--gain", 1.5)
    said = result.output.partition("t,Supply")[0]
    assert "'left (mV)' (column 3) as type K in mV" in said
    assert "cold junction from 'CJ (°F)' (column 4), in °F" in said
    assert "1.5 times the emf" in said
    assert "Not converting 'Supply (V)'" in said


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ((FILES / "battery.csv").read_text(), "", "Battery (V)|--column"),
        ((FILES / "no-header.dat").read_text(), "", "no header|--column"),
        ((FILES / "no-header.dat").read_text(), "--column 2", "no unit|--voltage-unit"),
        ((FILES / "no-header.dat").read_text(), "--column 4", "--column 1 to 3"),
        ((FILES / "benchlink.csv").read_text(), "--voltage-unit mV", "is not in mV"),
        ((FILES / "reference-thermometer.csv").read_text(), "", "--cold-column 3"),
        ((FILES / "two-probes.csv").read_text(), "--column lfet", "Did you mean left?"),
        ((FILES / "two-probes.csv").read_text(), "--column 2 --column left", "named twice"),
        ((FILES / "two-probes.csv").read_text(), "--type K --type J --type T", "given 3 times"),
        ((FILES / "labview.lvm").read_text().replace("Voltage", "U (mV)"), "", "two units"),
        ("t,emf (mV),cold water (C)\n0,4.096,12", "", "cold water|--cold-column 3"),
        ("Ref,emf (mV)\n1,4.096", "", "number the rows"),
        ("Ref,emf (mV)\n21,4.096\n22,4.096", "", "number the rows"),
        ("Reference (C),emf (mV)\n100.1,4.096", "", "at 100.1 °C"),
        ("emf (mV),cold\n4.096,77", "", "at 77 °C|--unit"),
        ("emf (mV),PTemp_C\n4.096,25", "", "PTemp_C|--cold-column 2"),
        ("emf (mV),CJ 1 (C),CJ 2 (C)\n4.096,25,26", "", "Which is the cold junction"),
        ("emf (mV),CJC (V)\n4.096,0.25", "", "is a voltage|--cold"),
        ("emf (mV),cold\n4.096,25", "--cold-column 1", "cannot be both"),
        ("t,Out (V),Ch1\n0,0.012,4.096", "", "Only some of these have a unit"),
        ("heater (V),oven (mV)\n0.01,4.096", "", "differ in their units"),
        ("Single-ended 1 (V),Differential 3 - 4 (V)\n0.03,0.004", "", "differential"),
        ("t,oven (°C)\n0,21.5", "--column oven --voltage-unit mV", "a temperature already"),
        ("a (mV),a (mV)\n1,2", "--column a", "its number"),
        ("oven type K (mV),flue type J (mV)\n4.096,5.269", "", "--type J --column 2"),
        ("K (mV),T (mV)\n4.096,4.279", "", "--type T --column 2"),
        ("TC_J (mV)\n5.269", "", "--type J --column 1"),
        ("t;out (mV)\n0;4,096", "--gain 1000", "4,096 mV is ambiguous|--decimal"),
        ("emf (mV)\n1", "--encoding utf-16", "Check --encoding"),
        ("emf (mV)\n1", "--gain 0", "--gain cannot be 0"),
    ],
)
def test_it_asks_and_writes_nothing(text, options, words):
    result = piped(text, *options.split())
    assert (result.exit_code > 0, result.stdout) == (True, "")
    assert [each for each in words.split("|") if each not in result.stderr] == []


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("emf (mV),cold water (C)\n4.096,25", "--cold-column 2", "124.310"),
        ("emf (mV),cold water (C),CJ (C)\n4.096,12,25", "", "124.310"),
        ("emf (mV),Reference junction (°C)\n4.096,25", "", "124.310"),
        ("emf (mV),ref\n4.096,25\n3.096,25", "", "124.310 100.000"),
        ("emf (mV),cold\n4.096,77", "--unit F", "255.758"),
        ("E (mV),ambient (°C)\n4.096,25", "", "99.994"),
        ("probe B (mV),probe C (mV)\n4.096,8.138", "", "99.994 199.988"),
        ("Volt_Avg (mV),Volt_Std (mV)\n4.096,0.002", "", "99.994"),
        ("t,V1\n0,4.096", "--voltage-unit mV", "99.994"),
        ("t,emf K\n0,4.096", "--voltage-unit mV", "99.994"),
        ("a (V),b (uV)\n0.004096,8138", "--column a --column b", "99.994 199.988"),
        (
            "a (mV),b (mV),x,y\n4.096,4.096,25,0",
            "--cold-column x --cold-column y",
            "124.310 99.994",
        ),
        ("out (V)\n1.7496", "--gain 100 --offset 1340", "99.994"),
        ((FILES / "reversed.csv").read_text().rpartition("2,")[0], "--gain -1", "-183.385"),
        ("emf (V)\n1e308\n0.004096", "", "over_range 99.994"),
    ],
)
def test_it_does_not_ask_without_cause(text, options, expected):
    assert outcomes(piped(text, *options.split())) == expected


@pytest.mark.parametrize(
    "options",
    ["--type K --type J --type T", "--type K --column 1 --type J --column 2 --type T --column 3"],
)
def test_each_probe_may_have_its_own_type(options):
    text = "K (mV),J (mV),T (mV)\n4.096,5.269,4.279"  # each is 100 °C in NIST's tables
    celsius = [float(each) for each in outcomes(piped(text, *options.split())).split()]
    assert celsius == pytest.approx([100] * 3, abs=0.013)


def test_added_headings_differ_and_are_no_formulas():
    assert table_in(piped("=a (mV),b (mV)\n1,2"))[0][2] == "'=a temperature (°C)"
    assert table_in(piped("a (mV),a (mV)\n1,2"))[0][3::2] == ["column 1 status", "column 2 status"]
    again = table_in(piped(piped("emf 1 (mV),emf 2 (mV)\n1,2").stdout))[0]
    assert len(again) == len(set(again)) == 10


def test_an_amplifier_applies_to_one_value_too():
    convert = ("convert", "--type", "K", "--gain", 100, "--offset", 1340)
    assert run(*convert, "--volts", 1.7496).stdout == "99.994 °C\n"
    recorded = float(run(*convert, "--temperature", 100).stdout.split()[0])
    assert recorded == pytest.approx(1749.6, abs=0.05)


def test_a_temperature_is_named_if_the_cold_junction_is_only_assumed():
    text, note = "E (mV),ambient (°C)\n4.096,25", "Not taken for the cold junction: 'ambient (°C)'"
    assert note in piped(text).stderr
    assert note not in piped(text, "--cold", 0).stderr + piped(text, "--cold-column", 2).stderr
