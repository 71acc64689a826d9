"""How other subpackages reach the arrays: `indexed` gives them, and `trusted_*` wrap them up."""

from typing import overload

from wincore._model.cores import Cores
from wincore._model.errors import InputError
from wincore._model.game import Game
from wincore._model.indexed import IndexedCores, IndexedGame, IndexedSolution, Remarks
from wincore._model.names import Labels, Names
from wincore._model.solution import Solution
from wincore._model.validation import Arrays
from wincore_fast.arrays import Ints, Small


@overload
def indexed(whole: Game) -> IndexedGame: ...
@overload
def indexed(whole: Solution) -> IndexedSolution: ...
@overload
def indexed(whole: Cores) -> IndexedCores: ...
def indexed(whole: Game | Solution | Cores) -> IndexedGame | IndexedSolution | IndexedCores:
    """The arrays behind a public object. They are shared, so never change them."""
    return whole._indexed


def trusted_game(
    arrays: Arrays,
    names: Names | None = None,
    labels: Labels | None = None,
    start: int | None = None,
    min_parity: bool = False,
) -> Game:
    """Wrap arrays that are known to be a total game without repeated edges."""
    names = names or Names(len(arrays.owner))
    return wrapped_game(IndexedGame(arrays, names, labels, start, min_parity))


def wrapped_game(view: IndexedGame) -> Game:
    """`trusted_game`, for a caller that has more to say of the game."""
    return Game._of(view)


def trusted_solution(
    game: Game,
    winner: Small,
    move: Ints,
    solver: str | None = None,
    steps: int | None = None,
    remarks: Remarks | None = None,
) -> Solution:
    """Wrap arrays of the game's length that hold players, indices and −1 alone."""
    solution = Solution.__new__(Solution)
    solution._game, solution._solver, solution._steps = game, solver, steps
    solution._indexed, solution._remarks = IndexedSolution(winner, move), remarks or Remarks()
    return solution


def remarks_of(solution: Solution) -> Remarks:
    """What the file from which a solution was read says beside it."""
    return solution._remarks


def trusted_cores(game: Game, arrays: IndexedCores) -> Cores:
    """Wrap arrays of the game's length that hold players and indices alone."""
    cores = Cores.__new__(Cores)
    cores._game, cores._indexed = game, arrays
    return cores


def checked_game(game: object, *, may_be_open: bool = False) -> Game:
    """`game`, if it is one. Only work that says so takes a game with open states."""
    if not isinstance(game, Game):
        kind = type(game)
        name = f"{kind.__module__.partition('.')[0]}.{kind.__name__}".removeprefix("builtins.")
        remedy = "build one with wincore.read or Game.from_networkx"
        if name == "wincore_reference.Game":
            remedy = "pass the game on which `to_reference` was called"
        raise InputError(f"expected a wincore.Game, not a {name}; {remedy}")
    if not may_be_open and game.open_states:
        game._indexed.require_total()
    return game
