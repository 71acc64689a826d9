"""The public interface on a game in many disguises, against the reference on the plain game."""

import numpy as np
import pytest

import wincore
import wincore_fast as fast
import wincore_reference as reference
from properties.harness.choices import random_for, subsets
from properties.harness.disguises import DOORS, NAMES, PRIORITIES, Disguised
from properties.harness.registry import obligation
from properties.harness.views import rows_of

of_the_interface = obligation("interface", implementations=("public",))


def _disguises(view, j):
    """Each style of names, of priorities and of building, with max parity or for j = 1 min."""
    random = random_for(view.game, j)
    styles = (random.sample((kind * 2)[:6], 6) for kind in (NAMES, PRIORITIES, DOORS))
    for names, priorities, door in zip(*styles, strict=True):
        yield Disguised(
            view.arena, random, names=names, priorities=priorities, door=door, min_parity=bool(j)
        )


def _plain_rows(game):
    return {s: (priority, owner, set(targets)) for s, (priority, owner, targets) in game.items()}


@of_the_interface
def every_disguise_has_the_references_sets(view, j):
    for disguised in _disguises(view, j):
        game = disguised.game
        cores, solution = wincore.cores(game), wincore.solve(game)
        assert wincore.verify(game, cores) and wincore.verify(game, solution), disguised
        for k in 0, 1:
            for name, found in [
                ("region", cores.region(k)),
                ("region", {s for s in game.states if solution.winner(s) == k}),
                ("core", cores.core(k)),
                ("approximation", cores.approximation(k)),
                ("approximation", wincore.core_approximation(game, k, method="reward-order")),
                ("fatal", wincore.fatal_attractors(game, k)),
            ]:
                expected = getattr(view.twin, name)(k)
                assert view.members(disguised.flags(found)) == expected, (name, disguised)


@of_the_interface
def a_game_keeps_what_it_was_given(view, j):
    for disguised in _disguises(view, j):
        game, rows = disguised.game, _plain_rows(disguised.rows)
        assert _plain_rows(game.rows()) == rows, disguised
        assert game.edge_count == len(view.arena.targets) and game.min_parity == j
        for s in game.states:
            assert (game.priority(s), game.owner(s), set(game.successors(s))) == rows[s], disguised
            assert game.predecessors(s) == tuple(r for r in game.states if s in rows[r][2])


@of_the_interface
def the_implementations_get_the_same_game(view, j):
    for disguised in _disguises(view, j):
        game = disguised.game
        state = {name: view.states[index] for name, index in disguised.index.items()}
        literal, arena = game.to_reference(), game.to_fast()
        order = [disguised.index[name] for name in game.states]
        colours = view.arena.colour[order].tolist()
        assert arena.colour.tolist() == [literal.colour[s] for s in game.states] == colours
        for name, (_, owner, targets) in rows_of(literal).items():
            assert (owner, {state[t] for t in targets}) == rows_of(view.game)[state[name]][1:]
        assert np.array_equal(fast.auto(arena).winner, view.solution().winner[order])
        for array in arena:  # It is a copy.
            array[:] = 0
        assert view.members(disguised.flags(wincore.solve(game).region(j))) == view.twin.region(j)
        assert wincore.Game.from_networkx(game.to_networkx()) == game


@of_the_interface
def the_reference_and_the_product_answer_in_the_users_states(view, j):
    game = view.disguised.game
    solution = wincore.solve(game, "reference")
    assert view.back(solution.region(j)) == view.twin.region(j) and wincore.verify(game, solution)
    steps = list(map(view.back, wincore.core_steps(game, j)))
    assert steps == [view.core_step(j, i) for i in range(len(steps))]
    assert steps[-1] == view.core(j)
    won = wincore.solve(wincore.product_game(game, j)).region(j)
    assert view.back(s for i, s in enumerate(game.states) if i in won) == view.twin.core(j)


@of_the_interface
def a_subgame_is_the_references_subgame(view, j):
    for removed in {view.attractor(j, part) for part in subsets(view.game, view.game.states)}:
        names = view.disguised.members(view.flags(removed))
        rest = view.disguised.game.remove(names)
        assert rest == view.disguised.game.restrict(set(view.disguised.names) - set(names))
        cores, expected = wincore.cores(rest), view.twin.without(removed)
        assert view.back(cores.region(j)) == expected.region(j)
        assert view.back(cores.core(j)) == expected.core(j)


@of_the_interface
def a_stranger_among_states_is_refused(view, j):
    for names in NAMES:
        game = Disguised(view.arena, random_for(view.game, j), names=names, door="rows").game
        for stranger in {-1, len(game), 0.5} - set(game.states):
            with pytest.raises(wincore.InputError, match=f"{stranger} is not a state"):
                game.restrict([*game.states, stranger])


@of_the_interface
def the_owner_of_a_dead_end_loses_there(view, j):
    given, stuck = view.disguised, random_for(view.game, j).choice(view.states)
    (name,), owner = given.members(view.flags({stuck})), view.game.owner[stuck]
    rows = given.rows | {name: (*given.rows[name][:2], [])}
    game = wincore.Game(rows, min_parity=given.game.min_parity, dead_ends="lose")
    literal = reference.Game(rows_of(view.game) | {stuck: (1 + owner, owner, [stuck])})
    assert view.back(wincore.solve(game).region(j)) == reference.winning_region(literal, j)


@of_the_interface
def an_answer_carries_over_to_an_equal_game(view, j):
    """Its states may come in another order there."""
    game = view.disguised.game
    other = wincore.Game(dict(reversed(game.rows().items())), min_parity=game.min_parity)
    for answer in wincore.solve(game), wincore.cores(game):
        assert wincore.verify(other, answer)
    flipped = {s: (priority ^ 1, *rest) for s, (priority, *rest) in other.rows().items()}
    other = wincore.Game(flipped, min_parity=game.min_parity)
    if wincore.solve(other).region(j) != wincore.solve(game).region(j):
        assert not any(wincore.verify(other, f(game)) for f in (wincore.solve, wincore.cores))


@of_the_interface
def a_solution_keeps_its_states_through_a_file(view, j):
    for names in "shuffled", "huge gaps":
        game = Disguised(view.arena, random_for(view.game, j), names=names, door="rows").game
        solution = wincore.solve(game)
        read = wincore.parse_solution(wincore.format_solution(solution), game)
        assert (read.region(j), read.strategy) == (solution.region(j), solution.strategy)
        assert wincore.verify(game, read)
        stranger = next(s for s in range(len(game) + 1) if s not in game.states)
        for row in f"{stranger} 0;", f"{game.states[0]} 0 {stranger};":
            with pytest.raises(wincore.InputError, match=f"no state {stranger}"):
                wincore.parse_solution(row, game)


@of_the_interface
def long_rows_lose_their_repeats_and_nothing_else(view, j):
    rows = rows_of(view.game).items()
    text = "".join(f"{s} {c} {o} {','.join(map(str, [*ts] * 9))};" for s, (c, o, ts) in rows)
    game = wincore.parse(text)
    assert {s: sorted(game.successors(s)) for s in game.states} == {
        s: sorted(targets) for s, (_, _, targets) in rows
    }


@of_the_interface
def a_subgame_keeps_its_first_state_or_takes_the_lowest(view, j):
    order = random_for(view.game, j).sample(view.states, len(view.states))
    game = wincore.parse("".join(f"{s} 0 0 {s};" for s in order))
    for kept in filter(None, subsets(view.game, view.game.states)):
        assert game.restrict(kept).initial == (order[0] if order[0] in kept else min(kept))


@of_the_interface
def what_does_not_fit_the_game_is_refused(view, j):
    names = ("from 0", "gaps")[j]
    game = Disguised(view.arena, random_for(view.game, j), names=names, door="rows").game
    cores, stranger = wincore.cores(game), game.states[-1] + 1
    regions, nothing = (cores.region(0), cores.region(1)), ((), ())
    state = game.states[0]
    in_the_other_core = [[] if state in region else [state] for region in regions]
    longer = game.rows() | {stranger: (0, 0, [state])}
    refusals = {
        "not a state": lambda: wincore.attractor(game, j, [stranger]),
        "would have no successor": lambda: wincore.Game(longer).restrict([stranger]),
        "has no successor": lambda: wincore.Game(longer | {stranger: (0, 0, [])}),
        "neither region": lambda: wincore.Cores(game, nothing, nothing, {}),
        "not its region": lambda: wincore.Cores(game, regions, in_the_other_core, {}),
        "another game": lambda: wincore.verify(wincore.Game(longer), cores),
    }
    for cause, attempt in refusals.items():
        with pytest.raises(wincore.InputError, match=cause):
            attempt()
