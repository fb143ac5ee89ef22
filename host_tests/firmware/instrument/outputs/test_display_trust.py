"""The display never passes off an old or half-drawn number, and never costs a reading."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from seebeck.instrument.outputs.display import words
from seebeck.instrument.sampling.sampler import Sampler
from seebeck_tools.measure.capture import Recorder
from seebeck_tools.models.displays import LIT
from seebeck_tools.profiles import load_profile
from support.harness import Thermometer, profile_of
from support.screens import (
    LARGE,
    MEDIUM,
    WORDS,
    is_dark,
    row_of,
    screen,
    screens,
    shows,
    with_display,
)

MODELS = pytest.mark.parametrize("model", ["ssd1306", "sh1106"])
HATCHING = "#.#.#.\n.#.#.#\n#.#.#.\n.#.#.#".splitlines()


def film(meter):
    """A list that gains each new picture, as it stands between two transfers."""
    display, pictures = meter.bench.display, []
    start = display.start

    def look():
        if [picture := display.picture()] != pictures[-1:]:
            pictures.append(picture)
        start()

    display.start = look
    return pictures


def is_hatched(rows):
    return any(
        all(row.startswith(wanted, x) for row, wanted in zip(rows[y:], HATCHING, strict=False))
        for y in range(0, len(rows), 8)
        for x in range(122)
    )


@pytest.mark.parametrize("count", [1, 4])
def test_a_steady_temperature_never_stands_still_even_with_an_hour_between_readings(count):
    with Thermometer(with_display("ABCD"[:count], {"period_ms": 3_600_000})) as meter:
        meter.run(20_000)
        pictures = screens(meter, 4)
        assert all(one != next_ for one, next_ in pairwise(pictures))
        meter.run(160_000)
        assert shows(screen(meter), "read 3 min ago" if count == 1 else "3 min ago")


def test_a_reading_that_is_overdue_is_withdrawn(monkeypatch):
    with Thermometer(with_display()) as meter:
        meter.run(1500)
        monkeypatch.setattr(Sampler, "poll", lambda sampler: 1000)
        meter.run(5500)
        picture = screen(meter)
    assert shows(picture, "no new", WORDS) and not shows(picture, "300.0", LARGE)


def test_the_first_thing_said_to_a_screen_that_is_lit_from_before_is_to_go_dark():
    with Thermometer(with_display()) as meter:
        display = meter.bench.display
        display.is_on, display.registers[0x8D] = True, (0x14,)
        pictures = film(meter)
        meter.run(200)
    assert [is_dark(picture) for picture in pictures[:2]] == [False, True]


@pytest.mark.parametrize("bus_is_held", [False, True])
def test_ctrl_c_darkens_it(bus_is_held):
    with Thermometer(with_display()) as meter:
        meter.run(1200)
        assert shows(screen(meter), "300.0", LARGE)
        meter.bench.i2c[0].clocks_until_free = 5 * bus_is_held
        meter.board.write(b"\x03")
        meter.run(50)
        assert meter.board.has_stopped and is_dark(meter.bench.display.picture())


def test_it_is_dark_while_the_loop_keeps_failing(monkeypatch):
    with Thermometer(with_display()) as meter:
        meter.run(1200)
        with monkeypatch.context() as patch:
            patch.setattr(Sampler, "poll", None)
            meter.run(600)
            assert all(map(is_dark, screens(meter, 3)))
        meter.run(1500)
        assert shows(screen(meter), "300.0", LARGE)


def test_a_capture_darkens_it_with_one_transfer_and_no_old_number_comes_back():
    profile = replace(load_profile("pico-ads1115"), outputs=with_display().outputs)
    with Thermometer(profile, hot=1100.0) as meter:
        meter.run(1400)
        meter.board.write(b"STR OFF\n")
        assert shows(screen(meter), "1100", MEDIUM)
        display, transfers = meter.bench.display, []
        start = display.start
        display.start = lambda: transfers.append(start())
        Recorder(meter.board, "(@1)").run(1000)
        assert is_dark(display.picture()) and len(transfers) == 1
        for junction in meter.bench.junctions:
            junction.hot_celsius = 1200.0
        pictures = film(meter)
        meter.board.write(b"*CLS\n")
        meter.run(2000)
    assert not any(shows(picture, "1100", MEDIUM) for picture in pictures)
    assert shows(pictures[-1], "1200", MEDIUM)


def test_a_failure_of_its_own_darkens_it_and_costs_no_reading(monkeypatch):
    with Thermometer(with_display()) as meter:
        meter.run(1500)
        with monkeypatch.context() as patch:
            patch.setattr(words, "add_rate", None)
            lines = meter.run(5000)
            assert is_dark(screen(meter))
        assert [line[:20] for line in lines if line[0] == "#"] == ["# Display has failed"]
        assert len(lines) == 6
        meter.run(1500)
        assert shows(screen(meter), "300.0", LARGE)


@MODELS
@pytest.mark.parametrize(
    ("old", "new"), [(1099, 1100), (999.9, 1000), (20.1, -20.1), (8.8, 8.9), (8.8, 8.6)]
)
def test_a_half_drawn_number_is_always_hatched(model, old, new):
    with Thermometer(with_display(model=model), hot=old) as meter:
        meter.run(1200)
        pictures = film(meter)
        meter.bench.junctions[0].hot_celsius = new
        meter.run(2000)
    digits = [[row[:108] for row in picture[16:]] for picture in pictures]
    assert shows(digits[0], str(old), LARGE) and shows(digits[-1], str(new), LARGE)
    between = [each for each in digits if each not in (digits[0], digits[-1])]
    assert between and all(map(is_hatched, between))


def test_a_name_never_stands_by_another_probes_number_as_the_list_turns():
    names = [f"Zone {letter}" for letter in "ABCDEFGH"]
    with Thermometer(with_display(names)) as meter:
        for at, junction in enumerate(meter.bench.junctions):
            junction.hot_celsius = 1011.0 + 33 * at
        meter.run(5200)
        pictures = film(meter)
        meter.run(1500)
    rows = {tuple(picture[top : top + 8]) for picture in pictures for top in range(16, 48, 8)}
    whole = [row for row in rows if not is_hatched(row)]
    assert len(whole) == 8 < len(rows)
    for row in whole:
        (at,) = (at for at, name in enumerate(names) if shows(row, name))
        assert shows(row, str(1011 + 33 * at))


def test_a_new_unit_never_stands_by_an_old_number():
    with Thermometer(with_display()) as meter:
        meter.run(1200)
        pictures = film(meter)
        meter.tell("UNIT:TEMP F")
        meter.run(1000)
    seen = {
        (shows(each, "300.0", LARGE), shows(each, "°C", (1, 2)), shows(each, "572.0", LARGE))
        for each in pictures
        if not is_dark(each)
    }
    assert seen == {(True, True, False), (False, False, True)}


@MODELS
def test_it_can_be_absent_then_plugged_in_and_is_missed_only_once(model):
    with Thermometer(with_display(model=model)) as meter:
        for celsius in (300.0, 456.0):
            meter.bench.display.is_absent = True
            meter.bench.junctions[0].hot_celsius = celsius
            lines = meter.run(10_000)
            (notice,) = (line for line in lines if line[0] == "#")
            assert "the display at 0x3C does not answer" in notice
            assert sum('"ok"' in line for line in lines) == 10
            pictures = film(meter)
            meter.bench.display.is_absent = False
            meter.run(2000)
            lit = [picture for picture in pictures if not is_dark(picture)]
            assert lit and all(shows(picture, str(celsius), LARGE) for picture in lit)
        assert meter.ask("SAMP:MISS?") == "0"


@MODELS
@pytest.mark.parametrize("at_ms", [3000, 10_003, 10_015, 10_030])  # the last three in a renewal
def test_it_comes_back_from_a_reset_that_nobody_saw(model, at_ms):
    with Thermometer(with_display(model=model)) as meter:
        meter.run(at_ms)
        meter.bench.display.reset()
        meter.run(10_300)
        picture = screen(meter)
    assert shows(picture, "300.0", LARGE) and row_of(picture, "Kiln") == 0


def test_a_bus_that_the_display_holds_low_is_freed_without_a_word():
    with Thermometer(with_display()) as meter:
        meter.run(1200)
        meter.bench.i2c[0].clocks_until_free = 5
        meter.bench.junctions[0].hot_celsius = 456.0
        assert [line for line in meter.run(3000) if line[0] == "#"] == []
        assert shows(screen(meter), "456.0", LARGE)


@pytest.mark.parametrize(
    ("chips", "options", "shortest_period_ms"),
    [
        (("ads1220", "mcp9808"), {}, 100),
        (("mcp3421", "mcp9808"), {"bits": 16}, 144),
        (("mcp3421", "mcp9808"), {"bits": 16, "processor": "esp32s3"}, 144),
        (("ads1115", "tmp117"), {}, 172),
    ],
)
def test_no_period_is_missed_on_a_slow_shared_bus_while_every_digit_changes(
    chips, options, shortest_period_ms
):
    profile = profile_of(*chips, **options).with_channels(period_ms=shortest_period_ms)
    profile = replace(profile, channels=profile.channels[:1], outputs=with_display().outputs)
    assert profile.buses["i2c0"].frequency_hz == 100_000
    with Thermometer(profile, hot=lambda seconds: 100 + 77.7 * seconds % 1100) as meter:
        for chip in meter.bench.chips.values():
            chip.is_slowest = True
        meter.run(1000)  # an MCP9808's first conversion costs periods, with no display too
        readings = meter.readings(202)[:200]
        assert not is_dark(meter.bench.display.picture())
    assert {reading["status"] for reading in readings} == {"ok"}
    gaps_ms = [later["time_ms"] - earlier["time_ms"] for earlier, later in pairwise(readings)]
    assert gaps_ms == [shortest_period_ms] * 199


def test_the_picture_wanders_whole_and_so_spreads_the_wear(monkeypatch):
    monkeypatch.setattr("seebeck.instrument.outputs.display.screen._WANDER_FRAMES", 20)
    wear = Counter()
    with Thermometer(with_display(settings={"period_ms": 5000}), hot=888.8) as meter:
        meter.run(1200)
        for _ in range(32):
            picture = screen(meter)
            assert shows(picture, "888.8", LARGE) and shows(picture, "peak 888.8")
            wear.update(at for at, pixel in enumerate("".join(picture)) if pixel == LIT)
            meter.run(9980)
    always_lit = {divmod(at, 128) for at, count in wear.items() if count == 32}
    assert len(always_lit) < "".join(picture).count(LIT) / 3  # the middles of the long strokes
    assert min(row for row, _ in always_lit) >= 16  # and none of the text
