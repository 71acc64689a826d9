"""Large games, which no reference can take: certificates and the reward order judge them."""

import numpy as np

import wincore
import wincore_fast as fast
from properties.claims.checkers import assert_checkers_judge_rightly
from properties.harness.large_games import edges_of
from properties.harness.registry import obligation


def on_large_games(statement):
    return obligation(statement, domain="large", implementations=("public",))


@on_large_games("solvers")
def every_solver_is_certified(case):
    for solver in case.solvers:
        solution = case.solution(solver)
        verdict = wincore.verify(case.game, solution)
        assert verdict.valid and not verdict.by_solving, (solver, verdict.reason)
        assert not (wincore.SOLVERS[solver].complete and solution.undecided), solver


@on_large_games("removal-order")
def both_partial_solvers_decide_the_same_states(case):
    assert case.solution("wc").undecided == case.solution("reward-order").undecided


@on_large_games("linear-core")
def both_cores_are_certified(case):
    verdict = wincore.verify(case.game, case.cores)
    assert verdict.valid, verdict.reason
    for j in 0, 1:
        assert case.cores.region(j) == case.solution("auto").region(j)
        assert case.cores.core(j) == wincore.winning_core(case.game, j)


@on_large_games("layers")
def layers_and_the_reward_order_give_the_same_approximation(case):
    for j in 0, 1:
        for method in "layers", "reward-order":
            found = wincore.core_approximation(case.game, j, method=method)
            assert found == case.cores.approximation(j), method


@on_large_games("fatal")
def fatal_attractors_lie_in_the_approximation(case):
    for j in 0, 1:
        fatal = wincore.fatal_attractors(case.game, j)
        assert fatal <= case.cores.approximation(j)
        if "fatal" in case.solvers:
            assert fatal <= case.solution("fatal").region(j) <= case.solution("wc").region(j)


@on_large_games("interface")
def the_disguise_changes_no_answer(case):
    """The checker reads the same translation as the solvers, so this holds that to account."""
    plain = fast.winning_cores(case.arena)
    for j in 0, 1:
        assert np.array_equal(case.disguised.flags(case.cores.region(j)), plain.winner == j)
        core = plain.core & (plain.winner == j)
        assert np.array_equal(case.disguised.flags(case.cores.core(j)), core)


@on_large_games("interface")
def files_subgames_and_dead_ends_keep_the_ids(case):
    """Rows in any order, with gaps in the ids and each edge nine times, and as many dead ends."""
    arena, size = case.arena, len(case.arena.owner)
    times = 9 if len(arena.targets) < 2 * size else 1
    ids, offsets = (2**40 + 6 * np.arange(size)).tolist(), arena.offsets.tolist()
    targets = list(map(str, (2**40 + 6 * arena.targets.astype(np.int64)).tolist()))
    rows = [
        f"{s} {2**33 * c + c} {o} {','.join(targets[start:end] * times)}; {s + 1} 0 0;\n"
        for s, c, o, start, end in zip(
            ids, arena.colour.tolist(), arena.owner.tolist(), offsets, offsets[1:], strict=False
        )
    ]
    case.random.shuffle(rows)
    game = wincore.parse("".join(rows), dead_ends="lose").restrict(ids)
    assert np.array_equal(game.to_fast().colour, arena.colour)
    assert game.edge_count == len(np.unique(edges_of(arena), axis=1).T)
    for written in game, wincore.parse(wincore.format_game(game, portable=True)):
        text = wincore.format_solution(wincore.solve(written))
        solution = wincore.parse_solution(text, written)
        won = np.isin(written.states, list(solution.region(0)))
        assert np.array_equal(won, case.disguised.flags(case.cores.region(0)))
        assert wincore.verify(written, solution)


@on_large_games("product")
def the_core_is_the_products_region(case):
    """With fewer colours, where the product would be too large."""
    colours = max(2, 600_000 // len(case.arena.targets))
    arena = fast.make_arena(case.arena.owner, case.arena.colour % colours, *case.arena[2:4])
    j = case.random.randrange(2)
    won = fast.auto(fast.product_game(arena, j)).winner[: len(arena.owner)] == j
    assert np.array_equal(won, fast.winning_core(arena, j))


@on_large_games("checkers")
def large_false_answers_are_refused(case):
    assert_checkers_judge_rightly(case.disguised, case.random, share=3000 / len(case.game))
