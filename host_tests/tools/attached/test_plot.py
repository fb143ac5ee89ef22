"""What `seebeck plot` makes of long firings, downloads and spreadsheets."""

import csv
from datetime import datetime, timedelta

import numpy as np
import pytest

from seebeck_tools.attached.log_file import COLUMNS, ENTRY_COLUMNS
from seebeck_tools.attached.plotting import draw
from seebeck_tools.attached.traces import read_log
from seebeck_tools.measure.host import write_firing
from support.board_log import download, logging_profile
from support.harness import DATA, Thermometer, refusal, seebeck

SAMPLE = DATA / "formats" / "log-1.csv"
NOON = datetime.fromisoformat("2026-01-31T12:00+01:00")
NAN = np.nan


@pytest.fixture(scope="module")
def firing(tmp_path_factory):
    write_firing(path := tmp_path_factory.mktemp("plot") / "firing.csv", 7200)
    return path


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def lanes_of(figure):
    """Each lane's spans, as their starts and ends."""
    strip = figure.axes[0].child_axes[0]
    return {
        label.get_text(): [tuple(path.get_extents().intervalx) for path in bars.get_paths()]
        for label, bars in zip(strip.get_yticklabels(), strip.collections, strict=True)
    }


def downloaded(path, *entries):
    """Each is a run, seconds into it, seconds after noon if that is known, and any other cells."""
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS + ENTRY_COLUMNS)
        writer.writeheader()
        for run, board_s, clock_s, cells in entries:
            time = "" if clock_s is None else (NOON + timedelta(seconds=clock_s)).isoformat()
            row = {"channel": 1, "name": "Kiln", "temperature": 100, "unit": "C", "status": "ok"}
            writer.writerow(row | {"time": time, "board_ms": 1000 * board_s, "run": run} | cells)
    return path


def test_a_rate_panel_with_nothing_to_draw_says_why(firing, tmp_path):
    short = downloaded(tmp_path / "short.csv", (1, 0, 0, {}), (1, 10, 10, {}))
    (note,) = draw(read_log(short), "C", with_rate=True).axes[1].texts
    assert "too few good readings" in note.get_text()
    assert not draw(read_log(firing), "C", with_rate=True).axes[1].texts


@pytest.mark.parametrize("are_dated", [True, False])
def test_the_last_hours_leave_out_an_earlier_firing_and_its_peak(tmp_path, are_dated):
    rows = [(1, 0, 0, 1200), (1, 7200, 7200, 90), (2, 0, 90_000, 20), (2, 3600, 93_600, 1000)]
    path = downloaded(
        tmp_path / "two.csv",
        *((run, s, at if are_dated else None, {"temperature": c}) for run, s, at, c in rows),
    )
    (trace,) = read_log(path, last_s=5400).traces.values()
    assert (trace.peak()[1], *trace.celsius[-2:]) == (1000, 20, 1000)
    assert seebeck("plot", path, "--last", 1.5).returncode == 0
    assert "above 0" in refusal("plot", path, "--last", 0)


def test_plot_shows_faults_and_disconnections_as_gaps(tmp_path):
    kiln, other = draw(read_log(SAMPLE), "F").axes[0].lines
    assert kiln.get_ydata() == pytest.approx([212, NAN, 392, NAN, 572], nan_ok=True)
    assert other.get_ydata() == pytest.approx([-40, -40, -40, NAN, -40], nan_ok=True)
    for name, start_of_file in (("a.png", b"\x89PNG"), ("a.SVG", b"<?xml")):
        assert seebeck("plot", SAMPLE, "--rate", "-o", tmp_path / name).returncode == 0
        assert (tmp_path / name).read_bytes().startswith(start_of_file)
    assert ".png or .svg" in refusal("plot", SAMPLE, "-o", tmp_path / "a.doc")
    assert "is not a log" in refusal("plot", SAMPLE.with_name("settings-1.txt"))


def test_ten_hours_by_the_clock_or_in_hours_with_peaks_alarms_and_rates(firing):
    by_clock = draw(read_log(firing), "C")
    assert by_clock.axes[0].get_xlabel() == "Time (UTC+01:00)"
    assert legend_of(by_clock)[0][:9] in ("T1\n▲ 1250", "T1\n▲ 1249")
    assert legend_of(by_clock)[0].endswith(("°C at 15:59", "°C at 16:00"))

    figure = draw(read_log(firing, by_clock=False), "F", with_rate=True, in_hours=True)
    assert figure.axes[1].get_xlabel() == "Hours since the log began"
    lanes = lanes_of(figure)
    assert lanes["T2: open"] == [pytest.approx((3, 3.2), abs=0.01)]
    assert lanes["T1: high"][0][0] == pytest.approx(8 - 10 / 150, abs=0.01)
    hours, rates = figure.axes[1].lines[1].get_data()
    assert rates[(hours > 3.3) & (hours < 7.9)] == pytest.approx(270, rel=0.03)
    assert rates[(hours > 8.1) & (hours < 9.9)] == pytest.approx(-270, rel=0.03)
    assert np.isnan(rates[(hours > 3) & (hours < 3.2)]).all()


def test_a_log_that_a_spreadsheet_has_saved_and_sorted(firing, tmp_path):
    head, *rows = (
        [cell.replace(".", ",") for cell in row] for row in csv.reader(firing.read_text().split())
    )
    lines = map(";".join, [head, *reversed(rows)])
    (path := tmp_path / "log.csv").write_text("My firing\n\n" + "\n".join(lines).upper(), "utf-16")
    ours, theirs = (read_log(each).traces["2"] for each in (firing, path))
    np.testing.assert_array_equal(theirs.seconds, ours.seconds)
    np.testing.assert_array_equal(theirs.celsius, ours.celsius)
    assert list(theirs.faults) == ["open"]


def test_the_clocks_change_and_bad_cells_are_counted(tmp_path):
    times = [
        "02:59:59+02:00",
        "02:00:00+01:00",
        "02:00:01+01:00",
        "02:00:02+01:00",
        "25:00:00+01:00",
    ]
    values = ["1", "inf", "1_0", '"1,234.5"', "5"]
    rows = [
        f"2026-10-25T{time},1,T,{value},C,ok" for time, value in zip(times, values, strict=True)
    ]
    path = tmp_path / "log.csv"
    path.write_text("\n".join(["time,channel,name,temperature,unit,status", *rows, ",1,T,6,C,ok"]))
    log = read_log(path)
    assert list(np.diff(log.traces["1"].seconds)) == [1, 1, 1]
    assert log.traces["1"].celsius == pytest.approx([1, NAN, NAN, 1234.5], nan_ok=True)
    assert log.unreadable_rows == 4


def test_many_troubles_all_fit_in_the_picture(tmp_path):
    entries = [
        (1, n, n, {"channel": n % 8, "alarm": ("low", "high", "fast")[n % 3]}) for n in range(48)
    ]
    figure = draw(read_log(downloaded(tmp_path / "log.csv", *entries)), "C")
    figure.draw_without_rendering()
    assert list(lanes_of(figure))[-1] == "others"
    assert figure.axes[0].child_axes[0].get_position().y1 <= 1


def test_a_row_of_totals_is_no_newer_format(tmp_path):
    text = SAMPLE.read_text("utf-8")
    (path := tmp_path / "log.csv").write_text(text + "Total,12,,,672,,,,,,6000,9\n", "utf-8")
    assert read_log(path).unreadable_rows == 1
    path.write_text(text.replace(",1\n", ",2\n"), "utf-8")
    assert "newer release" in refusal("plot", path)


def test_a_boards_own_stream_with_a_restart(tmp_path):
    stream = seebeck("simulate", "--board", "pico-max6675", "--count", 3, "--format", "csv").stdout
    (path := tmp_path / "stream.csv").write_text(stream)
    assert list(draw(read_log(path), "C").axes[0].lines[0].get_xdata()) == [0, 1, 2]
    assert "no clock times" in refusal("plot", path, "--time", "clock")
    path.write_text(stream.replace("\n2000,", "\n36000000,") + stream)
    (axes,) = draw(read_log(path), "C").axes
    hours, values = axes.lines[0].get_data()
    assert hours == pytest.approx([0, 0, 10, 10, 10, 10, 10], abs=0.001)
    assert (axes.get_xlabel(), list(np.isnan(values)).index(True)) == ("Hours recorded", 3)


def test_a_peak_between_entries_is_drawn_even_beside_a_fault(tmp_path):
    broken = {"temperature": "", "status": "open", "lowest": 99, "highest": 180}
    entries = [(1, 10, 10, {"lowest": 40, "highest": 101}), (1, 20, 20, broken), (1, 30, 30, {})]
    figure = draw(read_log(downloaded(tmp_path / "log.csv", *entries)), "F")
    assert legend_of(figure) == ["Kiln\n▲ 356.0 °F at 12:00:20"]
    strokes = [segment[:, 1] for segment in figure.axes[0].collections[0].get_segments()]
    np.testing.assert_allclose(strokes, [[104, 213.8], [210.2, 356]])


def test_a_real_download_with_a_spike_in_a_run_that_had_no_clock(tmp_path):
    (flash := tmp_path / "flash").mkdir()
    with Thermometer(
        logging_profile(), lambda s: 500 if 42 < s < 44 else 100, flash=flash
    ) as meter:
        meter.run(130_000)
    with Thermometer(logging_profile(), 90.0, flash=flash) as meter:
        meter.tell(f"LOG:CLOC {NOON.timestamp() + 365 * 86_400}")
        meter.run(130_000)
        download(meter, tmp_path / "log.csv")
    log = read_log(tmp_path / "log.csv")
    assert (log.zone, len(log.joins_s), log.unreadable_rows) == (None, 1, 0)
    assert log.traces["1"].peak() == pytest.approx((40, 500), abs=0.02)
    assert np.nanmax(log.traces["1"].celsius) < 250


def test_a_run_with_no_clock_gets_no_time_of_day(tmp_path):
    times = [(9, 10, 0), (9, 20, 10), (2, 10, None), (2, 40, None), (3, 10, 5000), (4, 10, 5100)]
    path = downloaded(tmp_path / "log.csv", *((*each, {}) for each in times))
    log = read_log(path)
    assert (log.zone, log.joins_s, log.unreadable_rows) == (None, [10, 40], 0)
    trace = log.traces["1"]
    assert list(trace.seconds[~np.isnan(trace.celsius)]) == [0, 10, 10, 40, 40, 140]
    assert "unknown length" in legend_of(draw(log, "C", with_rate=True))[-1]
    dated = read_log(path, by_clock=True).traces["1"]
    assert list(dated.seconds - NOON.timestamp()) == [0, 10, 5000, 5100]
    assert "2 rows have no clock time, so" in seebeck("plot", path).stderr


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("cells", [{}, {"temperature": "", "status": "open", "name": "$x^$"}])
def test_a_single_row_is_drawn(cells, tmp_path):
    log = read_log(downloaded(tmp_path / "log.csv", (1, 10, 10, cells)))
    figure = draw(log, "K", with_rate=True)
    figure.savefig(tmp_path / "log.png")
    assert legend_of(figure)[0].endswith("no readings" if cells else " K at 12:00:10")
