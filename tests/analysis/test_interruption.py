"""Time limits and Ctrl-C, on work that would otherwise not end."""

import signal
import threading

import pytest

import wincore
from tests.support import FIGURE_1, start_wincore, wait_until
from wincore._analysis.supervision import THREAD_NAME
from wincore.generators import recursive_ladder

ENDLESS = recursive_ladder(200)


def test_a_time_limit_stops_the_kernel():
    with pytest.raises(wincore.TimeLimitError):
        wincore.solve(ENDLESS, "zielonka", timeout=0.2)
    wait_until(lambda: all(thread.name != THREAD_NAME for thread in threading.enumerate()))


def test_a_time_limit_is_status_3_and_the_other_games_are_done(cli):
    wincore.write(ENDLESS, "endless.pg")
    assert cli("solve", FIGURE_1).status == 0
    result = cli("solve", "--json", "--solver", "zielonka", "--timeout", 3, "endless.pg", FIGURE_1)
    assert result.status == 3
    assert "endless.pg: the time limit of 3 s" in result.err
    assert result.records[1]["winning"] == [[0, 1, 2, 3], [4]]


@pytest.mark.slow
def test_long_work_shows_progress_and_ends_at_ctrl_c(tmp_path):
    wincore.write(ENDLESS, tmp_path / "endless.pg")
    with start_wincore("solve", tmp_path / "endless.pg", "--solver", "zielonka") as process:
        try:
            assert any("of 1,000 states decided" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
            assert "Traceback" not in process.stderr.read()
        finally:
            process.kill()
