"""The game that a claim is given: its owners and edges are variables, and its sets formulas."""

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import compress
from typing import Any, NoReturn, Self, cast

from wincore._analysis.state_sets import StateSet, Universe
from wincore._analysis.symbolic import SequenceName, SetName, States, Step, SymbolicGame
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.names import Names
from wincore.testing._prove.circuit import FALSE, TRUE, Assignment, Circuit, constant, negated
from wincore.testing._prove.equations import solution
from wincore.testing._prove.further_sets import episode_set
from wincore.testing._prove.paper_sets import Formulas, PaperSets
from wincore.testing._prove.paths import Paths


class AllGames:
    """Every game whose states, in the order of their priorities, have these parities."""

    def __init__(self, parities: Sequence[int], deadline: float) -> None:
        self.circuit = circuit = Circuit(deadline)
        self.parities, self.states = parities, range(len(parities))
        self.edges = [[circuit.variable(("edge", s, t)) for t in self.states] for s in self.states]
        self.odd_owns = [circuit.variable(("owner", s)) for s in self.states]
        self._ties = [circuit.variable(("tie", s)) for s in self.states]
        """Whether a state has the priority of the one before it, if it has that one's parity."""
        owned = list(map(negated, self.odd_owns)), self.odd_owns
        self.sets = [PaperSets(circuit, self.edges, owned[j], parities, j) for j in (0, 1)]
        self.paths = Paths(circuit, circuit.all_of(map(circuit.any_of, self.edges)))

    def priorities(self, truth_of: Callable[[int], bool]) -> Iterator[int]:
        """The least priorities that have the parities and the ties."""
        priority = self.parities[0]
        yield priority
        for s in self.states[1:]:
            if self.parities[s] != self.parities[s - 1]:
                priority += 1
            elif not truth_of(self._ties[s]):
                priority += 2
            yield priority

    def free_set(self, number: int) -> Formulas:
        """A set that may hold any states."""
        return [self.circuit.variable(("set", number, s)) for s in self.states]

    def members(self, formulas: Formulas, assignment: Assignment) -> list[int]:
        """The states of a set under an assignment."""
        return list(compress(self.states, map(assignment.satisfies, formulas)))

    def game_of(self, assignment: Assignment) -> Game:
        """The real game under an assignment."""
        odd = self.members(self.odd_owns, assignment)
        return Game(
            {
                s: (priority, int(s in odd), self.members(self.edges[s], assignment))
                for s, priority in enumerate(self.priorities(assignment.satisfies))
            }
        )


class _Bits:
    """A formula for each state, with the operations that `StateSet` needs."""

    def __init__(self, run: "Run", formulas: Formulas) -> None:
        self._run, self._circuit, self.formulas = run, run.games.circuit, formulas

    def __and__(self, other: Self) -> Self:
        pairs = zip(self.formulas, other.formulas, strict=True)
        return type(self)(self._run, list(map(self._circuit.all_of, pairs)))

    def __invert__(self) -> Self:
        return type(self)(self._run, list(map(negated, self.formulas)))

    def __or__(self, other: Self) -> Self:
        return ~(~self & ~other)

    def __xor__(self, other: Self) -> Self:
        return self & ~other | other & ~self

    def any(self) -> bool:
        return self._run.truth_of(self._circuit.any_of(self.formulas))

    def sum(self) -> int:
        """It depends only on how many there are, so it has n + 1 paths and not 2^n."""
        at_least = [TRUE] + [FALSE] * len(self.formulas)
        for formula in self.formulas:
            with_it = (self._circuit.all_of([formula, fewer]) for fewer in at_least)
            at_least[1:] = map(self._circuit.any_of, zip(at_least[1:], with_it, strict=False))
        return sum(map(self._run.truth_of, at_least[1:]))


class Run(Universe):
    """One run of a claim. Its game and its sets mean nothing in another, which may go elsewhere."""

    def __init__(self, games: AllGames) -> None:
        self.games, self.names = games, Names(len(games.states))
        self.is_over, self.unknown_count = False, 0
        self.refusal: Exception | None = None
        """An error that ends the proof, even if the claim catches it."""

    def refuse(self, cause: str) -> NoReturn:
        """Raise an error that ends the proof."""
        self.refusal = self.refusal or InputError(cause)
        raise self.refusal

    def truth_of(self, formula: int) -> bool:
        """See `Paths.truth_of`."""
        if self.is_over:
            raise InputError(
                "a game or a set from an earlier call of the claim was kept and used again; "
                "under prove, a claim must keep nothing from one call to the next"
            )
        try:
            return self.games.paths.truth_of(formula)
        except InputError as error:
            self.refuse(error.cause)

    def set_of(self, formulas: Formulas) -> States:
        """The formulas as a set for the claim."""
        return cast(States, StateSet(self, _Bits(self, formulas)))

    def formulas_of(self, states: Iterable[Hashable]) -> Formulas:
        """Any collection of states as formulas."""
        return cast(_Bits, self.bits_of(states)).formulas

    def bits_of_plain(self, states: Iterable[Any]) -> _Bits:
        inside = set(self.names.indices(states))
        return _Bits(self, [constant(s in inside) for s in self.games.states])

    def members(self, bits: _Bits) -> Iterator[int]:
        return compress(self.games.states, map(self.truth_of, bits.formulas))

    def has(self, bits: _Bits, item: object) -> bool:
        return item in self.games.states and self.truth_of(bits.formulas[int(cast(int, item))])

    def require_hashable(self, bits: _Bits) -> None:
        """A cache would hand one path's result to another."""
        if any(map(self.games.circuit.unknowns_in, bits.formulas)):
            self.refuse(
                "within a fixed point, prove cannot use a set as a key or cache by it; "
                "write frozenset(X) for the key"
            )


class _Neighbours(Sequence[int]):
    """Stands in for a tuple of successors. `in` and `len` split into fewer paths than a loop."""

    def __init__(self, states: States) -> None:
        self._states = states

    def __contains__(self, state: object) -> bool:
        return state in self._states

    def __len__(self) -> int:
        return len(self._states)

    def __iter__(self) -> Iterator[int]:
        return iter(self._states)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __eq__(self, other: object) -> bool:
        return operator.eq(tuple(self), other) is True

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))


class GameOfRun(SymbolicGame):
    """What `prove` hands to a claim."""

    start, min_parity, initial = None, False, 0

    def __init__(self, run: Run) -> None:
        self._run, self._games = run, run.games

    @property
    def _indexed(self) -> NoReturn:  # type: ignore[override]
        """Whatever is not written out below comes here for the arrays of a real game."""
        self._run.refuse(
            "the claim uses something that needs a real game, such as solve or a subgame, so prove "
            "cannot decide it. Write it with cpre, attractor, least, greatest, winning_region and "
            "the paper's sets, or test it with find_counterexample"
        )

    @property
    def states(self) -> Sequence[int]:
        return self._games.states

    def __len__(self) -> int:
        return len(self._games.states)

    def priority(self, state: Hashable) -> int:
        return list(self._games.priorities(self._run.truth_of))[self._run.names.index(state)]

    def owner(self, state: Hashable) -> int:
        return int(self._run.truth_of(self._games.odd_owns[self._run.names.index(state)]))

    def successors(self, state: Hashable) -> Any:
        return _Neighbours(self._run.set_of(self._games.edges[self._run.names.index(state)]))

    def predecessors(self, state: Hashable) -> Any:
        index = self._run.names.index(state)
        return _Neighbours(self._run.set_of([edges[index] for edges in self._games.edges]))

    def label(self, state: Hashable) -> None:
        self._run.names.index(state)

    def __eq__(self, other: object) -> bool:
        return other is self or super().__eq__(other)

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        return f"<the symbolic game of prove, of size {len(self)}>"

    def cpre(self, player: int, target: Iterable[Hashable]) -> States:
        return self._run.set_of(self._games.sets[player].cpre(self._run.formulas_of(target)))

    def attractor(self, player: int, target: Iterable[Hashable]) -> States:
        return self._run.set_of(self._games.sets[player].attractor(self._run.formulas_of(target)))

    def named_set(self, name: SetName, player: int) -> States:
        sets = self._games.sets[player]
        if name in ("episodes", "lingering"):
            return self._run.set_of(episode_set(self._games.circuit, sets, name == "lingering"))
        if name == "fatal":
            return self._run.set_of(sets.fatal(list(self._games.priorities(self._run.truth_of))))
        return self._run.set_of(getattr(sets, name))

    def sequence_member(self, name: SequenceName, player: int, i: int) -> States:
        return self._run.set_of(getattr(self._games.sets[player], f"{name}_step")(i))

    def fixed_point(self, step: Step, count: int, is_greatest: bool) -> list[States]:
        """The function is given unknowns, so that its result is an equation for each of them."""
        run, circuit, size = self._run, self._games.circuit, len(self)
        numbers = range(run.unknown_count, run.unknown_count + count * size)
        run.unknown_count, mask = numbers.stop, sum(1 << number for number in numbers)
        unknowns = list(map(circuit.unknown, numbers))

        def sets_of(formulas: Formulas) -> list[States]:
            return [run.set_of(formulas[at : at + size]) for at in range(0, len(formulas), size)]

        def image() -> Formulas:
            return [
                formula for part in step(sets_of(unknowns)) for formula in run.formulas_of(part)
            ]

        try:
            *earlier, (_, merged) = self._games.paths.explore(image, mask)
        except AssertionError:
            run.refuse(
                "an assert failed within the function of a fixed point, which prove tries on all "
                "sets of states; assert about the fixed point itself"
            )
        except Exception as error:
            # The conditions that led to it are gone, so a claim that caught it could not be judged.
            run.refusal = run.refusal or error
            raise
        for condition, formulas in reversed(earlier):
            merged = [
                circuit.choice(condition, *pair) for pair in zip(formulas, merged, strict=True)
            ]
        if any(circuit.negated_unknowns_in(formula) & mask for formula in merged):
            self._require_monotone(numbers, merged)
        equations = dict(zip(numbers, merged, strict=True))
        return sets_of(solution(circuit, equations, constant(is_greatest)))

    def _require_monotone(self, numbers: range, formulas: Formulas) -> None:
        """Ask Z3 for a game and two arguments, of which the larger has the smaller result."""
        games, circuit, size = self._games, self._games.circuit, len(self)
        smaller = list(map(circuit.unknown, numbers))
        larger = [
            circuit.any_of([x, circuit.variable(("added", i))]) for i, x in enumerate(smaller)
        ]
        later = circuit.substituted(formulas, dict(zip(numbers, larger, strict=True)))
        lost = list(map(circuit.all_of, zip(formulas, map(negated, later), strict=True)))
        if assignment := games.paths.assignment_with(circuit.any_of(lost)):
            games.paths.assignment = assignment  # The error's note shows this game.

            def shown(argument: Formulas) -> str:
                parts = (argument[at : at + size] for at in range(0, len(argument), size))
                members = (", ".join(map(str, games.members(part, assignment))) for part in parts)
                return " and ".join(f"{{{states}}}" for states in members)

            state = list(map(assignment.satisfies, lost)).index(True) % size
            self._run.refuse(
                f"the function of a fixed point is not monotone: its result has state {state} for "
                f"{shown(smaller)}, and lacks it for {shown(larger)}"
            )
