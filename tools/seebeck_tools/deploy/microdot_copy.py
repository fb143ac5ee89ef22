"""The installed Microdot, without what the firmware never calls, and its licence."""

import ast
import importlib.metadata
from pathlib import Path

_MODULES = ("microdot.microdot", "microdot.websocket")
# By the class that holds them. With these, a Pico W would have no room for its clients.
_UNUSED = {
    "": "Microdot Response URLPattern HTTPException AsyncBytesIO mro urlencode abort redirect "
    "send_file asyncio io orjson re time print_exception iscoroutinefunction "
    "websocket_upgrade websocket_wrapper with_websocket wraps",
    "MultiDict": "getlist",
    "NoCaseDict": "__delitem__",
    "Request": "body stream json form files after_request",
}


def sources() -> dict[str, str]:
    package = importlib.metadata.distribution("microdot")
    found = {}
    for name in _MODULES:
        path = Path(str(package.locate_file(name.replace(".", "/") + ".py")))
        tree = ast.parse(path.read_text("utf-8").replace("from microdot ", f"from {_MODULES[0]} "))
        holders: list[ast.Module | ast.ClassDef] = [tree]
        holders += [node for node in tree.body if isinstance(node, ast.ClassDef)]
        for holder in holders:
            unused = _UNUSED.get(getattr(holder, "name", ""), "").split()
            holder.body = [node for node in holder.body if _name_of(node) not in unused]
        found[name] = ast.unparse(tree)
    return found


def licence() -> bytes:
    files = importlib.metadata.files("microdot") or []
    return next(path for path in files if path.name == "LICENSE").read_binary()


def _name_of(node: ast.stmt) -> str | None:
    match node:
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            return node.name
        case ast.Assign(targets=[ast.Name(id=name) | ast.Attribute(value=ast.Name(id=name))]):
            return name
        case ast.Import(names=[alias, *_]) | ast.ImportFrom(names=[alias, *_]):
            return alias.name
        case ast.Try(body=[first, *_]):  # a choice between CPython's and MicroPython's
            return _name_of(first)
    return None
