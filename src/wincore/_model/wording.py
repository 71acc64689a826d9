"""Small pieces of English that messages share."""


def counted(number: int, noun: str) -> str:
    """A number with its noun, in the plural where that is needed.

    >>> counted(1, "state"), counted(2000, "state")
    ('1 state', '2,000 states')
    """
    return f"{number:,} {noun if number == 1 else f'{noun}s'}"


def every(number: int, noun: str) -> str:
    """All of so many things.

    >>> every(1, "state"), every(2000, "state")
    ('the one state', 'all 2,000 states')
    """
    return f"the one {noun}" if number == 1 else f"all {counted(number, noun)}"
