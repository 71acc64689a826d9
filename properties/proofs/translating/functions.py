"""The bodies of functions: one case for each statement and each expression of the subset.

A local name is bound once, and is known only in the rest of its block. So no value passes from one
turn of a loop to the next, or out of an `if`, and Python's variables behave as Coq's do.

The one exception is the parameter `scratch`, whose arrays a function may write to. In Coq each
statement hands its new contents to the next, and the function returns them beside its result. That
is Python's meaning as long as no other name reaches those arrays while they change. So a local name
never holds an array, and a function that writes gets them as its `scratch` and in no other way.
"""

import ast
from functools import reduce

from properties.proofs.translating.subset import (
    BOOL,
    FLAGS,
    INT,
    INTEGERS,
    LIST,
    SCRATCH,
    SCRATCH_TYPE,
    Constant,
    Function,
    Meaning,
    Record,
    is_docstring,
    literal,
    refusal,
    require_plain,
)

Scope = dict[str, str]
"""The type of each local name."""

_ITEMS = {INTEGERS: INT, FLAGS: BOOL}
_OPERATIONS = {ast.Add: "Z.add", ast.Sub: "Z.sub"}
_RELATIONS = {
    (INT, ast.Lt): "Z.ltb",
    (INT, ast.LtE): "Z.leb",
    (INT, ast.Gt): "Z.gtb",
    (INT, ast.GtE): "Z.geb",
    (INT, ast.Eq): "Z.eqb",
    (INT, ast.NotEq): "(fun x y => negb (Z.eqb x y))",
    (BOOL, ast.Eq): "Bool.eqb",
    (BOOL, ast.NotEq): "xorb",
}


class Body:
    """The translation of one function, given the globals of its module and all named tuples."""

    def __init__(
        self, node: ast.FunctionDef, names: dict[str, Meaning], records: dict[str, Record]
    ) -> None:
        self.node, self.names, self.records = node, names, records
        self.parameters, self.result, self.mark = names[node.name]
        self.writes = SCRATCH in self.parameters
        self.state, self.new_state = (f"{SCRATCH}'",) * 2 if self.writes else ("tt", "_")
        """What a statement hands on, and the name under which the next one takes it."""
        self.unread = {name for name, kind in self.parameters.items() if kind.startswith(LIST)}
        """The iterables that no loop has used up."""
        self.locals: Scope = {}
        """Also those out of scope, since Numba gives a name one type in the whole function."""

    def definition(self) -> str:
        scope: Scope = {}
        for name, kind in self.parameters.items():
            scope = self._bind(name, kind, scope, self.node)
        parameters = "".join(f" ({name}' : {kind})" for name, kind in scope.items())
        result = f"({self.result} * {SCRATCH_TYPE})" if self.writes else self.result
        head = f"Definition {self.node.name}'{parameters} : option {result}"
        state = SCRATCH_TYPE if self.writes else "unit"
        return f"{head} := function (State := {state})\n{self._block(self.node.body, scope)}."

    def _bind(self, name: str, kind: str, scope: Scope, node: ast.AST) -> Scope:
        require_plain(name, node)
        if name in scope or name in self.names or self.locals.setdefault(name, kind) != kind:
            raise refusal(node, f"{name} is bound twice")
        return scope | {name: kind}

    def _block(self, block: list[ast.stmt], scope: Scope) -> str:
        match block:
            case []:
                return f"(skip {self.state})"
            case [
                ast.Assign([ast.Name(name)], ast.Call(ast.Name(callee), given, [])) as node,
                *rest,
            ] if self._is_writer(callee):
                term, kind = self._writing_call(node, callee, given, scope)
                after = self._block(rest, self._bind(name, kind, scope, node))
                return f"(bind {term} (fun '({name}', {self.new_state}) =>\n{after}))"
            case [ast.Assign([ast.Name(name)], value) as node, *rest]:
                term, kind = self._expression(value, scope)
                if kind not in (INT, BOOL):
                    raise refusal(node, "a local name holds a number or a flag")
                inner = self._bind(name, kind, scope, node)
                return f"(bind {term} (fun {name}' =>\n{self._block(rest, inner)}))"
        first, rest = self._statement(block[0], scope), self._block(block[1:], scope)
        return f"(sequence {first} (fun {self.new_state} =>\n{rest}))"

    def _statement(self, node: ast.stmt, scope: Scope) -> str:
        match node:
            case ast.Return(ast.expr() as value):
                term = self._typed(value, self.result, scope)
                return f"(give (paired {term} {self.state}))" if self.writes else f"(give {term})"
            case ast.If(test, body, orelse=[]):
                then = self._block(body, scope)
                return f"(when {self._test(test, scope)} (fun _ => {then}) {self.state})"
            case ast.Assign(
                [ast.Subscript(ast.Attribute(ast.Name(name), field) as array, index)], value
            ) if name == SCRATCH and self.writes:
                place = f"{self._array(array, scope)[0]} {self._index(index, scope)}"
                fields = " ".join(
                    "x" if other == field else f"({SCRATCH_TYPE}{other} {self.state})"
                    for other in self.records[SCRATCH_TYPE].fields
                )
                written = f"(write {place} {self._typed(value, INT, scope)})"
                return f"(bind {written} (fun x => skip (Build_{SCRATCH_TYPE} {fields})))"
            case ast.For(
                ast.Name(name), ast.Call(ast.Name("range"), [_] | [_, _] as ends, []), _, []
            ):
                start, stop = ["(Some 0)", *(self._typed(end, INT, scope) for end in ends)][-2:]
                return f"(for_range {start} {stop} {self._turn(node, name, INT, scope)})"
            case ast.For(ast.Name(name), ast.Name(parts), _, []) if parts in self.unread:
                if node not in self.node.body:
                    raise refusal(node, "a loop over an iterable cannot stand in another block")
                self.unread.remove(parts)
                kind = scope[parts].removeprefix(LIST)
                return f"(for_each {parts}' {self._turn(node, name, kind, scope)})"
            case _ if isinstance(node, ast.Pass) or is_docstring(node):
                return f"(skip {self.state})"
        raise refusal(node)

    def _turn(self, loop: ast.For, name: str, kind: str, scope: Scope) -> str:
        """The body of a loop, and the state before its first turn."""
        body = self._block(loop.body, self._bind(name, kind, scope, loop))
        return f"(fun {name}' {self.new_state} =>\n{body}) {self.state}"

    def _is_writer(self, name: str) -> bool:
        meaning = self.names.get(name)
        return isinstance(meaning, Function) and SCRATCH in meaning.parameters

    def _writing_call(self, node: ast.stmt, name: str, arguments: list[ast.expr], scope: Scope):
        for parameter, argument in zip(self.names[name].parameters, arguments, strict=False):
            uses = [part for part in ast.walk(argument) if getattr(part, "id", None) == SCRATCH]
            if not self.writes or uses != ([argument] if parameter == SCRATCH else []):
                raise refusal(node, "a function that writes must get the scratch, and only once")
        return self._applied(node, name, arguments, scope)

    def _test(self, node: ast.expr, scope: Scope) -> str:
        """Where only the truth of a value matters, a number may stand for a flag."""
        if isinstance(node, ast.BoolOp):
            return _connected(node.op, [self._test(part, scope) for part in node.values])
        if self._expression(node, scope)[1] == INT:
            return f"(negate (relate Z.eqb {self._typed(node, INT, scope)} (Some 0)))"
        return self._typed(node, BOOL, scope)

    def _typed(self, node: ast.expr, wanted: str, scope: Scope) -> str:
        term, kind = self._expression(node, scope)
        if kind != wanted:
            raise refusal(node, f"this has the type {kind}, and not {wanted}")
        return term

    def _expression(self, node: ast.expr, scope: Scope) -> tuple[str, str]:
        """The run of an expression, and the type of its value."""
        match node:
            case ast.Constant(bool() as flag):
                return f"(Some {str(flag).lower()})", BOOL
            case ast.Constant(int() as number):
                return f"(Some {literal(number, node)})", INT
            case ast.UnaryOp(ast.USub(), ast.Constant(number)) if type(number) is int:
                return f"(Some {literal(-number, node)})", INT
            case ast.Name() | ast.Attribute():
                term, kind = self._named(node, scope)
                return f"(Some {term})", kind
            case ast.Subscript(array, index):
                term, item = self._array(array, scope)
                return f"(read {term} {self._index(index, scope)})", item
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATIONS:
                return self._calculated(_OPERATIONS[type(operator)], left, right, scope)
            case ast.BinOp(left, ast.Mod(), ast.Constant(int() as divisor) as right) if divisor > 0:
                return self._calculated("Z.modulo", left, right, scope)
            case ast.UnaryOp(ast.Not(), operand):
                return f"(negate {self._test(operand, scope)})", BOOL
            case ast.BoolOp(operator, parts):
                return _connected(operator, [self._typed(p, BOOL, scope) for p in parts]), BOOL
            case ast.Compare(first, relations, others):
                links = zip([first, *others], relations, others, strict=False)
                return _connected(ast.And(), [self._related(*link, scope) for link in links]), BOOL
            case ast.Call(ast.Name(name), arguments, keywords=[]):
                return self._call(node, name, arguments, scope)
        raise refusal(node)

    def _named(self, node: ast.expr, scope: Scope) -> tuple[str, str]:
        """A variable, a constant or a field, which it takes no run to find."""
        match node:
            case ast.Name(name) if name in scope and not scope[name].startswith(LIST):
                return f"{name}'", scope[name]
            case ast.Name(name) if isinstance(self.names.get(name), Constant):
                return f"{name}'", INT
            case ast.Attribute(whole, field):
                term, kind = self._named(whole, scope)
                if kind in self.records and field in self.records[kind].fields:
                    return f"({kind}{field} {term})", self.records[kind].fields[field]
        raise refusal(node, "this is no variable, constant or field that is known here")

    def _array(self, node: ast.expr, scope: Scope) -> tuple[str, str]:
        term, kind = self._named(node, scope)
        if kind not in _ITEMS:
            raise refusal(node, "this is no array")
        return term, _ITEMS[kind]

    def _index(self, node: ast.expr, scope: Scope) -> str:
        if not self.mark:
            raise refusal(node, "without a decorator, an item would wrap at its array's width")
        return self._typed(node, INT, scope)

    def _calculated(self, name: str, left: ast.expr, right: ast.expr, scope: Scope):
        operands = " ".join(self._typed(side, INT, scope) for side in (left, right))
        return f"(calculate {name} {operands})", INT

    def _related(self, left: ast.expr, relation: ast.cmpop, right: ast.expr, scope: Scope) -> str:
        term, kind = self._expression(left, scope)
        if (kind, type(relation)) not in _RELATIONS:
            raise refusal(left, "this comparison is outside the subset")
        return (
            f"(relate {_RELATIONS[kind, type(relation)]} {term} {self._typed(right, kind, scope)})"
        )

    def _call(self, node: ast.expr, name: str, arguments: list[ast.expr], scope: Scope):
        match name, arguments:
            case "len", [array]:
                return f"(Some (len {self._array(array, scope)[0]}))", INT
            case "max", [left, right]:
                return self._calculated("Z.max", left, right, scope)
            case "int", [number]:
                return self._typed(number, INT, scope), INT
            case "bool", [test]:
                return self._test(test, scope), BOOL
        if self._is_writer(name):
            raise refusal(node, "a function that writes is called only as `name = function(...)`")
        return self._applied(node, name, arguments, scope)

    def _applied(self, node: ast.AST, name: str, arguments: list[ast.expr], scope: Scope):
        match self.names.get(name):
            case Function(parameters, result, mark) if len(parameters) == len(arguments):
                if not self.mark and mark != "kernel":
                    raise refusal(node, "a function without a decorator calls only kernels")
                runs = [
                    f"(bind {self._typed(argument, kind, scope)} (fun x{index} => "
                    for index, (argument, kind) in enumerate(
                        zip(arguments, parameters.values(), strict=True)
                    )
                ]
                call = " ".join([f"{name}'", *(f"x{index}" for index in range(len(runs)))])
                return f"{''.join(runs)}({call}){'))' * len(runs)}", result
        raise refusal(node)


def _connected(operator: ast.boolop, tests: list[str]) -> str:
    word = "both" if isinstance(operator, ast.And) else "either"
    return reduce(lambda left, right: f"({word} {left} (fun _ => {right}))", tests)
