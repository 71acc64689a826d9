"""Pictures for a paper: TikZ, no legend, and the user's own sets."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import wincore
from tests.support import FIGURE_4

pytest.importorskip("pygraphviz")

LABELS = [r"a_b^c {x} 50% $&#", r"\input{secret} ~ <|>", '[1]*, k=v: -- "q"', "é ß α\n} ;"]
SPECIAL = wincore.Game(
    {s: (s, s % 2, [(s + 1) % 4, s]) for s in range(4)}, labels=dict(enumerate(LABELS)), start=2
)


def test_each_state_and_each_edge_is_one_line_with_named_styles(cli):
    assert cli("draw", FIGURE_4, "-o", "f.tex", "--no-legend", "--set", "C=0,3").status == 0
    text = Path("f.tex").read_text()
    nodes = re.findall(r"(?m)^  \\node\[(player .), (..), .*\] \(n\d\) at \(.*\) \{(.*)\};$", text)
    assert [node[:2] for node in nodes] == [
        ("player 1", style) for style in ["A0", "W0", "W0", "A0"]
    ]
    assert [node[2].endswith(r"\\ C") for node in nodes] == [True, False, False, True]
    edges = re.findall(r"(?m)^  \\path \(n(\d)\) edge\[([^,\]]+).*\] \(n(\d)\);$", text)
    assert [s + t for s, _, t in edges] == ["00", "01", "12", "22", "23", "30"]
    assert all(f"    {style}/.style=" in text for _, style, _ in edges)
    assert text.startswith(r"\begin{tikzpicture}") and r"\node[legend]" not in text


@pytest.mark.parametrize("steps", [False, True])
def test_the_legend_can_be_left_out(steps, tmp_path):
    for legend in True, False:
        wincore.draw(wincore.read(FIGURE_4), tmp_path / "f.svg", steps=steps, legend=legend)
        assert ("player 0 moves" in (tmp_path / "f.svg").read_text()) == legend


def test_the_names_of_sets_stay_text(tmp_path):
    sets = {"<b>C</b>": [0, 1], "D\\N": iter([1])}
    wincore.draw(wincore.read(FIGURE_4), tmp_path / "f.svg", sets=sets)
    text = (tmp_path / "f.svg").read_text()
    assert (text.count(">&lt;b&gt;C&lt;/b&gt;<"), text.count("C&lt;/b&gt;, D\\N<")) == (1, 1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--set", "0,1"], "--set takes NAME=STATE"),
        (["--set", "C=9"], "9 is not a state"),
        (["--steps"], "not written as TikZ"),
    ],
)
def test_bad_options_are_refused(options, cause, cli):
    assert cause in cli("draw", FIGURE_4, "-o", "f.tex", *options).err


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no TeX")
@pytest.mark.parametrize("game", [wincore.read(FIGURE_4), SPECIAL], ids=["figure 4", "special"])
def test_pdflatex_prints_the_labels_as_they_are(game, tmp_path):
    play, sets = wincore.explain(game, 0), {"[C_1]": [0, 1], "\\bye": [1]}
    wincore.draw(game, tmp_path / "figure.tex", highlight=[3], play=play, sets=sets)
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{graphicx,tikz}\begin{document}"
        r"\resizebox{\textwidth}{!}{\input{figure}}\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    if game is SPECIAL and shutil.which("pdftotext"):
        command = ["pdftotext", "-raw", "paper.pdf", "-"]
        printed = re.sub(r"\s", "", subprocess.check_output(command, cwd=tmp_path, text=True))
        for words in "{x}50%$&#", r"\input{secret}", "<|>", '[1]*,k=v:--"q"', "[U+03B1]", r"\bye":
            assert words in printed
