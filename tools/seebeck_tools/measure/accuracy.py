"""Runs every possible input through the kernel, as viper, and writes the docs' tables and plot."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seebeck_tools import paths
from seebeck_tools.files.markdown import markdown_table, write_block
from seebeck_tools.generator.table import build_table
from seebeck_tools.reference import MORE_TYPES, TYPES, Curve, arrays, nist_inverse, thermocouple
from seebeck_tools.reference.standard import ALLOYS
from seebeck_tools.simulator.on_micropython import unix_port_command

_CHUNK = 1 << 15
_PLOT_BINS = 400
_SWEEP = """
import sys
from array import array
sys.path.insert(0, {firmware!r})
from seebeck import Thermocouple
wire = Thermocouple({letter!r})
for start in range({low}, {high} + 1, {chunk}):
    values = array("i", range(start, min(start + {chunk}, {high} + 1)))
    if {is_inverse}:
        wire.convert_into(values, values, 0)
    else:
        values = array("i", map(wire.emf, values))
    sys.stdout.buffer.write(values)
"""


def _sweep(
    letter: str, low: int, high: int, is_inverse: bool
) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int32]]]:
    script = _SWEEP.format(
        firmware=str(paths.FIRMWARE_PACKAGE.parent),
        letter=letter,
        low=low,
        high=high,
        chunk=_CHUNK,
        is_inverse=is_inverse,
    )
    with subprocess.Popen([*unix_port_command(), "-c", script], stdout=subprocess.PIPE) as port:
        assert port.stdout
        for start in range(low, high + 1, _CHUNK):
            inputs = np.arange(start, min(start + _CHUNK, high + 1))
            yield inputs, np.frombuffer(port.stdout.read(4 * len(inputs)), np.int32)


def _worst_forward_nanovolts(curve: Curve, low: int, high: int) -> float:
    worst = 0.0
    for inputs, outputs in _sweep(curve.name, low, high, is_inverse=False):
        celsius = inputs / 1000
        exact = arrays.millivolts(curve, celsius)
        exact = np.where(np.isnan(exact), arrays.cold_millivolts(curve, celsius), exact)
        worst = max(worst, float(np.abs(outputs - 1e6 * exact).max()))
    return worst


def _inverse_errors(curve: Curve, low: int, high: int) -> tuple[arrays.Floats, arrays.Floats]:
    """The worst error in °C within each of the plot's bins, and the bins' temperatures."""
    edges = np.linspace(curve.inverse_low_celsius, curve.high_celsius, _PLOT_BINS + 1)
    worst = np.zeros(_PLOT_BINS)
    for inputs, outputs in _sweep(curve.name, low, high, is_inverse=True):
        exact = arrays.celsius(curve, inputs / 1e6)
        bins = np.searchsorted(edges[1:-1], exact)
        np.maximum.at(worst, bins, np.abs(outputs / 1000 - exact))
    return (edges[:-1] + edges[1:]) / 2, worst


def write_more_types(docs: Path) -> None:
    rows = []
    for name in MORE_TYPES:
        curve, table = thermocouple(name), build_table(name)
        forward = _worst_forward_nanovolts(curve, table.forward[0].start, table.forward[-1].end)
        inverse = _inverse_errors(curve, table.inverse[0].start, table.inverse[-1].end)[1].max()
        span = f"{curve.low_celsius:g} to {curve.high_celsius:g}"
        rows.append(
            (name, *ALLOYS[name], span, f"{inverse:.5f}", f"{forward:.2f}", table.size_bytes)
        )
        print(*rows[-1], file=sys.stderr)
    header = ("Name", "+", "-", "Range, °C", "Inverse, °C", "Forward, nV", "Table, bytes")
    write_block(docs / "curves.md", "accuracy", markdown_table(header, rows))


def main(docs: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 7), layout="constrained")
    rows = []
    for letter, axes in zip(TYPES, figure.subplots(3, 3, sharey=True).flat, strict=True):
        curve, table = thermocouple(letter), build_table(letter)
        forward = _worst_forward_nanovolts(curve, table.forward[0].start, table.forward[-1].end)
        celsius, ours = _inverse_errors(curve, table.inverse[0].start, table.inverse[-1].end)
        axes.semilogy(celsius, ours, label="Seebeck, worst near each temperature", zorder=3)
        nist_worst = "none"
        if letter != "C":
            fine = np.linspace(curve.inverse_low_celsius, curve.high_celsius, 20_000)
            nist = np.abs(nist_inverse.celsius(letter, arrays.millivolts(curve, fine)) - fine)
            axes.semilogy(fine, nist, linewidth=0.8, label="NIST's inverse polynomials")
            nist_worst = f"{np.nanmax(nist):.3f}"
        axes.set(title=f"Type {letter}", ylim=(1e-4, 0.1))
        axes.grid(alpha=0.3)
        span = f"{curve.inverse_low_celsius:g} to {curve.high_celsius:g}"
        rows.append(
            (letter, span, f"{ours.max():.5f}", nist_worst, f"{forward:.2f}", table.size_bytes)
        )
        print(*rows[-1], file=sys.stderr)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    figure.supxlabel("Temperature, °C")
    figure.supylabel("Distance from the exact inverse, °C")
    figure.savefig(docs / "images" / "inverse-error.png", dpi=90)
    header = (
        "Type",
        "Range, °C",
        "Inverse, °C",
        "NIST's inverse, °C",
        "Forward, nV",
        "Table, bytes",
    )
    write_block(docs / "accuracy-and-speed.md", "accuracy", markdown_table(header, rows))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
    write_more_types(Path(sys.argv[1]))
