"""Output appears whole or not at all, and never in place of the input."""

import errno
import gzip
import io
import os
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest

import wincore
from tests.support import FIGURE_1, PLAIN, WINCORE, run_wincore, start_wincore
from wincore._files.sink import write_blocks


def test_the_common_dialect_is_written():
    assert wincore.format_game(wincore.parse(PLAIN.replace(",", " , ").replace(";", ""))) == PLAIN


def test_portable_output_renumbers_and_keeps_the_ids_as_labels():
    game = wincore.parse('start 30; 30 1000 0 7,30; 7 1005 1 30 "x";')
    assert wincore.format_game(game, portable=True) == 'parity 1;\n0 1 1 1 "x";\n1 0 0 0,1 "30";\n'


@pytest.mark.parametrize(
    ("name", "magic"), [("a.gz", b"\x1f\x8b"), ("a.bz2", b"BZh"), ("a.xz", b"\xfd")]
)
def test_the_suffix_packs(name, magic, tmp_path):
    wincore.write(wincore.parse(PLAIN), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(magic)
    assert wincore.read(tmp_path / name) == wincore.parse(PLAIN)


def test_open_files_of_both_kinds():
    wincore.write(wincore.parse(PLAIN), text := io.StringIO())
    wincore.write(wincore.read(io.StringIO(PLAIN)), data := io.BytesIO())
    assert text.getvalue() == data.getvalue().decode() == PLAIN


@pytest.mark.parametrize(
    ("trouble", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), wincore.OutputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failure_leaves_the_earlier_file_and_no_other(trouble, raised, tmp_path):
    def blocks():
        yield b"half"
        raise trouble

    (tmp_path / "result").write_text("earlier")
    with pytest.raises(raised):
        write_blocks(tmp_path / "result", blocks())
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("result", "earlier")]


def test_replacing_keeps_links_and_permissions(tmp_path):
    (real := tmp_path / "real").write_text("earlier")
    real.chmod(0o600)
    (link := tmp_path / "link").symlink_to(real)
    wincore.write(wincore.parse(PLAIN), link)
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        PLAIN,
        0o600,
    )


@pytest.mark.parametrize("command", ["solve", "convert", "draw"])
def test_the_output_never_overwrites_the_input(command, cli, tmp_path):
    (game := tmp_path / "game.svg").write_text(PLAIN)
    (tmp_path / "soft.svg").symlink_to(game)
    os.link(game, tmp_path / "hard.svg")
    for name in "./game.svg", "soft.svg", "hard.svg":
        result = cli(command, game, "-o", name)
        assert (result.status, game.read_text()) == (2, PLAIN)
        assert "overwrite the input" in result.err


def test_nor_a_redirected_input(tmp_path):
    (game := tmp_path / "game.pg").write_text(PLAIN)
    with game.open() as stdin:
        assert run_wincore("solve", "-", "-o", game, stdin=stdin).returncode == 2
    assert game.read_text() == PLAIN


def test_a_bad_game_leaves_the_earlier_result(cli, tmp_path):
    (tmp_path / "bad.pg").write_text("0 1 0 5;")
    (tmp_path / "out.sol").write_text("earlier")
    assert cli("solve", "bad.pg", "-o", "out.sol").status == 2
    assert (tmp_path / "out.sol").read_text() == "earlier"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [["solve", FIGURE_1], ["convert", FIGURE_1], ["--version"]])
def test_a_full_disk_ends_cleanly(arguments):
    with open("/dev/full", "w") as full:
        result = run_wincore(*arguments, stdout=full)
    assert result.returncode == 2
    assert result.stderr.splitlines()[-1].endswith("cannot write: No space left on device")


def test_a_closed_pipe_ends_quietly():
    with start_wincore("generate", "ladder", 200_000, stdin=subprocess.DEVNULL) as process:
        assert process.stdout.readline() == "parity 399999;\n"
        process.stdout.close()
        complaints = [line for line in process.stderr if not line.startswith("wincore: ")]
    assert (process.returncode, complaints) == (141, [])


@pytest.mark.parametrize("target", ["/dev/stdout", "out"])
def test_a_redirected_output_keeps_what_others_write_there(target, tmp_path):
    command = (
        f"(echo a; {shlex.join([*WINCORE, 'convert', str(FIGURE_1)])} -o {target}; echo b) > out"
    )
    subprocess.run(command, shell=True, cwd=tmp_path, check=True)
    assert (tmp_path / "out").read_text() == f"a\n{PLAIN}b\n"


def test_a_descriptor_is_written_where_it_stands(tmp_path):
    with open(tmp_path / "log", "ab", buffering=0) as log:
        log.write(b"a\n")
        wincore.write(wincore.parse(PLAIN), f"/dev/fd/{log.fileno()}")
    assert (tmp_path / "log").read_text() == f"a\n{PLAIN}"


def test_a_read_only_file_is_kept(cli, tmp_path):
    (target := tmp_path / "kept").write_text("earlier")
    target.chmod(0o444)
    result = cli("solve", FIGURE_1, "-o", target)
    assert (result.status, result.out, "read-only" in result.err) == (2, "", True)
    with pytest.raises(wincore.OutputError, match="read-only"):
        wincore.write(wincore.parse(PLAIN), target)
    assert target.read_text() == "earlier"


def test_a_fifo_is_packed_as_its_name_says(tmp_path):
    os.mkfifo(fifo := tmp_path / "pipe.gz")
    with ThreadPoolExecutor(1) as pool:
        packed = pool.submit(fifo.read_bytes)
        wincore.write(wincore.parse(PLAIN), fifo)
        assert gzip.decompress(packed.result()) == PLAIN.encode()
        pool.submit(fifo.write_bytes, packed.result())
        assert wincore.read(fifo) == wincore.parse(PLAIN)


@pytest.mark.parametrize("mode", ["w+", "w+b"])
@pytest.mark.parametrize("by_name", [False, True])
def test_temporary_files(mode, by_name):
    with tempfile.NamedTemporaryFile(mode) as file:
        wincore.write(wincore.parse(PLAIN), file.name if by_name else file)
        file.seek(0)
        assert wincore.read(file) == wincore.read(file.name) == wincore.parse(PLAIN)
    with pytest.raises(wincore.OutputError, match="closed"):
        wincore.write(wincore.parse(PLAIN), file)
    with pytest.raises(wincore.InputError, match="closed"):
        wincore.read(file)


def test_the_header_may_count_the_rows_as_oink_does():
    game = wincore.parse("0 2 0 0,1; 1 1 1 1; 2 0 0 0;")
    assert wincore.format_game(game).startswith("parity 2;\n")
    assert wincore.format_game(game, header="count").startswith("parity 3;\n")
    assert wincore.parse(wincore.format_game(game, header="count")) == game
    whole, partial = wincore.solve(game), wincore.Solution(game, ((), [1]), {1: 1})
    assert wincore.format_solution(whole, header="count").startswith("paritysol 3;\n")
    assert wincore.format_solution(partial, header="count") == "paritysol 1;\n1 1 1;\n"
    with pytest.raises(wincore.InputError, match="'highest-id' or 'count', not 'size'"):
        wincore.format_game(game, header="size")
    with pytest.raises(wincore.InputError, match="DOT has no header"):
        wincore.format_game(game, format="dot", header="count")
