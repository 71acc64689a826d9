"""Pictures and DOT."""

import math
import os
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest

import wincore
from tests.support import AS_USERS_RUN_IT, FIGURE_1, FIGURE_4
from wincore.generators import ladder

SVG = "{http://www.w3.org/2000/svg}"
NASTY = '"]; x -> y [a="<script>&amp;</script>\\N'


@pytest.fixture
def graphviz():
    return pytest.importorskip("pygraphviz")


def groups(svg, kind):
    found = ElementTree.fromstring(svg).iter(f"{SVG}g")
    return [group for group in found if group.get("class") == kind]


def words(group):
    return tuple(text.text for text in group.iter(f"{SVG}text"))


def edges(svg, kind):
    def kind_of(path):
        width = {"3": "bold", "2": "hollow"}.get(path.get("stroke-width"))
        return "dashed" if path.get("stroke-dasharray") else width

    return sorted(edge[0].text for edge in groups(svg, "edge") if kind_of(edge[1]) == kind)


@pytest.fixture
def drawn(tmp_path, graphviz):
    def draw(game, **options):
        wincore.draw(game, tmp_path / "drawn.svg", **options)
        return (tmp_path / "drawn.svg").read_text()

    return draw


def test_the_moves_are_those_of_theorem_2(drawn):
    assert edges(drawn(wincore.parse("0 0 0 0; 1 1 0 0; 2 2 0 1,2;")), "bold") == [
        "n0->n0",
        "n1->n0",
        "n2->n2",
    ]
    assert edges(drawn(wincore.read(FIGURE_4)), "hollow") == ["n2->n3"]


def test_a_solution_a_set_and_a_play_of_ones_own(drawn, cli, tmp_path):
    game = wincore.read(FIGURE_1)
    wrong = wincore.Solution(game, ([4], [1]), {1: 4, 4: 0})
    svg = drawn(game, solution=wrong, highlight={0, 4}, play=wincore.explain(game, 0))
    assert sorted(map(words, groups(svg, "node"))) == [
        ("1", "W1", "s1"),
        ("2 *", "s0"),
        ("3", "W0 *", "s4"),
        ("4", "s3"),
        ("5", "s2"),
    ]
    assert edges(svg, "bold") == ["n1->n4"] and "claimed region" in svg and "not drawn: 1" in svg
    assert edges(svg, "dashed") == ["n0->n2", "n2->n3", "n3->n3"]
    wincore.write_solution(wrong, "wrong.sol")
    options = "--solution", "wrong.sol", "--highlight", "0, 4", "--explain", 0
    assert cli("draw", FIGURE_1, "-o", "same.svg", *options).status == 0
    assert (tmp_path / "same.svg").read_text() == svg


def test_what_does_not_fit_the_game_is_not_drawn(drawn):
    game = wincore.read(FIGURE_1)
    for cause, options in {
        "9 is not a state": {"highlight": [9]},
        "a set of states": {"highlight": 3},
        "from 3 to 2, which is no edge": {"play": wincore.Play((), (2, 3))},
        "needs a loop": {"play": wincore.Play((2,), ())},
        "a play is": {"play": [1, 2, 3]},
        "another game": {"solution": wincore.solve(wincore.read(FIGURE_4))},
        "expected a Solution": {"solution": {0}},
        "steps shows no": {"steps": True, "highlight": []},
    }.items():
        with pytest.raises(wincore.InputError, match=cause):
            drawn(game, **options)


def test_the_play_of_a_large_game_is_drawn_alone_and_cut_short(cli, tmp_path, graphviz):
    wincore.write(ladder(1000), "large.pg")
    assert cli("explain", "large.pg", 7, "-o", "play.svg").status == 0
    svg = (tmp_path / "play.svg").read_text()
    assert len(groups(svg, "node")) == 12 and "only a part is drawn" in svg


def test_a_large_picture_is_about_square_and_no_two_states_touch(drawn):
    game = wincore.generators.random(150, 9, 2, 3)
    names = {s: NASTY if s == 0 else s for s in game.states}
    rows = {names[s]: (p, 0, map(names.get, ts)) for s, (p, _, ts) in game.rows().items()}
    svg = drawn(wincore.Game(rows))
    width, height = map(float, ElementTree.fromstring(svg).get("viewBox").split()[2:])
    assert max(width, height) < min(2000, 2 * min(width, height))
    outlines = [list(node.iter(f"{SVG}ellipse"))[-1] for node in groups(svg, "node")]
    circles = [[float(outline.get(key)) for key in ("cx", "cy", "rx")] for outline in outlines]
    assert len(circles) == 150
    assert all(math.dist(a[:2], b[:2]) > a[2] + b[2] for a, b in combinations(circles, 2))
    assert (f"{NASTY[:20]}...",) in {words(node)[1:] for node in groups(svg, "node")}


def test_drawing_prints_nothing(tmp_path, graphviz):
    command = [sys.executable, "-m", "wincore", "draw", FIGURE_4, "-o", tmp_path / "four.png"]
    assert subprocess.run(command, capture_output=True, env=AS_USERS_RUN_IT).stderr == b""


def test_a_picture_shows_owners_sets_and_moves(cli, tmp_path, graphviz):
    assert (
        cli("draw", FIGURE_1, "-o", "one.svg").status
        == cli("draw", FIGURE_4, "-o", "four.svg").status
        == 0
    )
    one, four = ((tmp_path / name).read_text() for name in ("one.svg", "four.svg"))
    nodes = {words(node): node.find(f"{SVG}ellipse") is None for node in groups(one, "node")}
    assert nodes == {
        ("2", "W0", "s0"): True,
        ("1", "W0", "s1"): False,
        ("5", "B0", "s2"): False,
        ("4", "B0", "s3"): False,
        ("3", "B1", "s4"): False,
    }
    assert edges(one, "bold") == ["n1->n0", "n2->n3", "n3->n3"]
    assert sorted(words(node)[1:] for node in groups(four, "node"))[:2] == [
        ("A0", "s0"),
        ("A0", "s3"),
    ]
    assert "winning core" in one


@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_formats(suffix, magic, tmp_path, graphviz):
    wincore.draw(wincore.read(FIGURE_4), tmp_path / f"game.{suffix}", steps=True)
    assert (tmp_path / f"game.{suffix}").read_bytes().startswith(magic)


def test_steps_fill_the_members_of_each_set(tmp_path, graphviz):
    wincore.draw(wincore.read(FIGURE_4), tmp_path / "steps.svg", steps=True)
    nodes = groups((tmp_path / "steps.svg").read_text(), "node")
    filled = {node[0].text for node in nodes if node[1].get("stroke-width") == "3"}
    assert {name for name in filled if name.startswith("p0_2")} == {"p0_2n0", "p0_2n3"}
    assert {name for name in filled if name.startswith(("p1_3", "p1_4"))} == {"p1_3n3"}


def test_a_large_game_is_refused_with_a_hint_that_works(cli, tmp_path, graphviz):
    wincore.write(ladder(1000), "large.pg")
    result = cli("draw", "large.pg", "-o", "large.svg")
    assert result.status == 2 and "--around STATE" in result.err
    assert cli("draw", "large.pg", "-o", "large.svg", "--around", 50, "--radius", 1).status == 0
    names = {words(node)[2] for node in groups((tmp_path / "large.svg").read_text(), "node")}
    assert names == {"s48", "s49", "s50", "s51", "s52"}
    assert "5000 is not a state" in cli("draw", "large.pg", "-o", "x.svg", "--around", 5000).err


def test_labels_are_text_in_svg_and_dot(cli, tmp_path, graphviz):
    game = wincore.Game({NASTY: (0, 0, [NASTY]), "\x01": (1, 0, [NASTY])})
    assert {words(node) for node in groups(game._repr_svg_(), "node")} == {
        ("0", NASTY),
        ("1", "\\x01"),
    }
    wincore.write(game, "game.pg")
    assert cli("convert", "game.pg", "-o", "game.dot").status == 0
    graph = graphviz.AGraph(str(tmp_path / "game.dot"))
    assert graph.edges() == [("n0", "n0"), ("n1", "n0")]


def test_a_solution_displays_itself(graphviz):
    svg = wincore.solve(wincore.read(FIGURE_1))._repr_svg_()
    assert ("3", "W1", "s4") in map(words, groups(svg, "node"))
    assert ladder(1000)._repr_svg_() is None


def test_without_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    result = cli("draw", FIGURE_1, "-o", "game.svg")
    assert result.status == 2 and "extra 'draw'" in result.err
    assert cli("explain", FIGURE_4, 0, "-o", "game.svg").status == 2
    for steps in False, True:
        with pytest.raises(wincore.MissingExtraError, match="extra 'draw'"):
            wincore.draw(wincore.read(FIGURE_1), "game.svg", steps=steps)
    assert not os.listdir() and wincore.read(FIGURE_1)._repr_svg_() is None
    assert "n0 -> n1" in cli("convert", FIGURE_1, "--to", "dot").out


def test_a_state_of_a_outside_b_is_drawn_with_its_spoiling_play_and_the_set_that_it_misses(drawn):
    game = wincore.read(FIGURE_4)
    svg = drawn(game, play=wincore.explain(game, 0))
    assert edges(svg, "dashed") == ["n0->n1", "n1->n2", "n2->n2"]
    tagged = [words(node)[-1] for node in groups(svg, "node") if "in B^2" in words(node)]
    assert sorted(tagged) == ["s0", "s3"] and "the spoiling play of player 1" in svg
    assert drawn(wincore.read(FIGURE_4), play=wincore.explain(game, 0)) == svg
