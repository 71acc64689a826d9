"""Run pytest on the obligations, and end with one of wincore's exit statuses."""

import argparse
import os
import sys
import traceback
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[1]

_INTERNAL_ERROR, _INTERRUPTED, _CLOSED_PIPE = 70, 130, 141
_STATUS_OF_PYTESTS = {3: _INTERNAL_ERROR, 4: 2, 5: 2}
"""pytest ends with 3 for an error of its own, 4 for bad usage and 5 when no test is selected."""


def check_options(arguments):
    """Answer `--help` with the oracle's options, not with the hundreds of pytest's."""
    from properties.harness.options import add_options

    parser = argparse.ArgumentParser(
        "wincore oracle",
        usage="%(prog)s [OPTIONS]",
        description="Check the paper's statements on wincore, or on another solver.",
        epilog="pytest's options work too, such as -q, -x, -k WORD and -n WORKERS. Exit status: "
        "0 what was checked holds, 1 a check failed, 2 bad input or nothing was checked, "
        "70 an error in wincore.",
        allow_abbrev=False,
    )
    add_options(parser.add_argument)
    parser.parse_known_args(arguments)


def main(arguments):
    sys.path.insert(0, str(ROOT))
    check_options(arguments)

    import pytest

    settings = ["-c", str(HERE / "pytest.ini"), f"--rootdir={ROOT}", f"--confcutdir={ROOT}"]
    status = int(pytest.main([*settings, str(HERE.parent), *arguments]))
    sys.stdout.flush()
    return _STATUS_OF_PYTESTS.get(status, status)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        os._exit(_CLOSED_PIPE)  # Python would try to flush the output again.
    except Exception:  # Python's own status, 1, would say that a check failed.
        traceback.print_exc()
        sys.exit(_INTERNAL_ERROR)
