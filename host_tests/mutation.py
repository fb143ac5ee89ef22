"""Changes one operator, number or call at a time, and lists the changes that no test notices.

`make mutation` runs all of it, in about half an hour; arguments name single modules. mutmut
would skip the viper functions and the register constants, which are what matters here.
"""

import ast
import importlib.machinery
import os
import signal
import sys
from pathlib import Path

import pytest

from seebeck_tools import paths
from seebeck_tools.generator.table import build_table
from seebeck_tools.reference import TYPES

_TESTS = Path(__file__).parent
_OF_CHIPS = ["test_chip_vectors.py", "test_drivers.py", "test_probe.py", "test_faults.py"]
_SHARED = ("base", "buses", "adc", "probe", "fixed_point", "i2c_bus")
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
_HANG_S = 60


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
        code = compile(ast.fix_missing_locations(tree), path, "exec")
        yield f"{path.name}:{node.lineno}: {before[:60]} -> {ast.unparse(node)[:60]}", code
        setattr(node, field, original)


def _pytest_arguments(name):
    if name in ("kernel", "thermocouple"):
        return [_TESTS / "test_conversion.py", "-k", "not micropython and not loaded"]
    family = {"ads1115": "ads111", "ads1118": "ads111", "mcp3424": "mcp342", "mcp9600": "mcp960"}
    words = "not campaign" if name in _SHARED else f"{family.get(name, name)} or i2c_temp"
    return [*(_TESTS / file for file in _OF_CHIPS), "-k", words]


def _test_in_this_process(path, code):
    for name in [name for name in sys.modules if name.split(".")[0] == "seebeck"]:
        del sys.modules[name]
    loader = importlib.machinery.SourceFileLoader
    get_code = loader.get_code
    loader.get_code = lambda self, name: code if self.path == str(path) else get_code(self, name)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
    signal.alarm(_HANG_S)
    options = ["-xq", "--tb=no", "-p", "no:cacheprovider"]
    os._exit(int(pytest.main([*options, *map(str, _pytest_arguments(path.stem))])))


def survives(path, code):
    if (child := os.fork()) == 0:
        _test_in_this_process(path, code)
    return os.waitpid(child, 0)[1] == 0


def main(names):
    package = paths.FIRMWARE_PACKAGE
    files = [package / f"{name}.py" for name in ("kernel", "thermocouple", *_SHARED[3:])]
    files += sorted(package.glob("chips/*.py"))
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    for letter in TYPES:  # once, before the forks
        build_table(letter)
    for path in files:
        if (names and path.stem not in names) or not (changes := list(mutants(path))):
            continue
        assert survives(path, compile(path.read_bytes(), path, "exec")), f"{path} fails as it is"
        missed = [description for description, code in changes if survives(path, code)]
        print(
            *missed, f"{path.name}: {len(changes) - len(missed)} of {len(changes)} caught", sep="\n"
        )
        sys.stdout.flush()


if __name__ == "__main__":
    main(sys.argv[1:])
