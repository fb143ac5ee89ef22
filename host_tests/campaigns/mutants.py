"""Small changes to a module, and how to put one into effect while tests hold the original."""

import ast
import sys
from array import array
from dataclasses import dataclass
from types import CodeType, FunctionType, ModuleType

_PAIRS = [
    (ast.Add, ast.Sub),
    (ast.LShift, ast.RShift),
    (ast.BitAnd, ast.BitOr),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
]
_SWAPS = {**dict(_PAIRS), **{b: a for a, b in _PAIRS}}


@dataclass
class Mutant:
    line: int
    description: str
    code: CodeType


def mutants_of(path):
    tree = ast.parse(path.read_bytes())
    skipped = {node for part in _parts_with_no_effect(tree) for node in ast.walk(part)}
    for node in [node for node in ast.walk(tree) if node not in skipped]:
        for field, changed in _changes_to(node):
            original, before = getattr(node, field), _first_line(node)
            setattr(node, field, changed)
            description = f"{node.col_offset}: {before} -> {_first_line(node)}"
            code = compile(ast.fix_missing_locations(tree), path, "exec")
            yield Mutant(node.lineno, description, code)
            setattr(node, field, original)


def _first_line(node):
    return ast.unparse(node).splitlines()[0]


def _parts_with_no_effect(tree):
    """Types, and the wording of errors."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Raise) or (
            isinstance(node, ast.If | ast.Assign) and "TYPE_CHECKING" in _first_line(node)
        ):
            yield node
        yield from filter(None, (getattr(node, name, None) for name in ("annotation", "returns")))


def _changes_to(node):
    """Each is a field of the node, and its new value."""
    if type(getattr(node, "op", None)) in _SWAPS:
        yield "op", _SWAPS[type(node.op)]()
    elif isinstance(node, ast.Compare):
        for at, operator in enumerate(node.ops):
            yield "ops", [*node.ops[:at], _SWAPS[type(operator)](), *node.ops[at + 1 :]]
    elif isinstance(node, ast.Constant) and isinstance(node.value, int):
        yield "value", not node.value if isinstance(node.value, bool) else node.value + 1
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        yield "value", ast.Constant(None)
    elif isinstance(node, ast.If):
        yield "test", ast.Constant(False)


def graft(code, module):
    """Changes the loaded module in place, and its constants wherever they have been imported."""
    mutant = ModuleType(module.__name__)
    mutant.__file__ = module.__file__
    exec(code, vars(mutant))
    importers = [each for name, each in sys.modules.items() if name.startswith("seebeck.")]
    for name, new in vars(mutant).items():
        old = vars(module).get(name)
        if _is_constant(name, new) and name.isupper() and not name.startswith("_"):
            for importer in importers:
                if vars(importer).get(name) is old:
                    setattr(importer, name, new)
    _graft_members(mutant, module)


def _graft_members(mutant, original):
    for name, new in vars(mutant).items():
        old = vars(original).get(name)
        if isinstance(new, property):
            new, old = new.fget, old.fget
        if isinstance(new, FunctionType) and new.__globals__ is not old.__globals__:
            old.__code__, old.__defaults__ = new.__code__, new.__defaults__
        elif isinstance(new, type) and new is not old and name != "__class__":
            _graft_members(new, old)
        elif _is_constant(name, new):
            setattr(original, name, new)


def _is_constant(name, value):
    return isinstance(value, int | bytes | tuple | dict | array) and not name.startswith("__")
