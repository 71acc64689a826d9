"""Small changes to the functions and constants of a module."""

import ast
import copy
import importlib
import inspect
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

SWAPS = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.BitOr: ast.BitAnd,
    ast.BitAnd: ast.BitOr,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any"}


NARROWER = {"int64": "int32", "int32": "int16"}
BOOKKEEPING = re.compile(r"took\(|\S*(meter\)?\[STEPS\]|tally\[\w+\]) \+=")
"""Statements that only count steps or paths. No answer depends on them, so they are left alone."""


@dataclass(frozen=True)
class Mutant:
    name: str
    """`module.function: before => after`, with `#2` and so on where that recurs."""
    module: str
    path: tuple[str, ...]
    lines: range
    """Those of the statement that changed."""
    definition: ast.stmt
    """The function, or the constant, as changed."""
    needs_size: bool
    """Whether it is of a width or a threshold, which only large games and compiled code show."""

    def apply(self):
        """Swap the function's code, so that every reference to it sees the change."""
        target = module = importlib.import_module(self.module)
        for name in self.path:
            target = inspect.getattr_static(target, name)
        for inner in "fget", "func", "__func__", "py_func":  # Properties, class methods, kernels.
            target = getattr(target, inner, target)
        assert inspect.isfunction(target), f"{target} would not see a change of its code"
        function, names = copy.copy(self.definition), dict(vars(module))
        function.decorator_list = []
        tree = ast.fix_missing_locations(ast.Module([function], []))
        exec(compile(tree, module.__file__, "exec"), names)
        target.__code__ = names[function.name].__code__


def mutated_source(module: str, mutants: list[Mutant]) -> str:
    """The source of a module with these mutants, each of another definition."""
    tree = _tree(module)
    changed = {mutant.path: mutant.definition for mutant in mutants}
    memo = {id(node): changed[path] for path, node in _definitions(tree) if path in changed}
    return ast.unparse(ast.fix_missing_locations(copy.deepcopy(tree, memo)))


def mutants_of(module: str, only: tuple[str, ...] = ("",)) -> Iterator[Mutant]:
    """Of the definitions whose dotted name starts with one of `only`."""
    seen = Counter()
    for path, definition in _definitions(_tree(module)):
        if not ".".join(path).startswith(only):
            continue
        is_function = isinstance(definition, ast.FunctionDef)
        for statement, node in _sites(definition.body if is_function else [definition]):
            small = [(changed, False) for changed in _changes(node) if is_function]
            for changed, needs_size in small + [(c, True) for c in _resized(statement, node)]:
                mutated = copy.deepcopy(definition, {id(node): changed})
                after = copy.deepcopy(statement, {id(node): changed})
                place = ".".join([module.partition(".")[2], *path])
                name = f"{place}: {_head(statement)} => {_head(after)}"
                seen[name] += 1
                name += f" #{seen[name]}" if seen[name] > 1 else ""
                lines = range(statement.lineno, max(node.end_lineno, statement.lineno) + 1)
                yield Mutant(name, module, path, lines, mutated, needs_size)


def _tree(module):
    return ast.parse(inspect.getsource(importlib.import_module(module)))


def _definitions(scope, path=()):
    for node in scope.body:
        match node:
            case ast.ClassDef(name=name):
                yield from _definitions(node, (*path, name))
            case (
                ast.FunctionDef(name=name)
                | ast.Assign(targets=[ast.Name(id=name)])
                | ast.AnnAssign(target=ast.Name(id=name))
            ):
                yield (*path, name), node


def _resized(statement, node):
    """A narrower type, one array at a time, and a threshold 2^k at half the bits or one more."""
    is_unpacking = isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Tuple)
    match node:
        case ast.Assign(targets=[ast.Tuple(elts=names)], value=ast.Call(args=[*_, kind])):
            if narrow := NARROWER.get(getattr(kind, "attr", None)):
                for place in range(len(names)):
                    each = f"a.astype(np.{narrow}) if i == {place} else a"
                    value = f"[{each} for i, a in enumerate({ast.unparse(node.value)})]"
                    yield ast.Assign(node.targets, ast.parse(value).body[0].value, lineno=0)
        case ast.Attribute(attr=kind) if kind in NARROWER:
            if not (is_unpacking and node in getattr(statement.value, "args", ())):
                yield ast.Attribute(node.value, NARROWER[kind], node.ctx)
        case ast.BinOp(op=ast.Pow(), left=ast.Constant(value=2), right=ast.Constant(value=bits)):
            for other in bits // 2, bits + 1:
                yield ast.BinOp(node.left, node.op, ast.Constant(other))


def _head(statement):
    return ast.unparse(statement).splitlines()[0]


def _sites(statements):
    """Each node below these statements with its own, apart from messages and annotations."""

    def below(owner, node):
        owner = node if isinstance(node, ast.stmt) else owner
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_docstring or isinstance(node, ast.JoinedStr | ast.arguments):
            return
        if node is owner and BOOKKEEPING.match(_head(node)):
            return
        yield owner, node
        for child in () if isinstance(node, ast.Raise) else ast.iter_child_nodes(node):
            if child not in (getattr(node, "annotation", None), getattr(node, "returns", None)):
                yield from below(owner, child)

    for child in statements:
        yield from below(child, child)


def _changes(node):
    def but(**fields):
        changed = copy.copy(node)
        vars(changed).update(fields)
        return changed

    match node:
        case ast.Compare(ops=operators):
            for index, operator in enumerate(operators):
                if swap := SWAPS.get(type(operator)):
                    yield but(ops=[*operators[:index], swap(), *operators[index + 1 :]])
        case ast.BinOp() | ast.BoolOp() | ast.AugAssign() if type(node.op) in SWAPS:
            yield but(op=SWAPS[type(node.op)]())
        case ast.UnaryOp():
            yield node.operand
        case ast.Constant(value=bool(value)):
            yield but(value=not value)
        case ast.Constant(value=int(value)):
            yield but(value=value + 1)
        case ast.Name(id=name) if name in OPPOSITES:
            yield but(id=OPPOSITES[name])
    is_store = isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Subscript)
    if is_store or isinstance(
        node, ast.AugAssign | ast.Expr | ast.Break | ast.Continue | ast.Raise
    ):
        yield ast.copy_location(ast.Pass(), node)
