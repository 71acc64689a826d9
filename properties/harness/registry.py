"""The statements, and the obligations that check them. The tests and the table both read this."""

from collections.abc import Callable
from dataclasses import dataclass, field

from wincore_fast.tuning import Branch

# key: (where in the paper, claim)
PAPER = {
    "determinacy": ("Section 2.1", "W_0 and W_1 partition S, each with one memoryless strategy"),
    "region-is-dominion": ("Proposition 1", "W_j is a j-dominion"),
    "remove-won": ("Proposition 2", "Removing the attractor of a subset of W_j keeps both regions"),
    "suffix": ("Lemma 1", "A play and its suffixes have the same winner"),
    "won-iff-suffix": ("Proposition 3", "Won iff a suffix begins with infinitely many sequences"),
    "lambda": ("Proposition 4", "Begins with infinitely many sequences iff dominating and won"),
    "core-in-region": ("Proposition 5", "A_j ⊆ W_j"),
    "emptiness": ("Proposition 6, Theorem 1", "A_j is empty iff W_j is"),
    "fatal": ("Proposition 7, Section 6.1", "Fatal attractors lie in B_j and in A_j"),
    "recursion": ("Propositions 8, 9", "The two recursion equations; G' and G'' are total"),
    "memoryless": ("Theorem 2", "One memoryless strategy meets all three guarantees"),
    "optimal": ("Proposition 10, mended", "Two memoryless strategies are a saddle point"),
    "solitaire": ("Proposition 11", "Playing alone, a memoryless strategy gets the best play"),
    "convergence": ("Section 4.3, Theorem 3", "A^i_j decreases, and A^n_j = A_j"),
    "core-solver": ("Corollary 1, Figure 6", "ParityGameSolver returns the winning regions"),
    "product": ("Lemmas 2, 3", "s ∈ A_j iff (s, 0) ∈ W_j of the product"),
    "certificates": ("Theorem 4, in part", "Certificates for and against s ∈ A_j exist; no bounds"),
    "b-in-a": ("Proposition 12, its remark", "B_j ⊆ A_j; B^i_j ⊆ A^i_j; B^1_j = A^1_j"),
    "product-attractor": ("Lemma 4", "B^(i+1)_j is an attractor in the product"),
    "upward-closed": ("Lemma 5", "That attractor is upward closed in the reward order"),
    "partial-solver": (
        "Figure 8, Section 6.4",
        "PartialSolver is sound, and complete on Büchi games",
    ),
    "closed-subgame": (
        "Lemma 6, Corollary 2",
        "Strategies and wins of a j-closed subgame carry over",
    ),
}
DENIED = {
    "core-no-dominion": ("Section 4.1", "A_j need not be a dominion"),
    "attractor-no-dominion": ("Section 4.1", "Nor need its attractor"),
    "b-not-a": ("Section 6.1", "B_j can differ from A_j"),
    "second-step": ("Section 6.1", "B^2_j can differ from A^2_j"),
    "b-exceeds-fatal": ("Figure 7", "B_j need not be empty without fatal attractors"),
    "incomplete": ("Section 6.4", "PartialSolver is incomplete"),
}
BEYOND = {
    "further-sets-are-won": ("Not the paper's, 1", "F_j ⊆ L_j ⊆ W_j"),
    "b-in-attractor-of-f": ("Not the paper's, 2", "B_j ⊆ Attr_j(F_j)"),
}
OURS = {
    "further-sets-differ": ("Further solvers", "lingering can beat episodes, and that can beat wc"),
    "open-games": ("Open games", "A state is decided iff every completion has the same winner"),
    "definitions": ("Definitions", "Attractors, forcing, cuts and fatal sets are as defined"),
    "twins": ("Twins", "Each fast function equals its reference twin"),
    "solvers": ("Solvers", "Every solver is sound, with strategies; the complete ones decide all"),
    "baselines": ("Baselines", "Their searches miss no small dominion, and any search will do"),
    "explanation": ("Explanations", "Each play is one of the game, and shows what it is said to"),
    "checkers": ("Checkers", "The checkers accept exactly the right strategies"),
    "certificate-files": ("Certificates", "check.py accepts ours, and only what is true"),
    "interface": (
        "Interface",
        "Ids, names, priorities and min parity reach the implementations and back",
    ),
    "tuning": ("Tuning", "No budget, window or threshold changes an answer"),
    "two-ways": ("Two ways", "Plain Python and machine code give the same answers and moves"),
    "scale": ("Scale", "No degree, index or number of colours changes an answer"),
    "invariance": ("Invariance", "Renaming, shifting, swapping and union change no answer"),
    "reward-order": ("Reward order", "≺_j is a strict total order, and max is monotone in it"),
    "kernel-step": ("Kernel step", "The threshold update agrees with a step in the product"),
}
ALGORITHMS = {
    "layers": ("Layers", "The rounds of layers give B_j"),
    "linear-core": ("Linear core", "The layers of W_j give A_j"),
    "removal-order": ("Removals", "Their order does not change PartialSolver's result"),
}
# These have no obligations: `test_proofs.py` alone checks them.
IN_COQ = {
    "optimal-as-printed": ("Proposition 10 as printed", "False: a game has no optimal strategy"),
    "solution-checker": ("Solution checker", "Its source accepts only right ones, and is safe"),
    "core-checker": ("Core checker", "Its source accepts only W and A, and is safe"),
    "approximation-checker": ("Checkers of B", "Their source accepts only B, and is safe"),
    "translation": ("Translation", "The checkers' verdicts in Coq, Python and machine code agree"),
    "model": ("Model", "The proved, executable W, A and B equal those of both implementations"),
}
STATEMENTS = PAPER | DENIED | BEYOND | OURS | ALGORITHMS | IN_COQ


@dataclass(frozen=True)
class Obligation:
    """A function that asserts part of a statement. Its name is its claim."""

    statement: str
    check: Callable
    domain: str
    """What `check` is given:

    - `game`: a view of a small game, and a player j.
    - `larger`: the same, for games that are too large for the reference.
    - `inflated`: the same, for a few small games that `check` blows up itself.
    - `large`: a `Case` of `large_games`.
    - `lasso`: the colours of a play that ends in a loop, and j.
    - `witness`: a view and j. Here `check` asserts nothing, but says whether the game is an example
      of the statement.
    """
    implementations: tuple[str, ...]
    """Whose answers it checks: `reference`, `fast`, or `public` for those that `wincore` gives."""
    tells_colours_apart: bool = False
    """Whether it can notice two colours of one parity with no other between them."""
    outside: dict[str, str] = field(default_factory=dict, compare=False)
    """What it shows of an outside solver whose sets stand in for ours. The keys say what that
    solver computes: `regions`, `core` or `approximation`. The table prints this as the claim."""
    takes: tuple[Branch, ...] = ()
    """The paths of the fast implementation that its games must be seen to take."""

    @property
    def name(self):
        return self.check.__name__


NOT_APPLICABLE = object()
"""What a check returns for a case of which it says nothing. Such a case is not counted."""

OBLIGATIONS: list[Obligation] = []


def obligation(
    statement,
    *,
    domain="game",
    implementations=("reference", "fast", "public"),
    tells_colours_apart=False,
    outside=(),
    takes=(),
):
    """Register a check of a statement."""
    assert statement in STATEMENTS, statement

    def register(check):
        OBLIGATIONS.append(
            Obligation(
                statement,
                check,
                domain,
                implementations,
                tells_colours_apart,
                dict(outside),
                takes,
            )
        )
        return check

    return register
