"""Finding the statement that a user means: by its key, or as the paper numbers it."""

import re
from argparse import ArgumentTypeError

from properties.harness.registry import STATEMENTS


def statement_key(name):
    """The key for `upward-closed` or `Lemma 5`. Unless one statement fits, the error lists some."""
    if name in STATEMENTS:
        return name
    keys = [key for key, (place, _) in STATEMENTS.items() if _plain(name) in _names(place)]
    if len(keys) == 1:
        return keys[0]
    rows = (f"\n  {key:22} {': '.join(STATEMENTS[key])}" for key in keys or STATEMENTS)
    cause = "several statements" if keys else "no statement"
    raise ArgumentTypeError(f"{name!r} names {cause}; give one of these keys:{''.join(rows)}")


def _names(place):
    """`Lemmas 2, 3` is also called `Lemma 2` and `Lemma 3`."""
    numbered = re.findall(r"(\w+?)s? ([\d.]+(?:, [\d.]+)*)", place)
    names = [kind + number for kind, numbers in numbered for number in numbers.split(",")]
    return set(map(_plain, [place, *names]))


def _plain(name):
    return re.sub(r"[\s_-]", "", name).lower()
