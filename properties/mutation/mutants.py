"""Small changes to the functions of a module."""

import ast
import copy
import importlib
import inspect
from collections import Counter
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


@dataclass(frozen=True)
class Mutant:
    name: str
    """`module.function: before => after`, with `#2` and so on where that recurs."""
    module: str
    path: tuple[str, ...]
    lines: range
    """Those of the statement that changed."""
    function: ast.FunctionDef

    def apply(self):
        """Swap the function's code, so that every reference to it sees the change."""
        target = module = importlib.import_module(self.module)
        for name in self.path:
            target = getattr(target, name)
        names = dict(vars(module))
        tree = ast.fix_missing_locations(ast.Module([self.function], []))
        exec(compile(tree, module.__file__, "exec"), names)
        target.__code__ = names[self.function.name].__code__


def mutants_of(module):
    tree = ast.parse(inspect.getsource(importlib.import_module(module)))
    functions = [((node.name,), node) for node in tree.body if isinstance(node, ast.FunctionDef)]
    for kind in (node for node in tree.body if isinstance(node, ast.ClassDef)):
        functions += [((kind.name, f.name), f) for f in kind.body if isinstance(f, ast.FunctionDef)]
    seen = Counter()
    for path, function in functions:
        for statement, node in _sites(function):
            for changed in _changes(node):
                mutated = copy.deepcopy(function, {id(node): changed})
                after = copy.deepcopy(statement, {id(node): changed})
                place = ".".join([module.partition(".")[2], *path])
                name = f"{place}: {_head(statement)} => {_head(after)}"
                seen[name] += 1
                name += f" #{seen[name]}" * (seen[name] > 1)
                lines = range(statement.lineno, max(node.end_lineno, statement.lineno) + 1)
                yield Mutant(name, module, path, lines, mutated)


def _head(statement):
    return ast.unparse(statement).splitlines()[0]


def _sites(statement):
    """Each node below a statement with its own statement, apart from messages and annotations."""

    def below(owner, node):
        owner = node if isinstance(node, ast.stmt) else owner
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_docstring or isinstance(node, ast.JoinedStr | ast.arguments):
            return
        yield owner, node
        for child in () if isinstance(node, ast.Raise) else ast.iter_child_nodes(node):
            if child not in (getattr(node, "annotation", None), getattr(node, "returns", None)):
                yield from below(owner, child)

    for child in statement.body:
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
