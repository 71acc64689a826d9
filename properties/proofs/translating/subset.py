"""The types and names of the subset, and the error for what lies outside it."""

import ast
import builtins
import re
from typing import NamedTuple

INT, BOOL, INTEGERS, FLAGS = "Z", "bool", "integers", "flags"
"""A type is spelled as in Coq."""

LIST = "list "
"""An iterable of named tuples has this before their type."""

SCRATCH, SCRATCH_TYPE = "scratch", "Scratch'"
"""The one parameter through which a function can write, and the type that it must have."""


class OutsideSubsetError(Exception):
    """The source has something whose meaning the translator does not know."""


class Constant(NamedTuple):
    number: int


class ArrayType(NamedTuple):
    kind: str


class Record(NamedTuple):
    kind: str
    fields: dict[str, str]


class Function(NamedTuple):
    parameters: dict[str, str]
    result: str
    mark: str | None
    """Its decorator. Without one it always runs as plain Python, on the caller's own arrays."""


Meaning = Constant | ArrayType | Record | Function | str
"""Of a global name. A string is a name that the translator knows by its spelling."""


def refusal(node: ast.AST, reason: str = "this is outside the subset") -> OutsideSubsetError:
    shown = ast.unparse(node).partition("\n")[0]
    return OutsideSubsetError(f"line {node.lineno}: {reason}: {shown}")


def require_plain(name: str, node: ast.AST) -> None:
    """A name that may be bound: it hides no builtin, and means nothing special to Python."""
    if not re.fullmatch(r"_?[A-Za-z][A-Za-z0-9_]*", name) or hasattr(builtins, name):
        raise refusal(node, f"the name {name} cannot be bound")


def is_docstring(node: ast.stmt) -> bool:
    match node:
        case ast.Expr(ast.Constant(str())):
            return True
    return False


def literal(number: int, node: ast.AST) -> str:
    if not -(2**63) <= number < 2**63:
        raise refusal(node, "the number does not fit 64 bits")
    return f"({number})"
