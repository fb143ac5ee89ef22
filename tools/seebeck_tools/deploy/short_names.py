"""Lets the parts of a linked program share their private names, as MicroPython keeps every name."""

import ast
import builtins
from collections.abc import Iterable, Iterator
from typing import TypeVar

from seebeck_tools.deploy.scopes import names_bound_in

Node = TypeVar("Node")
_NAME_FIELDS = {
    ast.Name: "id",
    ast.Attribute: "attr",
    ast.arg: "arg",
    ast.FunctionDef: "name",
    ast.AsyncFunctionDef: "name",
}


def shorten(parts: list[ast.Module], callers: Iterable[ast.Module]) -> None:
    """In each part, what no other code can name becomes _0, _1 and so on."""
    everything = [*parts, *callers]
    kept = {"self", *dir(builtins)}.union(*map(_named_from_afar, everything))
    bases = {ast.unparse(base) for node in _all(everything, ast.ClassDef) for base in node.bases}
    bases |= {alias.name for alias in _all(everything, ast.alias) if alias.asname in bases}
    for node in _all(everything, ast.ClassDef):
        if node.name in bases:  # its objects also get names from another part
            kept.update(filter(_is_private, _names_in(node)))
    members = {node.attr for node in _all(everything, ast.Attribute)}
    members.update(*map(names_bound_in, [*parts, *_all(everything, ast.ClassDef)]))
    for part in parts:
        private = set(filter(_is_private, _names_in(part))) - _constants_of(part)
        parameters = {node.arg for node in _all([part], ast.arg)} - members
        short = {name: f"_{at}" for at, name in enumerate(sorted((private | parameters) - kept))}
        for each in ast.walk(part):
            if field := _NAME_FIELDS.get(type(each)):
                setattr(each, field, short.get(name := getattr(each, field), name))


def _is_private(name: str) -> bool:
    return name.startswith("_") and not name.endswith("__")


def _names_in(tree: ast.AST) -> list[str]:
    fields = ((node, _NAME_FIELDS.get(type(node))) for node in ast.walk(tree))
    return [getattr(node, field) for node, field in fields if field]


def _named_from_afar(tree: ast.Module) -> Iterator[str]:
    """As a keyword, in a string, in an import, on another object, or where it is not rewritten."""
    for node in ast.walk(tree):
        match node:
            case ast.keyword(arg=str(name)) | ast.Constant(value=str(name)):
                yield name
            case ast.ClassDef(name=name) | ast.ExceptHandler(name=str(name)):
                yield name
            case ast.Attribute(value=owner, attr=name) if ast.unparse(owner) != "self":
                yield name
            case ast.alias():
                yield from (node.name, node.asname or "")
            case ast.Global() | ast.Nonlocal():
                yield from node.names


def _constants_of(part: ast.Module) -> set[str]:
    """The compiler puts their values in their places."""
    return {
        ast.unparse(node.targets[0])
        for node in part.body
        if isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("const(")
    }


def _all(trees: Iterable[ast.AST], kind: type[Node]) -> Iterator[Node]:
    return (node for tree in trees for node in ast.walk(tree) if isinstance(node, kind))
