"""Random automata, spelled at random, against a game that lists every valuation."""

import itertools
from random import Random

import pytest

import wincore
from tests.files.damage import mangled

KINDS = list(itertools.product(["min", "max"], [0, 1]))


def condition(kind, good, colours):
    """The formula, and a step's priority by the definition of that parity condition."""
    weakest_first = range(colours) if kind == "max" else range(colours - 1, -1, -1)
    nothing = -1 if kind == "max" else colours
    formula = "t" if nothing % 2 == good else "f"
    for place, colour in enumerate(weakest_first):
        test, joint = (f"Inf({colour})", "|") if colour % 2 == good else (f"Fin({colour})", "&")
        formula = f"{test} {joint} ({formula})" if place else test

    def priority(seen):
        deciding = (max if kind == "max" else min)(seen, default=nothing)
        return 2 * abs(deciding - nothing) + (deciding % 2 != good)

    return f"{colours} {formula}", priority


def label_of(valuations, propositions, random):
    """A formula for a set of valuations: a sum of products, or nested, with aliases."""
    if valuations and propositions and random.random() < 0.4:
        return " | ".join(
            "&".join(
                "!" * (~v >> p & 1) + str(p) for p in random.sample(propositions, len(propositions))
            )
            for v in valuations
        )
    if not valuations or len(valuations) == 2 ** len(propositions):
        return random.choice(["t", "!f", "!!t | f & f"] if valuations else ["f", "!t", "!(f | t)"])
    p, *rest = random.sample(propositions, len(propositions))
    high, low = (label_of([v for v in valuations if v >> p & 1 == b], rest, random) for b in (1, 0))
    yes, no = random.choice([(p, f"!{p}"), (f"@p-{p}", f"@not{p}"), (f"!@not{p}", f"!({p})")])
    return random.choice(
        [f"{yes} & ({high}) | ({low}) & {no}", f"!(!({high})&{yes}|{no}&!({low}))"]
    )


def automaton(random):
    """A text, its start, and the rows of the game over valuations."""
    size, count, colours = random.randint(1, 5), random.randint(0, 4), random.randint(0, 5)
    propositions, valuations = list(range(count)), range(2**count)
    outputs = random.sample(
        propositions, random.randint(count // 3, (count + 1) // 2 + (count == 2))
    )
    mask, start = sum(1 << p for p in outputs), random.randrange(size)
    acceptance, priority = condition(*random.choice(KINDS), colours)

    def some_colours():
        return random.sample(range(colours), min(colours, random.choice([0, 1, 1, 2])))

    def braces(seen):
        return f"{{{' '.join(map(str, seen))}}}" if seen or random.random() < 0.2 else ""

    rows, body = {"sink": (1, 0, ["sink"])}, []
    for q in random.sample(range(size), size):
        own = some_colours() if random.random() < 0.3 else []
        style = random.choice(["explicit"] * 5 + ["implicit", "state"])
        edges = [(random.randrange(size), some_colours()) for _ in range(random.randint(1, 6))]
        edges = edges[:1] if style == "state" else edges
        gaps = 0 if style == "implicit" else random.choice([0, 0, 0.1, 0.4])
        taken = {v: random.randrange(len(edges)) for v in valuations if random.random() >= gaps}
        labels = [
            f"[{label_of([v for v in taken if taken[v] == e], propositions, random)}]"
            for e in range(len(edges))
        ]
        name = random.choice(["", "", '"/* State: \\" [0] --END--"'])
        body += ["State:", labels[0] * (style == "state"), str(q), name, braces(own)]
        for e in taken.values() if style == "implicit" else range(len(edges)):
            body += [labels[e] * (style == "explicit"), str(edges[e][0]), braces(edges[e][1])]
        rows[q] = 0, 1, [(q, v & ~mask) for v in valuations]
        for v in valuations:
            rows.setdefault((q, v & ~mask), (0, 0, []))[2].append(
                (q, v, "") if v in taken else "sink"
            )
            if v in taken:
                target, seen = edges[taken[v]]
                rows[q, v, ""] = priority(own + seen), 0, [target]
    header = [
        f"States: {size}" if random.randint(0, 1) else "",
        f"Start: {start}",
        f"AP: {count} " + " ".join(f'"Start: {p}"' for p in propositions),
        f"controllable-AP: {' '.join(map(str, outputs))}",
        f"Acceptance: {acceptance}",
        'acc-name: parity max even 3 properties: complete colored my.note: t 1 "--BODY--"',
        " ".join(f"Alias: @p-{p} {p} Alias: @not{p} f | !@p-{p}" for p in propositions),
    ]
    parts = ["", "HOA: v1", *random.sample(header, len(header)), "--BODY--", *body, "--END--", ""]
    blanks = [" ", "\n", "\r\n\t", '/* " /* [0] 1 */ */'][: random.randint(1, 4)]
    return "".join(part + random.choice(blanks) for part in parts), start, rows


def test_every_state_has_the_winner_that_the_valuations_give():
    verdicts, with_choices = [], 0
    for seed in range(400):
        text, start, rows = automaton(Random(seed))
        game, listed = wincore.parse(text), wincore.solve(wincore.Game(rows))
        solution = wincore.solve(game)
        for state in filter(lambda state: isinstance(state, int), rows):
            assert solution.winner(state) == listed.winner(state), (seed, text)
            assert game.label(state).partition(":")[0] == f"state {state}"
        assert (game.start, solution.realizable) == (start, listed.winner(start) == 0)
        assert wincore.parse(wincore.format_game(game)).edge_count == game.edge_count
        verdicts.append(solution.realizable)
        with_choices += any(game.owner(state) == 0 for state in game.states)
    assert 100 < sum(verdicts) < 300 and with_choices > 100


def test_the_moves_are_exactly_the_minimal_sets_of_steps():
    for seed in range(150):
        random = Random(seed)
        left = [{s for s in range(1, 8) if random.random() < 0.5} or {1} for _ in range(16)]
        edges = "".join(
            f"[({label_of([v for v in range(16) if s in left[v]], [0, 1, 2, 3], random)})"
            f"&({label_of([s << 4], [4, 5, 6], random)})] {s} "
            for s in range(1, 8)
        )
        game = wincore.parse(
            'HOA: v1 Start: 0 AP: 7 "a" "b" "c" "d" "x" "y" "z" controllable-AP: 4 5 6 '
            + "".join(f"Alias: @p-{p} {p} Alias: @not{p} !{p} " for p in range(7))
            + f"Acceptance: 0 t --BODY-- State: 0 {edges}"
            + "".join(f"State: {s} " for s in range(1, 8))
            + "--END--"
        )
        moves = [[s] if s < 8 else sorted(game.successors(s)) for s in game.successors(0)]
        minimal = {tuple(sorted(s)) for s in left if not any(other < s for other in left)}
        assert sorted(map(tuple, moves)) == sorted(minimal), seed


def formula(random, depth):
    """Any acceptance on three colours."""
    if not depth or random.random() < 0.2:
        colour = ("!" if random.random() < 0.2 else "") + random.choice("012")
        atom = f"{random.choice(['Inf', 'Fin'])}({colour})"
        return random.choice([atom] * 8 + ["t", "f"])
    sides = [formula(random, depth - 1), formula(random, random.choice([0, 0, depth - 1]))]
    return "(" + random.choice("&|").join(random.sample(sides, 2)) + ")"


def is_parity(text):
    """Whether joining two accepted runs is always accepted, and the same for rejected ones."""
    runs = [
        frozenset(itertools.chain(*choice))
        for choice in itertools.product(*[[(c,), (~c,), (c, ~c)] for c in range(3)])
    ]
    code = compile(text.replace("!", "~"), "", "eval")
    accepts = {
        run: eval(
            code, {"t": 1, "f": 0, "Inf": run.__contains__, "Fin": lambda x, r=run: x not in r}
        )
        for run in runs
    }
    return all(accepts[a | b] == accepts[a] for a in runs for b in runs if accepts[a] == accepts[b])


@pytest.mark.parametrize(("kind", "good"), KINDS)
@pytest.mark.parametrize("is_sum", [True, False])
def test_parity_as_a_sum_of_products_or_a_product_of_sums(kind, good, is_sum):
    random, (nest, _) = Random(0), condition(kind, good, 12)
    order = list(range(12))[:: -1 if kind == "max" else 1]
    own, other, inner, outer = ("Inf", "Fin", "&", "|") if is_sum else ("Fin", "Inf", "|", "&")
    terms, stronger = [], []
    for colour in *order, -1 if kind == "max" else 12:
        if (colour % 2 == good) == is_sum:
            terms.append(
                inner.join([*stronger, f"{own}({colour})"] if colour in order else stronger)
            )
        else:
            stronger.append(f"{other}({colour})")
    flat = "12 " + outer.join(f"({term})" for term in random.sample(terms, len(terms)))
    marks = [" ".join(map(str, random.sample(order, random.randint(0, 3)))) for _ in range(60)]
    body = "".join(f"State: {q} [t] {q} {{{seen}}} " for q, seen in enumerate(marks))
    text = "HOA: v1 Start: 0 controllable-AP: Acceptance: %s --BODY-- %s --END--"
    nested, flattened = (wincore.solve(wincore.parse(text % (a, body))) for a in (nest, flat))
    assert nested.region(0) == flattened.region(0) and 10 < len(nested.region(0)) < 50


def test_exactly_the_parity_conditions_are_read_and_each_means_what_it_says():
    """A cycle through each set of colours, against the formula as Python evaluates it."""
    read = 0
    for seed in range(300):
        text = formula(random := Random(seed), 4)
        cycles = [
            [set(random.sample(range(3), random.randint(0, 2))) for _ in "ab"] for _ in range(12)
        ]
        body = "".join(
            f"State: {2 * c + i} [t] {2 * c + 1 - i} {{{' '.join(map(str, seen))}}} "
            for c, cycle in enumerate(cycles)
            for i, seen in enumerate(cycle)
        )
        try:
            game = wincore.parse(
                f"HOA: v1 Start: 0 controllable-AP: Acceptance: 3 {text} --BODY-- {body} --END--"
            )
        except wincore.InputError as error:
            assert "not a parity condition" in error.cause and not is_parity(text), text
            continue
        assert is_parity(text), text
        read, won = read + 1, wincore.solve(game).region(0)
        for c, cycle in enumerate(cycles):

            def recurs(x, cycle=cycle):
                return any(x in seen if x >= 0 else ~x not in seen for seen in cycle)

            names = {"t": True, "f": False, "Inf": recurs, "Fin": lambda x: not recurs(x)}
            assert (2 * c in won) == eval(text.replace("!", "~"), names), (text, cycle)
    assert 150 < read < 300


@pytest.mark.filterwarnings("ignore::wincore.InputWarning")
def test_a_damaged_automaton_gives_a_game_or_a_line(rounds=100):
    extra = ["/*", "*/", '"', "&", "--ABORT--", "--END--", "State:", "[", "}", "@x", "(", "7"]
    for seed in range(rounds):
        text, *_ = automaton(random := Random(seed))
        for _ in range(10):
            try:
                game = wincore.parse(damaged := mangled(text, random, extra))
            except wincore.InputError as error:
                assert str(error).isprintable() and (error.line or "HOA" not in damaged), damaged
            else:
                assert wincore.verify(game, wincore.solve(game)), damaged
