"""Changes one operator, number or call at a time, and lists the changes that no test notices.

`make mutation` runs all of it, in about half an hour; arguments name single modules. mutmut
would skip the viper functions and the register constants, which are what matters here.
"""

import ast
import importlib
import os
import signal
import sys
from pathlib import Path
from types import FunctionType, ModuleType

import pytest
from _pytest.runner import runtestprotocol

from seebeck_tools import paths
from seebeck_tools.generator.table import build_table
from seebeck_tools.reference import TYPES
from seebeck_tools.simulator import Bench

_TESTS = Path(__file__).parents[1]
_OF_CHIPS = [
    "test_chip_vectors.py",
    "test_drivers.py",
    "test_probe.py",
    "test_faults.py",
    "test_healthy_parts.py",
    "test_lead_resistance.py",
]
_OF_UNITS = "test_processing.py"
_SHARED = ("base", "buses", "adc", "probe", "fixed_point", "instrument.i2c_bus")
_PAIRS = [
    (ast.Add, ast.Sub),
    (ast.LShift, ast.RShift),
    (ast.BitAnd, ast.BitOr),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
]
_SWAPS = {**dict(_PAIRS), **{b: a for a, b in _PAIRS}}
_HANG_S = 20


def mutants(path):
    """Yields a description and the code, for each change in turn."""
    tree = ast.parse(path.read_bytes())
    skipped = set()
    for node in ast.walk(tree):
        is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
        if is_for_types or isinstance(node, ast.Raise):
            skipped |= set(ast.walk(node))
        for annotation in (getattr(node, "annotation", None), getattr(node, "returns", None)):
            skipped |= set(ast.walk(annotation)) if annotation else set()
    for node in [node for node in ast.walk(tree) if node not in skipped]:
        if type(getattr(node, "op", None)) in _SWAPS:
            field, changed = "op", _SWAPS[type(node.op)]()
        elif isinstance(node, ast.Compare) and type(node.ops[-1]) in _SWAPS:
            field, changed = "ops", [*node.ops[:-1], _SWAPS[type(node.ops[-1])]()]
        elif isinstance(node, ast.Constant) and type(node.value) is int:
            field, changed = "value", node.value + 1
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            field, changed = "value", ast.Constant(None)
        else:
            continue
        original, before = getattr(node, field), ast.unparse(node)
        setattr(node, field, changed)
        after = ast.unparse(node)
        code = compile(ast.fix_missing_locations(tree), path, "exec")
        yield (
            f"{path.name}:{node.lineno}:{node.col_offset}: {before[:60]} -> {after[:60]}",
            code,
        )
        setattr(node, field, original)


def _tests_of(name, items):
    if name in ("kernel", "thermocouple"):
        return [item for item in items if item.path.name == "test_conversion.py"]
    of_units = [item for item in items if item.path.name == _OF_UNITS]
    items = [item for item in items if item.path.name in _OF_CHIPS]
    if name not in _SHARED:
        return [item for item in items if name[: 6 if name == "mcp9600" else None] in item.name]
    items = [item for item in items if item.path.name != "test_faults.py" or "ads1115" in item.name]
    return items + of_units if name in ("probe", "fixed_point") else items


def _graft(mutant, original):
    """Changes the loaded functions and classes in place, as the tests already hold them."""
    for name, new in vars(mutant).items():
        old = vars(original).get(name)
        if isinstance(new, FunctionType) and new.__globals__ is not old.__globals__:
            old.__code__, old.__defaults__ = new.__code__, new.__defaults__
        elif isinstance(new, type) and new is not old and name != "__class__":
            _graft(new, old)
        elif isinstance(new, int | bytes | tuple | dict) and not name.startswith("__"):
            setattr(original, name, new)


def _survives(module, code, items):
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    try:
        signal.alarm(_HANG_S)
        mutant = ModuleType(module.__name__)
        with Bench("pico-ads1220"):  # for `machine`
            exec(code, vars(mutant))
        _graft(mutant, module)
        for item, following in zip(items, [*items[1:], None], strict=True):
            if any(report.failed for report in runtestprotocol(item, False, following)):
                os._exit(1)
        os._exit(0)
    finally:
        os._exit(1)


class Mutator:
    """Takes over from pytest once it has collected the tests, and forks for each mutant."""

    def __init__(self, names):
        self._names = names

    def pytest_runtest_makereport(self, item, call):
        outcome = "failed" if call.excinfo else "passed"  # with no traceback, which takes long
        return pytest.TestReport(item.nodeid, item.location, {}, outcome, None, call.when)

    def pytest_runtestloop(self, session):
        for letter in TYPES:  # once, before the forks
            build_table(letter)
        chips = sorted(path.stem for path in paths.FIRMWARE_PACKAGE.glob("chips/[a-z]*.py"))
        for name in self._names or ["kernel", "thermocouple", *_SHARED[3:], *chips]:
            with Bench("pico-ads1220"):  # for `machine`
                module = importlib.import_module(f"seebeck.{'chips.' * (name in chips)}{name}")
            path, items = Path(module.__file__), _tests_of(name, session.items)
            assert _survives(module, compile(path.read_bytes(), path, "exec"), items), name
            results = {what: _survives(module, code, items) for what, code in mutants(path)}
            missed = [what for what, has_survived in results.items() if has_survived]
            caught = f"{path.name}: {len(results) - len(missed)} of {len(results)} caught"
            print(*missed, caught, sep="\n", flush=True)
        return True


if __name__ == "__main__":
    files = [
        str(next(_TESTS.rglob(name))) for name in ("test_conversion.py", *_OF_CHIPS, _OF_UNITS)
    ]
    slow = "campaign or every_profile or others_alone or under_micropython or are_loaded"
    sys.exit(pytest.main(["-qs", *files, "-k", f"not ({slow})"], [Mutator(sys.argv[1:])]))
