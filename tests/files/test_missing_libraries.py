"""Platforms without a wheel of pygraphviz or OxiDD lose one format each, and nothing else."""

import json
import os

from tests.support import FIGURE_1, ROOT, run_wincore


def test_the_error_says_what_to_install_and_other_formats_still_work(tmp_path):
    for library in "oxidd", "pygraphviz":
        (tmp_path / f"{library}.py").write_text(f"raise ModuleNotFoundError('no {library}')")
    (tmp_path / "g.dot").write_text("digraph { a [priority=0, player=0]; a -> a }")
    games = tmp_path / "g.dot", ROOT / "examples" / "arbiter.ehoa", FIGURE_1
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    result = run_wincore(
        "solve", "--json", "--verify", *games, env=os.environ | {"PYTHONPATH": path}
    )
    dot, hoa, plain = map(json.loads, result.stdout.splitlines())
    assert (result.returncode, plain["verified"]) == (2, True)
    assert "reading DOT needs pygraphviz: run pip install pygraphviz" in dot["error"]
    assert "reading HOA needs oxidd: run pip install oxidd" in hoa["error"]
