"""Games in HOA: wincore beside Knor, what controllers cost, and how reading grows."""

import json
import lzma
import statistics
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import wincore
from benchmarks.measuring import WINCORE, median_seconds, show, timed

_ROUNDS = 3
_KNOR_VERDICTS = {10: True, 20: False}


def beside_knor(knor: Path, games: Sequence[Path], folder: Path) -> None:
    """One `solve` of all games as given, and one `knor --real` for each, unpacked beforehand."""
    plain = []
    for path in games:
        plain.append(folder / path.name.removesuffix(".xz"))
        content = path.read_bytes()
        plain[-1].write_bytes(lzma.decompress(content) if path.suffix == ".xz" else content)
    command = [*WINCORE, "solve", "--json", *map(str, games)]
    checked = subprocess.check_output([*command, "--verify"]).splitlines()
    verdicts = [json.loads(line)["realizable"] for line in checked]

    def run_knor() -> None:
        for path, verdict in zip(plain, verdicts, strict=True):
            status = subprocess.run([knor, "--real", path], capture_output=True).returncode
            if _KNOR_VERDICTS.get(status) != verdict:
                sys.exit(f"{path.name}: Knor ends with {status}, but realizable is {verdict}")

    rounds = [
        (_seconds(lambda: subprocess.check_output(command)), _seconds(run_knor))
        for _ in range(_ROUNDS)
    ]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    columns = ["Games", "wincore (s)", "Knor (s)", "Ratio"]
    show("HOA games, whole processes", columns, [[len(games), ours, theirs, ours / theirs]])


def controllers(games: Sequence[Path], folder: Path) -> None:
    """One `solve` of all games: alone, writing their controllers, and checking those too."""
    solving = [*WINCORE, "solve", "--json", *map(str, games)]
    writing = [*solving, "--controller", f"{folder / 'controllers'}/"]
    commands = solving, writing, [*writing, "--verify"]
    subprocess.check_output(commands[-1])
    rounds = [
        [_seconds(partial(subprocess.check_output, command)) for command in commands]
        for _ in range(_ROUNDS)
    ]
    alone, written, checked = map(statistics.median, zip(*rounds, strict=True))
    columns = ["Games", "Solving (s)", "With controllers (s)", "Ratio", "With --verify too (s)"]
    show("HOA controllers", columns, [[len(games), alone, written, written / alone, checked]])


def growth() -> None:
    """Reading at a usual size and at ten times that."""

    def rows() -> Iterator[list[object]]:
        for name, make, usual in ("States", _ring, 5_000), ("Edges of one state", _fan, 3_000):
            for size in usual, 10 * usual:
                text = make(size)
                tracemalloc.start()
                game = wincore.parse(text)
                peak = tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
                seconds = median_seconds(partial(wincore.parse, text), _ROUNDS)
                yield [f"{name}: {size:,}", f"{game.edge_count:,}", seconds, round(peak / 1e6)]

    show("Reading HOA", ["Automaton", "The game's edges", "Seconds", "Python's peak (MB)"], rows())


def growth_of_checking(folder: Path) -> None:
    """Checking a controller, at two sizes. That check has no meter, so this gives its time."""
    files = folder / "specification.hoa", folder / "controller.hoa"

    def seconds(text: str) -> float:
        files[0].write_text(text)
        wincore.write_controller(*files)
        if not wincore.verify_controller(*files):
            sys.exit("a controller is rejected")
        return median_seconds(partial(wincore.verify_controller, *files), _ROUNDS)

    def rows() -> Iterator[list[object]]:
        for name, make, size in (
            ("Edges into one state", _copier, 409),
            ("Odd colours", _stairs, 200),
        ):
            small, large = seconds(make(size)), seconds(make(10 * size))
            yield [name, size, small, large, large / small]

    columns = ["Automaton", "Size", "Seconds", "At ten times the size", "Growth"]
    show("Checking a controller", columns, rows())


def _seconds(work: Callable[[], object]) -> float:
    return timed(work)[1]


def _automaton(propositions: int, body: str, outputs: int = 1, acceptance: str = "1 Inf(0)") -> str:
    """An automaton whose last propositions are the controller's."""
    names = " ".join(f'"p{index}"' for index in range(propositions))
    controlled = " ".join(map(str, range(propositions - outputs, propositions)))
    return (
        f"HOA: v1\nStart: 0\nAP: {propositions} {names}\ncontrollable-AP: {controlled}\n"
        f"Acceptance: {acceptance}\n--BODY--\n{body}--END--\n"
    )


def _letter(number: int, bits: int) -> str:
    return "&".join(f"{bit}" if number >> bit & 1 else f"!{bit}" for bit in range(bits))


def _copier(edges: int) -> str:
    """One state, in which the controller must copy each of so many inputs to its outputs."""
    copies = "".join(f"[{_letter(q << 12 | q, 24)}] 0 {{0}}\n" for q in range(edges))
    others = "|".join(_letter(q, 12) for q in range(edges))
    return _automaton(24, f"State: 0\n{copies}[!({others})] 0 {{0}}\n", outputs=12)


def _stairs(count: int) -> str:
    """The input leads up or down. Each way down has an odd colour, above that of the way up."""
    formula = "".join(f"Inf({2 * i + 1})|(Fin({2 * i})&(" for i in reversed(range(count)))
    body = "".join(
        f"State: {i}\n[0] {min(i + 1, count - 1)} {{{min(2 * i + 2, 2 * count - 1)}}}\n"
        f"[!0] {max(i - 1, 0)} {{{2 * i + 1}}}\n"
        for i in range(count)
    )
    return _automaton(2, body, acceptance=f"{2 * count} {formula}f{'))' * count}")


def _ring(states: int) -> str:
    """Each state waits for an input of its own, so no two are split alike."""
    body = "".join(
        f"State: {q}\n[{(own := _letter(q, 20))}&20] {(q + 1) % states} {{0}}\n"
        f"[{own}&!20] {7 * q % states}\n[!({own})] {q}\n"
        for q in range(states)
    )
    return _automaton(21, body)


def _fan(edges: int) -> str:
    """One state at which the input picks any of the others."""
    letters = [_letter(q, 20) for q in range(edges)]
    fan = "".join(f"[{letter}] {q}\n" for q, letter in enumerate(letters))
    rest = "".join(f"State: {q}\n[t] 0 {{0}}\n" for q in range(1, edges))
    return _automaton(21, f"State: 0\n{fan}[!({'|'.join(letters)})] 0 {{0}}\n{rest}")
