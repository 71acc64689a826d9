"""Campaigns and experiments on a real Dask cluster on loopback, which loses a worker midway."""

import json
import os
import signal
import socket
import sys

import pytest

from tests.support import ROOT, start_wincore, wait_until
from wincore._pool import cluster as pool

pytestmark = pytest.mark.slow


@pytest.fixture
def client():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "scheduler_port": 0}
    with (
        distributed.LocalCluster(dashboard_address="127.0.0.1:0", **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as connection,
    ):
        yield connection


def run_and_kill_a_busy_worker(client, folder, is_midway, *arguments):
    workers = client.run(os.getpid)
    with start_wincore(
        *arguments, "--json", "--scheduler", client.scheduler.address, cwd=folder
    ) as process:
        try:
            wait_until(lambda: process.poll() is not None or is_midway())
            busy = []
            wait_until(
                lambda: busy.extend(w for w, tasks in client.processing().items() if tasks) or busy
            )
            os.kill(workers[busy[0]], signal.SIGKILL)
            assert process.poll() is None
            out, err = process.communicate(timeout=300)
        finally:
            process.kill()
    assert "Traceback" not in err
    return [json.loads(line) for line in out.splitlines()]


def test_a_campaign_counts_each_game_and_failure_once(client, cli, tmp_path):
    solver = f"{ROOT / 'tests' / 'planted.py'}:stays_in_region_blindly"
    arguments = ["fuzz", "--python", solver, "--games", 2000, "--timeout", 100]
    (remote,) = run_and_kill_a_busy_worker(
        client, tmp_path, lambda: list(tmp_path.glob("*/*/*.pg")), *arguments
    )
    local = cli(*arguments, "--json").record
    assert (remote["games"], remote["sources"]) == (2000, local["sources"])
    assert [f["count"] for f in remote["failures"]] == [f["count"] for f in local["failures"]] != []


def test_table_2_has_the_same_counts(client, cli, tmp_path):
    arguments = ["reproduce", "table2", "--max-degree", 5, "--games", 2000]

    def is_midway():
        return any(json.loads(path.read_text())["chunks"] for path in tmp_path.glob("*.json"))

    remote = run_and_kill_a_busy_worker(client, tmp_path, is_midway, *arguments)
    assert remote == cli(*arguments, "--json").records


def test_an_absent_scheduler_is_status_2(cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pool, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        result = cli(
            "fuzz", "--command", "true", "--scheduler", "tcp://{}:{}".format(*closed.getsockname())
        )
    assert result.status == 2 and "cannot reach" in result.err


@pytest.fixture
def empty_cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, threads_per_worker=1, **options) as cluster:
        yield cluster


@pytest.mark.filterwarnings("always:the cluster")
def test_no_workers_is_said_at_once_and_ends_the_wait(empty_cluster, cli, monkeypatch):
    monkeypatch.setattr(pool, "_FIRST_WORKER_SECONDS", 0.3)
    result = cli("fuzz", "--command", "true", "--scheduler", empty_cluster.scheduler_address)
    assert result.status == 2 and "has no workers; waiting" in result.err
    assert "error: the cluster" in result.err and "dask worker tcp://" in result.err


def test_a_scheduler_without_wincore_is_named(empty_cluster, cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "wincore._pool.cluster", None)  # It runs in this process.
    result = cli("fuzz", "--command", "true", "--scheduler", empty_cluster.scheduler_address)
    assert result.status == 2 and "the scheduler at tcp" in result.err
    assert "cannot import wincore" in result.err and "install the same wincore" in result.err


def test_a_worker_without_wincore_is_named(empty_cluster, cli):
    empty_cluster.scale(1)
    with empty_cluster.get_client() as client:
        client.wait_for_workers(1)
        client.run(exec, "import sys; sys.modules['wincore'] = None")
        result = cli("reproduce", "table2", "--scheduler", empty_cluster.scheduler_address)
    assert result.status == 2 and "the worker at tcp" in result.err
    assert "cannot import wincore" in result.err


def test_without_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = cli("fuzz", "--command", "true", "--scheduler", "tcp://127.0.0.1:1")
    assert result.status == 2 and "extra 'cluster'" in result.err
