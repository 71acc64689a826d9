"""A small solver as a program: `outside_solver.py MODE [GAME [SOLUTION]]`.

For GAME, `pipe` makes it answer game after game.
"""

import os
import sys
import time

sys.path.insert(0, os.path.join(os.path.dirname(__file__), "..", "examples"))
from pipe_adapter import games, solve


def answer(mode, game):
    winners = solve(game, set(game))
    print("outside solver 1.0\n5 states a second", flush=True)
    if mode == "small" and len(game) > 2:
        return "declined" if len(game) % 2 else sys.exit(77)
    if mode == "slow" and len(game) > 8:
        time.sleep(0.75)
    if mode == "cold" and len(game) == 2 and not os.path.exists("cache"):
        time.sleep(0.75)
        open("cache", "w").close()
    if len(game) > 1:
        if mode == "crash":
            sys.exit("out of cheese")
        if mode == "wrong":
            winners[0] = 0
        if mode == "babble":
            winners[0] = "maybe"
        if mode == "hang":
            if os.fork() == 0:
                with open("children", "a") as file:
                    print(os.getpid(), file=file)
            time.sleep(1000)
        while mode == "flood":
            os.write(1, b"x" * 65536)
    return "\n".join([f"paritysol {len(game)};", *(f"{s} {w};" for s, w in winners.items())])


def up_to_the_count(lines):
    """The header and as many rows as it says, for a solver that takes it as a count."""
    header = next(lines)
    return [header, *(next(lines) for _ in range(int(header.strip("parity ;\n"))))]


def main(mode, source=0, target=1):
    if source == "pipe":
        for game in games(sys.stdin):
            print(answer(mode, game), "end", sep="\n", flush=True)
        return
    with open(source) as file:
        text = answer(mode, *games(up_to_the_count(file) if mode == "count" else file))
    with open(target, "w", closefd=target != 1) as file:
        print(text, file=file)
    print("done in no time")


if __name__ == "__main__":
    main(*sys.argv[1:])
