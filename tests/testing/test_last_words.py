"""A solver's process that ends just as the tester looks: all that it said still counts."""

import os
import signal
import time
from contextlib import suppress

import pytest

import wincore
from tests import planted
from tests.support import wait_until
from tests.testing.programs import outside
from wincore._pool import children
from wincore.testing import Judge, Subject
from wincore.testing._runners import program

GAME = wincore.parse("0 2 0 1; 1 0 0 0;")


def test_a_message_is_read_after_its_sender_has_ended(monkeypatch):
    receive = children.Channel.receive

    def receive_late(channel):
        if message := receive(channel):
            time.sleep(0.5)
        return message

    monkeypatch.setattr(children.Channel, "receive", receive_late)
    with (
        pytest.raises(wincore.InputError, match="no attribute"),
        Judge(Subject(function=f"{planted.__file__}:absent")) as judge,
    ):
        judge.trial(GAME)


@pytest.mark.parametrize("leaves_the_group", [False, True])
def test_a_crash_is_seen_though_a_fork_holds_the_pipe_open(leaves_the_group, tmp_path, monkeypatch):
    def forks_and_dies(_):
        if not (pid := os.fork()):
            time.sleep(100)
            os._exit(0)
        if leaves_the_group:
            os.setpgid(pid, pid)
        forks.write_text(str(pid))
        os._exit(3)

    forks = tmp_path / "forks"
    monkeypatch.setattr(children, "_LAST_WORDS_SECONDS", 0.1 if leaves_the_group else 1000)
    with (tmp_path / "log").open("wb") as log:
        child = children.Child.forked(forks_and_dies, log)

    def listen():
        with suppress(TimeoutError):
            return child.receive(0)

    try:
        with pytest.raises(EOFError):
            wait_until(listen)
        assert child.end() == 3
    finally:
        if leaves_the_group:
            with suppress(ProcessLookupError):
                os.kill(int(forks.read_text()), signal.SIGKILL)


@pytest.mark.parametrize("pipe", [False, True])
def test_a_program_that_ends_just_after_its_time_is_late_and_not_unreadable(pipe, monkeypatch):
    def give_up_unread(process, *_):
        if process.stdin:
            process.stdin.close()
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        return False

    monkeypatch.setattr(program, "pump", give_up_unread)
    with Judge(Subject(outside("right", "pipe" if pipe else ""), pipe=pipe)) as judge:
        assert judge.trial(GAME).fault.kind == "timeout"
