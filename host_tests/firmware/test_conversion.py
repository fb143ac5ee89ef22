"""`Thermocouple` against the float64 reference, and on inputs that have broken other libraries."""

import math
import subprocess
import sys
from array import array
from types import SimpleNamespace

import numpy as np
import pytest

from seebeck import RangeError, Thermocouple, kernel
from seebeck_tools import paths
from seebeck_tools.generator.table import build_table
from seebeck_tools.reference import TYPES, arrays, thermocouple
from seebeck_tools.simulator.on_micropython import unix_port_command
from support import kernel_bits
from support.emulated import needs_unix_port


def sweep(pieces):
    """Both ends of every piece, their neighbours within it, and 400 points between."""
    spans = [np.linspace(piece.start, piece.end, 400).round() for piece in pieces]
    beside = [(piece.start + 1, piece.end - 1) for piece in pieces]
    return np.unique(np.concatenate([*spans, *beside])).astype(int)


@pytest.mark.parametrize("letter", TYPES)
def test_inverse_is_within_a_thousandth_of_a_degree(letter):
    wire, nanovolts = Thermocouple(letter), sweep(build_table(letter).inverse)
    ours = [wire.millicelsius(int(value), 0) for value in nanovolts]
    exact = 1000 * arrays.celsius(thermocouple(letter), nanovolts / 1e6)
    assert np.abs(ours - exact).max() <= 1
    out = array("i", ours)
    assert wire.convert_into(out, array("i", nanovolts), 0) == 0
    assert list(out) == ours


@pytest.mark.parametrize("letter", TYPES)
def test_forward_is_within_two_nanovolts(letter):
    wire, curve = Thermocouple(letter), thermocouple(letter)
    millicelsius = sweep(build_table(letter).forward)
    millicelsius = millicelsius[millicelsius >= 1000 * curve.low_celsius]
    ours = [wire.nanovolts(int(value)) for value in millicelsius]
    assert np.abs(ours - 1e6 * arrays.millivolts(curve, millicelsius / 1000)).max() <= 2
    assert wire.nanovolts(0) == 0


@pytest.mark.parametrize("letter", TYPES)
def test_cold_junction_adds_no_more_than_two_nanovolts(letter):
    wire, curve, random = Thermocouple(letter), thermocouple(letter), np.random.default_rng(1)
    colds = np.append(random.integers(-50_000, 150_001, 3000), [-50_000, 150_000, -1, 0, 1])
    hots = random.uniform(curve.inverse_low_celsius + 0.1, curve.high_celsius - 0.1, len(colds))
    emfs = 1e6 * (arrays.millivolts(curve, hots) - arrays.cold_millivolts(curve, colds / 1000))
    emfs = emfs.round().astype(int)
    exact = arrays.celsius(curve, emfs / 1e6, colds / 1000)
    ours = np.array([wire.millicelsius(int(e), int(c)) for e, c in zip(emfs, colds, strict=True)])
    allowed = 0.001 + 0.002 / arrays.seebeck_microvolts_per_celsius(curve, exact)
    assert (np.abs(ours / 1000 - exact) <= allowed).all()


@pytest.mark.parametrize(
    ("letter", "millivolts", "cold", "expected"),
    [
        ("K", 4.096, 25.0, 124.310),
        ("J", 57.953, 0.0, 999.993),
        ("N", 16.748, 0.0, 500.004),
        ("S", 11.351, 0.0, 1149.988),
        ("K", -6.000, 0.0, -207.458),
        ("T", -6.200, 0.0, -253.291),
        ("k", -6.458, 0.0, -270.0),
    ],
)
def test_field_cases(letter, millivolts, cold, expected):
    # The expected values are themselves rounded to a thousandth.
    assert Thermocouple(letter).celsius(millivolts, cold) == pytest.approx(expected, abs=0.00101)


def test_type_t_does_not_cancel_at_its_cold_end():
    assert Thermocouple("T").millivolts(-270.0) == pytest.approx(-6.257505, abs=2e-6)


@pytest.mark.parametrize("letter", TYPES)
def test_half_a_microvolt_beyond_an_end_reads_as_that_end_and_more_is_refused(letter):
    wire, curve = Thermocouple(letter), thermocouple(letter)
    for end, outward in ((curve.inverse_low_celsius, -1), (curve.high_celsius, 1)):
        nanovolts = round(1e6 * curve.millivolts(end))
        assert wire.millicelsius(nanovolts + 499 * outward, 0) == round(1000 * end)
        with pytest.raises(RangeError, match=f"outside type {letter}'s range"):
            wire.millicelsius(nanovolts + 501 * outward, 0)
    for end, outward in ((curve.low_celsius, -1), (curve.high_celsius, 1)):
        with pytest.raises(RangeError):
            wire.nanovolts(round(1000 * end) + outward)


@pytest.mark.parametrize(
    "bad", [70_000_000, (1 << 32) + 4_096_000, 1 << 200, -(1 << 64), math.nan, math.inf, -math.inf]
)
def test_nothing_wraps_into_a_number(bad):
    k = Thermocouple("K")
    for call in (
        lambda: k.millicelsius(bad, 0),
        lambda: k.millicelsius(0, bad),
        lambda: k.nanovolts(bad),
        lambda: k.celsius(bad, 0.0),
        lambda: k.celsius(0.0, bad),
        lambda: k.millivolts(bad),
        lambda: k.convert_into(array("i", [0]), array("i", [0]), bad),
    ):
        with pytest.raises(RangeError):
            call()


def test_errors_name_the_cause():
    k = Thermocouple("K")
    assert issubclass(RangeError, ValueError)
    for cold in (-50_001, 150_001):
        with pytest.raises(RangeError, match=r"cold junction at .* outside -50 to 150"):
            k.millicelsius(0, cold)
        with pytest.raises(RangeError, match="cold junction"):
            k.convert_into(array("i"), array("i"), cold)
    with pytest.raises(RangeError, match=r"-745847\d to 5388662\d nV"):  # 25 °C is 1.000242 mV
        k.millicelsius(70_000_000, 25_000)
    with pytest.raises(TypeError, match=r"celsius\(\)"):
        k.millicelsius(4.096, 0)
    with pytest.raises(TypeError, match=r"celsius\(\)"):
        k.millicelsius(0, 25.0)
    with pytest.raises(TypeError, match=r"millivolts\(\)"):
        k.nanovolts(100.0)
    for unknown in ("X", "", "KN", None, 5, "ſ"):
        with pytest.raises(ValueError, match="BCEJKNRST"):
            Thermocouple(unknown)


def test_convert_into_marks_and_counts_samples_out_of_range():
    k, out = Thermocouple("K"), array("i", [7] * 6)
    samples = array("i", [4_096_000, 70_000_000, -8_000_000, 2**31 - 1, -(2**31)])
    assert k.convert_into(out, samples, 25_000) == 4
    over, under = Thermocouple.OVER_RANGE, Thermocouple.UNDER_RANGE
    assert list(out) == [124_310, over, under, over, under, 7]
    with pytest.raises(ValueError, match="holds 4 samples and needs 5"):
        k.convert_into(out[:4], samples, 0)
    with pytest.raises(TypeError, match=r"array\('i'\)"):
        k.convert_into(out, array("h", [1]), 0)


NUMPY_INTEGERS = [np.dtype(code).type for code in np.typecodes["AllInteger"]]
NUMPY_FLOATS = [np.dtype(code).type for code in np.typecodes["Float"]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scalar", NUMPY_INTEGERS + NUMPY_FLOATS)
def test_the_float_methods_take_every_numpy_scalar(scalar):
    k = Thermocouple("K")
    assert k.millivolts(scalar(100)) == 4.096229
    assert k.celsius(scalar(41), scalar(25)) == k.celsius(41.0, 25.0)
    with pytest.raises(RangeError, match=r"^1000000"):
        k.celsius(scalar(100), scalar(25))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scalar", NUMPY_INTEGERS)
def test_the_integer_methods_take_every_numpy_integer(scalar):
    k, out = Thermocouple("K"), array("i", [0])
    for value in (min(np.iinfo(scalar).max, 150_000), max(np.iinfo(scalar).min, -50_000)):
        assert k.nanovolts(scalar(value)) == k.nanovolts(value)
        assert k.millicelsius(scalar(value), scalar(value)) == k.millicelsius(value, value)
        assert k.convert_into(out, array("i", [value]), scalar(value)) == 0
        assert out[0] == k.millicelsius(value, value)


def test_convert_into_takes_int32_numpy_arrays_and_names_them_to_others():
    k, log = Thermocouple("K"), np.array([[4_096_000, 0], [70_000_000, 0]], np.int32)
    assert k.convert_into(log[:, 1], log[:, 0], 25_000) == 1
    assert log[:, 1].tolist() == [124_310, k.OVER_RANGE]
    for other in (log, log[0, 0], *(log[0].astype(kind) for kind in ("i8", "u4", "f4", ">i4"))):
        with pytest.raises(TypeError, match="1-D int32"):
            k.convert_into(log[0], other, 0)


def slightly_wrong(curve):
    """`kernel.evaluate`, wrong on one of its curves."""

    def evaluate(table, asked, out, inputs, count, plus, right=kernel.evaluate):
        marked = right(table, asked, out, inputs, count, plus)
        out[count - 1] += 4 * (asked == curve)
        return marked

    return evaluate


def refusing_converter(table, owner):
    def millicelsius(nanovolts, cold):
        raise owner.range_error(nanovolts, cold)

    return millicelsius


@pytest.mark.parametrize(
    ("name", "miscompiled"),
    [
        ("evaluate", slightly_wrong(kernel.FORWARD)),
        ("evaluate", slightly_wrong(kernel.INVERSE)),
        ("converter", lambda table, owner: lambda nanovolts, cold: 1_066_000),
        ("converter", refusing_converter),
    ],
)
def test_a_kernel_that_answers_wrongly_gives_an_error_every_time(monkeypatch, name, miscompiled):
    monkeypatch.setattr("seebeck.thermocouple._loaded", {})
    monkeypatch.setattr(kernel, name, miscompiled)
    for _ in range(2):
        with pytest.raises(RuntimeError, match=r"type K .* miscompiled: update MicroPython"):
            Thermocouple("K")


def test_only_the_types_in_use_are_loaded():
    script = (
        "import sys; opened = []\n"
        "sys.addaudithook(lambda event, args: event == 'import' and opened.append(args[0]))\n"
        "import seebeck; seebeck.Thermocouple('J'); seebeck.Thermocouple('j')\n"
        "print([name for name in opened if 'tables.' in name or 'probe' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == [
        "['seebeck.tables.j']"
    ]


@needs_unix_port
def test_same_bits_under_micropython(tmp_path):
    source = kernel_bits.script(steps=3000)
    (tmp_path / "bits.py").write_text(f"import sys\nsys.path.insert(0, '')\n{source}")
    theirs = subprocess.check_output(
        [*unix_port_command(), tmp_path / "bits.py"], cwd=paths.FIRMWARE_PACKAGE.parent, text=True
    )
    assert theirs == kernel_bits.output_under_cpython(source)


def test_the_kernel_itself_checks_a_cold_junction_that_is_a_small_integer(monkeypatch):
    """On a board most integers skip `check_integers`. Under CPython nearly none do."""
    k = Thermocouple("K")
    monkeypatch.setattr(k, "check_integers", lambda *_: None)
    for cold, outward in ((-50_000, -1), (150_000, 1)):
        assert k.millicelsius(0, cold) == pytest.approx(cold, abs=1)
        with pytest.raises(RangeError, match="cold junction"):
            k.millicelsius(0, cold + outward)


def test_convert_into_takes_and_marks_exactly_what_millicelsius_does():
    k, table = Thermocouple("K"), build_table("K")
    lowest, highest = table.inverse[0].start, table.inverse[-1].end
    samples = array("i", [lowest - 1, lowest, highest, highest + 1])
    assert k.convert_into(samples, samples, 0) == 2
    assert list(samples) == [k.UNDER_RANGE, -270_000, 1_372_000, k.OVER_RANGE]
    assert (k.millicelsius(lowest, 0), k.millicelsius(highest, 0)) == (-270_000, 1_372_000)


def test_a_table_of_another_format_is_refused():
    module = SimpleNamespace(NAME="later", FORMAT=2, WORDS=())
    with pytest.raises(ValueError, match="from another release: generate it again"):
        Thermocouple(module)


def test_a_standard_type_that_a_board_lacks_is_not_called_unknown(monkeypatch):
    monkeypatch.setattr("seebeck.thermocouple._loaded", {})
    monkeypatch.setitem(sys.modules, "seebeck.tables.j", None)
    with pytest.raises(ImportError, match=r"seebeck\.tables\.j"):
        Thermocouple("J")


def test_a_tables_module_is_let_go_once_it_is_loaded(monkeypatch):
    """Its words would take a board's heap a second time."""
    monkeypatch.setattr("seebeck.thermocouple._loaded", {})
    Thermocouple("J")
    assert "seebeck.tables.j" not in sys.modules and not hasattr(sys.modules["seebeck.tables"], "j")


def test_a_cold_junction_may_be_at_the_very_top_of_a_curve():
    gold_iron = Thermocouple("AuFe")
    assert gold_iron.convert_into(array("i", [0]), array("i", [-1000]), 7000) == 0
    with pytest.raises(RangeError, match="cold junction"):
        gold_iron.convert_into(array("i", [0]), array("i", [-1000]), 7001)


@needs_unix_port
def test_micropython_too_refuses_an_array_of_another_kind():
    script = (
        "import sys; sys.path.insert(0, ''); from array import array; import seebeck\n"
        "seebeck.Thermocouple('K').convert_into(array('i', [0]), array('h', [0]), 0)"
    )
    command, folder = [*unix_port_command(), "-c", script], paths.FIRMWARE_PACKAGE.parent
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert "TypeError: out and nanovolts" in result.stdout + result.stderr
