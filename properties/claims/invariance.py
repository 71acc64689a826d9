"""Changes to a game that must change no answer."""

import wincore_reference as reference
from properties.harness.choices import random_for
from properties.harness.registry import obligation
from properties.harness.views import rows_of

FIGURE_4 = {0: (2, 1, [0, 1]), 1: (4, 1, [2]), 2: (2, 1, [2, 3]), 3: (3, 1, [0])}

invariant = obligation(
    "invariance",
    implementations=("reference", "fast"),
    outside=dict.fromkeys(
        ("regions", "core", "approximation"),
        "Renaming, shifting, swapping and union change none of its sets",
    ),
)


def _answers(view, j):
    partial = view.regions_by("partial_solver")[j]
    return [view.region(j), view.core(j), view.approximation(j), view.fatal(j), partial]


def _renamed(rows, name):
    return {name(s): (c, o, [name(t) for t in targets]) for s, (c, o, targets) in rows.items()}


@invariant
def renaming_states_changes_nothing(view, j):
    states = sorted(view.game.states)
    name = dict(zip(states, random_for(view.game).sample(range(99), len(states)), strict=True))
    renamed = view.of(reference.Game(_renamed(rows_of(view.game), name.get)))
    assert _answers(renamed, j) == [{name[s] for s in answer} for answer in _answers(view, j)]


@invariant
def shifting_colours_by_two_changes_nothing(view, j):
    rows = {s: (c + 2, o, targets) for s, (c, o, targets) in rows_of(view.game).items()}
    assert _answers(view.of(reference.Game(rows)), j) == _answers(view, j)


@invariant
def shifting_by_one_and_swapping_owners_swaps_the_players(view, j):
    rows = {s: (c + 1, 1 - o, targets) for s, (c, o, targets) in rows_of(view.game).items()}
    assert _answers(view.of(reference.Game(rows)), 1 - j) == _answers(view, j)


@invariant
def disjoint_union_unites_the_answers(view, j):
    other = _renamed(FIGURE_4, lambda s: 100 + s)
    union = view.of(reference.Game(rows_of(view.game) | other))
    parts = zip(_answers(view, j), _answers(view.of(reference.Game(other)), j), strict=True)
    assert _answers(union, j) == [first | second for first, second in parts]
