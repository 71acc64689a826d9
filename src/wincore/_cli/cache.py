"""`wincore cache`, and what a command does when the cache lacks a kernel."""

import functools
from typing import Annotated

import typer

import wincore
from wincore._cli.console import notice, say, say_json


def cache(
    build: Annotated[
        bool, typer.Option("--build", help="Compile every kernel now, so that no command has to.")
    ] = False,
    clear: Annotated[bool, typer.Option("--clear", help="Delete every entry first.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show, fill or empty the cache of machine code. NUMBA_CACHE_DIR names another folder."""
    from wincore_fast.compiling import when_compiling

    if build:
        when_compiling(functools.cache(lambda: notice("compiling all kernels for this machine")))
    folder, entries, size = wincore.kernel_cache(build=build, clear=clear)
    if as_json:
        say_json({"folder": str(folder), "entries": entries, "size": size})
    else:
        say(f"{folder}: {entries:,} {'entry' if entries == 1 else 'entries'}, {size / 1e3:,.0f} kB")


@functools.cache
def begin_compiling() -> None:
    """Tell the user once why the command is slow, and start a helper process that compiles too."""
    from wincore._pool.kernel_cache import compile_ahead
    from wincore_fast.compiling import disk_cache

    outlook = "later runs will find them cached"
    if trouble := disk_cache.trouble():
        outlook = f"so will every run, until NUMBA_CACHE_DIR names a usable cache ({trouble})"
    notice(f"compiling kernels for this machine; {outlook}")
    compile_ahead()
