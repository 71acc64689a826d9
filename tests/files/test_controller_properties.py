"""Random arenas and controllers, against games that list every edge and every valuation."""

import io
import re
from random import Random

import pytest

import wincore
from tests.files.damage import mangled
from tests.files.test_controllers import controller_of, verdict_on
from tests.files.test_hoa_properties import KINDS, automaton, condition, formula, label_of
from wincore._files.controller_check import automata, cycles
from wincore._files.hoa import spelling
from wincore._files.source import load_string

INPUTS, OUTPUTS = [0, 2], [1, 3]


def arena(random, is_tidy):
    """A text, its start, the rows of its game, and if it is tidy, those over valuations.

    In a tidy arena the players take turns, all inputs have an edge, and no edges overlap.
    """
    size, colours = random.randint(2, 7), random.randint(0, 4)
    acceptance, priority = condition(*random.choice(KINDS), colours)
    players = random.sample([0, 1] + [random.randint(0, 1) for _ in range(size - 2)], size)
    start = random.choice([q for q in range(size) if not (is_tidy and players[q])])
    rows, body, taken = {"sink": (1, 0, ["sink"])}, [], {}
    for q in random.sample(range(size), size):
        own = OUTPUTS if players[q] else INPUTS
        valuations = [a << own[0] | b << own[1] for a in (0, 1) for b in (0, 1)]
        targets = [t for t in range(size) if not is_tidy or players[t] != players[q]]
        count = random.randint(1, 3)
        edge_of = {v: random.randrange(count + (players[q] or not is_tidy)) for v in valuations}
        body.append(f"State: {q}")
        for e in range(count):
            mine = [
                v for v in valuations if edge_of[v] == e or (not is_tidy and random.random() < 0.2)
            ]
            target = random.choice(targets)
            seen = random.sample(range(colours), min(colours, random.randint(0, 2)))
            body.append(f"[{label_of(mine, own, random)}] {target} {{{' '.join(map(str, seen))}}}")
            taken |= {(q, v): (priority(seen), target) for v in mine}
            if mine:
                rows[q, e] = priority(seen), 0, [target]
        rows[q] = 0, 1 - players[q], [(q, e) for e in range(count) if (q, e) in rows] or ["sink"]
    steps = {}
    for q, v in ((q, v) for q in range(size) if is_tidy and not players[q] for v in range(16)):
        first, middle = taken[q, v & 0b0101]
        if second := taken.get((middle, v & 0b1010)):
            steps[q, v, ""] = max(first, second[0]), 0, [second[1]]
    header = [
        f"States: {size}" if random.randint(0, 1) else "",
        f'Start: {start} AP: 4 "a" "x" "b" "y" controllable-AP: 1 3 Acceptance: {acceptance}',
        f"spot{random.choice('.-')}state-player: " + random.choice(" \n").join(map(str, players)),
        " ".join(f"Alias: @p-{p} {p} Alias: @not{p} !{p}" for p in range(4)),
    ]
    parts = ["HOA: v1.1", *random.sample(header, 4), "--BODY--", *body, "--END--"]
    return "\n".join(parts), start, rows, steps


def test_every_state_of_an_arena_has_the_winner_that_its_edges_give():
    won = 0
    for seed in range(200):
        text, start, rows, _ = arena(Random(seed), is_tidy=False)
        solution, listed = wincore.solve(wincore.parse(text)), wincore.solve(wincore.Game(rows))
        for state in filter(lambda state: isinstance(state, int), rows):
            assert solution.winner(state) == listed.winner(state), text
            assert solution.game.owner(state) == rows[state][1]
        assert solution.realizable == (listed.winner(start) == 0)
        try:  # Whatever machine an untidy arena gives must be right.
            assert not (machine := controller_of(text)) or verdict_on(text, machine), text
        except wincore.InputError as error:
            assert "gives no Mealy machine" in error.cause
        won += solution.realizable
    assert 50 < won < 150


def listed_machine(machine):
    """For each state, its (valuation, target) pairs, by Python's reading of the labels."""
    count = int(re.search(r"(?m)^AP: (\d+)", machine)[1])
    everything = set(range(2**count))
    names = {f"p{p}": sum(1 << v for v in everything if v >> p & 1) for p in range(count)}

    def value(label):
        spelled = re.sub(r"(?<!\w)(?=\d)", "p", label).replace("!", "~").replace("@", "")
        return eval(spelled, {"t": -1}, names)

    for name, label in re.findall(r"Alias: @(\w+) (.*)", machine):
        names[name] = value(label)
    outputs = sum(1 << int(p) for p in re.search("controllable-AP:(.*)", machine)[1].split())
    states = [re.findall(r"\[(.*)\] (\d+)", part) for part in machine.split("\nState: ")[1:]]
    pairs = [
        [(v, int(t)) for label, t in edges for v in everything if value(label) >> v & 1]
        for edges in states
    ]
    return pairs, sorted({v & ~outputs for v in everything}), outputs


def wins(machine, start, steps):
    """Whether a machine answers every input and is accepted, by solving a game over valuations."""
    pairs, inputs, outputs = listed_machine(machine)
    rows, pending = {"sink": (1, 1, ["sink"])}, [(0, start)]
    while pending:
        if (node := pending.pop()) not in rows:
            own, q = node
            answers = sorted({v & ~outputs for v, _ in pairs[own]})
            rows[node] = 0, 1, [] if answers == inputs else ["sink"]
            for v, following in pairs[own]:
                priority, _, (target,) = steps.get((q, v, ""), (1, 0, [None]))
                rows[own, q, v, following] = (
                    priority,
                    1,
                    ["sink" if target is None else (following, target)],
                )
                rows[node][2].append((own, q, v, following))
                pending += [] if target is None else [(following, target)]
    return wincore.solve(wincore.Game(rows)).winner((0, start)) == 0


def specification(seed):
    if seed % 2:
        return automaton(Random(seed))
    text, start, _, steps = arena(Random(seed), is_tidy=True)
    return text, start, steps


def test_a_machine_wins_and_the_check_is_exact_when_a_literal_is_flipped(monkeypatch):
    monkeypatch.setattr(spelling, "_LONGEST", 6)
    flaws, with_aliases = [], 0
    for seed in range(240):
        text, start, steps = specification(seed)
        machine = controller_of(text)
        assert bool(machine) == wincore.solve(wincore.parse(text)).realizable
        if not machine:
            continue
        pairs, inputs, outputs = listed_machine(machine)
        assert all(sorted(v & ~outputs for v, _ in state) == inputs for state in pairs), text
        assert {0} | {t for state in pairs for _, t in state} == set(range(len(pairs)))
        assert wins(machine, start, steps) and verdict_on(text, machine), text
        with_aliases += "Alias" in machine
        literals = list(re.finditer(r"!?(?<!\w)\d(?=.*\] \d)", machine))
        for found in Random(seed).sample(literals, min(3, len(literals))):
            flipped = f"!{found[0]}".removeprefix("!!")
            changed = machine[: found.start()] + flipped + machine[found.end() :]
            verdict = verdict_on(text, changed)
            assert verdict.valid == wins(changed, start, steps), (text, changed)
            flaws.append(verdict.flaw)
    assert with_aliases > 5
    for flaw in None, "no-answer", "no-transition", "rejected-run":
        assert flaws.count(flaw) > 5, flaw


def test_a_rejected_cycle_is_found_under_any_acceptance():
    """Against every set of edges that a run can repeat."""
    found = 0
    for seed in range(200):
        text = formula(random := Random(seed), 3)
        edges = [
            (
                random.randrange(2),
                random.randrange(2),
                random.sample(range(3), random.randint(0, 2)),
            )
            for _ in range(5)
        ]

        def is_rejected(chosen, text=text):
            def recurs(x):
                return any(x in seen if x >= 0 else ~x not in seen for *_, seen in chosen)

            ends = {edge[:2] for edge in chosen}
            names = {"t": True, "f": False, "Inf": recurs, "Fin": lambda x: not recurs(x)}
            is_cycle = ends in ({(0, 0)}, {(1, 1)}) or ends >= {(0, 1), (1, 0)}
            return is_cycle and not eval(text.replace("!", "~"), names)

        hoa = f"HOA: v1 Start: 0 Acceptance: 3 {text} --BODY-- State: 0 --END--"
        parsed = automata.Automaton(load_string(hoa, ""))
        wanted = cycles.Condition(parsed.postfix(parsed.acceptance))
        arcs = [cycles.Arc(s, t, wanted.events_of(seen)) for s, t, seen in edges]
        subsets = ([e for i, e in enumerate(edges) if bits >> i & 1] for bits in range(1, 32))
        part = cycles.rejected_part(arcs, wanted)
        assert bool(part) == any(map(is_rejected, subsets)), (text, edges)
        assert not part or is_rejected([e for e, a in zip(edges, arcs, strict=True) if a in part])
        found += bool(part)
    assert 50 < found < 170


def test_halving_the_ranks_of_a_parity_condition_finds_what_the_general_search_finds():
    found = 0
    for seed in range(300):
        random, text = Random(seed), "f"
        for colour in range(12):
            atom, sign = random.choice([(f"Inf({colour})", "|")] * 2 + [(f"Fin({colour})", "&")])
            text = sign.join(random.sample([atom, f"({text})"], 2))
        hoa = f"HOA: v1 Start: 0 Acceptance: 12 {text} --BODY-- State: 0 --END--"
        parsed = automata.Automaton(load_string(hoa, ""))
        wanted = cycles.Condition(parsed.postfix(parsed.acceptance))
        arcs = [
            cycles.Arc(*random.sample(range(7), 2), wanted.events_of([random.randrange(12)]))
            for _ in range(12)
        ]
        assert wanted.ranking
        part, wanted.ranking = cycles.rejected_part(arcs, wanted), None
        assert bool(part) == bool(cycles.rejected_part(arcs, wanted)), (text, arcs)
        assert not part or set(cycles.rejected_part(part, wanted)) == set(part)
        found += bool(part)
    assert 50 < found < 250


def test_nested_cycles_of_many_colours_take_few_searches(monkeypatch):
    search, searched, size = cycles._strongly_connected, [], 1000  # noqa: SLF001
    monkeypatch.setattr(cycles, "_strongly_connected", lambda a: searched.extend(a) or search(a))
    postfix = [b"f"]
    for i in range(size):
        postfix += b"Fin(%d)" % (2 * i), b"&", b"Inf(%d)" % (2 * i + 1), b"|"
    wanted = cycles.Condition(postfix)
    arcs = [cycles.Arc(i, i + 1, wanted.events_of([2 * i])) for i in range(size)]
    arcs += [cycles.Arc(i + 1, i, wanted.events_of([2 * i + 1])) for i in range(size)]
    assert cycles.rejected_part(arcs, wanted) is None and len(searched) < 40 * len(arcs)


@pytest.mark.filterwarnings("ignore::wincore.InputWarning")
def test_damage_gives_a_right_machine_a_verdict_or_a_refusal(rounds=60):
    extra = ["/*", '"', "&", "--ABORT--", "State:", "[", "}", "@x", "(", "7", "spot-state-player:"]
    for seed in range(rounds):
        text, random = specification(seed)[0], Random(seed)
        machine = controller_of(text)
        for _ in range(5):
            try:
                written = controller_of(damaged := mangled(text, random, extra))
            except wincore.InputError as error:
                assert str(error).isprintable()
            else:
                assert not written or verdict_on(damaged, written), damaged
            if machine:
                try:
                    changed = io.StringIO(mangled(machine, random, extra))
                    assert wincore.verify_controller(io.StringIO(text), changed).reason
                except wincore.InputError as error:
                    assert str(error).isprintable()
