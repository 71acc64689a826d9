"""A picture as TikZ, to edit by hand: named styles, and one line for each state and each edge.

Graphviz chooses where the states lie. The result needs `\\usepackage{tikz}`, and no library.
"""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from wincore._files.dot.writer import state_style
from wincore._model.game import Game
from wincore._pictures.rendering import graph_of
from wincore._pictures.styles import INK, TINTS, Legend, Marks, program_for, source_of, statements

_POINTS_PER_CM = 28.45
_CLEARANCE_CM = 0.8
"""A straight edge keeps so far from the middle of every other state, or else it is bent."""

_WIDEST_CM = 400
"""TeX's lengths end at 575 cm."""

_SPECIAL = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    **dict(
        zip(
            "ßøØæÆœŒ",
            [rf"\{name}{{}}" for name in ["ss", "o", "O", "ae", "AE", "oe", "OE"]],
            strict=True,
        )
    ),
    "`": r"\texttt{\char18}",
    **{
        character: f"{{{character}}}" for character in "[]*"
    },  # After a line break they are options.
    **{character: f"{character}{{}}" for character in "-'"},  # Two of a kind would be a ligature.
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))


def escaped(text: str) -> str:
    """Text that TeX prints as it is. A character that pdflatex may lack is shown by its number."""

    def spelled(character: str) -> str:
        if character.isascii() or character in _SPECIAL:
            return _SPECIAL.get(character, character)
        parts = unicodedata.normalize("NFD", character)
        if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
            return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
        return f"{{[U+{ord(character):04X}]}}"

    return re.sub(" (?= )", "~", "".join(map(spelled, unicodedata.normalize("NFC", text))))


def tikz_picture(game: Game, shown: Sequence[Any], marks: Marks, key: Legend | None) -> str:
    """A `tikzpicture`."""
    places = _places(game, shown, marks)
    lines = [r"\begin{tikzpicture}[", *(f"    {style}," for style in _styles()), "  ]"]
    lines += _state_lines(game, shown, marks, places)
    lines += _edge_lines(game, shown, marks, places)
    if key:
        rows = [f"{letter}: {meaning}" for letter, meaning in key.meanings().items()]
        notes = [line.replace("hollow arrow", "open arrow") for line in key.lines(large=False)]
        lines.append(r"  \node[legend] at (current bounding box.south) {")
        lines.append(" \\\\\n".join(f"    {escaped(row)}" for row in rows + notes) + "};")
    return "\n".join([*lines, "\\end{tikzpicture}\n"])


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _styles() -> Iterator[str]:
    state = r"draw, align=center, minimum size=9mm, font=\footnotesize"
    yield f"player 0/.style={{circle, inner sep=1pt, {state}}}"
    yield f"player 1/.style={{rectangle, inner sep=3pt, {state}}}"
    for letter, tints in TINTS.items():
        for j in 0, 1:
            outline = f"draw={_colour(INK[j])}" + ("" if letter == "W" else ", double")
            yield f"{letter}{j}/.style={{fill={_colour(tints[j])}, {outline}}}"
    yield "highlighted/.style={draw=black, ultra thick}"
    yield "cut off/.style={dashed}"
    yield r"every label/.style={font=\scriptsize, inner sep=2pt}"
    yield "every loop/.style={looseness=5}"
    yield "edge/.style={-latex, black!60}"
    for j in 0, 1:
        yield f"move {j}/.style={{-latex, very thick, draw={_colour(INK[j])}}}"
        yield f"spoiling move {j}/.style={{->, thick, draw={_colour(INK[j])}}}"
    yield "play/.style={-latex, very thick, dashed}"
    yield r"legend/.style={below=3mm, align=left, font=\scriptsize}"


def _places(game: Game, shown: Sequence[Any], marks: Marks) -> dict[Any, complex]:
    """In centimetres."""
    layout = graph_of(source_of(statements(game, shown, marks), '""'))
    layout.layout(program_for(shown))
    points = [
        complex(*map(float, layout.get_node(f"n{index}").attr["pos"].split(",")[:2]))
        for index in range(len(shown))
    ]
    unit = max([_POINTS_PER_CM, *(abs(point) / _WIDEST_CM for point in points)])
    return {state: point / unit for state, point in zip(shown, points, strict=True)}


def _state_lines(
    game: Game, shown: Sequence[Any], marks: Marks, places: dict[Any, complex]
) -> Iterator[str]:
    for index, state in enumerate(shown):
        styles, lines = [f"player {game.owner(state)}"], [str(game.priority(state))]
        if state in marks.sets:
            letter, player = marks.sets[state]
            styles.append(f"{letter}{player}")
            lines.append(f"${letter}_{player}$")
        if state in marks.chosen:
            styles.append("highlighted")
            lines[-1] += " *"
        if any(target not in places for target in game.successors(state)):
            styles.append("cut off")
        styles.append(f"label={{below:{{{escaped(str(state_style(game, state)['xlabel']))}}}}}")
        text = r" \\ ".join([*lines, *map(escaped, marks.tags.get(state, ()))])
        place = f"({places[state].real:.2f}, {places[state].imag:.2f})"
        yield rf"  \node[{', '.join(styles)}] (n{index}) at {place} {{{text}}};"


def _edge_lines(
    game: Game, shown: Sequence[Any], marks: Marks, places: dict[Any, complex]
) -> Iterator[str]:
    number = {state: index for index, state in enumerate(shown)}
    for state in shown:
        for target in filter(number.__contains__, game.successors(state)):
            style = "edge"
            if (state, target) in marks.path:
                style = "play"
            elif state in marks.moves and marks.moves[state] == target:
                style = f"move {game.owner(state)}"
            elif state in marks.spoiling_moves and marks.spoiling_moves[state] == target:
                style = f"spoiling move {game.owner(state)}"
            if state == target:
                style += ", out=115, in=65, loop"
            elif _passes_a_state(places[state], places[target], list(places.values())):
                style += ", bend left=35"
            elif state in game.successors(target):
                style += ", bend left=15"
            yield rf"  \path (n{number[state]}) edge[{style}] (n{number[target]});"


def _passes_a_state(start: complex, end: complex, places: list[complex]) -> bool:
    length = abs(end - start) or math.inf
    # In these coordinates the edge runs along the real axis, from 0 to its length.
    turned = ((place - start) * (end - start).conjugate() / length for place in places)
    return any(0.01 < p.real < length - 0.01 and abs(p.imag) < _CLEARANCE_CM for p in turned)
