"""Curve files whose figures come from other implementations than ours."""

import thermocouple_its90

from seebeck_tools import paths

HEADER = "temperature (C),emf (mV)"


def true_millivolts(letter, celsius):
    return thermocouple_its90.get(letter).emf(celsius)


def table_lines(letter="K", temperatures=range(-50, 1001, 10), gain=1.0):
    """As a handbook rounds them. The first row is line 2."""
    return [HEADER, *(f"{t},{gain * true_millivolts(letter, t):.3f}" for t in temperatures)]


def written(path, lines):
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def deviation_lines(microvolts_a_degree=0.05, letter="K", high=1000):
    return [
        f'deviation_from = "{letter}"',
        'emf_unit = "uV"',
        "[[pieces]]",
        f"celsius = [0, {high}]",
        f"coefficients = [0, {microvolts_a_degree}]",
    ]


def profile_with(folder, first, second="K"):
    """The path of pico-ads1220, with these as its channels' types."""
    parts = (paths.BOARDS / "pico-ads1220.toml").read_text("utf-8").split('type = "K"')
    text = f'{parts[0]}type = "{first}"{parts[1]}type = "{second}"{parts[2]}'
    return written(folder / "own.toml", [text])
