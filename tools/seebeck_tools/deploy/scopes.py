"""Finds which names in a syntax tree are its module's own, and rewrites those."""

import ast
from collections.abc import Callable, Iterable, Iterator

_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
SCOPES = (*_DEFINITIONS, ast.Lambda, *_COMPREHENSIONS)


def bound_name(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def names_bound_in(scope: ast.AST) -> set[str]:
    names: set[str] = set()
    shared: set[str] = set()
    for node in _own_nodes(ast.iter_child_nodes(scope)):
        match node:
            case ast.Name(id=name, ctx=ast.Store() | ast.Del()) | ast.arg(arg=name):
                names.add(name)
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                names.add(node.name)
            case ast.ExceptHandler(name=str(name)):
                names.add(name)
            case ast.alias():
                names.add(bound_name(node))
            case ast.Global(names=declared):
                shared.update(declared)
    return names - shared


def _own_nodes(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    for node in nodes:
        yield node
        if not isinstance(node, SCOPES):
            yield from _own_nodes(ast.iter_child_nodes(node))


class GlobalRenamer(ast.NodeTransformer):
    """`rename` gets a global name, and the attribute that follows it if there is one.

    Given an attribute, it returns the one name that stands for both, or else None.
    """

    def __init__(self, rename: Callable[[str, str], str | None]) -> None:
        self._rename = rename
        self._scopes: list[tuple[ast.AST, set[str]]] = []

    def generic_visit(self, node: ast.AST) -> ast.AST:
        if isinstance(node, _DEFINITIONS) and not self._scopes:
            node.name = self._new(node.name)
        if not isinstance(node, SCOPES):
            return super().generic_visit(node)
        # What a definition's heading names belongs to the scope around it.
        heading = self._detach_heading(node)
        for _, _, expressions in heading:
            expressions[:] = [each and self.visit(each) for each in expressions]
        if isinstance(node, ast.ClassDef):
            self._visit_class_body(node)
        else:
            self._scopes.append((node, names_bound_in(node)))
            super().generic_visit(node)
        self._scopes.pop()
        for holder, field, expressions in heading:
            setattr(holder, field, expressions[0] if field == "iter" else expressions)
        return node

    def visit_Name(self, node: ast.Name) -> ast.AST:
        in_a_class = bool(self._scopes) and isinstance(self._scopes[-1][0], ast.ClassDef)
        if self._is_global(node.id) and not (in_a_class and isinstance(node.ctx, ast.Store)):
            node.id = self._new(node.id)
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        owner = node.value
        is_global = isinstance(owner, ast.Name) and self._is_global(owner.id)
        if is_global and (name := self._rename(ast.unparse(owner), node.attr)):
            return ast.Name(name, node.ctx)
        return self.generic_visit(node)

    def visit_Global(self, node: ast.Global) -> ast.AST:
        return ast.Global([self._new(name) for name in node.names])

    def visit_alias(self, node: ast.alias) -> ast.AST:
        if not self._scopes and (name := self._new(bound_name(node))) != bound_name(node):
            node.asname = name
        return node

    def _visit_class_body(self, node: ast.ClassDef) -> None:
        """There, a name is the global one until the class has bound it."""
        bound: set[str] = set()
        self._scopes.append((node, bound))
        for statement in node.body:
            self.visit(statement)
            bound |= names_bound_in(ast.Module([statement], []))

    def _new(self, name: str) -> str:
        return self._rename(name, "") or name

    def _is_global(self, name: str) -> bool:
        """A class's names are not seen from the scopes within it."""
        seen = [
            names
            for at, (node, names) in enumerate(self._scopes, 1)
            if at == len(self._scopes) or not isinstance(node, ast.ClassDef)
        ]
        return not any(name in names for names in seen)

    @staticmethod
    def _detach_heading(node: ast.AST) -> list[tuple[ast.AST, str, list[ast.expr]]]:
        if isinstance(node, _COMPREHENSIONS):
            first = node.generators[0]
            source, first.iter = first.iter, ast.Constant(None)
            return [(first, "iter", [source])]
        places = [(node, "decorator_list"), (node, "bases")]
        places += [(getattr(node, "args", node), field) for field in ("defaults", "kw_defaults")]
        heading = [(at, field, getattr(at, field)) for at, field in places if hasattr(at, field)]
        for holder, field, _ in heading:
            setattr(holder, field, [])
        return heading
