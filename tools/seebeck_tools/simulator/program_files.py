"""A program's own modules and files, kept apart from the computer's."""

import ast
import builtins
import importlib.util
import os
import posixpath
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import ModuleType
from typing import IO, Any

from seebeck_tools.simulator import micropython_module, utime
from seebeck_tools.simulator.hardware import Hardware

_HARDWARE = "__hardware__"
_BLOCK_BYTES, _BLOCKS = 4096, 352  # a Pico's file system


class Flash:
    """Stands in for `os` and `open`, in a scratch folder.

    A file beside the program is copied there when it is first named, so the original is safe.
    """

    sep = "/"
    urandom = staticmethod(os.urandom)

    def __init__(self, folder: Path, originals: Path) -> None:
        self._folder, self._originals = folder, originals
        self._named: set[str] = set()

    def open(self, name: str, mode: str = "r", **options: Any) -> IO[Any]:
        text_options: Any = {} if "b" in mode else {"encoding": "utf-8", "newline": ""}
        return self._path(name).open(mode, **text_options | options)

    def listdir(self, name: str = "") -> list[str]:
        original = self._originals / _from_root(name)
        for child in original.iterdir() if original.is_dir() else ():
            self._path(f"{name}/{child.name}")
        return sorted(os.listdir(self._path(name)))

    def stat(self, name: str) -> tuple[float, ...]:
        return self._path(name).stat()[:]

    def statvfs(self, name: str) -> tuple[int, ...]:
        files = (path for path in self._folder.rglob("*") if path.is_file())
        free = max(0, _BLOCKS - sum(-(-path.stat().st_size // _BLOCK_BYTES) for path in files))
        return _BLOCK_BYTES, _BLOCK_BYTES, _BLOCKS, free, free, 0, 0, 0, 0, 255

    def rename(self, old: str, new: str) -> None:
        self._path(old).replace(self._path(new))

    def remove(self, name: str) -> None:
        self._path(name).unlink()

    def mkdir(self, name: str) -> None:
        self._path(name).mkdir()

    def rmdir(self, name: str) -> None:
        self._path(name).rmdir()

    def getcwd(self) -> str:
        return "/"

    def sync(self) -> None:
        """Nothing is held back."""

    def _path(self, name: str) -> Path:
        name = _from_root(name)
        path, original = self._folder / name, self._originals / name
        if name and name not in self._named:
            self._named.add(name)
            self._path(posixpath.dirname(name))
            if original.is_dir():
                path.mkdir(exist_ok=True)
            elif original.is_file() and not path.exists():
                shutil.copyfile(original, path)
        return path


def _from_root(name: str) -> str:
    return posixpath.normpath(f"/{name}").lstrip("/")


class _MarkLoops(ast.NodeTransformer):
    """Without this, `while True: pass` would never let the bench's time move."""

    def visit_While(self, node: ast.While) -> ast.While:
        self.generic_visit(node)
        # A loop that compares is taken to be counting, and any other to be waiting.
        name = "work" if isinstance(node.test, ast.Compare) else "look"
        method = ast.Attribute(ast.Name(_HARDWARE, ast.Load()), name, ast.Load())
        call = ast.Expr(ast.Call(method, [], []))
        node.body.insert(0, ast.fix_missing_locations(ast.copy_location(call, node)))
        return node


class Interpreter:
    """One boot's modules. They are looked for as on a board: beside the program, then in lib."""

    def __init__(
        self, folder: Path, flash: Flash, modules: Mapping[str, Any], hardware: Hardware
    ) -> None:
        self._folders = [folder, folder / "lib"]
        self._modules = {"time": utime, "os": flash, "uos": flash, **modules}
        self._builtins = vars(builtins) | {
            "__import__": self._import,
            "open": flash.open,
            "micropython": micropython_module,  # its decorators need no import
            _HARDWARE: hardware,
        }

    def run(self, path: Path, names: dict[str, Any]) -> None:
        names.update(__builtins__=self._builtins, __file__=str(path))
        tree = _MarkLoops().visit(ast.parse(path.read_bytes(), path))
        exec(compile(tree, path, "exec"), names)

    def _import(
        self,
        name: str,
        globals: Any = None,
        locals: Any = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> Any:
        if level:
            name = importlib.util.resolve_name("." * level + name, globals["__package__"])
        top = name.partition(".")[0]
        # The library stays the installed one, which the bench has given its clock.
        if top == "seebeck" or self._load(top) is None:
            return builtins.__import__(name, globals, locals, fromlist or ())
        if (module := self._load(name)) is None:
            raise ImportError(f"no module named {name!r}")
        for member in fromlist or ():
            if not hasattr(module, member):
                self._load(f"{name}.{member}")
        return module if fromlist else self._modules[top]

    def _load(self, name: str) -> Any:
        if name in self._modules:
            return self._modules[name]
        parent_name, _, last = name.rpartition(".")
        parent = self._load(parent_name) if parent_name else None
        for folder in getattr(parent, "__path__", ()) if parent_name else self._folders:
            package, path = Path(folder, last), Path(folder, f"{last}.py")
            module = ModuleType(name)
            module.__package__ = parent_name
            if not path.is_file() and any(package.glob("*.py")):
                module.__package__, module.__path__ = name, [str(package)]
                path = package / "__init__.py"
            elif not path.is_file():
                continue
            self._modules[name] = module
            try:
                if path.is_file():
                    self.run(path, vars(module))
            except BaseException:
                del self._modules[name]
                raise
            if parent:
                setattr(parent, last, module)
            return module
        return None
