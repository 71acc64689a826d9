"""DOT as other tools write it, and our own."""

from random import Random

import pytest

import wincore
from tests.files.damage import mangled
from wincore import InputError
from wincore._files.dot import parsing

FOREIGN = """# 1 "made by a preprocessor"
/* { */ STRICT DiGraph "a } game" {
  rankdir=LR; start="e e"
  node [owner=1 priority=2, label="\\N"]
  z:port:n -> {b; "e" + " e"} -> z [priority=9]  // }
  subgraph cluster { node [priority="3"]; c -> z; b [label=<<b>}</b>>] }
  "e e" [owner=0][label="x\\"y"]; d; c -> d -> d -> d
  b -> subgraph cluster {}
};
"""


def everything(game):
    rows = {s: (p, o, set(ts), game.label(s)) for s, (p, o, ts) in game.rows().items()}
    return list(rows.items()), game.start, game.initial, game.min_parity


def test_the_whole_language():
    game = wincore.parse(FOREIGN.replace("\n", "\r").encode("utf-16"))
    assert everything(game) == (
        [
            ("z", (2, 1, {"b", "e e"}, None)),
            ("b", (2, 1, {"z", "b", "c"}, "<b>}</b>")),
            ("e e", (2, 0, {"z"}, 'x"y')),
            ("c", (3, 1, {"z", "d"}, None)),
            ("d", (2, 1, {"d"}, None)),
        ],
        *("e e", "e e", False),
    )


def test_numbers_are_ids_and_dead_ends_lose_on_request():
    text = 'digraph { node [player=0, priority=2]; 7 [name="x", label="y"]; 7 -> 3; 7 -> 3 }'
    assert everything(wincore.parse(text, dead_ends="lose", min_parity=True)) == (
        [(3, (3, 0, {3}, None)), (7, (2, 0, {3}, "x"))],
        *(None, 7, True),
    )


@pytest.mark.parametrize(
    "game",
    [
        wincore.parse(
            '9 4 1 2,9 "\\nu X. /\\ &amp;";\n2 9223372036854775807 0 9;', min_parity=True
        ),
        wincore.Game({"node": (1, 0, ["é ü"]), "é ü": (2, 1, ["node"])}, start="é ü"),
        wincore.Game({"1": (1, 0, ["0"]), "0": (2, 1, ["1"])}, labels={"0": '\\N"\n' * 9000}),
        wincore.Game({s: (1, 0, ["%1"]) for s in ["a\\", "%1", "", 'q"\n']}, start=""),
    ],
    ids=["numbers", "names", "digits", "odd-names"],
)
def test_our_own_reads_back(game):
    assert everything(wincore.parse(wincore.format_game(game, format="dot"))) == everything(game)


def test_other_states_read_back_as_distinct_texts():
    game = wincore.Game({1: (1, 0, ["1"]), "1": (2, 1, [(0, 1)]), (0, 1): (0, 0, [1])})
    again = wincore.parse(wincore.format_game(game, format="dot"))
    assert wincore.format_game(again).count(";") == 4 and again.priority("1 #1") == 2


def test_the_dot_of_the_first_release_is_read():
    game = wincore.parse(
        'digraph game {\ngraph [rankdir="LR"];\nnode [style="filled"];\n'
        'n0 [label="2", xlabel="s3: a: &amp;", shape="square"];\n'
        'n1 [label="1", xlabel="s8 (start)", shape="circle"];\nn0 -> n1 [];\nn1 -> n1 [];\n}\n'
    )
    assert everything(game) == ([(3, (2, 1, {8}, "a: &")), (8, (1, 0, {8}, None))], 8, 8, False)


NODES = "digraph { node [player=0, priority=1];\n"
OINK = """digraph G {
0 [ shape="box", label="2"];
0 -> 1;
1 [ shape="diamond", label="13"];
1 -> 0;
1 -> 1;
}
"""
PGSOLVER = """digraph G {
N4 [ shape="box", label="a: b: 2", color="green" ];
N4 -> N7 [ color="black" ];
N7 [ shape="diamond", label="13", color="red" ];
N7 -> N4 [ color="red" ];
}
"""
ARROW = "digraph { a, b [player=0, priority=1]; %s a -> b -> a }"


def test_the_dot_of_oink_and_of_pgsolver():
    rows = [(0, (2, 1, {1}, None)), (1, (13, 0, {0, 1}, None))]
    assert everything(wincore.parse(OINK.replace("\n", "\r\n"))) == (rows, None, 0, False)
    rows = [(4, (2, 1, {7}, "a: b")), (7, (13, 0, {4}, None))]
    assert everything(wincore.parse(PGSOLVER)) == (rows, None, 4, False)


@pytest.mark.parametrize(
    ("text", "states", "start"),
    [
        (ARROW % "s [shape=point]; s -> b;", "ab", "b"),
        (ARROW % '"" [shape=none]; "" -> b;', "ab", "b"),
        (ARROW % 's [label="", style=invis]; s -> b [style=invis];', "ab", "b"),
        (NODES + "s [shape=point]; 1 -> 2 -> 1; s -> 2 }", [1, 2], 2),
        (NODES + "a -> a; s [shape=point, priority=2]; s -> a }", "as", None),
        (NODES + "node [shape=point]; a -> a; s -> a }", "as", None),
    ],
)
def test_an_arrow_from_nowhere_marks_the_start(text, states, start, recwarn):
    game = wincore.parse(text)
    assert (list(game.states), game.start, len(recwarn)) == (list(states), start, 0)


def test_a_name_hides_only_the_label_of_its_own_node():
    game = wincore.parse(NODES + "a [name=A, label=X]; b [label=B]; a -> b -> c -> a }")
    assert list(map(game.label, game.states)) == ["A", "B", None]


@pytest.mark.parametrize(
    ("edges", "words"),
    [
        (
            'a -> b -> c [dir=both]; c -> a [dir=back]; b -> b [style="bold,invis"];'
            "c [style=invis]",
            [
                "node c is invisible",
                "a -> b is drawn both ways (dir=both), and counts one way (1 more like it)",
                "b -> b is invisible",
                "c -> a is drawn backwards",
            ],
        ),
        ("a -> b -> a [dir=both]; a -> a [dir=back]; a -> b [style=invis]", []),
    ],
)
def test_a_picture_that_disagrees_with_its_game_draws_warnings(edges, words, recwarn):
    wincore.parse(NODES + edges + "}")
    assert all(w in str(seen.message) for w, seen in zip(words, recwarn, strict=True))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("digraph { a -> a }", None, "node a has no priority"),
        (
            "digraph { a -> a; node [player=0]; a [priority=1] }",
            None,
            "node a has no player or owner",
        ),
        (NODES + "a -> a; a [owner=1] }", None, "different values"),
        (NODES + "a -> a; a [player=2] }", None, "is 0 or 1, found '2'"),
        (NODES + "a -> a; a [priority=-1] }", None, "natural number, found '-1'"),
        (NODES + "a -> b }", None, "node b has no successor; --dead-ends lose"),
        (NODES + "a -> a; start_state=b }", None, "start state b is not a node"),
        (NODES + "a -> a; min_parity=perhaps }", None, "true or false"),
        (NODES + '"%1" -> "%1" }', None, "begins with %"),
        (NODES + '"" -> "" }', None, 'the empty name ""'),
        (OINK.replace("[ ", "["), None, "labels and shapes stand in only as Oink"),
        (OINK.replace("diamond", "circle"), None, "node 0 has no priority"),
        (ARROW % "s, t [shape=point]; s -> a; t -> b;", None, "both a and b are marked"),
        (ARROW % "s [shape=point]; s -> {a b};", None, "node s has no priority"),
        (NODES + "->".join(map(str, range(2600))) + "}", 2, "a chain .* about 2,400"),
        (NODES + "}", None, "holds no game"),
        ("graph { a -- a }", None, "undirected"),
        (NODES + "a -> ;\n}", 2, "syntax error near ';'"),
        (NODES + "a -> a\n", 2, "syntax error"),
        (NODES + "a -> 1a }", 2, "badly delimited number"),
        (NODES + "a -> a \0 }", 2, "zero byte"),
        (NODES + "a -> a }\ndigraph { b }", 3, "a file holds one game"),
        (NODES + "a -> a;" + "{" * 20_000, 2, "cannot read this DOT"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_cause(text, line, cause, capfd):
    with pytest.raises(InputError, match=cause) as caught:
        wincore.parse(text)
    assert (caught.value.path, caught.value.line, capfd.readouterr().err) == ("<text>", line, "")


def test_a_graph_that_outgrows_its_memory_is_refused(monkeypatch):
    monkeypatch.setattr(parsing, "_MEMORY", 2**27)
    nodes = "{" + " ".join(map(str, range(20_000))) + "}"
    with pytest.raises(wincore.LimitError, match="too large"):
        wincore.parse(f"{NODES}{nodes} -> {nodes} }}")


@pytest.mark.filterwarnings("ignore::wincore.InputWarning")
def test_damaged_graphs_give_a_game_or_a_refusal(rounds=12):
    for seed in range(rounds):
        try:
            text = [FOREIGN, OINK, PGSOLVER, ARROW % "s [shape=point]; s -> b [dir=both];"][
                seed % 4
            ]
            game = wincore.parse(mangled(text, Random(seed), ["{", "<", '"', "--", "/*", "\\"]))
        except InputError as error:
            assert str(error).isprintable()
        else:
            assert wincore.verify(game, wincore.solve(game))


def test_every_command_takes_named_states(cli, tmp_path):
    (tmp_path / "g").write_text(FOREIGN)
    record = cli("solve", "g", "--json", "--verify", "--reachable", "-o", "s").record
    assert (record["winning"], record["start"]) == ([["d"], ["b", "c", "e e", "z"]], "e e")
    assert "4 states: z b 'e e' c" in cli("solve", "g").out
    assert cli("verify", "g", "s").status == 0
    assert cli("convert", "g", "-o", "g.pg").status == cli("verify", "g.pg", "s").status == 0
    assert cli("core", "g", "--json", "--steps", "--verify").record["core"][0] == ["d"]
    assert cli("draw", "g", "--around", "e e", "-o", "g.svg").status == 0
