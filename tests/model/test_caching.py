"""What a game computes on demand."""

import threading

from wincore import Game
from wincore._model import indexed


def test_a_thread_that_is_stuck_indexing_one_game_holds_up_no_other(monkeypatch):
    stuck, free = Game({0: (0, 0, [0])}), Game({0: (0, 0, [1]), 1: (0, 0, [1])})
    has_begun, may_end, index_arena = threading.Event(), threading.Event(), indexed.index_arena
    was_freed = []

    def slow(owner, *rest):
        if len(owner) == len(stuck):
            has_begun.set()
            was_freed.append(may_end.wait(60))
        return index_arena(owner, *rest)

    monkeypatch.setattr(indexed, "index_arena", slow)
    (thread := threading.Thread(target=stuck.to_fast)).start()
    has_begun.wait(60)
    assert free.predecessors(1) == (0, 1)
    may_end.set()
    thread.join()
    assert was_freed == [True]
