"""What the display shows, read from the pixels of its model."""

import pytest
from PIL import Image

from seebeck.instrument.outputs.display.font import spelt
from seebeck.instrument.sampling.alarm import Alarm
from seebeck.instrument.sampling.statistics import Trend
from support.emulated import needs_unix_port
from support.harness import Thermometer
from support.screens import (
    DOCS_PICTURE,
    LARGE,
    MEDIUM,
    WORDS,
    docs_picture,
    row_of,
    screen,
    screens,
    shows,
    with_display,
)

SIXTEEN = [f"Zone {letter}" for letter in "ABCDEFGHIJKLMNOP"]
FAULT_WORDS = {
    "open": ("probe", "open"),
    "short": ("probe", "short"),
    "over_range": ("over", "range"),
    "under_range": ("under", "range"),
    "cold_junction": ("cold", "junction"),
    "no_device": ("no", "device"),
    "timeout": ("chip", "timeout"),
}


def picture_of(profile, hot=300.0, **options):
    with Thermometer(profile, hot=hot, **options) as meter:
        meter.run(1200)
        return screen(meter)


@pytest.mark.slow
def test_the_picture_in_the_docs_is_what_the_firmware_draws():
    assert Image.open(DOCS_PICTURE).tobytes() == docs_picture().tobytes()


def test_digits_stand_upright_and_read_from_the_left():
    rows = picture_of(with_display(), hot=1247.0)[19:61:6]
    assert [row[12:104:4] for row in rows] == [
        ".##...#####.#...#.#####",
        "..#.......#.#...#.....#",
        "..#.......#.#...#.....#",
        "..#...#####.#####.....#",
        "..#...#.........#.....#",
        "..#...#.........#.....#",
        ".###..#####.....#.....#",
    ]


@pytest.mark.parametrize(
    ("celsius", "unit", "number", "symbol"),
    [
        (25.32, "C", "25.3", "°C"),
        (-0.02, "C", "0.0", "°C"),
        (-0.6, "C", "-0.6", "°C"),
        (-99.9, "C", "-99.9", "°C"),
        (-99.98, "C", "-100", "°C"),
        (-195.8, "F", "-320", "°F"),
        (999.92, "C", "999.9", "°C"),
        (999.98, "C", "1000", "°C"),
        (1222.2, "F", "2232", "°F"),
        (100.06, "K", "373.2", "K"),
    ],
)
def test_one_probe_in_large_digits(celsius, unit, number, symbol):
    picture = picture_of(with_display(settings={"unit": unit}), celsius)
    assert shows(picture, number, LARGE)
    assert shows(picture, symbol, (1, 2))
    assert all(shows(picture, text) for text in ("Kiln", f"--{symbol}/h", f"peak {number}"))


def test_both_controllers_show_the_same_either_way_up():
    upright = picture_of(with_display())
    assert picture_of(with_display(model="sh1106")) == upright
    for model in ("ssd1306", "sh1106"):
        turned = picture_of(with_display(model=model, upside_down=True, address=0x3D))
        assert [row[::-1] for row in reversed(turned)] == upright


@needs_unix_port
@pytest.mark.parametrize("names", [["Étuve à 4°"], ["Печь", "Köhler", "Top"]])
def test_micropython_draws_what_cpython_does(names):
    profile = with_display(names)
    assert picture_of(profile, runtime="micropython") == picture_of(profile)


def test_a_module_of_32_rows_shows_everything_in_turn():
    with Thermometer(with_display(height=32), hot=888.8) as meter:
        pictures = screens(meter, 6)[1:]
    assert all(len(each) == 32 and shows(each, "888.8", (4, 3)) for each in pictures)
    for text in ("Kiln", "--°C/h", "peak 888.8"):
        assert any(shows(each, text) for each in pictures)


def test_the_rate_and_the_peak_of_a_cooling_kiln_in_fahrenheit():
    profile = with_display(settings={"unit": "F", "period_ms": 5000})
    with Thermometer(profile, hot=lambda seconds: 1000 - seconds / 60) as meter:
        meter.run(400_000)
        picture = screen(meter)
    assert shows(picture, "-108°F/h") and shows(picture, "peak 1832")


@pytest.mark.parametrize(
    ("per_hour", "text"),
    [
        (-20, "0.0"),
        (9940, "+9.9"),
        (9960, "+10"),
        (-9_999_000, "-9999"),
        (10_000_000, "+fast"),
        (-900_000_000, "-fast"),
    ],
)
def test_rates_of_every_size(monkeypatch, per_hour, text):
    monkeypatch.setattr(Trend, "add", lambda trend, *_: setattr(trend, "per_hour", per_hour))
    assert shows(picture_of(with_display()), f"{text}°C/h")


@pytest.mark.parametrize(("fault", "words"), FAULT_WORDS.items())
@pytest.mark.parametrize(("count", "size"), [(1, LARGE), (2, MEDIUM), (4, (1, 1))])
def test_a_fault_is_in_words_and_takes_the_place_of_the_number(fault, words, count, size):
    with Thermometer(with_display(SIXTEEN[:count]), hot=25.0) as meter:
        meter.bench.junctions[0].hot_celsius = 678.0
        meter.run(1200)
        assert shows(screen(meter), "678.0", size)
        mend = meter.bench.inject(fault)
        meter.run(5500)
        picture = screen(meter)
        assert not shows(picture, "678.0", size)
        if count == 4:
            assert row_of(picture, " ".join(words)) == row_of(picture, "Zone A") == 16
        else:
            assert all(shows(picture, word, WORDS if count == 1 else (1, 1)) for word in words)
        assert count == 1 or shows(picture, "#1 fault")
        mend()
        meter.run(3000)
        assert shows(screen(meter), "678.0", size)


def test_before_the_first_reading():
    with Thermometer(with_display()) as meter:
        meter.run(100)
        picture = screen(meter)
    assert shows(picture, "starting", WORDS) and shows(picture, "peak --")


def test_an_alarm_is_named_and_flashes_the_screen_until_it_ends():
    def flashes():
        return {(meter.run(500), meter.bench.display.is_inverse)[1] for _ in range(4)}

    with Thermometer(with_display(), hot=1250.0) as meter:
        meter.run(1200)
        meter.tell("CALC:LIM:UPP 1240")
        assert flashes() == {False, True}
        assert shows(screen(meter), "ALARM high") and shows(screen(meter), "1250", LARGE)
        meter.bench.junctions[0].hot_celsius = 1000.0
        meter.run(2000)
        assert flashes() == {False}
        assert shows(screen(meter), "Kiln")


def test_the_longest_alarm_fits_every_layout(monkeypatch):
    monkeypatch.setattr(Alarm, "update", lambda alarm, *_: setattr(alarm, "state", "stalled"))
    assert shows(picture_of(with_display()), "ALARM stalled")
    for count in (3, 16):
        picture = picture_of(with_display(SIXTEEN[:count]))
        assert shows(picture[:8], "#1 stalled") and shows(picture[8:], "stalled")


def test_an_alarm_an_age_and_a_warning_all_get_their_turn():
    with Thermometer(with_display(settings={"period_ms": 600_000})) as meter:
        (meter.board.flash / "seebeck_settings.txt").write_text("spoilt")
        meter.run(130_000)
        meter.tell("CALC:LIM:LOW 400")
        pictures = screens(meter, 9)
    for text in ("ALARM low", "read 2 min ago", "calibration lost"):
        assert any(shows(picture, text) for picture in pictures), text


@pytest.mark.parametrize(("count", "height"), [(2, 64), (3, 64), (7, 64), (16, 64), (4, 32)])
def test_a_list_shows_each_probe_beside_its_own_name_with_its_rate_and_peak(count, height):
    names, is_tall = SIXTEEN[:count], count <= 3
    with Thermometer(with_display(names, height=height)) as meter:
        for at, junction in enumerate(meter.bench.junctions):
            junction.hot_celsius = 1101.0 + at
        pictures = screens(meter, 19)[1::3]
    for at, name in enumerate(names):
        found = [(each, row_of(each, name)) for each in pictures]
        rows = [each[top : top + 8 + 8 * is_tall] for each, top in found if top is not None]
        number = str(1101 + at)
        assert all(shows(row, number, MEDIUM if is_tall else (1, 1)) for row in rows)
        assert any(shows(row, "--/h") for row in rows)
        assert any(shows(row, ("peak " if is_tall else "pk") + number) for row in rows)


def test_an_alarm_on_another_screen_is_in_the_heading_even_beside_a_fault():
    with Thermometer(with_display(SIXTEEN)) as meter:
        meter.bench.inject("open", 1)
        meter.run(1200)
        meter.tell("CALC:LIM:UPP 200,(@16)")
        assert all(shows(picture, "#16 high") for picture in screens(meter, 18)[1:])


def test_names_are_shortened_or_replaced_but_never_confused():
    names = ["Thermocouple 12", "Köln", "窯", "Kiln A left", "Kiln B left"]
    picture = picture_of(with_display(names))
    assert [row_of(picture, text) for text in ("Th… 12", "Koln", "#3", "#4", "#5")] == [
        *range(16, 56, 8)
    ]


def test_accents_are_dropped():
    assert spelt("Łódź Žluť Ærø ışığ Ñandú ß") == b"Lodz Zlut AEro isig Nandu ss"
