"""Nothing is accepted but by the proved checkers, and a disagreement with them is no verdict."""

import numpy as np
import pytest

import wincore
from tests.support import FIGURE_1
from wincore._model.internal import indexed
from wincore.testing import check_solver
from wincore_fast.checkers import accepting
from wincore_fast.checkers.proved import approximations
from wincore_fast.checkers.solutions import DisagreementError

COMMANDS = [
    ("solve", "--verify", FIGURE_1),
    ("solve", "--verify", "--solver", "wc", "--reachable", FIGURE_1),
    ("core", "--verify", FIGURE_1),
    ("verify", FIGURE_1, "moves.sol"),
    ("verify", FIGURE_1, "moves.sol", "--moves-of", 1),
    ("verify", FIGURE_1, "regions.sol"),
    ("compare", FIGURE_1, "--solver", "zielonka"),
]


@pytest.fixture
def solutions(cli):
    solution = wincore.solve(game := wincore.read(FIGURE_1))
    wincore.write_solution(solution, "moves.sol")
    regions = solution.region(0), solution.region(1)
    wincore.write_solution(wincore.Solution(game, regions), "regions.sol")
    wincore.write_solution(wincore.Solution(game, regions[::-1]), "wrong.sol")


def refuse(monkeypatch, checker):
    """Make a proved checker reject everything, also where the checker of B calls it."""
    if checker is accepting.check_cores:
        monkeypatch.setattr(approximations, "check_cores", lambda *_: False)
    run = accepting._run  # noqa: SLF001
    monkeypatch.setattr(accepting, "_run", lambda f, *given: f is not checker and run(f, *given))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda words: " ".join(map(str, words[::2])))
def test_a_command_says_proved_or_gives_no_verdict(command, cli, solutions, monkeypatch):
    result = cli(*command, "--json")
    assert result.status == 0 and result.record["proved"] is True
    refuse(
        monkeypatch,
        accepting.check_approximations if "core" in command else accepting.check_solution,
    )
    result = cli(*command, "--json")
    assert result.status == 70 and "no flaw is found" in result.err
    assert not {"valid", "verified", "proved"} & {key for row in result.records for key in row}


def test_a_rejection_is_not_called_proved(cli, solutions):
    result = cli("verify", FIGURE_1, "wrong.sol", "--json")
    assert (result.status, result.record["proved"]) == (1, False)
    assert "proved" not in cli("solve", FIGURE_1, "--json").record


@pytest.mark.parametrize(
    ("solver", "computes", "checker"),
    [
        ("solve", "regions", accepting.check_solution),
        ("winning_core", "core", accepting.check_cores),
        ("core_approximation", "approximation", accepting.check_approximations),
    ],
)
def test_the_judges_blame_no_solver_for_a_disagreement(solver, computes, checker, cli, monkeypatch):
    refuse(monkeypatch, checker)
    with pytest.raises(DisagreementError):
        check_solver(getattr(wincore, solver), computes=computes, games=3)
    options = "--computes", computes, "--games", 3
    assert cli("fuzz", "--python", f"wincore:{solver}", *options).status == 70


@pytest.mark.parametrize("field", ["owner", "offsets", "targets"])
@pytest.mark.parametrize(("first", "second"), [(0, 1), (3, 1027), (2, 8), (5000, -1), (-2, -1)])
@pytest.mark.parametrize("is_swap", [False, True])
def test_a_write_anywhere_in_a_large_game_is_noticed(field, first, second, is_swap):
    """The swaps stay in one word, column or row of the checksum's table, or reach past its end."""
    size = 70_001
    owners, states = np.zeros(size, np.int8), np.arange(size)
    owners[first] = 1
    game = wincore.Game.from_arrays(
        owners=owners, priorities=states % 3, offsets=np.arange(size + 1), targets=states
    )
    solution, array = wincore.solve(game), getattr(indexed(game).arena, field)
    assert wincore.verify(game, solution).proved
    array[first], array[second] = array[second], array[first if is_swap else second]
    with pytest.raises(DisagreementError, match="the game has been written to"):
        wincore.verify(game, solution)
