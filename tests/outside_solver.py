"""A small solver as a program: `outside_solver.py MODE [GAME [SOLUTION]]`."""

import os
import sys
import time


def attract(game, states, player, target):
    target = set(target)
    while more := {
        s
        for s in states - target
        if (any if game[s][1] == player else all)(t in target for t in game[s][2] if t in states)
    }:
        target |= more
    return target


def solve(game, states):
    if not states:
        return {}
    top = max(game[s][0] for s in states)
    player, seeds = top % 2, {s for s in states if game[s][0] == top}
    rest = solve(game, states - attract(game, states, player, seeds))
    if lost := attract(game, states, 1 - player, {s for s in rest if rest[s] != player}):
        return solve(game, states - lost) | dict.fromkeys(lost, 1 - player)
    return dict.fromkeys(states, player)


def main(mode, source=0, target=1):
    with open(source) as file:
        rows = [line.rstrip(";\n").split(" ") for line in file][1:]
    game = {int(s): (int(p), int(o), list(map(int, ts.split(",")))) for s, p, o, ts in rows}
    winners = solve(game, set(game))
    print("outside solver 1.0\n5 states a second", flush=True)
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
    with open(target, "w", closefd=target != 1) as file:
        print(
            f"paritysol {len(game)};",
            *(f"{s} {w};" for s, w in winners.items()),
            sep="\n",
            file=file,
        )
    print("done in no time")


if __name__ == "__main__":
    main(*sys.argv[1:])
