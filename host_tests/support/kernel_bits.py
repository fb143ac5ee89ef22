"""A script that prints what the kernel makes of awkward inputs, for any interpreter to run."""

import contextlib
import io

from seebeck_tools.generator.table import build_table
from seebeck_tools.reference import TYPES

_SCRIPT = """
from array import array
from seebeck import RangeError, Thermocouple

def attempt(function, *arguments):
    try:
        return function(*arguments)
    except RangeError:
        return "range"
    except TypeError:
        return "type"

def digest(values):
    total = 0
    for value in values:
        total = (total * 31 + value % 65521) % 1000003
    return total

for letter, forward_edges, inverse_edges in EDGES:
    wire = Thermocouple(letter)
    low, high = inverse_edges[0], inverse_edges[-1] - 1
    emfs = array("i", [x + side for x in inverse_edges[1:-1] for side in (-1, 0)])
    emfs.extend(array("i", range(low, high, (high - low) // STEPS)))
    print(letter, digest(wire.millicelsius(x, 0) for x in emfs), end=" ")
    print(digest(wire.emf(x + side) for x in forward_edges[1:] for side in (-1, 0)), end=" ")
    print(digest(wire.millicelsius(high // 2, cold) for cold in range(-50000, 150001, 12500)))
    emfs.extend(array("i", [low - 1, high + 1, -2147483648, 2147483647]))
    out = array("i", emfs)
    for cold in (-50000, 25000):
        print(wire.convert_into(out, emfs, cold), digest(out), list(out[-4:]))

wire = Thermocouple("K")
for wrapped in (1 << 30, -(1 << 30), 1 << 31, 1 << 32, -(1 << 32), 1 << 62, 1 << 64, 1 << 100):
    print(attempt(wire.millicelsius, wrapped + 4096000, 0), attempt(wire.millicelsius, 0, wrapped))
    print(attempt(wire.millicelsius, -wrapped, wrapped), attempt(wire.nanovolts, wrapped + 5))
    print(attempt(wire.convert_into, array("i", [0]), array("i", [0]), wrapped))
print([attempt(wire.millicelsius, 0, cold) for cold in (-50001, -50000, 150000, 150001)])
print(wire.millicelsius((4096000 << 40) >> 40, (25000 << 40) >> 40))
for odd in (float("nan"), float("inf"), -float("inf"), 1e30, "1", None):
    print(attempt(wire.millicelsius, odd, 0), attempt(wire.millicelsius, 0, odd))
    print(attempt(wire.celsius, odd, 0.0), attempt(wire.millivolts, odd))
print(attempt(wire.millicelsius, 4.0, 0), attempt(wire.nanovolts, 4.0))
for odd in (array("h", [0]), array("f", [0]), array("q", [0]), bytearray(4), [0], 0):
    print(attempt(wire.convert_into, odd, array("i", [0]), 0), end=" ")
    print(attempt(wire.convert_into, array("i", [0]), odd, 0))
print("%.3f %.3f" % (wire.celsius(4.096, 25.0), wire.millivolts(100.0)))
"""


def script(steps):
    edges = []
    for letter in TYPES:
        table = build_table(letter)
        inverse_edges = (*(piece.start for piece in table.inverse), table.inverse[-1].end + 1)
        edges.append((letter, tuple(piece.start for piece in table.forward), inverse_edges))
    return f"EDGES = {tuple(edges)!r}\nSTEPS = {steps}\n{_SCRIPT}"


def output_under_cpython(source):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(source, {})
    return output.getvalue()
