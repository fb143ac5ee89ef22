"""Joins many modules into a few parts, for a board whose heap could not hold them one by one.

MicroPython keeps a path, a dictionary and tables for every module, and every name that it has ever
seen. So imports among the joined modules become plain globals, and each part calls its globals g0,
g1 and so on. Each module leaves a stub at its own path, by which it can still be imported.
"""

import ast
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from seebeck_tools.deploy.scopes import GlobalRenamer, bound_name, names_bound_in

LOADER = "seebeck.parts"
# Loading a part leaves litter, whose room the next can use. Large ones would shred the heap.
_MOST_PART_NODES = 9000
_LOADER_SOURCE = """
import gc, sys
def load(count):
    for number in range(1, count + 1):
        if (name := "seebeck.part%d" % number) not in sys.modules:
            __import__(name)
            gc.collect()
def paged(title, name):
    return lambda *arguments: getattr(unkept(title), name)(*arguments)
def unkept(title):
    package = __import__("seebeck." + title)
    delattr(package, title)
    return sys.modules.pop("seebeck." + title)
"""
Origin = tuple[str, str]  # a module, and a name in it; no name for the module itself


@dataclass
class _Module:
    name: str
    tree: ast.Module
    imports: dict[str, Origin] = field(default_factory=dict)  # from joined modules
    outside: dict[str, Origin] = field(default_factory=dict)  # from others, at the top
    own: set[str] = field(default_factory=set)


@dataclass
class _Part:
    title: str
    members: list[_Module]
    is_paged: bool
    names: dict[Origin, str] = field(default_factory=dict)
    borrowing: list[ast.stmt] = field(default_factory=list)  # what it has from other parts
    numbered: int = 0

    def name(self, origin: Origin, wanted: str = "") -> str:
        if origin not in self.names:
            if not wanted or wanted in self.names.values():
                wanted, self.numbered = f"g{self.numbered}", self.numbered + 1
            self.names[origin] = wanted
        return self.names[origin]


class Linker:
    """`sources` and `files` are by module. `files` gives each one's `__file__`.

    Each group in `paged` is loaded anew whenever one of its functions is called from outside it,
    and takes no room once that call is over. So it may keep nothing from one call to the next.
    """

    def __init__(
        self, sources: Mapping[str, str], files: Mapping[str, str], paged: Iterable[list[str]] = ()
    ) -> None:
        self.parts: dict[str, ast.Module] = {}
        self.stubs = {LOADER: _LOADER_SOURCE}
        self._homes: dict[str, _Part] = {}
        self._modules = {name: _Module(name, ast.parse(text)) for name, text in sources.items()}
        for module in self._modules.values():
            _Preparer(module, set(sources), files[module.name]).visit(module.tree)
            module.own = names_bound_in(module.tree) - module.outside.keys()
        self._paged = [
            self._new_part(f"paged{number}", [self._modules[name] for name in names], True)
            for number, names in enumerate(paged, 1)
        ]

    def add(self, names: Iterable[str]) -> None:
        """Those modules and all that they import, in new parts that earlier ones do not need."""
        in_order: dict[str, _Module] = {}
        for name in names:
            self._gather(name, in_order, ())
        for members in _in_parts(list(in_order.values())):
            self._join(self._new_part(f"part{len(self.parts) + 1}", members, False))

    def add_paged(self) -> None:
        """After all the others."""
        for part in self._paged:
            self._join(part)

    def _gather(self, name: str, found: dict[str, _Module], importers: tuple[str, ...]) -> None:
        if name in importers:
            raise ValueError(f"these modules import one another: {importers}")
        if name not in found and name not in self._homes:
            for imported, _ in self._modules[name].imports.values():
                self._gather(imported, found, (*importers, name))
            found[name] = self._modules[name]

    def _new_part(self, title: str, members: list[_Module], is_paged: bool) -> _Part:
        part = _Part(title, members, is_paged)
        for module in members:
            self._homes[module.name] = part
            for name, origin in module.outside.items():  # the compiler knows some by name
                part.name(origin, name)
            loading = f"from {LOADER} import load\nload({len(self.parts) + 1})"
            stub = [] if is_paged else [loading]
            for name in sorted(module.own):
                given = part.name((module.name, name), _kept_name(module, name, len(part.names)))
                if not name.startswith("_"):
                    stub.append(f"from seebeck.{title} import {given} as {name}")
            self.stubs[module.name] = "\n".join(stub)
        return part

    def _join(self, part: _Part) -> None:
        for module in part.members:
            GlobalRenamer(partial(self._rename, part, module)).visit(module.tree)
            _SelfAssignmentRemover().visit(module.tree)
        statements = [statement for module in part.members for statement in module.tree.body]
        self.parts[f"seebeck.{part.title}"] = ast.Module(part.borrowing + statements, [])

    def _rename(self, part: _Part, module: _Module, name: str, attribute: str) -> str | None:
        if name in module.imports:
            imported, member = module.imports[name]
            if member and attribute:
                return None
            if found := self._rename(part, self._modules[imported], member or attribute, ""):
                return found
            raise ValueError(f"{module.name} uses {name} in a way that cannot be linked")
        if attribute or not (name in module.own or name in module.outside):
            return None
        origin, home = module.outside.get(name, (module.name, name)), self._homes[module.name]
        if origin not in part.names:
            theirs, ours = home.names[origin], part.name(origin)
            line = f"from seebeck.{home.title} import {theirs} as {ours}"
            if home.is_paged:
                line = f"from {LOADER} import paged\n{ours} = paged({home.title!r}, {theirs!r})"
            part.borrowing += ast.parse(line).body
        return part.names[origin]


def _kept_name(module: _Module, name: str, serial_number: int) -> str:
    """Messages name classes. The compiler drops a constant only if its name starts with _."""
    for node in module.tree.body:
        match node:
            case ast.ClassDef() if node.name == name:
                return name
            case ast.Assign([ast.Name(target)], ast.Call(ast.Name("const"))) if target == name:
                return f"{name}_{serial_number}" if name.startswith("_") else ""
    return ""


def _in_parts(modules: list[_Module]) -> Iterator[list[_Module]]:
    members: list[_Module] = []
    node_count = 0
    for module in modules:
        members.append(module)
        node_count += sum(1 for _ in ast.walk(module.tree))
        if node_count >= _MOST_PART_NODES or module is modules[-1]:
            yield members
            members, node_count = [], 0


class _SelfAssignmentRemover(ast.NodeTransformer):
    """A function's import of a class may have become `Name = Name`, which would hide the class."""

    def visit_Assign(self, node: ast.Assign) -> ast.stmt:
        return ast.Pass() if ast.unparse(node.targets[0]) == ast.unparse(node.value) else node


class _Preparer(ast.NodeTransformer):
    """Takes out what is only for the type checker, and the imports of joined modules."""

    def __init__(self, module: _Module, joined: set[str], file: str) -> None:
        self._module, self._joined, self._file = module, joined, file
        self._at_the_top = list(module.tree.body)

    def visit(self, node: ast.AST) -> ast.AST | list[ast.stmt] | None:
        match node:
            case ast.If(test=ast.Name(id="TYPE_CHECKING")):
                return node.orelse
            case ast.Assign(targets=[ast.Name(id="TYPE_CHECKING")]):
                return None
            case ast.Name(id="__file__"):
                return ast.Constant(self._file)
            case ast.Import() | ast.ImportFrom():
                return self._without_joined(node)
        visited: ast.AST = super().visit(node)
        return visited

    def _without_joined(self, node: ast.Import | ast.ImportFrom) -> list[ast.stmt]:
        kept = []
        statements: list[ast.stmt] = []
        for alias in node.names:
            origin: Origin = (alias.name, "")
            if isinstance(node, ast.ImportFrom):
                path = f"{node.module}.{alias.name}"
                origin = (path, "") if path in self._joined else (str(node.module), alias.name)
            name, is_at_the_top = bound_name(alias), node in self._at_the_top
            if origin[0] not in self._joined:
                kept.append(alias)
                if is_at_the_top:
                    self._module.outside[name] = origin
            elif is_at_the_top:
                self._module.imports[name] = origin
            else:  # within a function, it binds a local name
                self._module.imports[stand_in := "_".join(origin).replace(".", "_")] = origin
                statements += ast.parse(f"{name} = {stand_in}").body
        node.names = kept
        return [node, *statements] if kept else statements
