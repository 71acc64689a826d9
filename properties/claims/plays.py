"""Plays and dominating sequences (Section 3). Only the reference implementation has plays."""

from itertools import combinations, pairwise

import wincore_reference as reference
from properties.harness.registry import obligation
from wincore_reference.sequences import extend_cuts


def on_lassos(statement):
    return obligation(statement, domain="lasso", implementations=("reference",))


def _suffixes(colours):
    return [colours.suffix(start) for start in range(len(colours.stem) + len(colours.loop) + 1)]


@on_lassos("suffix")
def suffixes_have_the_same_winner(colours, j):
    assert reference.in_omega(colours, j) != reference.in_omega(colours, 1 - j)
    for start, suffix in enumerate(_suffixes(colours)):
        assert suffix.prefix(12) == colours.prefix(start + 12)[start:]
        assert reference.in_omega(suffix, j) == reference.in_omega(colours, j)


@on_lassos("won-iff-suffix")
def won_iff_a_suffix_begins_with_infinitely_many(colours, j):
    begins = any(reference.begins_with_infinitely_many(rest, j) for rest in _suffixes(colours))
    assert begins == reference.in_omega(colours, j)


@on_lassos("lambda")
def infinitely_many_iff_dominating_and_won(colours, j):
    assert reference.begins_with_infinitely_many(colours, j) == reference.in_lambda(colours, j)


@on_lassos("definitions")
def counting_sequences_agrees_with_trying_every_cut(colours, j):
    path = colours.prefix(8)
    most = max(
        len(ends)
        for count in range(len(path))
        for ends in combinations(range(1, len(path)), count)
        if all(max(path[start + 1 : end + 1]) % 2 == j for start, end in pairwise((0, *ends)))
    )
    assert reference.count_dominating(path, j) == most
    cuts, closed = frozenset({(0, 0)}), [0]
    for colour in path[1:]:
        cuts = extend_cuts(cuts, colour, j)
        closed += [count for count, _ in cuts]
    assert max(closed) == most, "the summary behind A^i loses a way to cut"
