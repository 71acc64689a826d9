"""The top level of the modules: imports, constants, named tuples and signatures.

Each name is bound once, by one of these, so it has one meaning whenever a function runs.
"""

import ast
import graphlib
from collections.abc import Iterator
from pathlib import Path

from properties.proofs.translating.functions import Body
from properties.proofs.translating.subset import (
    BOOL,
    FLAGS,
    INT,
    INTEGERS,
    LIST,
    SCRATCH,
    SCRATCH_TYPE,
    ArrayType,
    Constant,
    Function,
    Meaning,
    OutsideSubsetError,
    Record,
    is_docstring,
    literal,
    refusal,
    require_plain,
)

PACKAGE = "wincore_fast.checkers.proved"

_DECORATORS = ("kernel", "helper", "hot")
_LIBRARIES: dict[str, dict[str, Meaning]] = {
    "collections.abc": {"Iterable": "Iterable"},
    "typing": {"NamedTuple": "NamedTuple"},
    "wincore_fast.compiling": {name: name for name in _DECORATORS},
    "wincore_fast.arrays": {"Flags": ArrayType(FLAGS)}
    | dict.fromkeys(("Small", "Ints", "Longs"), ArrayType(INTEGERS)),
}
_OPENING = "From Wincore Require Import Python.\nLocal Open Scope Z_scope."


def translate(folder: Path) -> str:
    """All of the package in `folder`, as one Coq file. Raises `OutsideSubsetError`."""
    trees = {}
    for path in sorted(folder.iterdir()):
        if path.suffix == ".py" and path.is_file():
            trees[f"{PACKAGE}.{path.stem}"] = ast.parse(path.read_bytes(), path.name)
        elif path.name != "__pycache__" and not path.name.startswith("."):
            raise OutsideSubsetError(f"{path.name} could be imported in place of the source")
    imports = {
        name: [node.module for node in tree.body if isinstance(node, ast.ImportFrom)]
        for name, tree in trees.items()
    }
    program = _Program()
    for name in filter(trees.__contains__, _in_order(imports, "the modules import each other")):
        try:
            program.add(name, trees[name])
        except OutsideSubsetError as error:
            raise OutsideSubsetError(f"{name.rpartition('.')[2]}.py, {error}") from None
    return "\n\n".join([_OPENING, *program.sentences]) + "\n"


class _Program:
    def __init__(self) -> None:
        self.sentences: list[str] = []
        self.modules = dict(_LIBRARIES)
        self.records: dict[str, Record] = {}
        self.defined: set[str] = set()
        self.names: dict[str, Meaning] = {}
        """The globals of the module at hand."""

    def add(self, module: str, tree: ast.Module) -> None:
        self.names, functions = {}, {}
        for node in _without_docstrings(tree.body):
            match node:
                case _ if module.endswith(".__init__"):
                    raise refusal(node, "a name here could hide a module")
                case ast.ImportFrom(source, aliases, level=0) if source in self.modules:
                    for alias in aliases:
                        if alias.asname or alias.name not in self.modules[source]:
                            raise refusal(node)
                        self._bind(alias.name, self.modules[source][alias.name], node)
                case ast.Assign([ast.Name(name)], number):
                    self._define(name, constant := Constant(_number(number)), node)
                    self.sentences.append(f"Definition {name}' := {literal(*constant, node)}.")
                case ast.ClassDef(name, [ast.Name("NamedTuple")], keywords=[], decorator_list=[]):
                    self._define(name, self._record(node), node)
                case ast.FunctionDef(name):
                    self._define(name, self._signature(node), node)
                    functions[name] = node
                case _:
                    raise refusal(node)
        uses = {
            name: [part.id for part in ast.walk(node) if isinstance(part, ast.Name)]
            for name, node in functions.items()
        }
        for name in filter(functions.__contains__, _in_order(uses, "the functions are recursive")):
            self.sentences.append(Body(functions[name], self.names, self.records).definition())
        self.modules[module] = self.names

    def _bind(self, name: str, meaning: Meaning, node: ast.stmt) -> None:
        require_plain(name, node)
        if name in self.names:
            raise refusal(node, f"{name} is bound twice")
        self.names[name] = meaning

    def _define(self, name: str, meaning: Meaning, node: ast.stmt) -> None:
        """All modules share one space of names in Coq."""
        is_imported = any(name in library for library in _LIBRARIES.values())
        if name in self.defined or is_imported:
            raise refusal(node, f"{name} is bound twice")
        if getattr(node, "type_params", None):
            raise refusal(node)
        self._bind(name, meaning, node)
        self.defined.add(name)

    def _record(self, node: ast.ClassDef) -> Record:
        record = self.records[f"{node.name}'"] = Record(f"{node.name}'", {})
        for field in _without_docstrings(node.body):
            match field:
                case ast.AnnAssign(ast.Name(name), kind, None, 1) if name not in record.fields:
                    require_plain(name, field)
                    if record.kind == SCRATCH_TYPE and ast.unparse(kind) != "Longs":
                        raise refusal(field, "a write to a narrower array could lose bits")
                    record.fields[name] = self._type(kind, field)
                case _:
                    raise refusal(field)
        fields = "; ".join(f"{record.kind}{name} : {kind}" for name, kind in record.fields.items())
        self.sentences.append(f"Record {record.kind} := {{ {fields} }}.")
        return record

    def _signature(self, node: ast.FunctionDef) -> Function:
        match node.decorator_list:
            case []:
                mark = None
            case [ast.Name(mark)] if mark in _DECORATORS:
                pass
            case _:
                raise refusal(node)
        match node.args, node.returns:
            case ast.arguments([], plain, None, [], [], None, []), ast.Name("int" | "bool" as name):
                parameters = {each.arg: self._parameter_type(each) for each in plain}
                if len(parameters) == len(plain):
                    return Function(parameters, INT if name == "int" else BOOL, mark)
        raise refusal(node, "a function takes plain parameters, and returns int or bool")

    def _parameter_type(self, node: ast.arg) -> str:
        match node.annotation:
            case ast.Subscript(ast.Name("Iterable"), part) if (
                self._type(part, node) in self.records
            ):
                kind = LIST + self._type(part, node)
            case annotation:
                kind = self._type(annotation, node)
        if node.arg == SCRATCH and kind != SCRATCH_TYPE:
            raise refusal(node, "the parameter of this name must be a Scratch")
        return kind

    def _type(self, annotation: ast.expr | None, node: ast.AST) -> str:
        match annotation:
            case ast.Name("int"):
                return INT
            case ast.Name(name) if isinstance(self.names.get(name), ArrayType | Record):
                return self.names[name].kind
        raise refusal(node, "the type is not int, an array or a named tuple")


def _number(node: ast.expr) -> int:
    """A constant is a sum or difference of numbers and their small powers."""
    match node:
        case ast.Constant(number) if type(number) is int:
            return number
        case ast.UnaryOp(ast.USub(), operand):
            return -_number(operand)
        case ast.BinOp(left, ast.Add(), right):
            return _number(left) + _number(right)
        case ast.BinOp(left, ast.Sub(), right):
            return _number(left) - _number(right)
        case ast.BinOp(left, ast.Pow(), right) if 0 <= _number(right) <= 64:
            return _number(left) ** _number(right)
    raise refusal(node)


def _without_docstrings(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    return (node for node in body if not is_docstring(node))


def _in_order(needs: dict[str, list], problem: str) -> list[str]:
    try:
        return list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        raise OutsideSubsetError(f"{problem}: {', '.join(error.args[1][1:])}") from None
