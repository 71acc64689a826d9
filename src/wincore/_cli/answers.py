"""Solutions and sets as lines of text and as JSON records. Importing this imports NumPy."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import wincore
from wincore._analysis.rules import Round
from wincore._analysis.verdicts import Verdict
from wincore._cli.console import count, listing
from wincore._files.certificates.certifying import Certified, certified
from wincore._model.cores import Cores
from wincore._model.game import Game
from wincore._model.internal import indexed
from wincore._model.solution import Solution
from wincore_fast.arrays import Flags

FROM_HOA = "the reduction from HOA to this game"


class Solved(NamedTuple):
    """All that `solve` found out about a game."""

    solution: Solution
    reachable: Solution | None
    check: Certified | None
    seconds: dict[str, float]
    rounds: list[Round] | None


def checked(answer: Solution | Cores, verify: bool, certify: bool) -> Certified | None:
    """What `--verify` and `--certificate` ask for."""
    if certify:
        return certified(answer)
    return Certified(wincore.verify(answer.game, answer)) if verify else None


def solution_record(path: str, solved: Solved) -> dict[str, Any]:
    """What `solve --json` prints."""
    solution, part, check, seconds, rounds = solved
    game, winner = solution.game, indexed(solution).winner
    record = {
        "game": path,
        "states": len(game),
        "edges": game.edge_count,
        "solver": solution.solver,
        "winning": [members(game, winner == player) for player in (0, 1)],
        "undecided": members(game, winner < 0),
        "strategy": dict((part or solution).strategy),
        "start": game.initial,
        "start_winner": _winner_at(solution, indexed(game).initial),
    }
    if indexed(game).is_specification:
        record["realizable"] = solution.realizable
    if indexed(game).has_open_states:
        record["open"] = members(game, indexed(game).open_flags)
    if rounds is not None:
        record["rounds"] = [
            {"player": player, "named": sorted(named), "decided": sorted(decided)}
            for player, named, decided in rounds
        ]
    if part:
        record["reachable"] = members(game, indexed(part).winner >= 0)
    if check:
        record |= verdict_record(check.verdict, "start_winner")
    return record | {"seconds": seconds}


def verdict_record(verdict: Verdict, *implied: str) -> dict[str, Any]:
    """The keys that `--verify` adds. The keys `implied` only repeat some of what is proved."""
    parts = [*verdict.proved_parts, *implied] if verdict.proved else []
    return {"verified": verdict.valid, "proved": verdict.proved, "proved_parts": parts}


def solution_summary(path: str, solved: Solved, has_controller: bool) -> list[str]:
    """What `solve` prints."""
    solution, part, check, seconds, rounds = solved
    game, winner = solution.game, indexed(solution).winner
    lines = [f"player {j} wins {listed(game, winner == j)}" for j in (0, 1)]
    if indexed(game).has_open_states:
        lines.append(f"undecided: {listed(game, winner < 0)}")
        lines.append(f"open, that is, not explored yet: {listed(game, indexed(game).open_flags)}")
    elif undecided_count(solution):
        lines.append(f"undecided: {listed(game, winner < 0)} (auto decides all)")
    lines += _start_lines(solution)
    if part:
        lines.append(f"its winner's strategy reaches {listed(game, indexed(part).winner >= 0)}")
    if rounds is not None:
        lines.append(count(len(rounds), "round"))
        lines += [
            f"  round {number}: player {player} gets {listing(sorted(decided))}"
            for number, (player, _, decided) in enumerate(rounds, 1)
        ]
    times = (
        f"read in {seconds['read']:.3f} s, solved by {solution.solver} in {seconds['solve']:.3f} s"
    )
    if not (check and check.verdict):
        return [title(path, game), *(f"  {line}" for line in [*lines, times])]
    shown = {
        FROM_HOA: indexed(game).is_specification,
        "which states the strategy reaches": part is not None,
        "the rounds": rounds is not None,
        "the controller": has_controller,
    }
    if unproved := [name for name, is_shown in shown.items() if is_shown]:
        lines.append(coverage("the regions and strategies", unproved))
    return [title(path, game), *(f"  {line}" for line in [*lines, f"{times}, verified"])]


def coverage(proved: str, unproved: Sequence[str]) -> str:
    """The line that says which of the things shown a proved checker has accepted."""
    return f"proved: {proved}; not proved: {', '.join(unproved)}"


def _start_lines(solution: Solution) -> list[str]:
    game, view = solution.game, indexed(solution.game)

    def outcome(index: int) -> str:
        winner = _winner_at(solution, index)
        return "undecided" if winner is None else f"won by player {winner}"

    kind = "first" if view.start is None else "start"
    lines = [f"the {kind} state, {game.initial}, is {outcome(view.initial)}"]
    if view.start is None and view.first:
        lines[0] += " (no start is declared, so the first row counts)"
        if outcome(0) != outcome(view.first):
            lines.append(f"the lowest id, {view.state_at(0)}, is {outcome(0)}")
    if view.is_specification:
        lines.append("player 0 is the controller (Spot's player 1), and player 1 the environment")
    if solution.realizable is not None:
        word, winner = (
            ("realizable", "controller") if solution.realizable else ("unrealizable", "environment")
        )
        lines.append(f"{word}: the {winner} wins")
    return lines


def _winner_at(solution: Solution, index: int) -> int | None:
    winner = int(indexed(solution).winner[index])
    return None if winner < 0 else winner


def undecided_count(solution: Solution) -> int:
    """How many states are in neither region."""
    return indexed(solution).counts()[2]


def members(game: Game, flags: Flags) -> list[Any]:
    """The flagged states, sorted."""
    states = indexed(game).members(flags)
    return states if indexed(game).names.nodes is None else sorted(states)


def title(path: str, game: Game) -> str:
    """A game's name and size."""
    return f"{path}: {count(len(game), 'state')}, {count(game.edge_count, 'edge')}"


def listed(game: Game, flags: Flags) -> str:
    """How many states are flagged, and which if they are few."""
    indices = flags.nonzero()[0]
    return listing(indexed(game).names.at(indices[:100]), len(indices))
