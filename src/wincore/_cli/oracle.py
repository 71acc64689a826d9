"""The command `oracle`."""

import typer

SETTINGS = {"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []}
"""Every word goes on to the obligations, which define the options and answer `--help`."""


def oracle(context: typer.Context) -> None:
    """Check the paper's statements on wincore, or on another solver."""
    from wincore.testing import run_oracle

    raise typer.Exit(run_oracle(*context.args))
