"""The one family of exceptions, and showing untrusted text."""


class WincoreError(Exception):
    """The base of every error that wincore raises on purpose."""


class InputError(WincoreError, ValueError):
    """A file, a game or an argument cannot be used. `path` and `line` say where, when known."""

    def __init__(self, cause: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause, self.path, self.line = cause, path, line

    def __str__(self) -> str:
        return located(self.cause, self.path, self.line)


class LimitError(InputError):
    """The input is past a stated limit."""


class OutputError(WincoreError):
    """A result could not be written. Any earlier file of that name is unchanged."""


class TimeLimitError(WincoreError, TimeoutError):
    """The `timeout` passed before the work was done."""


class MissingExtraError(WincoreError, ImportError):
    """The work needs an optional dependency."""

    @classmethod
    def needs(cls, extra: str, work: str) -> "MissingExtraError":
        """The error for `work` that needs the extra of this name."""
        return cls(f"{work} needs the extra '{extra}': run pip install \".[{extra}]\" in the clone")


class InputWarning(UserWarning):
    """A file was read, but looks damaged."""


def located(cause: str, path: str | None, line: int | None = None) -> str:
    """`path: line N: cause`, with the parts that are known."""
    return printable(": ".join(filter(None, [path, f"line {line}" if line else None, cause])))


def printable(text: str) -> str:
    """`text` with control characters spelled out, so that a terminal shows and does not obey it."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
