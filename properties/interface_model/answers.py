"""The operations that ask about a game, and those on its solutions and cores."""

import io
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.claims.twins import QUICK_SOLVERS
from properties.harness.damage import damaged_cores, solution_is_right
from properties.harness.large_games import edges_of
from properties.interface_model.games import CHANGES, altered, backwards, through_a_file
from properties.interface_model.pairs import (
    BOTH,
    CoresPair,
    GamePair,
    SolutionPair,
    operation,
    some,
)

_MOST_PAIRS = 400_000
"""Of edges and colours, for what takes time in their product."""


def _limit(random):
    """With a time limit, the work runs on another thread."""
    return {"timeout": 900} if random.random() < 0.3 else {}


def _has_few_pairs(plain):
    return len(plain.arena.targets) * max(plain.colours) <= _MOST_PAIRS


def _move_array(plain, strategy):
    move = np.full(len(plain.rows), -1, np.int32)
    move[[plain.index[s] for s in strategy]] = [plain.index[t] for t in strategy.values()]
    return move


def _both(plain, winner, within=True):
    return [plain.members((winner == j) & within) for j in (0, 1)]


@operation(GamePair, SolutionPair)
def solve(pair, random):
    plain, names = pair.plain, ["auto", "wc"]
    if len(plain.rows) < 1000:
        names = [name for name, info in wincore.SOLVERS.items() if info.function in QUICK_SOLVERS]
    solution = wincore.solve(pair.real, solver := random.choice(names), **_limit(random))
    winner, _ = getattr(fast, wincore.SOLVERS[solver].function)(plain.arena)
    move = _move_array(plain, solution.strategy)
    assert solution.game is pair.real and solution_is_right(plain.arena, (winner, move))
    assert solution.steps >= 0
    return SolutionPair(solution, plain, winner, move, solver, solution.steps)


@operation(GamePair, SolutionPair, has_moves=BOTH)
def solve_with_a_rule(pair, random, has_moves):
    """Each subgame is what it should be, and the paper's rule decides what its solver does."""
    plain = pair.plain

    def rule(subgame, player):
        asked.append(subgame)
        return wincore.core_approximation(subgame, player)

    asked, winner = [], fast.partial_solver(plain.arena).winner
    solution = wincore.solve_with(pair.real, rule, moves=has_moves)
    if (last := asked[-1]) is not pair.real:
        GamePair(last, plain.within(set(last.states))).check(random)
    move = _move_array(plain, solution.strategy)
    assert solution_is_right(plain.arena, (winner, move)) if has_moves else move.max() < 0
    return SolutionPair(solution, plain, winner, move)


@operation(GamePair, most_states=400)
def ask_for_the_rounds(pair, random):
    """Together they decide what the solver does, and each begins where the last one ended."""
    solver = random.choice(["fatal", "wc", "reward-order", "episodes", "lingering"])
    rest, regions = pair.real, [set(), set()]
    for player, named, decided in wincore.rounds(pair.real, solver):
        assert named and decided == wincore.attractor(rest, player, named)
        rest = rest.remove(decided)
        regions[player] |= decided
    winner = getattr(fast, wincore.SOLVERS[solver].function)(pair.plain.arena).winner
    assert regions == _both(pair.plain, winner) and not pair.real.open_states


def _flawed_cores(plain, random, flaw):
    """The true one; or with one wrong winner; or with other moves; or with any damage."""
    true = plain.cores
    if flaw == "winner":
        return true._replace(winner=true.winner ^ _one_state(plain, random))
    if flaw == "moves":  # They keep to the regions, so that only a cycle can tell.
        sources, targets = edges_of(plain.arena)
        stay, move = true.winner[sources] == true.winner[targets], true.move.copy()
        stay &= targets != true.move[sources]
        move[sources[stay]] = targets[stay]
        return true._replace(move=move)
    return random.choice(list(damaged_cores(plain.arena, random)))() if flaw == "any" else true


def _one_state(plain, random):
    return plain.flags([random.choice(some(plain.states, random, 3))])


@operation(GamePair, SolutionPair, flaw=("moves", "winner", "partial", "any"), has_moves=(True,))
@operation(GamePair, SolutionPair, flaw=("winner", "partial", "one-sided"), has_moves=(False,))
def claim_a_solution(pair, random, flaw, has_moves):
    plain = pair.plain
    winner, _, move = _flawed_cores(plain, random, flaw)
    if flaw == "partial":
        winner = np.where(winner == random.randrange(2), winner, -1)
    if flaw == "one-sided":
        winner = np.full_like(winner, random.randrange(2))
    move = np.where((plain.arena.owner == winner) & has_moves, move, -1)
    regions, strategy = _both(plain, winner), plain.moves(move)
    solution = wincore.Solution(pair.real, regions, strategy or None)
    for given in *regions, strategy:
        given.clear()
    return SolutionPair(solution, plain, winner, move)


@operation(GamePair, CoresPair)
def compute_cores(pair, random):
    cores, plain = wincore.cores(pair.real, **_limit(random)), pair.plain
    move = _move_array(plain, {**cores.strategy(0), **cores.strategy(1)})
    found = CoresPair(cores, plain, plain.cores._replace(move=move), plain.approximation)
    assert found.is_right_in(plain)
    return found


@operation(GamePair, CoresPair)
def compute_cores_without_b(pair, random):
    cores, plain = wincore.cores(pair.real, sets=random.choice(["W,A", ["A"]])), pair.plain
    with pytest.raises(wincore.InputError, match="without approximations"):
        cores.approximation(0)
    move = _move_array(plain, {**cores.strategy(0), **cores.strategy(1)})
    return CoresPair(cores, plain, plain.cores._replace(move=move), None)


@operation(GamePair, CoresPair, flaw=("approximation", "core", "any"))
def claim_cores(pair, random, flaw):
    plain, one = pair.plain, _one_state(pair.plain, random)
    arrays = _flawed_cores(plain, random, flaw)
    winner, core, move = arrays = arrays._replace(core=arrays.core ^ (one & (flaw == "core")))
    part = plain.approximation ^ one if flaw == "approximation" else None
    sets = _both(plain, winner), _both(plain, winner, core)
    parts = None if part is None else _both(plain, winner, part)
    cores = wincore.Cores(pair.real, *sets, plain.moves(move), parts)
    return CoresPair(cores, plain, arrays, part)


@operation(GamePair, j=(0, 1))
def ask_for_sets(pair, random, j):
    game, plain = pair.real, pair.plain
    (winner, core, _), target = plain.cores, some(plain.states, random, 3)[1:]
    assert wincore.winning_core(game, j, **_limit(random)) == plain.members(core & (winner == j))
    assert wincore.winning_region(game, j, **_limit(random)) == plain.members(winner == j)
    for name in "episode_set", "lingering_set":
        found = getattr(wincore, name)(game, j, **_limit(random))
        assert found == plain.members(getattr(fast, name)(plain.arena, j))
    for method in "layers", "reward-order":
        found = wincore.core_approximation(game, j, method=method, **_limit(random))
        assert found == plain.members(plain.approximation & (winner == j))
    attracted = fast.attractor(plain.arena, j, plain.flags(target))
    assert wincore.attractor(game, j, iter(target)) == plain.members(attracted)
    steps = fast.approximation_steps(plain.arena, j)
    assert wincore.approximation_steps(game, j) == list(map(plain.members, steps))
    for last in 1, len(steps):
        wanted = [plain.members(steps[min(i, len(steps) - 1)]) for i in range(last + 1)]
        assert wincore.approximation_steps(game, j, up_to=last) == wanted
    if _has_few_pairs(plain):
        fatal = fast.fatal_attractors(plain.arena, j)
        assert wincore.fatal_attractors(game, j, **_limit(random)) == plain.members(fatal)


@operation(GamePair, most_states=8)
def ask_for_the_steps_of_a_core(pair, random):
    plain, j = pair.plain, random.randrange(2)
    literal = reference.Game(plain.with_priorities(plain.colours, False).rows)
    assert wincore.core_steps(pair.real, j) == reference.core_steps(literal, j)
    wanted = [reference.core_step(literal, j, i) for i in range(3)]
    assert wincore.core_steps(pair.real, j, up_to=2) == wanted


@operation(GamePair, j=(0, 1))
def ask_for_fixed_points(pair, random, j):
    """An attractor is a least fixed point, and what lies outside the opponent's is a greatest."""
    game, plain = pair.real, pair.plain
    target = frozenset(some(plain.states, random, 3)[1:])
    forced = {
        s
        for s, (_, owner, successors) in plain.rows.items()
        if (any if owner == j else all)(t in target for t in successors)
    }
    assert wincore.cpre(game, j, iter(target)) == forced
    if len(plain.rows) > 1000:  # A round for each state of a long path would take minutes.
        assert wincore.least(game, lambda _: wincore.cpre(game, j, target)) == forced
        return
    attracted = plain.members(fast.attractor(plain.arena, j, plain.flags(target)))
    avoiding = set(plain.states) - attracted

    def attract(states):
        return target | wincore.cpre(game, j, states)

    def avoid(states):
        return wincore.cpre(game, 1 - j, states) - target

    for point, step, found in (
        (wincore.least, attract, attracted),
        (wincore.greatest, avoid, avoiding),
    ):
        assert type(whole := point(game, step)) is frozenset and whole == found
        assert point(game, lambda x, f=step: (f(x[1]), x[0]), sets=2) == (found, found)
        in_dict = point(game, lambda x, f=step: {"b": x["a"], "a": f(x["b"])}, keys="ab")
        assert in_dict == {"a": found, "b": found}


@operation(GamePair, most_states=6000, j=(0, 1))
def ask_for_the_product(pair, random, j):
    plain = pair.plain
    if _has_few_pairs(plain):
        product, (winner, core, _) = wincore.product_game(pair.real, j), plain.cores
        won = wincore.solve(product).region(j).intersection(range(len(core)))
        assert won == set(np.flatnonzero(core & (winner == j)).tolist())
        assert product.initial == plain.index[plain.initial]
        assert product.label(product.initial) == f"({plain.initial}, -)"


@operation(GamePair)
def explain(pair, random):
    plain, state = pair.plain, random.choice(some(pair.plain.states, random, 3))
    found = wincore.explain(pair.real, state, exact=random.random() < 0.5, **_limit(random))
    index, (winner, core, _), (stem, loop) = plain.index[state], plain.cores, found.play
    assert (found.state, found.winner, found.in_core) == (state, winner[index], core[index])
    assert found.in_approximation == plain.approximation[index]
    play, best = stem + loop + loop[:1], min if plain.min_parity else max
    assert play[:2] == (state, found.move)
    assert all(target in plain.rows[source][2] for source, target in pairwise(play))
    assert found.loop_priority == best(plain.rows[s][0] for s in loop)
    assert found.play_priority == best(plain.rows[s][0] for s in play[1:])
    steps = fast.approximation_steps(plain.arena, found.winner)
    assert found.drop_step == next((i for i, step in enumerate(steps) if not step[index]), None)


@operation(SolutionPair, SolutionPair)
def keep_what_is_reachable(pair, random):
    met = pair.plain.reached(pair.winner, pair.move)
    winner, move = (np.where(met, array, -1) for array in (pair.winner, pair.move))
    return replace(pair, real=pair.real.reachable(), winner=winner, move=move)


@operation(SolutionPair, SolutionPair, as_text=BOTH)
def write_and_read_a_solution(pair, random, as_text):
    """A file has no row, and so no move, for an undecided state."""
    solution, header = pair.real, random.choice([{}, {"header": "count"}])
    if as_text:
        read = wincore.parse_solution(wincore.format_solution(solution, **header), solution.game)
    else:
        read = through_a_file(
            lambda target: wincore.write_solution(solution, target, **header),
            lambda source: wincore.read_solution(source, solution.game),
            random,
        )
    return SolutionPair(read, pair.plain, pair.winner, np.where(pair.winner < 0, -1, pair.move))


@operation(SolutionPair, j=(0, 1))
def verify_the_moves_of_one_player(pair, random, j):
    winner, move = pair.winner, pair.move
    wins = solution_is_right(pair.plain.arena, (np.where(winner == j, j, -1), move))
    verdict = wincore.verify(pair.real.game, pair.real, moves_of=j, **_limit(random))
    assert verdict.valid == verdict.proved == (wins and pair.has_winners_of(pair.plain))


@operation(SolutionPair)
def verify_as_complete(pair, random):
    is_whole = pair.is_right_in(pair.plain) and pair.winner.min() >= 0
    assert wincore.verify(pair.real.game, pair.real, complete=True).valid == is_whole


@operation(SolutionPair, most_states=6000)
@operation(CoresPair, most_states=6000)
def write_and_check_a_certificate(pair, random):
    """A certificate is written exactly when `verify` accepts, and then it passes."""
    game, options = pair.real.game, {"complete": random.random() < 0.5, **_limit(random)}
    is_solution = isinstance(pair, SolutionPair)
    side = {"moves_of": random.choice([None, None, 0, 1])} if is_solution else {}
    verdict = wincore.write_certificate(pair.real, file := io.BytesIO(), **options, **side)
    assert verdict == wincore.verify(game, pair.real, **options, **side)
    assert verdict.valid == bool(file.getvalue())
    if verdict:
        assert wincore.verify_certificate(game, io.BytesIO(file.getvalue()), **options).proved


@operation(SolutionPair, is_equal=BOTH)
@operation(CoresPair, is_equal=BOTH)
def verify_for_another_game(pair, random, is_equal):
    """Its states come in another order, and it is equal or differs in one place."""
    plain = pair.plain if is_equal else altered(pair.plain, random, random.choice(CHANGES))
    if isinstance(pair, SolutionPair):
        pair = replace(pair, solver=None)
    verdict = wincore.verify(backwards(plain), pair.real, **_limit(random))
    assert verdict.valid == pair.is_right_in(plain), verdict.reason
    with pytest.raises(wincore.InputError, match="another game"):
        wincore.verify(wincore.Game({"stranger": (0, 0, ["stranger"])}), pair.real)
