"""Converts a million type K values beside npTDMS and polars. Prints its figures as JSON.

It is a program of its own so that `host` stays small: Linux counts the memory that a process had
when it started another into that other's peak.
"""

import json
import sys
import timeit
from pathlib import Path

import numpy as np
from nptdms.thermocouples import type_k

from seebeck_tools import its90
from seebeck_tools.measure.timing import SEEBECK, timed
from seebeck_tools.reference import arrays, thermocouple
from seebeck_tools.reference.arrays import Floats

_COUNT = 1_000_000
_ARRAY_TURNS, _FILE_TURNS = 25, 9
_NIST_INVERSE_FROM_CELSIUS = -199  # below this, npTDMS carries a polynomial beyond its range
_NIST_INVERSE_ERROR_CELSIUS = 0.06


def _readings() -> tuple[Floats, Floats, Floats]:
    """The true temperatures, in no order, with their voltages and cold junctions."""
    chance, curve = np.random.default_rng(1), thermocouple("K")
    celsius = chance.uniform(curve.low_celsius, curve.high_celsius, _COUNT)
    cold_celsius = chance.uniform(15, 35, _COUNT)
    emf = arrays.millivolts(curve, celsius) - arrays.cold_millivolts(curve, cold_celsius)
    return celsius, emf, cold_celsius


def _of_arrays(celsius: Floats, emf: Floats, cold: Floats) -> dict[str, float]:
    def ours() -> Floats:
        return np.asarray(its90.celsius("K", emf, cold))

    def theirs() -> Floats:
        return np.asarray(type_k.mv_to_celsius(emf + type_k.celsius_to_mv(cold)))

    turns = [
        [timeit.timeit(each, number=1) for each in (ours, theirs)] for _ in range(_ARRAY_TURNS)
    ]
    ours_s, theirs_s = np.min(turns, axis=0)
    return {
        "its90_s": ours_s,
        "nptdms_s": theirs_s,
        "its90_error": np.abs(ours() - celsius).max(),
        "nptdms_error": np.abs(theirs() - celsius)[celsius > _NIST_INVERSE_FROM_CELSIUS].max(),
    }


def _of_a_file(path: Path, emf: Floats, cold: Floats) -> dict[str, float]:
    table = np.column_stack([np.arange(_COUNT) / 10, emf, cold])
    header = "time (s),emf (mV),cold (°C)"
    np.savetxt(path, table, "%.1f,%.4f,%.2f", header=header, comments="", encoding="utf-8")
    outputs = [str(path.with_name(name)) for name in ("ours.csv", "theirs.csv")]
    commands = (
        [*SEEBECK, "convert", "--type", "K", str(path), "-o", outputs[0]],
        [sys.executable, "-m", "seebeck_tools.measure.polars_script", str(path), outputs[1]],
    )
    turns = [[timed(command).seconds for command in commands] for _ in range(_FILE_TURNS)]
    ours, theirs = (
        np.genfromtxt(output, delimiter=",", skip_header=1, usecols=[3], encoding="utf-8")
        for output in outputs
    )
    differences = np.abs(ours - theirs)[~(ours < _NIST_INVERSE_FROM_CELSIUS)]
    if not (differences <= _NIST_INVERSE_ERROR_CELSIUS).all():
        sys.exit("`seebeck convert` and the polars script disagree.")
    return dict(zip(("convert_s", "polars_s"), np.min(turns, axis=0), strict=True))


if __name__ == "__main__":
    readings = _readings()
    print(json.dumps(_of_arrays(*readings) | _of_a_file(Path(sys.argv[1]), *readings[1:])))
