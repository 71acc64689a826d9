"""What is wrong with a claimed A_j or B_j, and a play that shows it."""

from collections import defaultdict
from collections.abc import Callable, Set
from typing import Any, TypeAlias, TypeVar

from wincore._analysis.solving import approximation_steps, cores
from wincore._analysis.verdicts import arrows
from wincore._analysis.verifying import verify
from wincore._model.cores import Cores, Play
from wincore._model.game import Game
from wincore.testing._runners.subject import Computes, Fault, Kind, Sets, Subject

Position = TypeVar("Position")
Pair: TypeAlias = tuple[int, int | None]
"""A state, and the deciding priority since the sequence began: None at its first state."""

_PAIRS = 2_000_000
"""A fault in B is shown with a play only if edges times priorities are at most this."""


def certified_cores(game: Game) -> Cores:
    """Cores that the checker has accepted, with a B that two computations agree on."""
    if not (verdict := verify(game, found := cores(game))):
        raise AssertionError(f"wincore's own cores are wrong, please report it: {verdict.reason}")
    return found


def sets_of(right: Cores, computes: Computes) -> Sets:
    """The right answer."""
    part = right.core if computes == "core" else right.approximation
    return part(0), part(1)


def core_fault(claim: Sets, right: Cores, subject: Subject, briefly: bool) -> Fault | None:
    """A state too many, or else one too few. With `briefly` the reason has no play."""
    truth = sets_of(right, subject.computes)
    wrong = [(False, j, claim[j] - truth[j]) for j in (0, 1)]
    wrong += [(True, j, truth[j] - claim[j]) for j in (0, 1) if not subject.partial]
    for is_missing, player, states in wrong:
        if states:
            kind: Kind = "wrong-core" if subject.computes == "core" else "wrong-approximation"
            state, name = min(states), f"{'A' if kind == 'wrong-core' else 'B'}_{player}"
            reason = f"state {state} is not in {name}, but the answer has it"
            if is_missing:
                reason = f"state {state} is in {name}, but the answer lacks it"
            detail = "missing" if is_missing else "extra"
            if briefly:
                return Fault(kind, reason, detail)
            is_about_core = kind == "wrong-core" or state not in right.core(player)
            why, play = (_why_core if is_about_core else _why_approximation)(right, player, state)
            if kind == "wrong-core" and is_missing and state not in right.approximation(player):
                why += f"; the approximation B_{player} lacks this state too"
            elif kind != "wrong-core" and is_about_core:
                why = f"it is not even in A_{player}, for {why}"
            return Fault(kind, f"{reason}: {why}", detail, (*play.stem, *play.loop, *play.loop[:1]))
    return None


def _why_core(right: Cores, player: int, state: int) -> tuple[str, Play]:
    """Both players follow their strategies of Theorem 2."""
    game, moves = right.game, {**right.strategy(0), **right.strategy(1)}
    stem, loop = _lasso(state, moves.__getitem__)
    word, best = _deciding(game)
    recurring, overall = (best(map(game.priority, part)) for part in (loop, stem[1:] + loop))
    play = Play(stem, loop)
    if state in right.core(player):
        return (
            f"player {player} can force a won play whose {word} priority after the start is "
            f"{_parity(player)}, such as {_shown(play)}, where that is {overall}"
        ), play
    if state not in right.region(player):
        why = f"player {1 - player} wins from it, as in {_shown(play)}, decided by {recurring}"
        return why, play
    return (
        f"player {player} wins from it, but player {1 - player} can make the {word} priority after "
        f"the start of a won play {_parity(1 - player)}: it is {overall} in {_shown(play)}"
    ), play


def _why_approximation(right: Cores, player: int, state: int) -> tuple[str, Play]:
    """For a state of the core: the player forces, or the opponent prevents, the next sequence."""
    game, steps = right.game, approximation_steps(right.game, player)
    sequence = f"sequence with an {_parity(player)} {_deciding(game)[0]} priority after its start"
    if state in steps[-1]:
        target = steps[-1]
        why = f"player {player} can force a {sequence} that ends in B_{player}, again and again"
    else:
        last = max(index for index, step in enumerate(steps) if state in step)
        target = steps[last]
        listed = f" = {{{', '.join(map(str, sorted(target)))}}}" if len(target) <= 12 else ""
        why = (
            f"it is in A_{player}, but drops out at step {last + 1}: player {1 - player} can keep "
            f"every {sequence} from ending in B^{last}_{player}{listed}"
        )
    if game.edge_count * len(set(map(game.priority, game.states))) > _PAIRS:
        return why, Play((), ())
    play = _contest(game, player, state, target)
    return f"{why}, as in {_shown(play)}", play


def _contest(game: Game, player: int, start: int, target: Set[int]) -> Play:
    """A play in which both sides do their best: the player to end sequences in `target`."""
    rows, best = game.rows(), _deciding(game)[1]

    def after(pair: Pair) -> list[Pair]:
        state, seen = pair
        priorities = ((t, rows[t].priority) for t in rows[state].successors)
        return [(t, p if seen is None else best(p, seen)) for t, p in priorities]

    before: defaultdict[Pair, list[Pair]] = defaultdict(list)
    pairs: list[Pair] = [(state, None) for state in rows]
    for pair in pairs:
        for later in after(pair):
            if later not in before:
                pairs.append(later)
            before[later].append(pair)
    # The player's attractor of the goals, in the order of attraction.
    goals = {(s, seen) for s, seen in before if s in target and (seen or 0) % 2 == player}
    attracted = [pair for pair in before if pair in goals]
    rank = dict.fromkeys(attracted, 0)
    needed = {p: 1 if rows[p[0]].owner == player else len(after(p)) for p in pairs}
    for later in attracted:
        for pair in before.get(later, ()):
            needed[pair] -= 1
            if not needed[pair] and pair not in rank:
                rank[pair] = rank[later] + 1
                attracted.append(pair)

    def move(pair: Pair) -> Pair:
        choose = min if rows[pair[0]].owner == player else max
        later = choose(after(pair), key=lambda p: rank.get(p, len(pairs)))
        return (later[0], None) if later in goals else later

    first: Pair = start, None
    stem, loop = (tuple(state for state, _ in part) for part in _lasso(first, move))
    while stem and stem[-1] == loop[-1]:
        stem, loop = stem[:-1], (loop[-1], *loop[:-1])
    return Play(stem, loop)


def _lasso(
    position: Position, move: Callable[[Position], Position]
) -> tuple[tuple[Position, ...], tuple[Position, ...]]:
    place: dict[Position, int] = {}
    while position not in place:
        place[position] = len(place)
        position = move(position)
    return tuple(place)[: place[position]], tuple(place)[place[position] :]


def _deciding(game: Game) -> tuple[str, Callable[..., Any]]:
    return ("least", min) if game.min_parity else ("greatest", max)


def _parity(player: int) -> str:
    return "odd" if player else "even"


def _shown(play: Play) -> str:
    stem = f"{arrows(play.stem)} -> " if play.stem else ""
    return f"the play {stem}({arrows(play.loop)}) for ever"
